#include "tests/reference/nuclei.h"

#include "core/files/value_file.h"

#include <opencv2/imgproc.hpp>

#include <set>

namespace gyxel::reference {

KnownNuclei fieldOfNuclei(cv::Size size, double diameter, int seed) {
    cv::RNG random(seed);
    KnownNuclei field{cv::Mat::zeros(size, CV_32F), cv::Mat::zeros(size, CV_32S)};
    int count = 0;
    const auto draw = [&](cv::Point2d centre, double stretch) {
        const cv::RotatedRect ellipse(centre, cv::Size2d(diameter * stretch, diameter / stretch),
                                      random.uniform(0.F, 180.F));
        cv::ellipse(field.labels, ellipse, ++count, cv::FILLED);
        cv::ellipse(field.light, ellipse, random.uniform(0.6, 1.0), cv::FILLED);
    };
    const double pitch = 2.8 * diameter;
    for (int row = 0; row < cvFloor(size.height / pitch); ++row) {
        for (int column = 0; column < cvFloor(size.width / pitch); ++column) {
            const double x = pitch * (column + random.uniform(0.45, 0.55));
            const double y = pitch * (row + random.uniform(0.45, 0.55));
            if ((row + column) % 3 == 2) {
                draw({x - 0.46 * diameter, y}, 1);
                draw({x + 0.46 * diameter, y}, 1);
            } else {
                draw({x, y}, random.uniform(1.0, 1.25));
            }
        }
    }
    cv::GaussianBlur(field.light, field.light, {}, diameter / 25);
    cv::Mat noise(size, CV_32F);
    random.fill(noise, cv::RNG::NORMAL, 0, 0.03);
    field.light += noise;
    return field;
}

std::vector<OutlinedPicture> outlinedPictures(const std::filesystem::path& folder) {
    constexpr std::string_view ending = "_labels.png";
    std::set<std::string> stems;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (const std::string name = entry.path().string(); name.ends_with(ending))
            stems.insert(name.substr(0, name.size() - ending.size()));
    }
    const auto pixelsAt = [](const std::string& path) { return std::get<Image>(readValue(path).value).pixels(); };
    std::vector<OutlinedPicture> pictures;
    pictures.reserve(stems.size());
    for (const std::string& stem : stems)
        pictures.push_back({pixelsAt(stem + ".png"), cv::Mat1i(pixelsAt(stem + std::string(ending)))});
    return pictures;
}

std::vector<OutlinedPicture> testPictures(const std::filesystem::path& data, std::string_view kind) {
    if (kind != "dsb_fluorescence" && kind != "dsb_other")
        return outlinedPictures(data / "objects" / kind / "test");
    std::vector<OutlinedPicture> pictures = outlinedPictures(data / "nuclei");
    std::erase_if(pictures, [&](const OutlinedPicture& picture) {
        return (cv::mean(picture.pixels)[0] < 100) != (kind == "dsb_fluorescence");
    });
    return pictures;
}

} // namespace gyxel::reference

#include "tests/reference/classifier.h"

#include "core/files/value_file.h"

#include <algorithm>
#include <set>

namespace gyxel::reference {

std::vector<int> votesOneByOne(const learning::Forest& forest, std::span<const std::int8_t> features) {
    const auto valueOf = [&](int feature) { return feature == 0 ? 0 : int{features[feature - 1]}; };
    std::vector<int> votes(forest.classCount);
    for (std::uint32_t at : forest.roots) {
        int vote = 0;
        while (vote == 0) {
            const learning::TreeNode& node = forest.nodes[at];
            const bool passes =
                std::clamp(valueOf(node.feature) - valueOf(node.subtracted), -128, 127) > node.threshold;
            vote = node.vote[passes ? 1 : 0];
            at = node.next[passes ? 1 : 0];
        }
        ++votes[vote - 1];
    }
    return votes;
}

cv::Mat strokesOnRows(const cv::Mat& labels, int step, bool marksEdges) {
    cv::Mat1b strokes(labels.size(), std::uint8_t{0});
    for (int y = step / 2; y < labels.rows - 1; y += step) {
        for (int x = 1; x < labels.cols - 1; ++x) {
            const int own = labels.at<int>(y, x);
            const bool isEdge = labels.at<int>(y, x - 1) != own || labels.at<int>(y, x + 1) != own ||
                                labels.at<int>(y - 1, x) != own || labels.at<int>(y + 1, x) != own;
            strokes(y, x) = own == 0 ? 1 : isEdge && marksEdges ? 3 : 2;
        }
    }
    return strokes;
}

std::vector<MarkedPicture> markedPictures(const std::filesystem::path& folder) {
    constexpr std::string_view ending = "_strokes.png";
    const auto pixelsAt = [](const std::string& path) { return std::get<Image>(readValue(path).value).pixels(); };
    std::vector<MarkedPicture> pictures;
    for (const std::filesystem::path& file :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {})) {
        if (const std::string name = file.string(); name.ends_with(ending))
            pictures.push_back({pixelsAt(name.substr(0, name.size() - ending.size()) + ".png"), pixelsAt(name)});
    }
    return pictures;
}

} // namespace gyxel::reference

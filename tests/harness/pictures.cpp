#include "tests/harness/pictures.h"

#include "core/base/text.h"
#include "core/values/pixels.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

namespace gyxel::test {
namespace {

template <class Cell>
std::string rowsOf(const cv::Mat& pixels, std::string_view separator, Cell cell) {
    std::vector<std::string> rows;
    for (int y = 0; y < pixels.rows; ++y) {
        std::vector<std::string> cells(pixels.cols);
        for (int x = 0; x < pixels.cols; ++x)
            cells[x] = cell(sampleAt(pixels, {x, y}));
        rows.push_back(join(cells, separator));
    }
    return join(rows, "/");
}

} // namespace

cv::Mat maskOf(std::string_view rows) {
    const auto lines = splitText(rows, '/');
    cv::Mat1b mask(static_cast<int>(lines.size()), static_cast<int>(lines[0].size()));
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0; x < mask.cols; ++x)
            mask(y, x) = lines[y].at(x) == '#' ? 255 : 0;
    }
    return mask;
}

cv::Mat numbersOf(std::string_view rows, int type) {
    const auto lines = splitText(rows, '/');
    std::vector<double> numbers;
    for (const std::string& line : lines) {
        for (const std::string& word : splitText(line, ' ')) {
            if (!word.empty())
                numbers.push_back(parseReal(word).value());
        }
    }
    cv::Mat pixels;
    cv::Mat(numbers).reshape(CV_MAT_CN(type), static_cast<int>(lines.size())).convertTo(pixels, type);
    return pixels;
}

std::string drawn(const cv::Mat& mask) {
    return rowsOf(mask, "", [](double value) { return value != 0 ? "#" : "."; });
}

std::string listed(const cv::Mat& pixels) {
    return rowsOf(pixels, " ", [](double value) { return formatNumber(value, 10); });
}

cv::Mat randomMask(cv::Size size, double density, int seed) {
    cv::RNG random(seed + 1);
    cv::Mat1b mask(size);
    for (auto& pixel : mask)
        pixel = random.uniform(0.0, 1.0) < density ? 255 : 0;
    return mask;
}

cv::Mat blobMask(cv::Size size, double sigma, int seed) {
    cv::Mat1f noise(size);
    cv::RNG(seed + 1).fill(noise, cv::RNG::NORMAL, 0, 1);
    cv::GaussianBlur(noise, noise, {}, sigma);
    cv::threshold(noise, noise, cv::mean(noise)[0], 1, cv::THRESH_BINARY);
    return nonZero(noise);
}

cv::Mat discMask(cv::Size size, cv::Point2d centre, double radius) {
    cv::Mat1b mask(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const cv::Point2d offset = cv::Point2d(x, y) - centre;
            mask(y, x) = offset.dot(offset) <= radius * radius ? 255 : 0;
        }
    }
    return mask;
}

std::string firstDifference(const cv::Mat& actual, const cv::Mat& expected) {
    if (actual.size() != expected.size() || actual.channels() != expected.channels())
        return "the sizes differ";
    if (samePixels(actual, expected))
        return {};
    cv::Mat got;
    cv::Mat wanted;
    actual.convertTo(got, CV_64F);
    expected.convertTo(wanted, CV_64F);
    const int samples = got.cols * got.channels();
    for (int y = 0; y < got.rows; ++y) {
        const auto* a = got.ptr<double>(y);
        const auto* b = wanted.ptr<double>(y);
        for (int i = 0; i < samples; ++i) {
            if (a[i] != b[i] && !(std::isnan(a[i]) && std::isnan(b[i])))
                return "at (" + std::to_string(i / got.channels()) + ", " + std::to_string(y) + ") stands " +
                       formatNumber(a[i]) + ", not " + formatNumber(b[i]);
        }
    }
    return {};
}

} // namespace gyxel::test

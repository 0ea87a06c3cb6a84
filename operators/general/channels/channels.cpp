#include "operators/general/channels/channels.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/values/row_bands.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <map>

namespace gyxel::general {
namespace {

std::vector<cv::Mat> rowsOfEach(std::vector<cv::Mat> planes, cv::Range rows) {
    for (cv::Mat& plane : planes)
        plane = plane.rowRange(rows);
    return planes;
}

using SampleTriple = std::array<double, 3>;

void forEachColour(const Image& image, Progress& progress, const std::function<void(const SampleTriple&)>& visit) {
    cv::Mat row;
    for (const cv::Mat& page : image.pages()) {
        const int step = page.channels() / 2;
        for (int y = 0; y < page.rows; ++y) {
            progress.check();
            page.row(y).convertTo(row, CV_64F);
            for (int x = 0; x < page.cols; ++x) {
                const double* samples = row.ptr<double>(0, x);
                visit({samples[0], samples[step], samples[2 * step]});
            }
        }
    }
}

} // namespace

std::vector<std::string> channelNames(const Image& image) {
    return image.channels().empty() ? std::vector<std::string>{"red", "green", "blue"} : image.channels();
}

Image channelOf(const Image& image, std::size_t index) {
    if (const std::size_t count = image.channels().size(); count > 0) {
        std::vector<cv::Mat> pages;
        for (std::size_t page = index; page < image.pages().size(); page += count)
            pages.push_back(image.pages()[page]);
        return image.withPages(std::move(pages), {{}, image.axes().slices, image.axes().frames, image.isVolume()});
    }
    if (image.kind() != Kind::Colour)
        return image;
    return withIntensities(image, mapPages(image, [&](const cv::Mat& page) {
                               cv::Mat plane = newPixels(page.size(), page.depth());
                               forEachRowBand(page, [&](cv::Range rows) {
                                   cv::extractChannel(page.rowRange(rows), plane.rowRange(rows),
                                                      static_cast<int>(index));
                               });
                               return plane;
                           }));
}

std::size_t findChannel(const Image& image, const std::string& nameOrNumber) {
    const std::vector<std::string> names = channelNames(image);
    const std::string wanted = lowerCase(trim(nameOrNumber));
    const auto named = std::ranges::find(names, wanted, lowerCase);
    const std::int64_t index = named != names.end() ? named - names.begin() : parseInteger(wanted).value_or(0) - 1;
    if (index < 0 || index >= std::ssize(names))
        throw Error("the image has no channel '" + nameOrNumber + "'; give a number from 1 to " +
                    std::to_string(names.size()) + ", or one of " + join(names, ", "));
    return index;
}

std::array<Image, 3> splitColours(const Image& colour) {
    std::array<std::vector<cv::Mat>, 3> pages;
    for (const cv::Mat& page : colour.pages()) {
        std::vector<cv::Mat> planes(pages.size());
        for (std::size_t i = 0; i < planes.size(); ++i)
            planes[i] = pages[i].emplace_back(newPixels(page.size(), page.depth()));
        forEachRowBand(page, [&](cv::Range rows) { cv::split(page.rowRange(rows), rowsOfEach(planes, rows).data()); });
    }
    return {withIntensities(colour, pages[0]), withIntensities(colour, pages[1]), withIntensities(colour, pages[2])};
}

cv::Mat mergeChannels(std::vector<cv::Mat> planes) {
    const int depth = std::ranges::max(planes, {}, &cv::Mat::depth).depth();
    for (cv::Mat& plane : planes)
        plane = widened(plane, depth);
    cv::Mat colour = newPixels(planes.front().size(), CV_MAKETYPE(depth, 3));
    forEachRowBand(colour, [&](cv::Range rows) { cv::merge(rowsOfEach(planes, rows), colour.rowRange(rows)); });
    return colour;
}

Image labelsFromColours(const Image& image, BackgroundColour background, Progress& progress) {
    std::ranges::for_each(image.pages(), requireFinite);
    std::map<SampleTriple, std::int64_t> areas;
    forEachColour(image, progress, [&](const SampleTriple& colour) { ++areas[colour]; });

    const double white = nominalRange(image.type()).most;
    std::map<SampleTriple, int> labels;
    if (background == BackgroundColour::Black ||
        (background == BackgroundColour::Automatic && areas.contains({0, 0, 0})))
        labels[{0, 0, 0}] = 0;
    else if (background == BackgroundColour::White)
        labels[{white, white, white}] = 0;
    else if (background != BackgroundColour::None)
        labels[std::ranges::max_element(areas, {}, [](const auto& entry) { return entry.second; })->first] = 0;

    int count = 0;
    std::vector<cv::Mat> pages = mapPages(image, [](const cv::Mat& page) { return newPixels(page.size(), CV_32S); });
    for (int page = 0; page < image.pageCount(); ++page) {
        int* target = pages[page].ptr<int>();
        forEachColour(image.page(page), progress, [&](const SampleTriple& colour) {
            const auto [entry, isNew] = labels.try_emplace(colour, count + 1);
            count += isNew ? 1 : 0;
            *target++ = entry->second;
        });
    }
    return Image(Kind::Labels, std::move(pages)).withAxes(image.axes());
}

} // namespace gyxel::general

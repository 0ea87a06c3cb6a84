#include "core/files/formats/raster.h"

#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cstring>
#include <limits>

namespace gyxel {
namespace {

bool hasAlpha(const cv::Mat& page) {
    return page.channels() % 2 == 0;
}

enum class AlphaUse { Opaque, Uniform, CutsOut, IsThePicture };

/// Over all pages, so that the frames of a film are treated alike.
AlphaUse judgeAlpha(const std::vector<cv::Mat>& pages) {
    std::optional<double> firstAlpha;
    std::optional<cv::Vec3d> firstColour;
    bool alphaVaries = false;
    bool colourVaries = !std::ranges::all_of(pages, hasAlpha);
    double opaque = 1;
    for (const cv::Mat& page : pages) {
        if (!hasAlpha(page))
            continue;
        const int last = page.channels() - 1;
        const int middle = last / 2;
        visitSamples(page, [&]<class T>(T) {
            opaque = std::is_integral_v<T> ? std::numeric_limits<T>::max() : 1.0;
            const T* end = page.ptr<T>() + page.total() * page.channels();
            for (const T* pixel = page.ptr<T>(); pixel != end && !(alphaVaries && colourVaries); pixel += last + 1) {
                alphaVaries = alphaVaries || pixel[last] != firstAlpha.value_or(pixel[last]);
                firstAlpha = pixel[last];
                if (pixel[last] == 0 || colourVaries)
                    continue;
                const cv::Vec3d colour(pixel[0], pixel[middle], pixel[last - 1]);
                colourVaries = colour != firstColour.value_or(colour);
                firstColour = colour;
            }
        });
    }
    if (alphaVaries)
        return colourVaries ? AlphaUse::CutsOut : AlphaUse::IsThePicture;
    return firstAlpha.value_or(opaque) == opaque ? AlphaUse::Opaque : AlphaUse::Uniform;
}

void resolveAlpha(Raster& raster) {
    const AlphaUse use = judgeAlpha(raster.pages);
    if (use == AlphaUse::Uniform)
        raster.notice("The alpha channel is the same everywhere, and was left out.");
    else if (use == AlphaUse::IsThePicture)
        raster.notice("The picture is one colour on a transparent ground, so its alpha channel is the image.");
    else if (use == AlphaUse::CutsOut)
        raster.notice("The alpha channel was left out: fully transparent pixels are 0, all others keep their values.");
    for (cv::Mat& page : raster.pages) {
        if (!hasAlpha(page))
            continue;
        cv::Mat alpha;
        cv::extractChannel(page, alpha, page.channels() - 1);
        cv::Mat colour = newPixels(page.size(), CV_MAKETYPE(page.depth(), page.channels() - 1));
        constexpr std::array sameChannels{0, 0, 1, 1, 2, 2};
        cv::mixChannels(&page, 1, &colour, 1, sameChannels.data(), colour.channels());
        if (use == AlphaUse::CutsOut)
            colour.setTo(cv::Scalar::all(0), ~nonZero(alpha));
        page = use == AlphaUse::IsThePicture ? alpha : colour;
    }
}

bool channelsAreEqual(const cv::Mat& page) {
    if (page.channels() == 1)
        return true;
    return visitSamples(page, [&]<class T>(T) {
        for (int y = 0; y < page.rows; ++y) {
            const T* row = page.ptr<T>(y);
            for (int x = 0; x < 3 * page.cols; x += 3) {
                if (row[x] != row[x + 1] || row[x] != row[x + 2])
                    return false;
            }
        }
        return true;
    });
}

bool holdsOnlyBlackAndWhite(const cv::Mat& page) {
    if (page.type() != CV_8U)
        return false;
    for (int y = 0; y < page.rows; ++y) {
        // In a byte of 0 or 255 every bit equals the next.
        constexpr std::uint64_t lowerBits = 0x7F7F7F7F7F7F7F7F;
        const std::uint8_t* row = page.ptr(y);
        std::uint64_t changes = 0;
        int x = 0;
        for (std::uint64_t eight = 0; x + 8 <= page.cols; x += 8) {
            std::memcpy(&eight, row + x, 8);
            changes |= eight ^ eight >> 1;
        }
        for (; x < page.cols; ++x)
            changes |= row[x] ^ row[x] >> 1;
        if ((changes & lowerBits) != 0)
            return false;
    }
    return true;
}

cv::Mat upright(const cv::Mat& page, int orientation) {
    cv::Mat turned = orientation >= 5 ? cv::Mat(page.t()) : page;
    if (orientation % 4 == 1)
        return turned;
    cv::Mat flipped;
    cv::flip(turned, flipped, orientation % 4 == 2 ? 1 : orientation % 4 == 3 ? -1 : 0);
    return flipped;
}

void unifyPages(Raster& raster) {
    std::vector<cv::Mat>& pages = raster.pages;
    const auto stated = raster.annotation.kind;
    const bool colour = stated == Kind::Colour || !std::ranges::all_of(pages, channelsAreEqual);
    int depth = std::ranges::max(pages, {}, &cv::Mat::depth).depth();
    if (std::ranges::min(pages, {}, &cv::Mat::depth).depth() != depth)
        raster.notice("The pages differ in sample type; all keep their values, in the widest type.");
    depth = std::max(depth, static_cast<int>(raster.annotation.type.value_or(SampleType::UInt8)));
    checkImageSize(pages.front().cols, pages.front().rows, CV_ELEM_SIZE(CV_MAKETYPE(depth, colour ? 3 : 1)),
                   std::ssize(pages));
    for (cv::Mat& page : pages) {
        if (colour && page.channels() == 1)
            cv::merge(std::vector{page, page, page}, page);
        else if (!colour && page.channels() == 3)
            cv::extractChannel(cv::Mat(page), page, 0);
        if (page.depth() != depth)
            page.convertTo(page, depth);
    }
}

/// Another program may have changed the pixels and kept our annotation.
Kind kindOf(const Raster& raster) {
    const auto stated = raster.annotation.kind;
    const cv::Mat& first = raster.pages.front();
    if (first.channels() == 3)
        return Kind::Colour;
    if (stated == Kind::Grey || stated == Kind::Distance || (stated == Kind::Labels && first.depth() == CV_32S))
        return *stated;
    return std::ranges::all_of(raster.pages, holdsOnlyBlackAndWhite) ? Kind::Mask : Kind::Grey;
}

} // namespace

void Raster::notice(std::string sentence) {
    if (std::ranges::find(notices, sentence) == notices.end())
        notices.push_back(std::move(sentence));
}

Image interpret(Raster& raster) {
    Annotation& annotation = raster.annotation;
    resolveAlpha(raster);
    for (cv::Mat& page : raster.pages)
        page = upright(page, raster.orientation);
    for (auto* scale : {&annotation.calibration, &raster.printResolution}) {
        if (*scale && raster.orientation >= 5)
            std::swap((*scale)->pixelWidth, (*scale)->pixelHeight);
    }
    unifyPages(raster);
    if (!annotation.channels.empty() && raster.pages.size() % annotation.channels.size() != 0)
        annotation.channels.clear();
    if (!annotation.channels.empty() && !annotation.kind)
        raster.notice("The file's " + std::to_string(annotation.channels.size()) +
                      " channels follow each other as pages; pick one with the channel operator.");

    const Kind kind = kindOf(raster);
    const Image image(kind, std::move(raster.pages), kind == Kind::Distance ? annotation.rule : std::nullopt);
    return image.withCalibration(annotation.calibration.value_or(Calibration{}))
        .withPalette(annotation.palette)
        .withAxes({annotation.channels, image.pageCount() / std::max(static_cast<int>(annotation.channels.size()), 1)});
}

cv::Mat lookUp(const cv::Mat& indices, const cv::Mat& table) {
    double highest = 0;
    cv::minMaxLoc(indices, nullptr, &highest);
    if (highest >= table.rows)
        refuseDamaged("a pixel names a colour that its palette lacks");
    cv::Mat colours = table;
    if (table.channels() == 3 && channelsAreEqual(table))
        cv::extractChannel(table, colours, 0);
    cv::Mat pixels = newPixels(indices.size(), colours.type());
    const std::size_t size = colours.elemSize();
    if (indices.depth() == CV_8U && size == 1) {
        cv::Mat full = zeroPixels({1, 256}, CV_8U);
        std::copy_n(colours.data, std::min(colours.rows, full.rows), full.data);
        cv::LUT(indices, full, pixels);
        return pixels;
    }
    const bool wide = indices.depth() == CV_16U;
    for (int y = 0; y < pixels.rows; ++y) {
        for (int x = 0; x < pixels.cols; ++x) {
            const int index = wide ? indices.at<std::uint16_t>(y, x) : indices.at<std::uint8_t>(y, x);
            std::memcpy(pixels.ptr(y, x), colours.ptr(index), size);
        }
    }
    return pixels;
}

cv::Mat rgbFromInk(const cv::Mat& ink, double full, Raster& raster) {
    raster.notice("The CMYK inks were converted to RGB, with no colour profile.");
    std::vector<cv::Mat> planes;
    cv::split(ink, planes);
    for (int i = 0; i < 4; ++i)
        planes[i].convertTo(planes[i], -1, -1, full);
    for (int i = 0; i < 3; ++i)
        cv::multiply(planes[i], planes[3], planes[i], 1 / full);
    planes.erase(planes.begin() + 3);
    cv::Mat colour;
    cv::merge(planes, colour);
    return colour;
}

} // namespace gyxel

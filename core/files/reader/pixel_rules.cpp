#include "core/files/reader/pixel_rules.h"

#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/reader/black_and_white.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <limits>

namespace gyxel {
namespace {

bool hasAlpha(const cv::Mat& page) {
    return page.channels() % 2 == 0;
}

enum class AlphaUse { Opaque, Uniform, CutsOut, IsThePicture };

/// Over all pages, so that all frames of an animation are treated alike.
AlphaUse classifyAlpha(const std::vector<cv::Mat>& pages) {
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

void removeAlpha(std::vector<cv::Mat>& pages, bool isWhole, ReadDiagnostics& diagnostics) {
    AlphaUse use = classifyAlpha(pages);
    if (!isWhole && use != AlphaUse::Opaque)
        use = AlphaUse::CutsOut;
    if (use == AlphaUse::Uniform)
        diagnostics.note("The alpha channel is the same everywhere, and was left out.");
    else if (use == AlphaUse::IsThePicture)
        diagnostics.note("The picture is one colour on a transparent background, so its alpha channel is the image.");
    else if (use == AlphaUse::CutsOut)
        diagnostics.note(
            "The alpha channel was left out: fully transparent pixels are 0, all others keep their values.");
    for (cv::Mat& page : pages) {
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

cv::Mat upright(const cv::Mat& page, int orientation) {
    cv::Mat turned = orientation >= 5 ? cv::Mat(page.t()) : page;
    if (orientation % 4 == 1)
        return turned;
    cv::Mat flipped;
    cv::flip(turned, flipped, orientation % 4 == 2 ? 1 : orientation % 4 == 3 ? -1 : 0);
    return flipped;
}

void unifyPages(std::vector<cv::Mat>& pages, const ImageSeries& series, bool isWhole, ReadDiagnostics& diagnostics) {
    const auto isGrey = [&](const cv::Mat& page) { return isWhole ? channelsAreEqual(page) : page.channels() == 1; };
    const bool colour = series.kind == Kind::Colour || !std::ranges::all_of(pages, isGrey);
    int depth = std::ranges::max(pages, {}, &cv::Mat::depth).depth();
    if (std::ranges::min(pages, {}, &cv::Mat::depth).depth() != depth)
        diagnostics.note("The pages differ in sample type; all keep their values, in the widest type.");
    depth = std::max(depth, static_cast<int>(series.type));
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
Kind kindOf(const std::vector<cv::Mat>& pages, std::optional<Kind> stated, bool isWhole) {
    const cv::Mat& first = pages.front();
    if (first.channels() == 3)
        return Kind::Colour;
    if (stated == Kind::Grey || stated == Kind::Distance || (stated == Kind::Labels && first.depth() == CV_32S))
        return *stated;
    const bool mayBeMask = isWhole || stated == Kind::Mask;
    return mayBeMask && std::ranges::all_of(pages, holdsOnlyBlackAndWhite) ? Kind::Mask : Kind::Grey;
}

} // namespace

void checkSides(std::int64_t width, std::int64_t height) {
    if (std::min(width, height) < 1 || std::max(width, height) > maxSide)
        checkImageSize(width, height, 1);
}

void checkStackSize(cv::Size size, std::int64_t pixelBytes, std::int64_t pages) {
    constexpr double bytesAroundAPage = 400;
    checkImageSize(size.width, size.height, pixelBytes, pages);
    checkMemory(bytesAroundAPage * static_cast<double>(pages), "a stack of " + std::to_string(pages) + " pages");
}

bool coversAll(const ImagePart& part, const ImageSeries& series) {
    return cv::Size(part.x.size(), part.y.size()) == series.levels[part.level] &&
           part.z.size() == series.slicesAt(part.level);
}

Image makeImage(std::vector<cv::Mat> pages, const ImageSeries& series, const ImagePart& part,
                ReadDiagnostics& diagnostics) {
    const bool isWhole = coversAll(part, series);
    removeAlpha(pages, isWhole, diagnostics);
    for (cv::Mat& page : pages)
        page = upright(page, series.orientation);
    unifyPages(pages, series, isWhole, diagnostics);
    Axes axes = series.axes;
    axes.slices = static_cast<int>(pages.size()) / axes.channelCount() / axes.frames;
    const Kind kind = kindOf(pages, series.kind, isWhole);
    return Image(kind, std::move(pages), kind == Kind::Distance ? series.rule : std::nullopt).withAxes(axes);
}

cv::Rect storedBox(const ImagePart& part, const ImageSeries& series) {
    const cv::Size size = series.levels[part.level];
    const int flip = series.orientation % 4;
    const cv::Rect box(flip == 2 || flip == 3 ? size.width - part.x.end : part.x.start,
                       flip == 0 || flip == 3 ? size.height - part.y.end : part.y.start, part.x.size(), part.y.size());
    return series.orientation >= 5 ? cv::Rect(box.y, box.x, box.height, box.width) : box;
}

cv::Mat narrowed(const cv::Mat& wide, bool integers, ReadDiagnostics& diagnostics) {
    const bool fits = integers && cv::checkRange(wide, true, nullptr, INT32_MIN, INT32_MAX + 1.0);
    cv::Mat narrow = newPixels(wide.size(), CV_MAKETYPE(fits ? CV_32S : CV_32F, wide.channels()));
    wide.convertTo(narrow, narrow.depth());
    bool rounded = false;
    for (std::size_t i = 0; !fits && i < wide.total() * wide.channels(); ++i) {
        const double value = wide.ptr<double>()[i];
        if (std::isfinite(value) && std::abs(value) > FLT_MAX)
            throw Error("the file holds values beyond the range of float32; scale them down and export it again");
        rounded = rounded || (value != narrow.ptr<float>()[i] && !std::isnan(value));
    }
    if (rounded && integers)
        diagnostics.warn("Whole numbers beyond int32 were rounded to float32, which keeps 7 digits; if they are "
                         "labels, renumber them and export the file again.");
    else if (rounded)
        diagnostics.note("The values were rounded to float32, which keeps 7 digits.");
    return narrow;
}

cv::Mat lookUp(const cv::Mat& indices, const cv::Mat& table) {
    double highest = 0;
    cv::minMaxLoc(indices, nullptr, &highest);
    if (highest >= table.rows)
        refuseDamaged("a pixel refers to a colour that is not in the palette");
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

cv::Mat rgbFromInk(const cv::Mat& ink, double full, ReadDiagnostics& diagnostics) {
    diagnostics.note("The CMYK inks were converted to RGB, with no colour profile.");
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

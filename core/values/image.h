#pragma once

#include "core/values/axes.h"
#include "core/values/calibration.h"
#include "core/values/metric.h"
#include "core/values/pixels.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace gyxel {

/// What the samples of an image mean.
enum class Kind {
    Grey,     ///< One channel of any sample type.
    Colour,   ///< Three channels, in the order red, green, blue.
    Mask,     ///< uint8, holding 0 and 255 only.
    Labels,   ///< int32; 0 is background.
    Distance, ///< A map, an axis or a skeleton: values of a metric, 0 elsewhere.
};

std::string_view name(Kind kind);
std::optional<Kind> parseKind(std::string_view text);

/// How grey values are shown; it changes no result. Red, green and blue from the lowest value to the highest, or empty
/// for the default of the image's kind.
using Palette = std::vector<std::array<std::uint8_t, 3>>;

/// What the instrument recorded besides the scale. It changes no result, unless an operator asks for it.
struct Acquisition {
    /// The display colour of each channel, or none.
    Palette channelColours;
    /// The height of the data bar at the bottom; not set where the file does not say.
    std::optional<int> dataBarRows;

    bool operator==(const Acquisition&) const = default;
};

/// Which pixels of a distance image carry their value.
enum class Support { Map, Axis, Skeleton };

std::string_view name(Support support);

/// What a distance image remembers of how it was made.
struct DistanceRule {
    Metric metric;
    Border border = Border::Background;
    Support support = Support::Map;
    /// 2 if each page was measured alone, 3 if the distances run through the slices.
    int dimensions = 2;

    bool operator==(const DistanceRule&) const = default;
};

/// An immutable picture of one or more pages, all of one size and type. Copies share their pixels, so nobody may write
/// to a `cv::Mat` after handing it to an image. Rows need not be contiguous.
class Image {
public:
    /// Throws `std::logic_error` if the pages do not suit the kind; `rule` goes with `Kind::Distance` alone.
    Image(Kind kind, std::vector<cv::Mat> pages, std::optional<DistanceRule> rule = std::nullopt);

    static Image grey(const cv::Mat& pixels) { return {Kind::Grey, {pixels}}; }
    static Image colour(const cv::Mat& pixels) { return {Kind::Colour, {pixels}}; }
    static Image mask(const cv::Mat& pixels) { return {Kind::Mask, {pixels}}; }
    static Image labels(const cv::Mat& pixels) { return {Kind::Labels, {pixels}}; }
    static Image distance(const cv::Mat& pixels, DistanceRule rule);

    Kind kind() const { return kind_; }
    SampleType type() const { return sampleType(pages_.front()); }
    cv::Size size() const { return pages_.front().size(); }
    int width() const { return size().width; }
    int height() const { return size().height; }
    int pageCount() const { return static_cast<int>(pages_.size()); }
    std::size_t byteCount() const;

    const cv::Mat& pixels(int page = 0) const { return pages_.at(page); }
    const std::vector<cv::Mat>& pages() const { return pages_; }
    const Calibration& calibration() const { return calibration_; }
    const Palette& palette() const { return palette_; }
    /// Other pixels keep the colours while the channels stay, and the data bar while the size does.
    const Acquisition& acquisition() const { return acquisition_; }
    /// Until `withAxes` says otherwise, the pages are slices.
    const Axes& axes() const { return axes_; }
    bool isVolume() const { return axes_.isVolume; }
    const std::vector<std::string>& channels() const { return axes_.channels; }
    /// Set exactly when the kind is `Distance`.
    const std::optional<DistanceRule>& rule() const { return rule_; }

    /// One page as an image of its own.
    Image page(int index) const;
    /// The same kind, calibration, palette and rule around one other page.
    Image withPixels(const cv::Mat& pixels) const { return withPages({pixels}, pageCount() == 1 ? axes_ : Axes{}); }
    /// The same around as many other pages as there are now, on the same axes.
    Image withPages(std::vector<cv::Mat> pages) const { return withPages(std::move(pages), axes_); }
    /// These two throw `std::logic_error` unless `axes` counts the pages.
    Image withPages(std::vector<cv::Mat> pages, Axes axes) const;
    Image withAxes(Axes axes) const { return withPages(pages_, std::move(axes)); }
    Image withCalibration(Calibration calibration) const;
    Image withPalette(Palette palette) const;
    Image withAcquisition(Acquisition acquisition) const;

    /// Equal in every byte and property.
    bool operator==(const Image& other) const;

private:
    void checkPages() const;

    Kind kind_;
    std::vector<cv::Mat> pages_;
    std::optional<DistanceRule> rule_;
    Calibration calibration_;
    Palette palette_;
    Acquisition acquisition_;
    Axes axes_;
};

} // namespace gyxel

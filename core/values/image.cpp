#include "core/values/image.h"

#include <algorithm>
#include <stdexcept>

namespace gyxel {
namespace {

constexpr std::array<std::string_view, 5> kindNames{"grey", "colour", "mask", "labels", "distance"};

} // namespace

std::string_view name(Kind kind) {
    return kindNames.at(static_cast<std::size_t>(kind));
}

std::optional<Kind> parseKind(std::string_view text) {
    const auto found = std::ranges::find(kindNames, text);
    return found == kindNames.end() ? std::nullopt : std::optional(static_cast<Kind>(found - kindNames.begin()));
}

std::string_view name(Support support) {
    constexpr std::array<std::string_view, 3> names{"map", "axis", "skeleton"};
    return names.at(static_cast<std::size_t>(support));
}

Image::Image(Kind kind, std::vector<cv::Mat> pages, std::optional<DistanceRule> rule)
    : kind_(kind), pages_(std::move(pages)), rule_(std::move(rule)), axes_(Axes::plain(pageCount())) {
    checkPages();
}

Image Image::distance(const cv::Mat& pixels, DistanceRule rule) {
    return {Kind::Distance, {pixels}, std::move(rule)};
}

void Image::checkPages() const {
    if (pages_.empty() || pages_.front().empty())
        throw std::logic_error("an image needs at least one pixel");
    const cv::Mat& first = pages_.front();
    const SampleType samples = type();
    const bool suits =
        first.channels() == (kind_ == Kind::Colour ? 3 : 1) && (kind_ != Kind::Mask || samples == SampleType::UInt8) &&
        (kind_ != Kind::Labels || samples == SampleType::Int32) && (kind_ == Kind::Distance) == rule_.has_value();
    if (!suits)
        throw std::logic_error("these pixels do not suit an image of kind " + std::string(name(kind_)));
    for (const cv::Mat& page : pages_) {
        if (page.size() != first.size() || page.type() != first.type())
            throw std::logic_error("the pages of an image must have one size and type");
    }
}

std::size_t Image::byteCount() const {
    return pages_.size() * pages_.front().total() * pages_.front().elemSize();
}

Image Image::page(int index) const {
    return withPixels(pixels(index));
}

Image Image::withPages(std::vector<cv::Mat> pages, Axes axes) const {
    if (axes.slices < 1 || axes.frames < 1 || axes.pageCount() != std::ssize(pages))
        throw std::logic_error("the axes of an image must count its pages");
    Image changed(kind_, std::move(pages), rule_);
    changed.calibration_ = calibration_;
    changed.palette_ = palette_;
    if (axes.channelCount() == axes_.channelCount())
        changed.acquisition_.channelColours = acquisition_.channelColours;
    if (changed.size() == size())
        changed.acquisition_.dataBarRows = acquisition_.dataBarRows;
    axes.isVolume = axes.isVolume && axes.slices > 1;
    changed.axes_ = std::move(axes);
    return changed;
}

Image Image::withCalibration(Calibration calibration) const {
    Image changed = *this;
    changed.calibration_ = std::move(calibration);
    return changed;
}

Image Image::withPalette(Palette palette) const {
    Image changed = *this;
    changed.palette_ = std::move(palette);
    return changed;
}

Image Image::withAcquisition(Acquisition acquisition) const {
    Image changed = *this;
    changed.acquisition_ = std::move(acquisition);
    return changed;
}

bool Image::operator==(const Image& other) const {
    return kind_ == other.kind_ && rule_ == other.rule_ && calibration_ == other.calibration_ &&
           palette_ == other.palette_ && axes_ == other.axes_ && acquisition_ == other.acquisition_ &&
           std::ranges::equal(pages_, other.pages_, samePixels);
}

} // namespace gyxel

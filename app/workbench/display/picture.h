#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/values/value.h"

#include <QObject>

#include <functional>

namespace gyxel {

/// One page of an image, with the data needed to draw any part of it quickly.
struct Picture {
    /// Scans and reduces the page, which takes some milliseconds for a large one.
    Picture(const Image& stack, int page);

    Image image;
    int page;
    /// The least and greatest finite samples.
    double lowest = 0;
    double highest = 0;
    /// The values that show as black and white until the user chooses others. For a picture of more than 8 bits they
    /// leave out a few outliers, such as hot pixels, and are the same on all pages of a channel.
    std::pair<double, double> usualRange;
    /// The page, then copies of half the size each. Thin things, such as an axis, survive in all of them.
    std::vector<cv::Mat> levels;

    int channel() const { return image.axes().positionOf(page).channel; }
};

/// Whether the image is grey or colour, and not made of objects and a background.
inline bool showsIntensities(const Image& image) {
    return image.kind() == Kind::Grey || image.kind() == Kind::Colour;
}

/// Whether the image is an axis or a skeleton: a few points that are best seen over something else.
inline bool isThin(const Image& image) {
    return image.rule() && image.rule()->support != Support::Map;
}

/// A page of a value that may be an image.
struct PageOfValue {
    ValuePtr value;
    int page = 0;

    bool operator==(const PageOfValue&) const = default;
};

using PicturePtr = std::shared_ptr<const Picture>;

/// Keeps pictures up to date with changing values. Large ones are made off the interface thread, shared between
/// feeds, and skipped when a newer value has come.
class PictureFeed : public QObject {
public:
    /// `arrived` is called whenever the pictures change.
    explicit PictureFeed(std::function<void()> arrived);

    /// A value that is not an image gives a null picture. A page beyond the last gives the last.
    void show(const ValuePtr& value, int page = 0);
    /// The same for several pictures, which arrive together.
    void show(std::vector<PageOfValue> pages);
    /// Null beyond the last.
    PicturePtr picture(std::size_t index = 0) const { return index < pictures_.size() ? pictures_[index] : nullptr; }
    /// Whether the pictures are still those of an earlier call of `show`.
    bool isPending() const { return delivered_ != requests_; }

private:
    void request();
    void deliver(std::vector<PicturePtr> pictures, int request);

    std::function<void()> arrived_;
    std::vector<PageOfValue> wanted_;
    /// Calls of `show` that asked for something new, and which of them `pictures_` answers.
    int requests_ = 0;
    int delivered_ = 0;
    std::vector<PicturePtr> pictures_;
    TaskQueue tasks_;
};

} // namespace gyxel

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
    /// The page, then copies of half the size each. Thin things, such as an axis, survive in all of them.
    std::vector<cv::Mat> levels;

    /// Whether the image is an axis or a skeleton: a few points that are best seen over something else.
    bool isSparse() const;
};

using PicturePtr = std::shared_ptr<const Picture>;

/// Keeps a picture up to date with a changing value. Large ones are made off the interface thread, shared between
/// feeds, and skipped when a newer value has come.
class PictureFeed : public QObject {
public:
    /// `arrived` is called whenever `picture` changes.
    explicit PictureFeed(std::function<void()> arrived);

    /// A value that is not an image gives a null picture. A page beyond the last gives the last.
    void show(const ValuePtr& value, int page = 0);
    const PicturePtr& picture() const { return picture_; }

private:
    void request();
    void deliver(PicturePtr picture);

    std::function<void()> arrived_;
    ValuePtr wanted_;
    int page_ = 0;
    PicturePtr picture_;
    TaskQueue tasks_;
};

} // namespace gyxel

#include "app/workbench/display/picture.h"

#include "core/tasks/task_thread.h"
#include "core/values/value_range.h"

#include <QPointer>

#include <opencv2/imgproc.hpp>

#include <mutex>
#include <utility>

namespace gyxel {
namespace {

template <class T>
cv::Mat halveByMaximum(const cv::Mat& full) {
    cv::Mat half((full.rows + 1) / 2, (full.cols + 1) / 2, full.type());
    cv::Mat both;
    for (int y = 0; y < half.rows; ++y) {
        cv::max(full.row(2 * y), full.row(std::min(2 * y + 1, full.rows - 1)), both);
        const T* from = both.ptr<T>();
        T* to = half.ptr<T>(y);
        for (int x = 0; x < full.cols / 2; ++x)
            to[x] = std::max(from[2 * x], from[2 * x + 1]);
        if (full.cols % 2 != 0)
            to[half.cols - 1] = from[full.cols - 1];
    }
    return half;
}

cv::Mat halve(const cv::Mat& full, bool keepPeaks) {
    if (keepPeaks && full.channels() == 1)
        return visitSamples(full, [&]<class T>(T) { return halveByMaximum<T>(full); });
    cv::Mat half;
    const cv::Mat even = full(cv::Rect(0, 0, std::max(full.cols & ~1, 1), std::max(full.rows & ~1, 1)));
    cv::resize(even, half, {std::max(full.cols / 2, 1), std::max(full.rows / 2, 1)}, 0, 0,
               full.depth() == CV_32S ? cv::INTER_NEAREST : cv::INTER_AREA);
    return half;
}

/// The picture that another feed already holds, or a new one.
PicturePtr sharedPicture(const ValuePtr& value, int page) {
    struct Made {
        std::weak_ptr<const Value> value;
        int page;
        std::weak_ptr<const Picture> picture;
    };
    static std::mutex guard;
    static std::vector<Made> made;
    std::unique_lock lock(guard);
    std::erase_if(made, [](const Made& each) { return each.picture.expired(); });
    for (const Made& each : made) {
        if (PicturePtr picture = each.picture.lock(); picture && each.page == page && each.value.lock() == value)
            return picture;
    }
    lock.unlock();
    auto picture = std::make_shared<const Picture>(*as<Image>(value), page);
    lock.lock();
    made.push_back({value, page, picture});
    return picture;
}

/// All feeds take turns on one thread, so that a picture is made once and found by the next feed that shows it.
std::shared_ptr<TaskThread> pictureThread() {
    static std::weak_ptr<TaskThread> shared;
    auto thread = shared.expired() ? std::make_shared<TaskThread>() : shared.lock();
    shared = thread;
    return thread;
}

} // namespace

Picture::Picture(const Image& stack, int pageIndex) : image(stack), page(pageIndex), levels{stack.pixels(pageIndex)} {
    const ValueRange range = finiteRange(levels[0]);
    lowest = range.least;
    highest = range.most;
    const bool keepPeaks = image.kind() == Kind::Labels || isSparse();
    constexpr int smallEnough = 128;
    while (std::max(levels.back().cols, levels.back().rows) > smallEnough)
        levels.push_back(halve(levels.back(), keepPeaks));
}

bool Picture::isSparse() const {
    return image.rule() && image.rule()->support != Support::Map;
}

PictureFeed::PictureFeed(std::function<void()> arrived)
    : arrived_(std::move(arrived)), tasks_(TaskPolicy::LatestWins, postToInterface, pictureThread()) {}

void PictureFeed::show(const ValuePtr& value, int page) {
    const auto* image = as<Image>(value);
    page = image ? std::clamp(page, 0, image->pageCount() - 1) : 0;
    if (value == wanted_ && page == page_)
        return;
    wanted_ = value;
    page_ = page;
    request();
}

void PictureFeed::request() {
    const auto* image = as<Image>(wanted_);
    constexpr int quickPixels = 1 << 19;
    if (!image || image->size().area() <= quickPixels)
        return deliver(image ? sharedPicture(wanted_, page_) : nullptr);
    // A picture that is being made is still shown, so that pictures keep coming while a slider is dragged.
    if (tasks_.busy())
        return;
    const auto finish = [this, value = wanted_, page = page_](const PicturePtr& picture) {
        const QPointer feed(this);
        deliver(picture);
        if (feed && (value != wanted_ || page != page_))
            request();
    };
    const auto make = [finish, value = wanted_, page = page_](RunningTask&) -> Continuation {
        return [finish, picture = sharedPicture(value, page)] { finish(picture); };
    };
    // If memory runs out, the value stays usable without its picture.
    tasks_.start(make, [finish](const std::string&) { finish(nullptr); });
}

void PictureFeed::deliver(PicturePtr picture) {
    picture_ = std::move(picture);
    arrived_();
}

} // namespace gyxel

#include "app/workbench/display/picture.h"

#include "app/workbench/display/sampled_values.h"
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

std::pair<double, double> usualRangeOf(const Picture& picture) {
    const Image& image = picture.image;
    const bool isMeasured = image.kind() == Kind::Distance || image.kind() == Kind::Labels;
    const bool isBytes = image.type() == SampleType::UInt8;
    if (image.kind() == Kind::Grey) {
        const std::vector<float> values = sampledValues(image, picture.channel(), 1 << 15);
        // A picture of 8 bits shows as it is, unless it is faint.
        const bool stretches = !isBytes || std::ranges::max(values) - std::ranges::min(values) < 140;
        if (const auto range = stretches ? rangeWithoutTails(values, isBytes ? 0.0002 : 0.001) : std::nullopt)
            return *range;
    }
    if (image.kind() == Kind::Mask || (isBytes && !isMeasured && picture.highest > 15))
        return {0, 255};
    if (picture.lowest == picture.highest)
        return {std::min(picture.lowest, 0.0), std::max(picture.highest, 0.0)};
    return {picture.lowest, picture.highest};
}

/// The pictures that some feed holds.
class SharedPictures {
public:
    static SharedPictures& instance() {
        static SharedPictures pictures;
        return pictures;
    }

    PicturePtr find(const PageOfValue& wanted) {
        const std::scoped_lock lock(guard_);
        std::erase_if(made_, [](const Made& each) { return each.picture.expired(); });
        for (const Made& each : made_) {
            if (each.page == wanted.page && each.value.lock() == wanted.value)
                return each.picture.lock();
        }
        return nullptr;
    }

    std::vector<PicturePtr> findOrMake(const std::vector<PageOfValue>& pages) {
        std::vector<PicturePtr> pictures;
        for (const PageOfValue& wanted : pages) {
            PicturePtr& picture = pictures.emplace_back(wanted.value ? find(wanted) : nullptr);
            if (picture || !wanted.value)
                continue;
            picture = std::make_shared<const Picture>(*as<Image>(wanted.value), wanted.page);
            const std::scoped_lock lock(guard_);
            made_.push_back({wanted.value, wanted.page, picture});
        }
        return pictures;
    }

private:
    struct Made {
        std::weak_ptr<const Value> value;
        int page;
        std::weak_ptr<const Picture> picture;
    };

    std::mutex guard_;
    std::vector<Made> made_;
};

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
    usualRange = usualRangeOf(*this);
    const bool keepPeaks = image.kind() == Kind::Labels || isThin(image);
    constexpr int smallEnough = 128;
    while (std::max(levels.back().cols, levels.back().rows) > smallEnough)
        levels.push_back(halve(levels.back(), keepPeaks));
}

PictureFeed::PictureFeed(std::function<void()> arrived)
    : arrived_(std::move(arrived)), tasks_(TaskPolicy::LatestWins, postToInterface, pictureThread()) {}

void PictureFeed::show(const ValuePtr& value, int page) {
    show(std::vector<PageOfValue>{{value, page}});
}

void PictureFeed::show(std::vector<PageOfValue> pages) {
    for (PageOfValue& each : pages) {
        const auto* image = as<Image>(each.value);
        each = image ? PageOfValue{each.value, std::clamp(each.page, 0, image->pageCount() - 1)} : PageOfValue{};
    }
    if (pages == wanted_)
        return;
    wanted_ = std::move(pages);
    ++requests_;
    request();
}

void PictureFeed::request() {
    constexpr double quickPixels = 1 << 19;
    double missing = 0;
    // These are held, so that they are still there to be found.
    std::vector<PicturePtr> found;
    for (const PageOfValue& each : wanted_) {
        if (each.value && !found.emplace_back(SharedPictures::instance().find(each)))
            missing += as<Image>(each.value)->size().area();
    }
    if (missing <= quickPixels) {
        tasks_.cancel();
        return deliver(SharedPictures::instance().findOrMake(wanted_), requests_);
    }
    // Pictures that are being made are still shown, so that pictures keep coming while a slider is dragged.
    if (tasks_.busy())
        return;
    const auto finish = [this, number = requests_](const std::vector<PicturePtr>& pictures) {
        const QPointer feed(this);
        deliver(pictures, number);
        if (feed && isPending())
            request();
    };
    const auto make = [finish, pages = wanted_](RunningTask&) -> Continuation {
        return [finish, pictures = SharedPictures::instance().findOrMake(pages)] { finish(pictures); };
    };
    // If memory runs out, the values stay usable without their pictures.
    tasks_.start(make, [finish](const std::string&) { finish({}); });
}

void PictureFeed::deliver(std::vector<PicturePtr> pictures, int request) {
    pictures_ = std::move(pictures);
    delivered_ = request;
    arrived_();
}

} // namespace gyxel

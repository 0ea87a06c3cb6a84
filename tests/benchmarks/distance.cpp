#include "core/values/pixels.h"
#include "tests/benchmarks/harness/operators.h"
#include "tests/benchmarks/harness/race.h"

#include <opencv2/imgproc.hpp>

#include <map>

using namespace gyxel;
using namespace gyxel::bench;

namespace {

struct Shape {
    std::string name;
    std::function<cv::Mat()> make;
    Border border = Border::Background;
};

cv::Mat disc(int radius) {
    cv::Mat mask = cv::Mat::zeros(2 * radius + 96, 2 * radius + 96, CV_8U);
    cv::circle(mask, {mask.cols / 2, mask.rows / 2}, radius, 255, cv::FILLED);
    return mask;
}

cv::Mat thinLines() {
    cv::Mat mask = cv::Mat::zeros(4096, 4096, CV_8U);
    cv::RNG random(3);
    const auto anywhere = [&] { return cv::Point(cv::Vec2i(random(4096), random(4096))); };
    for (int i = 0; i < 1000; ++i) {
        const cv::Point from = anywhere();
        cv::line(mask, from, anywhere(), 255);
    }
    return mask;
}

cv::Mat singleBackgroundPixel() {
    cv::Mat1b mask(4096, 4096, 255);
    mask(1000, 3000) = 0;
    return mask;
}

cv::Mat speckle() {
    cv::Mat1b noise(4096, 4096);
    cv::RNG(4).fill(noise, cv::RNG::UNIFORM, 0, 2);
    return noise != 0;
}

/// Ten times the pixels of the noise mask, with blobs of the same size.
cv::Mat tenfold() {
    return cv::repeat(noiseMask(), 5, 2);
}

const cv::Mat& maskOf(const Shape& shape) {
    static std::map<std::string, cv::Mat> made;
    if (!made.contains(shape.name))
        made[shape.name] = shape.make();
    return made[shape.name];
}

enum class Task { Map, Axis, Reverse };

ValuePtr distanceMapOf(const ValuePtr& mask, const std::string& metric, const Shape& shape) {
    const std::string border(name(shape.border));
    return metric == "euclidean" ? runOperator("euclidean_distance", {mask}, {{"border", border}})
                                 : runOperator("distance", {mask}, {{"metric", metric}, {"border", border}});
}

void raceOpenCv(benchmark::State& state, Task task, const std::string& metric, const Shape& shape) {
    const cv::Mat& mask = maskOf(shape);
    ValuePtr input = asMask(mask);
    if (task != Task::Map)
        input = distanceMapOf(input, metric, shape);
    if (task == Task::Reverse)
        input = runOperator("medial_axis", {input});
    std::size_t outputBytes = 0;
    const auto ours = [&] {
        outputBytes = byteCount(*(task == Task::Map    ? distanceMapOf(input, metric, shape)
                                  : task == Task::Axis ? runOperator("medial_axis", {input})
                                                       : runOperator("reverse_distance", {input})));
    };
    const bool precise = metric == "euclidean" || metric == "squared";
    race(state, ours, [&] {
        cv::Mat map;
        cv::distanceTransform(mask, map, cv::DIST_L2, precise ? cv::DIST_MASK_PRECISE : cv::DIST_MASK_5);
    });
    const double peak = peakBytesOf(ours);
    state.counters["peak_per_output"] = peak / static_cast<double>(outputBytes);
}

/// Against the floor: a fresh output, written once by one thread.
void raceFilling(benchmark::State& state, const std::string& metric, const Shape& shape) {
    const ValuePtr mask = asMask(maskOf(shape));
    const int depth = metric == "euclidean" ? CV_32F : CV_16U;
    const auto filling = [&] { benchmark::DoNotOptimize(zeroPixels(pixelsOf(mask).size(), depth).data); };
    race(state, [&] { distanceMapOf(mask, metric, shape); }, filling);
}

void addFilling(const std::string& metric, const Shape& shape) {
    const std::string title = "filling/" + metric + "/" + shape.name;
    benchmark::RegisterBenchmark(title.c_str(), raceFilling, metric, shape)->Apply(asRace);
}

void add(Task task, const std::string& metric, const Shape& shape) {
    const std::string id = task == Task::Map ? "distance" : task == Task::Axis ? "medial_axis" : "reverse_distance";
    const std::string title = id + "/" + metric + "/" + shape.name;
    benchmark::RegisterBenchmark(title.c_str(), raceOpenCv, task, metric, shape)->Apply(asRace);
}

/// In all other races OpenCV uses Gyxel's memory. This one tells how much longer it takes with its own.
void peerWithItsOwnAllocator(benchmark::State& state) {
    const auto map = [] { preciseMap(noiseMask()); };
    race(state, map, [&] {
        cv::MatAllocator* ours = cv::Mat::getDefaultAllocator();
        cv::Mat::setDefaultAllocator(cv::Mat::getStdAllocator());
        map();
        cv::Mat::setDefaultAllocator(ours);
    });
}
BENCHMARK(peerWithItsOwnAllocator)->Apply(asRace);

bool addAll() noexcept {
    const Shape noise{"noise", [] { return noiseMask(); }};
    for (const Shape& shape : {noise,
                               {"lines", thinLines},
                               {"disc", [] { return disc(2000); }},
                               {"one_pixel", singleBackgroundPixel, Border::Ignore},
                               {"speckle", speckle},
                               {"small", [] { return noiseMask(512); }},
                               {"tenfold", tenfold}}) {
        add(Task::Map, "5-7-11", shape);
        add(Task::Map, "euclidean", shape);
        add(Task::Axis, "5-7-11", shape);
    }
    const char* fullMask = "68-96-152-215-245-280-340-346-366-396-413-435-531";
    for (const char* metric : {fullMask, "oct-4-8"})
        add(Task::Map, metric, noise);
    for (const char* metric : {"14-20-31-44", fullMask, "squared"}) {
        add(Task::Axis, metric, noise);
        add(Task::Axis, metric, {"radius_1000", [] { return disc(1000); }});
    }
    for (const char* metric : {"5-7-11", "squared"})
        add(Task::Reverse, metric, noise);
    for (const char* metric : {"5-7-11", "euclidean"}) {
        addFilling(metric, noise);
        addFilling(metric, {"tenfold", tenfold});
    }
    return true;
}

const bool added = addAll();

} // namespace

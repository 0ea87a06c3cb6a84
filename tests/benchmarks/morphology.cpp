#include "core/values/pixels.h"
#include "operators/common/label.h"
#include "operators/geodesy/extrema/area_filter.h"
#include "operators/geodesy/extrema/extrema.h"
#include "operators/geodesy/reconstruction/reconstruction.h"
#include "operators/geodesy/watershed/watershed.h"
#include "operators/morphology/convex/one_scan.h"
#include "operators/morphology/filters/erosion.h"
#include "tests/benchmarks/harness/race.h"

#include <leptonica/allheaders.h>
#include <opencv2/imgproc.hpp>

#include <memory>

using namespace gyxel;
using namespace gyxel::bench;
using namespace gyxel::geodesy;

namespace {

using Picture = const cv::Mat& (*)(int side);
constexpr int side = 4096;

void requireSame(benchmark::State& state, const cv::Mat& ours, const cv::Mat& peer) {
    if (cv::norm(ours, peer, cv::NORM_INF) != 0)
        state.SkipWithError("the results differ");
}

void erosion(benchmark::State& state, Picture picture, const morphology::Element& element) {
    const cv::Mat& pixels = picture(side);
    const cv::Mat cells = element.toMask();
    Progress progress;
    cv::Mat ours;
    cv::Mat peer;
    // Each side allocates its result afresh.
    race(
        state, [&] { ours.release(), ours = morphology::erode(pixels, element, Border::Ignore, progress); },
        [&] { peer.release(), cv::erode(pixels, peer, cells); });
    requireSame(state, ours, peer);
}

void labelling(benchmark::State& state, Picture picture) {
    const cv::Mat mask = picture(side) > 128;
    Progress progress;
    int ours = 0;
    int peer = 0;
    race(
        state, [&] { ours = label(mask, Connectivity::Eight, progress).count; },
        [&] {
            cv::Mat labels;
            peer = cv::connectedComponents(mask, labels, 8, CV_32S) - 1;
        });
    if (ours != peer)
        state.SkipWithError("the counts differ");
}

using OwnedPix = std::unique_ptr<PIX, void (*)(PIX*)>;

OwnedPix owned(PIX* pix) {
    return {pix, [](PIX* done) { pixDestroy(&done); }};
}

cv::Mat bytesOf(const OwnedPix& pix) {
    return {pixGetHeight(pix.get()), pixGetWidth(pix.get()), CV_8U, pixGetData(pix.get()),
            static_cast<std::size_t>(4 * pixGetWpl(pix.get()))};
}

OwnedPix pixOf(const cv::Mat& pixels) {
    OwnedPix pix = owned(pixCreate(pixels.cols, pixels.rows, 8));
    pixels.copyTo(bytesOf(pix));
    pixEndianByteSwap(pix.get());
    return pix;
}

void reconstruction(benchmark::State& state) {
    const cv::Mat& mask = noiseGrey(side);
    const cv::Mat marker = mask - 20;
    const OwnedPix pixMask = pixOf(mask);
    const OwnedPix pixMarker = pixOf(marker);
    Progress progress;
    cv::Mat ours;
    OwnedPix peer = owned(nullptr);
    race(
        state, [&] { ours = reconstruct(marker, mask, By::Dilation, Connectivity::Eight, progress); },
        [&] {
            peer = owned(pixCopy(nullptr, pixMarker.get()));
            pixSeedfillGray(peer.get(), pixMask.get(), 8);
        });
    pixEndianByteSwap(peer.get());
    requireSame(state, ours, bytesOf(peer));
}

/// Normand's vector form against his sequential form.
void oneScan(benchmark::State& state) {
    const morphology::DiscTables tables(morphology::decomposeConvex(morphology::Element::octagon(10)));
    Progress progress;
    race(
        state, [&] { morphology::pseudoDistance(noiseMask(side), tables, morphology::ScanForm::Vector, progress); },
        [&] { morphology::pseudoDistance(noiseMask(side), tables, morphology::ScanForm::Sequential, progress); });
}

/// Makes its inputs from the picture, and gives the work to be timed.
using Job = std::function<std::function<void()>(const cv::Mat& pixels, Progress& progress)>;

/// The time for ten times the pixels as a multiple (`growth`), and the peak of memory, result included, in input
/// images.
void growth(benchmark::State& state, Picture picture, const Job& job) {
    constexpr int smallSide = 1295;
    Progress progress;
    const std::function<void()> large = job(picture(side), progress);
    race(state, large, job(picture(smallSide), progress));
    state.counters["growth"] = 1 / state.counters["ratio"];
    state.counters["images"] = peakBytesOf(large) / (side * side);
}

Job eroding(const morphology::Element& element) {
    return [element](const cv::Mat& pixels, Progress& progress) {
        return [=, &progress] { morphology::erode(pixels, element, Border::Ignore, progress); };
    };
}

std::function<void()> reconstructing(const cv::Mat& pixels, Progress& progress) {
    return [&, marker = cv::Mat(pixels - 20)] {
        reconstruct(marker, pixels, By::Dilation, Connectivity::Eight, progress);
    };
}

/// Corridors that run down and up the whole image in turn, which defeat both the scans and the bands.
std::function<void()> reconstructingMaze(const cv::Mat& pixels, Progress& progress) {
    cv::Mat maze = cv::Mat::zeros(pixels.size(), CV_8U);
    for (int x = 0; x + 1 < maze.cols; x += 2) {
        maze.col(x) = 200;
        maze.at<std::uint8_t>(x % 4 ? 0 : maze.rows - 1, x + 1) = 200;
    }
    cv::Mat marker = cv::Mat::zeros(pixels.size(), CV_8U);
    marker.at<std::uint8_t>(0) = 200;
    return [=, &progress] { reconstruct(marker, maze, By::Dilation, Connectivity::Four, progress); };
}

std::function<void()> numbering(const cv::Mat& pixels, Progress& progress) {
    return [&] { label(pixels, Connectivity::Eight, progress); };
}

/// What `label` cannot avoid: the first write to its result.
std::function<void()> zeroing(const cv::Mat& pixels, Progress&) {
    return [&] { zeroPixels(pixels.size(), CV_32S); };
}

std::function<void()> findingPeaks(const cv::Mat& pixels, Progress& progress) {
    return [&] { extremaOfDynamic(pixels, Peak::Maximum, 20, Connectivity::Eight, progress); };
}

std::function<void()> openingByArea(const cv::Mat& pixels, Progress& progress) {
    return [&] { areaFilter(pixels, Peak::Maximum, 100, Connectivity::Eight, progress); };
}

std::function<void()> flooding(const cv::Mat& pixels, Progress& progress) {
    const cv::Mat minima = extremaOfDynamic(pixels, Peak::Minimum, 30, Connectivity::Eight, progress);
    return [&, markers = label(minima, Connectivity::Eight, progress).labels] {
        watershed(pixels, markers, {}, Connectivity::Eight, progress);
    };
}

} // namespace

BENCHMARK_CAPTURE(erosion, mask_disc_25, noiseMask, morphology::Element::disc(25))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, grey_disc_25, noiseGrey, morphology::Element::disc(25))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, grey_square_100, noiseGrey, morphology::Element::square(100))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, grey_line_100_at_30, noiseGrey, morphology::Element::line(100, 30))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, grey_square_3x3, noiseGrey, morphology::Element::square(1))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, grey_cross_3x3, noiseGrey, morphology::Element::disc(1))->Apply(asRace);
BENCHMARK_CAPTURE(erosion, mask_square_3x3, noiseMask, morphology::Element::square(1))->Apply(asRace);
BENCHMARK(reconstruction)->Apply(asRace);
BENCHMARK_CAPTURE(labelling, smooth, noiseMask)->Apply(asRace);
BENCHMARK_CAPTURE(labelling, ragged, noiseGrey)->Apply(asRace);
BENCHMARK(oneScan)->Apply(asRace);

BENCHMARK_CAPTURE(growth, mask_disc_25, noiseMask, eroding(morphology::Element::disc(25)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, mask_disc_200, noiseMask, eroding(morphology::Element::disc(200)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, grey_disc_25, noiseGrey, eroding(morphology::Element::disc(25)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, grey_disc_200, noiseGrey, eroding(morphology::Element::disc(200)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, grey_square_100, noiseGrey, eroding(morphology::Element::square(100)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, grey_square_500, noiseGrey, eroding(morphology::Element::square(500)))->Apply(asRace);
BENCHMARK_CAPTURE(growth, reconstruct, noiseGrey, reconstructing)->Apply(asRace);
BENCHMARK_CAPTURE(growth, reconstruct_maze, noiseGrey, reconstructingMaze)->Apply(asRace);
BENCHMARK_CAPTURE(growth, label, noiseMask, numbering)->Apply(asRace);
BENCHMARK_CAPTURE(growth, zeroed_labels, noiseMask, zeroing)->Apply(asRace);
BENCHMARK_CAPTURE(growth, h_maxima, noiseGrey, findingPeaks)->Apply(asRace);
BENCHMARK_CAPTURE(growth, area_open, noiseGrey, openingByArea)->Apply(asRace)->Iterations(3);
BENCHMARK_CAPTURE(growth, watershed, noiseGrey, flooding)->Apply(asRace)->Iterations(3);

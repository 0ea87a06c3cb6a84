#include "operators/morphology/patterns/thinning.h"

#include "core/values/pixels.h"
#include "operators/common/padded_grid.h"
#include "operators/morphology/filters/erosion.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <bit>
#include <limits>

namespace gyxel::morphology {
namespace {

Element elementOfCells(const std::vector<cv::Point>& cells) {
    std::vector<Chord> chords(cells.size());
    std::ranges::transform(cells, chords.begin(), [](cv::Point cell) { return Chord{cell.y, cell.x, cell.x}; });
    return Element(std::move(chords));
}

/// Inverts pixels of one value, pass after pass. It lists the pixels near a change, which must be tested again.
class ThinningPasses {
public:
    ThinningPasses(const cv::Mat& mask, int reach, Border border, std::uint8_t flipped, int passCount)
        : grid_(mask.size(), reach), pixels_(grid_.wrap(mask, border == Border::Ignore ? either : 0)),
          testsDue_(grid_.filled(CV_8U, never)), flipped_(flipped), passCount_(static_cast<std::uint8_t>(passCount)) {
        grid_.inside(testsDue_) = cv::Scalar(0);
        for (int y = -reach; y <= reach; ++y) {
            for (int x = -reach; x <= reach; ++x)
                window_.push_back(grid_.offset({x, y}));
        }
    }

    const PaddedGrid& grid() const { return grid_; }

    /// `matches(pass, pixel)` may read as far as the reach from `pixel`.
    template <class Matches>
    cv::Mat run(int rounds, Progress& progress, const Matches& matches) {
        for (int round = 0; round < rounds && (round == 0 || !watched_.empty()); ++round) {
            for (int pass = 0; pass < passCount_; ++pass) {
                progress.check();
                const auto test = [&, pixels = pixels_.data, flipped = flipped_](int p) {
                    if (pixels[p] == flipped && matches(pass, pixels + p))
                        found_.push_back(p);
                };
                if (round == 0)
                    grid_.forEachPixel(test);
                else
                    std::ranges::for_each(watched_, test);
                flipFound();
            }
        }
        return grid_.unwrap(pixels_);
    }

private:
    /// Neither 0 nor 255, so that it matches every cell.
    static constexpr int either = 1;
    /// Keeps the margins off the list.
    static constexpr int never = 255;

    void flipFound() {
        std::uint8_t* due = testsDue_.data;
        std::erase_if(watched_, [due](int p) { return --due[p] == 0; });
        for (const int p : found_)
            pixels_.data[p] = static_cast<std::uint8_t>(~flipped_);
        for (const int p : found_) {
            for (const int offset : window_) {
                const int q = p + offset;
                if (pixels_.data[q] == flipped_ && due[q] != never && std::exchange(due[q], passCount_) == 0)
                    watched_.push_back(q);
            }
        }
        found_.clear();
    }

    PaddedGrid grid_;
    cv::Mat pixels_;
    cv::Mat testsDue_;
    std::uint8_t flipped_;
    std::uint8_t passCount_;
    std::vector<int> window_;
    std::vector<int> watched_;
    std::vector<int> found_;
};

cv::Mat flipMatches(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border,
                    std::uint8_t flipped, Progress& progress) {
    ThinningPasses thinning(mask, patterns.front().reach(), border, flipped, static_cast<int>(patterns.size()));
    // For each pattern, its offsets with the value that prevents a match. Most pixels equal their neighbours, so the
    // cells that require the other value are tested first.
    std::vector<std::vector<std::pair<int, std::uint8_t>>> tests;
    for (const Pattern& pattern : patterns) {
        auto& cells = tests.emplace_back();
        for (const cv::Point cell : pattern.hits)
            cells.emplace_back(thinning.grid().offset(cell), 0);
        for (const cv::Point cell : pattern.misses)
            cells.emplace_back(thinning.grid().offset(cell), 255);
        if (flipped == 255)
            std::ranges::reverse(cells);
    }
    return thinning.run(rounds, progress, [&](int pass, const std::uint8_t* pixel) {
        for (const auto& [offset, failure] : tests[pass]) {
            if (pixel[offset] == failure)
                return false;
        }
        return true;
    });
}

/// `ring` has a bit for each object neighbour, clockwise from the north.
bool zhangSuenRemoves(std::uint8_t ring, int pass) {
    constexpr unsigned north = 1;
    constexpr unsigned east = 4;
    constexpr unsigned south = 16;
    constexpr unsigned west = 64;
    const auto all = [ring](unsigned sides) { return (ring & sides) == sides; };
    const int neighbours = std::popcount(ring);
    return neighbours >= 2 && neighbours <= 6 &&
           std::popcount(static_cast<std::uint8_t>(ring ^ std::rotl(ring, 1))) == 2 &&
           !all(north | south | (pass == 0 ? east : west)) && !all(east | west | (pass == 0 ? south : north));
}

} // namespace

cv::Mat hitOrMiss(const cv::Mat& mask, std::span<const Pattern> patterns, Border border, Progress& progress) {
    cv::Mat matches = zeroPixels(mask.size(), CV_8U);
    for (const Pattern& pattern : patterns) {
        cv::Mat fits = erode(mask, elementOfCells(pattern.hits), border, progress);
        cv::subtract(fits, dilate(mask, elementOfCells(pattern.misses).reflected(), Border::Ignore, progress), fits);
        cv::bitwise_or(matches, fits, matches);
    }
    return matches;
}

cv::Mat thin(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress) {
    return flipMatches(mask, patterns, rounds, border, 255, progress);
}

cv::Mat thicken(const cv::Mat& mask, std::span<const Pattern> patterns, int rounds, Border border, Progress& progress) {
    return flipMatches(mask, patterns, rounds, border, 0, progress);
}

cv::Mat zhangSuen(const cv::Mat& mask, ZhangSuenPasses passes, Progress& progress) {
    std::array<std::array<bool, 256>, 2> removes{};
    for (int pass = 0; pass < 2; ++pass) {
        for (int ring = 0; ring < 256; ++ring)
            removes[pass][ring] = zhangSuenRemoves(static_cast<std::uint8_t>(ring), pass);
    }
    ThinningPasses thinning(mask, 1, Border::Background, 255, 2);
    const int north = thinning.grid().offset({0, passes == ZhangSuenPasses::Original ? -1 : 1});
    return thinning.run(std::numeric_limits<int>::max(), progress, [&](int pass, const std::uint8_t* at) {
        return removes[pass][(at[north] & 1) | (at[north + 1] & 2) | (at[1] & 4) | (at[1 - north] & 8) |
                             (at[-north] & 16) | (at[-north - 1] & 32) | (at[-1] & 64) | (at[north - 1] & 128)];
    });
}

} // namespace gyxel::morphology

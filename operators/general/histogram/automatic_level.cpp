#include "operators/general/histogram/automatic_level.h"

#include "operators/general/histogram/histogram.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gyxel::general {
namespace {

/// The sizes and means, in bins, of the two classes on either side of a cut after any bin.
class Classes {
public:
    explicit Classes(const std::vector<double>& counts) : size_(counts), sum_(counts.size()) {
        for (std::size_t bin = 1; bin < counts.size(); ++bin) {
            size_[bin] += size_[bin - 1];
            sum_[bin] = sum_[bin - 1] + counts[bin] * static_cast<double>(bin);
        }
    }

    double darkSize(int cut) const { return size_[cut]; }
    double brightSize(int cut) const { return size_.back() - size_[cut]; }
    double darkMean(int cut) const { return sum_[cut] / darkSize(cut); }
    double brightMean(int cut) const { return (sum_.back() - sum_[cut]) / brightSize(cut); }
    int lastBin() const { return static_cast<int>(size_.size()) - 1; }

private:
    std::vector<double> size_;
    std::vector<double> sum_;
};

int otsuBin(const Classes& classes) {
    int best = 0;
    double greatest = 0;
    for (int cut = 0; cut < classes.lastBin(); ++cut) {
        const double gap = classes.brightMean(cut) - classes.darkMean(cut);
        if (const double variance = classes.darkSize(cut) * classes.brightSize(cut) * gap * gap; variance > greatest) {
            greatest = variance;
            best = cut;
        }
    }
    return best;
}

int liBin(const Classes& classes) {
    const auto cutAt = [&](double level) { return std::clamp(static_cast<int>(level), 0, classes.lastBin() - 1); };
    int cut = cutAt(classes.darkMean(classes.lastBin()));
    constexpr int mostRounds = 10'000;
    for (int round = 0, before = -1; cut != before && round < mostRounds && classes.darkMean(cut) > 0; ++round) {
        const double dark = classes.darkMean(cut);
        const double bright = classes.brightMean(cut);
        before = std::exchange(cut, cutAt((bright - dark) / std::log(bright / dark)));
    }
    return cut;
}

int triangleBin(const std::vector<double>& counts) {
    const int last = static_cast<int>(counts.size()) - 1;
    const int peak = static_cast<int>(std::ranges::max_element(counts) - counts.begin());
    const bool brightTail = peak < last - peak;
    const int length = brightTail ? last - peak : peak;
    int best = 0;
    double deepest = -HUGE_VAL;
    for (int step = 0; step < length; ++step) {
        const int bin = brightTail ? last - step : step;
        if (const double depth = counts[peak] * step - length * counts[bin]; depth > deepest) {
            deepest = depth;
            best = bin;
        }
    }
    return std::min(best, last - 1);
}

} // namespace

double automaticLevel(const Image& grey, LevelRule rule, Progress& progress) {
    const ValueCounts histogram(grey, rule == LevelRule::Triangle ? 256 : 65536, progress);
    if (histogram.counts.size() == 1)
        return histogram.least;
    if (rule == LevelRule::Triangle)
        return histogram.top(triangleBin(histogram.counts));
    const Classes classes(histogram.counts);
    return histogram.top(rule == LevelRule::Otsu ? otsuBin(classes) : liBin(classes));
}

} // namespace gyxel::general

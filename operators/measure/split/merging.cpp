#include "operators/measure/split/merging.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <queue>

namespace gyxel::measure {
namespace {

/// The score of a chord is the log-odds that it separates two objects. Its strongest term is given as the reason.
struct ScoreTerms {
    double narrowness = 0;
    double notches = 0;
    double roundness = 0;
    double intensity = 0;
    /// These two are never positive.
    double size = 0;
    double link = 0;

    double total() const { return narrowness + notches + roundness + intensity + size + link; }

    NeckReason reason(bool cut) const {
        if (cut) {
            const double most = std::max({narrowness, notches, roundness});
            if (intensity > std::max(most, 0.0))
                return NeckReason::DarkLine;
            return most == narrowness ? NeckReason::Narrow
                   : most == notches  ? NeckReason::Notched
                                      : NeckReason::Rounder;
        }
        if (total() > 0)
            return NeckReason::SensitivityTooLow;
        const double least = std::min({narrowness, notches, roundness, size, link});
        return least == link         ? NeckReason::OnlyALink
               : least == size       ? NeckReason::TooSmall
               : least == narrowness ? NeckReason::TooWide
               : least == notches    ? NeckReason::NotNotched
                                     : NeckReason::NoRounder;
    }
};

double saddleRadiusOf(const Neck& neck) {
    return saddleRadius(neck.from, neck.to);
}

class RegionMerger {
public:
    RegionMerger(const Oversegmentation& cut, const NeckWeights& weights, DisjointSets& parts)
        : cut_(cut), weights_(weights), shapes_(cut.shapes), parts_(parts), chordsOf_(shapes_.size()) {
        for (int chord = 0; chord < std::ssize(cut.chords); ++chord) {
            const auto [from, to] = cut.chords[chord];
            necks_.push_back({.from = cut.outlines.points[from], .to = cut.outlines.points[to]});
            for (const int piece : cut.pieces.sides[chord])
                chordsOf_[piece].push_back(chord);
        }
    }

    /// Runs one round, and returns whether it merged anything. Scores mostly rise as parts grow, so a cut is scored
    /// again only when it leaves the queue. The next round finds the cuts whose scores have fallen.
    bool mergeBelow(double threshold, Progress& progress) {
        using Candidate = std::pair<double, int>;
        std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
        for (int chord = 0; chord < std::ssize(necks_); ++chord) {
            progress.check();
            if (const double odds = score(chord, threshold); odds <= threshold)
                queue.emplace(odds, chord);
        }
        const bool merges = !queue.empty();
        while (!queue.empty()) {
            progress.check();
            const auto [before, chord] = queue.top();
            queue.pop();
            const double odds = score(chord, threshold);
            if (odds <= before)
                merge(chord);
            else if (odds <= threshold)
                queue.emplace(odds, chord);
        }
        return merges;
    }

    std::vector<Neck> takeNecks() { return std::move(necks_); }

private:
    std::pair<int, int> partsAt(int chord) {
        const int a = parts_.find(cut_.pieces.sides[chord][0]);
        const int b = parts_.find(cut_.pieces.sides[chord][1]);
        return {std::min(a, b), std::max(a, b)};
    }

    ScoreTerms termsAt(int chord, const PartShape& a, const PartShape& b) const {
        const NeckFeatures features = neckFeatures(cut_, cut_.chords[chord], a, b);
        const auto sum = [&](NeckFeature::Index first, NeckFeature::Index last) {
            return std::inner_product(features.begin() + first, features.begin() + last + 1, weights_.begin() + first,
                                      0.0);
        };
        // The intercept is divided so that each of the first three terms is near 0 when it is undecided.
        return {.narrowness = sum(NeckFeature::Narrowness, NeckFeature::Narrowness) - 0.5,
                .notches =
                    sum(NeckFeature::ConcavitySum, NeckFeature::Sharpness) + weights_[NeckFeature::Intercept] + 1.4,
                .roundness = sum(NeckFeature::Roundness, NeckFeature::AtBorder) - 0.9,
                .intensity = sum(NeckFeature::Dimming, NeckFeature::IntensityIntercept),
                .size = sum(NeckFeature::InverseRadius, NeckFeature::InverseRadius)};
    }

    /// A cut through the middle of a flat neck need not be the shortest, so the distance map may be lower.
    double radiusAtMiddle(const Neck& neck) const {
        const cv::Mat& squared = cut_.squaredDistances;
        const cv::Point middle((neck.from + neck.to) / 2);
        const int value =
            squared.at<int>(std::clamp(middle.y, 0, squared.rows - 1), std::clamp(middle.x, 0, squared.cols - 1));
        return std::min(saddleRadiusOf(neck), std::sqrt(value));
    }

    /// Whether a part only links others: a corner enclosed by chords, or a bar no wider than the necks at its ends.
    bool isLink(int part) {
        const PartShape& shape = shapes_[part];
        // A disc of this area would have an outline of 8 r points; a hexagon misses its ellipse by under 1 %.
        if (shape.outlinePoints < 2 * std::sqrt(shape.moments.mass / std::numbers::pi) &&
            ellipseMisfit(shape.moments) > 0.03 * shape.moments.mass)
            return true;
        int ends = 0;
        for (const int chord : chordsOf_[part]) {
            if (const auto [a, b] = partsAt(chord); a != b) {
                if (shape.radius > saddleRadiusOf(necks_[chord]) + 0.25 || ++ends > 2)
                    return false;
            }
        }
        return ends == 2;
    }

    /// Scores the border between the two parts at `chord`, as the mean over its chords weighted by length, and records
    /// the result in their necks. Returns NaN, which fails every comparison, if both sides are the same part.
    double score(int chord, double threshold) {
        const auto pair = partsAt(chord);
        if (pair.first == pair.second)
            return std::numeric_limits<double>::quiet_NaN();
        const PartShape& a = shapes_[pair.first];
        const PartShape& b = shapes_[pair.second];
        const bool hasEmptySide = a.moments.mass == 0 || b.moments.mass == 0;
        constexpr double never = -std::numeric_limits<double>::infinity();

        const bool firstHasFewer = chordsOf_[pair.first].size() < chordsOf_[pair.second].size();
        std::vector<int>& around = chordsOf_[firstHasFewer ? pair.first : pair.second];
        std::erase_if(around, [&](int other) { return partsAt(other).first == partsAt(other).second; });
        const double link = !hasEmptySide && (isLink(pair.first) || isLink(pair.second)) ? -6 : 0;
        border_.clear();
        double sum = 0;
        double length = 0;
        for (const int other : around) {
            if (partsAt(other) != pair)
                continue;
            ScoreTerms terms = hasEmptySide ? ScoreTerms{.size = never} : termsAt(other, a, b);
            terms.link = link;
            border_.emplace_back(other, terms);
            sum += terms.total() * saddleRadiusOf(necks_[other]);
            length += saddleRadiusOf(necks_[other]);
        }
        const double odds = sum / length;
        for (const auto& [other, terms] : border_) {
            Neck& neck = necks_[other];
            neck.cut = odds > threshold;
            neck.confidence = 1 / (1 + std::exp(-odds));
            neck.depth =
                std::max(std::min(a.radius, b.radius) - (neck.cut ? radiusAtMiddle(neck) : saddleRadiusOf(neck)), 0.0);
            neck.reason = !neck.cut && terms.total() > threshold ? NeckReason::JoinedElsewhere : terms.reason(neck.cut);
        }
        return odds;
    }

    void merge(int chord) {
        const auto [kept, absorbed] = partsAt(chord);
        parts_.unite(kept, absorbed);
        shapes_[kept].add(shapes_[absorbed]);
        if (chordsOf_[kept].size() < chordsOf_[absorbed].size())
            chordsOf_[kept].swap(chordsOf_[absorbed]);
        chordsOf_[kept].insert(chordsOf_[kept].end(), chordsOf_[absorbed].begin(), chordsOf_[absorbed].end());
        chordsOf_[absorbed] = std::vector<int>();
    }

    const Oversegmentation& cut_;
    const NeckWeights& weights_;
    std::vector<PartShape> shapes_;
    DisjointSets& parts_;
    std::vector<std::vector<int>> chordsOf_;
    std::vector<Neck> necks_;
    std::vector<std::pair<int, ScoreTerms>> border_;
};

} // namespace

std::vector<Neck> mergePieces(const Oversegmentation& cut, const NeckWeights& weights, double sensitivity,
                              DisjointSets& parts, Progress& progress) {
    const double threshold = std::log(1 - sensitivity) - std::log(sensitivity);
    RegionMerger merger(cut, weights, parts);
    while (merger.mergeBelow(threshold, progress)) {
    }
    return merger.takeNecks();
}

} // namespace gyxel::measure

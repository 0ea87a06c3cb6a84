#include "core/values/metric.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

constexpr std::size_t longestSequence = 64;

[[noreturn]] void refuseSpelling(std::string_view text, const std::string& remedy) {
    throw UsageError("'" + std::string(text) + "' is no metric; " + remedy);
}

std::vector<int> readWeights(std::string_view list, std::size_t most, std::string_view whole) {
    std::vector<int> weights;
    for (const std::string& word : splitText(list, '-')) {
        const auto weight = parseInteger(trim(word));
        if (!weight)
            refuseSpelling(whole, "write d4, d8, squared, oct-4-8, or whole weights as in 5-7-11");
        if (*weight < 0 || *weight > maxChamferWeight)
            refuseSpelling(whole, "keep every weight at or under " + std::to_string(maxChamferWeight));
        weights.push_back(static_cast<int>(*weight));
    }
    if (weights.size() > most)
        refuseSpelling(whole, "a mask of 13×13 has the weights a to m, and no more");
    if (weights.front() == 0)
        refuseSpelling(whole, "give the move along an axis a weight above 0");
    return weights;
}

std::string spellWeights(std::vector<int> weights, std::size_t least) {
    while (weights.size() > least && weights.back() == 0)
        weights.pop_back();
    std::string text;
    for (const int weight : weights)
        text += (text.empty() ? "" : "-") + std::to_string(weight);
    return text;
}

int weightAmong(const std::vector<ChamferMove>& moves, int x, int y) {
    const auto found = std::ranges::find_if(moves, [&](const ChamferMove& move) { return move.x == x && move.y == y; });
    return found == moves.end() ? 0 : found->weight;
}

std::string spellMask(const std::vector<ChamferMove>& moves) {
    std::vector<int> flat;
    std::vector<int> steep;
    for (const VisiblePoint& point : visiblePoints) {
        flat.push_back(weightAmong(moves, point.x, point.y));
        steep.push_back(weightAmong(moves, point.y, point.x));
    }
    if (flat == steep)
        return spellWeights(flat, 2);
    steep.erase(steep.begin() + 1);
    return spellWeights(flat, 2) + "/" + spellWeights(steep, 1);
}

std::vector<ChamferMove> readMask(std::string_view spelling, std::string_view whole) {
    const std::size_t slash = spelling.find('/');
    std::vector<int> flat = readWeights(spelling.substr(0, slash), visiblePoints.size(), whole);
    if (flat.size() < 2)
        refuseSpelling(whole, "write d4, d8, or at least two weights as in 3-4");
    std::vector<int> steep = flat;
    if (slash != std::string_view::npos) {
        steep = readWeights(spelling.substr(slash + 1), visiblePoints.size() - 1, whole);
        steep.insert(steep.begin() + 1, 0); // The diagonal is its own mirror image.
    }
    flat.resize(visiblePoints.size());
    steep.resize(visiblePoints.size());
    std::vector<ChamferMove> moves;
    for (std::size_t i = 0; i < visiblePoints.size(); ++i) {
        const VisiblePoint& point = visiblePoints[i];
        if (flat[i] > 0)
            moves.push_back({point.x, point.y, flat[i]});
        if (steep[i] > 0 && point.x != point.y)
            moves.push_back({point.y, point.x, steep[i]});
    }
    return moves;
}

std::vector<Connectivity> readSequence(std::string_view spelling, std::string_view whole) {
    std::vector<Connectivity> sequence;
    for (const std::string& word : splitText(spelling, '-')) {
        if ((word != "4" && word != "8") || sequence.size() == longestSequence)
            refuseSpelling(whole, "write a sequence of up to 64 fours and eights, as in oct-4-8");
        sequence.push_back(word == "4" ? Connectivity::Four : Connectivity::Eight);
    }
    return sequence;
}

} // namespace

std::string_view name(Border border) {
    return border == Border::Background ? "background" : "ignore";
}

Metric Metric::parse(std::string_view text) {
    Metric metric;
    std::string& spelling = metric.text_;
    spelling = lowerCase(trim(text));
    if (spelling == "octagonal")
        spelling = "oct-4-8";
    if (spelling == "squared" || spelling == "euclidean") {
        metric.family_ = spelling == "squared" ? Family::Squared : Family::Euclidean;
    } else if (spelling.starts_with("oct-")) {
        metric.family_ = Family::Octagonal;
        metric.sequence_ = readSequence(spelling.substr(4), text);
        if (std::ranges::adjacent_find(metric.sequence_, std::not_equal_to{}) == metric.sequence_.end())
            return parse(metric.sequence_.front() == Connectivity::Four ? "d4" : "d8");
    } else if (spelling.starts_with("3d-")) {
        if (std::ranges::count(spelling, '-') > std::ssize(visiblePoints3d))
            refuseSpelling(text, "a 3D mask of 5×5×5 has six weights, and no more");
        const std::vector<int> weights = readWeights(spelling.substr(3), visiblePoints3d.size(), text);
        metric.family_ = Family::Chamfer3d;
        std::ranges::copy(weights, metric.weights3d_.begin());
        spelling = "3d-" + spellWeights(weights, 1);
    } else if (spelling == "d4" || spelling == "d8") {
        metric.moves_ = readMask(spelling == "d4" ? "1-0" : "1-1", text);
    } else {
        metric.moves_ = readMask(spelling, text);
        spelling = spellMask(metric.moves_);
    }
    return metric;
}

Metric Metric::chamfer(const std::vector<ChamferMove>& moves) {
    return parse(spellMask(moves));
}

int Metric::weight(int x, int y) const {
    return weightAmong(moves_, x, y);
}

bool Metric::isOblong() const {
    return std::ranges::any_of(moves_, [&](const ChamferMove& move) { return weight(move.y, move.x) != move.weight; });
}

double Metric::length(double raw) const {
    if (family_ == Family::Chamfer)
        return raw / moves_.front().weight;
    if (family_ == Family::Chamfer3d)
        return raw / weights3d_.front();
    return family_ == Family::Squared ? std::sqrt(raw) : raw;
}

} // namespace gyxel

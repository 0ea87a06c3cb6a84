#include "tests/reference/volume_floods.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <utility>

namespace gyxel::reference {

Cube::Cube(const Image& volume) : size(volume.width(), volume.height(), volume.pageCount()) {
    for (const cv::Point3i at : places())
        values.push_back(sampleAt(volume.pixels(at.z), {at.x, at.y}));
}

bool Cube::contains(cv::Point3i at) const {
    return std::min({at.x, at.y, at.z}) >= 0 && at.x < size.x && at.y < size.y && at.z < size.z;
}

double Cube::mirrored(cv::Point3i at) const {
    const auto folded = [](int index, int length) {
        while (index < 0 || index >= length)
            index = index < 0 ? -1 - index : 2 * length - 1 - index;
        return index;
    };
    return (*this)[{folded(at.x, size.x), folded(at.y, size.y), folded(at.z, size.z)}];
}

std::vector<cv::Point3i> Cube::places() const {
    std::vector<cv::Point3i> all(size.x * size.y * size.z);
    for (int i = 0; i < std::ssize(all); ++i)
        all[i] = {i % size.x, i / size.x % size.y, i / size.x / size.y};
    return all;
}

std::vector<cv::Point3i> Cube::neighbours(cv::Point3i at, int connectivity) const {
    std::vector<cv::Point3i> near;
    for (int i = 0; i < 27; ++i) {
        const cv::Point3i step(i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1);
        constexpr std::array needed{99, 6, 18, 26};
        if (connectivity >= needed.at(step.dot(step)) && contains(at + step))
            near.push_back(at + step);
    }
    return near;
}

Cube Cube::map(const std::function<double(cv::Point3i)>& sample) const {
    Cube result = *this;
    for (const cv::Point3i at : places())
        result[at] = sample(at);
    return result;
}

Cube Cube::negated() const {
    return map([&](cv::Point3i at) { return -(*this)[at]; });
}

Image randomRelief(cv::Point3i size, int type, int levels, int seed) {
    cv::RNG random(seed);
    std::vector<cv::Mat> slices(size.z);
    for (cv::Mat& slice : slices) {
        cv::Mat whole(size.y, size.x, CV_32S);
        random.fill(whole, cv::RNG::UNIFORM, 0, levels);
        whole.convertTo(slice, type, 1, type < CV_32S ? 0 : -3);
    }
    return Image(Kind::Grey, slices).withAxes({.slices = size.z, .isVolume = true});
}

std::string firstDifference(const Cube& actual, const Cube& expected, double tolerance) {
    std::ostringstream text;
    if (actual.size != expected.size) {
        text << "the size is " << actual.size << ", not " << expected.size;
        return text.str();
    }
    for (const cv::Point3i at : actual.places()) {
        if (actual[at] != expected[at] && !(std::abs(actual[at] - expected[at]) <= tolerance)) {
            text << "at " << at << ": " << actual[at] << ", not " << expected[at];
            break;
        }
    }
    return text.str();
}

Cube floodLabels(const Cube& mask, int connectivity) {
    Cube labels = mask.map([](cv::Point3i) { return 0; });
    int count = 0;
    for (const cv::Point3i start : mask.places()) {
        if (mask[start] == 0 || labels[start] != 0)
            continue;
        labels[start] = ++count;
        for (std::vector waiting{start}; !waiting.empty();) {
            const cv::Point3i at = waiting.back();
            waiting.pop_back();
            for (const cv::Point3i next : mask.neighbours(at, connectivity)) {
                if (mask[next] != 0 && std::exchange(labels[next], count) == 0)
                    waiting.push_back(next);
            }
        }
    }
    return labels;
}

Cube dilateUnder(const Cube& marker, const Cube& mask, int connectivity, int steps) {
    Cube now = mask.map([&](cv::Point3i at) { return std::min(marker[at], mask[at]); });
    for (int step = 0; step < steps; ++step) {
        Cube next = now.map([&](cv::Point3i at) {
            double highest = now[at];
            for (const cv::Point3i near : now.neighbours(at, connectivity))
                highest = std::max(highest, now[near]);
            return std::min(highest, mask[at]);
        });
        if (next.values == now.values)
            break;
        now = std::move(next);
    }
    return now;
}

namespace {

/// Calls `visit` with each level of `relief` from the lowest, and the components of what is at least as high.
void forEachSection(const Cube& relief, int connectivity, const std::function<void(double, const Cube&)>& visit) {
    for (const double level : std::set(relief.values.begin(), relief.values.end()))
        visit(level, floodLabels(relief.map([&](cv::Point3i at) { return relief[at] >= level; }), connectivity));
}

} // namespace

Cube areaOpening(const Cube& relief, int area, int connectivity) {
    Cube opened = relief;
    forEachSection(relief, connectivity, [&](double level, const Cube& labels) {
        std::map<double, int> areas;
        for (const double label : labels.values)
            ++areas[label];
        opened = opened.map(
            [&](cv::Point3i at) { return labels[at] != 0 && areas[labels[at]] >= area ? level : opened[at]; });
    });
    return opened;
}

Cube peakDynamics(const Cube& relief, int connectivity) {
    const double lowest = std::ranges::min(relief.values);
    Cube dynamics = relief.map([&](cv::Point3i at) { return relief[at] - lowest; });
    forEachSection(relief, connectivity, [&](double level, const Cube& labels) {
        std::map<double, double> tops;
        for (const cv::Point3i at : relief.places())
            tops[labels[at]] = std::max(tops.try_emplace(labels[at], lowest).first->second, relief[at]);
        dynamics = dynamics.map([&](cv::Point3i at) {
            return labels[at] != 0 && tops[labels[at]] > relief[at] ? relief[at] - level : dynamics[at];
        });
    });
    return dynamics;
}

Cube pathLengths(const Cube& seeds, const Cube& mask, std::array<int, 3> weights) {
    Cube lengths = mask.map([&](cv::Point3i at) { return mask[at] != 0 && seeds[at] != 0 ? 0 : -1; });
    for (bool changed = true; std::exchange(changed, false);) {
        for (const cv::Point3i at : mask.places()) {
            for (const cv::Point3i from : mask.neighbours(at, 26)) {
                const int weight = weights.at((at - from).dot(at - from) - 1);
                if (mask[at] != 0 && weight > 0 && lengths[from] >= 0 &&
                    (lengths[at] < 0 || lengths[from] + weight < lengths[at])) {
                    lengths[at] = lengths[from] + weight;
                    changed = true;
                }
            }
        }
    }
    return lengths;
}

} // namespace gyxel::reference

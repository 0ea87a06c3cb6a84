#include "operators/distance/maps/octagonal.h"

#include "core/values/pixels.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace gyxel::distance {
namespace {

/// Offers each neighbour of `front` to `claim(from, to)`, and returns those that it took.
template <class Claim>
std::vector<cv::Point> grownFront(const std::vector<cv::Point>& front, Connectivity move, cv::Size size, Claim claim) {
    static const std::array<cv::Point, 8> around{
        {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};
    const cv::Rect domain({}, size);
    std::vector<cv::Point> next;
    for (const cv::Point from : front) {
        for (int i = 0; i < (move == Connectivity::Four ? 4 : 8); ++i) {
            const cv::Point to = from + around[i];
            if (domain.contains(to) && claim(from, to))
                next.push_back(to);
        }
    }
    return next;
}

/// The background pixels that share a side with the object. One of them is always among the nearest.
std::vector<cv::Point> outerBoundary(const cv::Mat& mask) {
    std::vector<cv::Point> boundary;
    for (int y = 0; y < mask.rows; ++y) {
        const std::uint8_t* row = mask.ptr(y);
        const std::uint8_t* above = mask.ptr(std::max(y - 1, 0));
        const std::uint8_t* below = mask.ptr(std::min(y + 1, mask.rows - 1));
        for (int x = 0; x < mask.cols; ++x) {
            if (!row[x] && (above[x] | below[x] | row[std::max(x - 1, 0)] | row[std::min(x + 1, mask.cols - 1)]))
                boundary.emplace_back(x, y);
        }
    }
    return boundary;
}

} // namespace

cv::Mat octagonalMap(const cv::Mat& mask, const std::vector<Connectivity>& sequence, Border border, Progress& progress,
                     cv::Mat* labels) {
    constexpr int unreached = std::numeric_limits<int>::max();
    cv::Mat1i map = zeroPixels(mask.size(), CV_32S);
    map.setTo(unreached, mask);
    std::vector<cv::Point> front = outerBoundary(mask);
    for (int level = 1; !front.empty(); ++level) {
        progress.check();
        front = grownFront(front, sequence[(level - 1) % sequence.size()], mask.size(), [&](auto from, auto to) {
            if (map(to) != unreached)
                return false;
            map(to) = level;
            if (labels)
                labels->at<int>(to) = labels->at<int>(from);
            return true;
        });
    }
    for (int y = 0; y < map.rows && border == Border::Background; ++y) {
        for (int x = 0; x < map.cols; ++x)
            map(y, x) = std::min({map(y, x), x + 1, y + 1, map.cols - x, map.rows - y});
    }
    return map;
}

std::optional<Metric> equivalentNorm(const std::vector<Connectivity>& sequence) {
    const auto moves = static_cast<int>(sequence.size());
    const auto diagonalsAmong = [&](int first) {
        return static_cast<int>(std::count(sequence.begin(), sequence.begin() + first, Connectivity::Eight));
    };
    const int diagonals = diagonalsAmong(moves);
    for (int first = 1; first < moves; ++first) {
        if (diagonalsAmong(first) != first * diagonals / moves)
            return std::nullopt;
    }
    const int common = std::gcd(moves, diagonals);
    if (moves / common > visiblePoints.back().x)
        return std::nullopt;
    std::vector<ChamferMove> mask;
    for (const auto& [letter, x, y] : visiblePoints) {
        const int weight = std::max((moves + diagonals) * x, moves * (x + y)) / common;
        mask.insert(mask.end(), {{x, y, weight}, {y, x, weight}});
    }
    return Metric::chamfer(mask);
}

cv::Mat octagonalBalls(const cv::Mat& weights, const std::vector<Connectivity>& sequence, Progress& progress) {
    const auto weightAt = [&](cv::Point at) { return weights.at<int>(at); };
    const int period = static_cast<int>(sequence.size());
    std::vector<cv::Point> centres;
    cv::findNonZero(weights, centres);
    std::ranges::sort(centres, {}, weightAt);

    // Balls whose weights differ by whole periods make the same move at each level, so they share a wavefront.
    cv::Mat1i balls = zeroPixels(weights.size(), CV_32S);
    for (int phase = 0; phase < period; ++phase) {
        std::vector<cv::Point> waiting = centres;
        std::erase_if(waiting, [&](cv::Point at) { return weightAt(at) % period != phase; });
        cv::Mat1b reached = zeroPixels(weights.size(), CV_8U);
        std::vector<cv::Point> front;
        int level = 0;
        const auto claim = [&](cv::Point /*from*/, cv::Point to) {
            if (std::exchange(reached(to), 1) != 0)
                return false;
            balls(to) = std::max(balls(to), level);
            return true;
        };
        while (!waiting.empty() || (!front.empty() && level > 1)) {
            progress.check();
            if (front.empty()) {
                level = weightAt(waiting.back());
            } else {
                const Connectivity move = sequence[(phase + period - level % period) % period];
                --level;
                front = grownFront(front, move, weights.size(), claim);
            }
            for (; !waiting.empty() && weightAt(waiting.back()) == level; waiting.pop_back()) {
                if (claim({}, waiting.back()))
                    front.push_back(waiting.back());
            }
        }
    }
    return balls;
}

} // namespace gyxel::distance

#include "tests/reference/distances.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gyxel::reference {
namespace {

constexpr int noPathYet = 1 << 30;

/// Lowers the cost of each pixel by each move until nothing changes.
void relaxAllMoves(cv::Mat1i& costs, const std::vector<ChamferMove>& steps) {
    for (bool changed = true; std::exchange(changed, false);) {
        for (int y = 0; y < costs.rows; ++y) {
            for (int x = 0; x < costs.cols; ++x) {
                for (const ChamferMove& step : steps) {
                    for (int sign = 0; sign < 4; ++sign) {
                        const cv::Point from(std::abs(x + (sign & 1 ? step.x : -step.x)),
                                             std::abs(y + (sign & 2 ? step.y : -step.y)));
                        if (from.x < costs.cols && from.y < costs.rows && costs(from) + step.weight < costs(y, x)) {
                            costs(y, x) = costs(from) + step.weight;
                            changed = true;
                        }
                    }
                }
            }
        }
    }
}

/// Grows the origin by one move of the sequence at a time.
void growBySequence(cv::Mat1i& costs, const std::vector<Connectivity>& sequence) {
    for (int level = 1; level <= costs.rows + costs.cols; ++level) {
        const bool diagonal = sequence[(level - 1) % sequence.size()] == Connectivity::Eight;
        const auto reached = [&](int x, int y) { return x >= 0 && y >= 0 && costs(y, x) < level; };
        for (int y = 0; y < costs.rows; ++y) {
            for (int x = 0; x < costs.cols; ++x) {
                if (reached(x - 1, y) || reached(x, y - 1) || (diagonal && reached(x - 1, y - 1)))
                    costs(y, x) = std::min(costs(y, x), level);
            }
        }
    }
}

std::vector<cv::Point> backgroundPixels(const cv::Mat1b& mask, Border border) {
    const int rim = border == Border::Background ? 3 : 0;
    std::vector<cv::Point> pixels;
    for (int y = -rim; y < mask.rows + rim; ++y) {
        for (int x = -rim; x < mask.cols + rim; ++x) {
            if (!cv::Rect({}, mask.size()).contains({x, y}) || mask(y, x) == 0)
                pixels.emplace_back(x, y);
        }
    }
    return pixels;
}

int costOfMove(const cv::Mat1i& costs, cv::Point move) {
    CV_Assert(std::abs(move.x) < costs.cols && std::abs(move.y) < costs.rows);
    return costs(std::abs(move.y), std::abs(move.x));
}

template <class T, class Cost>
cv::Mat_<T> leastToBackground(const cv::Mat1b& mask, Border border, Cost cost) {
    const std::vector<cv::Point> background = backgroundPixels(mask, border);
    cv::Mat_<T> map(mask.size(), T{0});
    for (auto at = map.begin(); at != map.end(); ++at) {
        const cv::Point pixel = at.pos();
        if (mask(pixel) == 0)
            continue;
        *at = std::numeric_limits<T>::max();
        for (const cv::Point other : background)
            *at = std::min(*at, cost(other - pixel));
    }
    return map;
}

} // namespace

cv::Mat1i moveCosts(const Metric& metric, int reach) {
    constexpr int detour = 40;
    cv::Mat1i costs(reach + detour, reach + detour, noPathYet);
    costs(0, 0) = 0;
    if (metric.family() == Metric::Family::Chamfer) {
        relaxAllMoves(costs, metric.moves());
    } else if (metric.family() == Metric::Family::Octagonal) {
        growBySequence(costs, metric.sequence());
    } else {
        for (auto at = costs.begin(); at != costs.end(); ++at)
            *at = at.pos().dot(at.pos());
    }
    return costs(cv::Rect(0, 0, reach + 1, reach + 1));
}

cv::Mat1i distances(const cv::Mat1b& mask, const cv::Mat1i& costs, Border border) {
    return leastToBackground<int>(mask, border, [&](cv::Point move) { return costOfMove(costs, move); });
}

cv::Mat1d lengths(const cv::Mat1b& mask, Border border, cv::Size2d pixel) {
    cv::Mat1d map = leastToBackground<double>(mask, border, [&](cv::Point move) {
        return std::pow(move.x * pixel.width, 2) + std::pow(move.y * pixel.height, 2);
    });
    cv::sqrt(map, map);
    return map;
}

cv::Mat1i balls(const cv::Mat1i& weights, const cv::Mat1i& costs) {
    std::vector<cv::Point> centres;
    cv::findNonZero(weights, centres);
    cv::Mat1i result(weights.size(), 0);
    for (auto at = result.begin(); at != result.end(); ++at) {
        const cv::Point pixel = at.pos();
        for (const cv::Point centre : centres)
            *at = std::max(*at, weights(centre) - costOfMove(costs, centre - pixel));
    }
    return result;
}

cv::Mat1i maximalBalls(const cv::Mat1i& map, const cv::Mat1i& costs) {
    std::vector<cv::Point> centres;
    cv::findNonZero(map, centres);
    cv::Mat1i axis(map.size(), 0);
    for (const cv::Point centre : centres) {
        // The tips of the ball come first, which lets most candidates fail at once.
        std::vector<cv::Point> ball;
        cv::Point tip;
        while (costOfMove(costs, {tip.x + 1, 0}) < map(centre))
            ++tip.x;
        while (costOfMove(costs, {0, tip.y + 1}) < map(centre))
            ++tip.y;
        ball = {{tip.x, 0}, {-tip.x, 0}, {0, tip.y}, {0, -tip.y}};
        for (int y = -tip.y; y <= tip.y; ++y) {
            for (int x = -tip.x; x <= tip.x; ++x) {
                if (costOfMove(costs, {x, y}) < map(centre))
                    ball.emplace_back(x, y);
            }
        }
        const auto holds = [&](cv::Point other) {
            const int value = map(other);
            return other != centre && value > map(centre) && std::ranges::all_of(ball, [&](cv::Point pixel) {
                       return costOfMove(costs, centre + pixel - other) < value;
                   });
        };
        if (std::ranges::none_of(centres, holds))
            axis(centre) = map(centre);
    }
    return axis;
}

} // namespace gyxel::reference

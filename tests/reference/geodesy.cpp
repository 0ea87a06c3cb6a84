#include "tests/reference/geodesy.h"

#include "tests/reference/morphology.h"

#include <opencv2/imgproc.hpp>

#include <limits>
#include <map>
#include <set>

namespace gyxel::reference {
namespace {

/// Calls `visit(threshold, component)` for each component of each upper threshold set, from the highest threshold down.
void forEachThresholdComponent(const cv::Mat1d& values, Connectivity connectivity,
                               const std::function<void(double, const std::vector<cv::Point>&)>& visit) {
    for (const double threshold : std::set<double, std::greater<>>(values.begin(), values.end())) {
        cv::Mat1b above(values.size());
        std::transform(values.begin(), values.end(), above.begin(), [&](double v) { return v >= threshold ? 255 : 0; });
        const cv::Mat1i labels = floodLabels(above, connectivity);
        std::map<int, std::vector<cv::Point>> components;
        for (auto label = labels.begin(); label != labels.end(); ++label) {
            if (*label)
                components[*label].push_back(label.pos());
        }
        for (const auto& [label, points] : components)
            visit(threshold, points);
    }
}

} // namespace

cv::Mat asDoubles(const cv::Mat& pixels) {
    cv::Mat values;
    pixels.convertTo(values, CV_64F);
    return values;
}

cv::Mat geodesicDilation(const cv::Mat& marker, const cv::Mat& mask, Connectivity connectivity, int steps) {
    const cv::Mat unit =
        cv::getStructuringElement(connectivity == Connectivity::Eight ? cv::MORPH_RECT : cv::MORPH_CROSS, {3, 3});
    const cv::Mat limit = asDoubles(mask);
    cv::Mat current = cv::min(asDoubles(marker), limit);
    for (int step = 0; step < steps; ++step) {
        cv::Mat next;
        cv::dilate(current, next, unit, {-1, -1}, 1, cv::BORDER_REPLICATE);
        next = cv::min(next, limit);
        if (cv::norm(next, current, cv::NORM_INF) == 0)
            break;
        current = next;
    }
    return current;
}

cv::Mat dynamicsByThresholds(const cv::Mat& pixels, Connectivity connectivity) {
    const cv::Mat1d values = asDoubles(pixels);
    cv::Mat1d result(values.size(), -1.0);
    cv::Mat1b stillHighest(values.size(), 1);
    forEachThresholdComponent(values, connectivity, [&](double threshold, const std::vector<cv::Point>& points) {
        double top = threshold;
        for (const cv::Point point : points)
            top = std::max(top, values(point));
        for (const cv::Point point : points) {
            if (stillHighest(point) && (values(point) == top || values(point) > threshold))
                result(point) = values(point) - threshold;
            stillHighest(point) = values(point) == top ? 1 : 0;
        }
    });
    return result;
}

cv::Mat areaOpening(const cv::Mat& pixels, int area, Connectivity connectivity) {
    const cv::Mat1d values = asDoubles(pixels);
    cv::Mat1d result(values.size(), *std::min_element(values.begin(), values.end()));
    forEachThresholdComponent(values, connectivity, [&](double threshold, const std::vector<cv::Point>& points) {
        for (const cv::Point point : points) {
            if (std::ssize(points) >= area)
                result(point) = std::max(result(point), threshold);
        }
    });
    return result;
}

cv::Mat relaxedTimes(const cv::Mat& seeds, int reach, const std::function<double(cv::Point, cv::Point)>& cost) {
    cv::Mat1d times(seeds.size(), std::numeric_limits<double>::infinity());
    times.setTo(0, seeds);
    for (bool changed = true; std::exchange(changed, false);) {
        for (auto time = times.begin(); time != times.end(); ++time) {
            const cv::Point to = time.pos();
            for (int y = std::max(to.y - reach, 0); y <= std::min(to.y + reach, times.rows - 1); ++y) {
                for (int x = std::max(to.x - reach, 0); x <= std::min(to.x + reach, times.cols - 1); ++x) {
                    const double arrival = times(y, x) + cost({x, y}, to);
                    changed = changed || arrival < *time;
                    *time = std::min(*time, arrival);
                }
            }
        }
    }
    return times;
}

cv::Mat floodedBasins(const cv::Mat& relief, const cv::Mat& markers, Connectivity connectivity) {
    const cv::Mat1d heights = asDoubles(relief);
    cv::Mat1i labels = markers.clone();
    std::map<double, cv::Point> shore;
    for (auto label = labels.begin(); label != labels.end(); ++label) {
        if (*label)
            shore[heights(label.pos())] = label.pos();
    }
    while (!shore.empty()) {
        const cv::Point p = shore.extract(shore.begin()).mapped();
        for (int i = 0; i < 9; ++i) {
            const cv::Point q = p + cv::Point(i % 3 - 1, i / 3 - 1);
            if ((connectivity == Connectivity::Eight || i % 2 == 1) && cv::Rect({}, labels.size()).contains(q) &&
                !labels(q)) {
                labels(q) = labels(p);
                shore[heights(q)] = q;
            }
        }
    }
    return labels;
}

} // namespace gyxel::reference

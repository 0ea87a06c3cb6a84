#include "tests/reference/measures.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

namespace gyxel::reference {

double distanceToOtherLabel(const cv::Mat& labels, cv::Point at, cv::Size2d pixel, bool frameCounts) {
    double least = HUGE_VAL;
    for (int y = -1; y <= labels.rows; ++y) {
        for (int x = -1; x <= labels.cols; ++x) {
            const bool isInside = cv::Rect({}, labels.size()).contains({x, y});
            if (isInside ? labels.at<int>(y, x) != labels.at<int>(at) : frameCounts)
                least = std::min(least, cv::norm(cv::Point2d((x - at.x) * pixel.width, (y - at.y) * pixel.height)));
        }
    }
    return least;
}

cv::Mat thicknessByAllDiscs(const cv::Mat& mask, cv::Size2d pixel, bool frameCounts) {
    const cv::Mat1i labels = mask;
    std::vector<cv::Point> pixels;
    cv::findNonZero(mask, pixels);
    cv::Mat1f thickness(mask.size(), 0);
    for (const cv::Point centre : pixels) {
        const double radius = distanceToOtherLabel(labels, centre, pixel, frameCounts);
        for (const cv::Point at : pixels) {
            const cv::Point2d move((at.x - centre.x) * pixel.width, (at.y - centre.y) * pixel.height);
            if (cv::norm(move) < radius - 1e-9)
                thickness(at) = std::max(thickness(at), static_cast<float>(2 * radius));
        }
    }
    return thickness;
}

double conductivityOnPixels(const cv::Mat& solid) {
    const cv::Mat1d on = cv::Mat(solid / 255);
    const int last = on.cols - 1;
    // An electrode is half a pixel from the centres next to it.
    const auto outflow = [&](const cv::Mat1d& potential) {
        cv::Mat1d flow(on.size(), 0.0);
        for (int y = 0; y < on.rows; ++y) {
            flow(y, 0) += 2 * on(y, 0) * potential(y, 0);
            flow(y, last) += 2 * on(y, last) * potential(y, last);
            for (int x = 0; x <= last; ++x) {
                for (const cv::Point next : {cv::Point(std::min(x + 1, last), y), {x, std::min(y + 1, on.rows - 1)}}) {
                    const double current = on(y, x) * on(next) * (potential(y, x) - potential(next));
                    flow(y, x) += current;
                    flow(next) -= current;
                }
            }
        }
        return flow;
    };
    cv::Mat1d potential(on.size(), 0.0);
    cv::Mat1d residual(on.size(), 0.0);
    residual.col(0) += 2 * on.col(0);
    cv::Mat1d direction = residual.clone();
    for (double squares = residual.dot(residual); squares > 1e-9;) {
        const cv::Mat1d change = outflow(direction);
        const double step = squares / direction.dot(change);
        cv::scaleAdd(direction, step, potential, potential);
        cv::scaleAdd(change, -step, residual, residual);
        const double before = std::exchange(squares, residual.dot(residual));
        cv::scaleAdd(direction, squares / before, residual, direction);
    }
    return 2 * potential.col(last).dot(on.col(last)) * on.cols / on.rows;
}

void ObjectMatches::add(const cv::Mat& labels, const cv::Mat& truth, double overlap) {
    std::map<std::pair<int, int>, int> shared;
    for (int y = 0; y < labels.rows; ++y) {
        for (int x = 0; x < labels.cols; ++x) {
            if (labels.at<int>(y, x) != 0 || truth.at<int>(y, x) != 0)
                ++shared[{labels.at<int>(y, x), truth.at<int>(y, x)}];
        }
    }
    std::map<int, int> foundAreas;
    std::map<int, int> trueAreas;
    for (const auto& [pair, area] : shared) {
        foundAreas[pair.first] += area;
        trueAreas[pair.second] += area;
    }
    for (const auto& [pair, area] : shared) {
        if (pair.first != 0 && pair.second != 0)
            matched += area > overlap * (foundAreas[pair.first] + trueAreas[pair.second] - area) ? 1 : 0;
    }
    found += static_cast<int>(foundAreas.size() - foundAreas.count(0));
    expected += static_cast<int>(trueAreas.size() - trueAreas.count(0));
}

std::vector<std::filesystem::path> nucleiLabelFiles(const std::filesystem::path& folder, Half half) {
    std::set<std::filesystem::path> sorted;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.path().string().ends_with("_labels.png"))
            sorted.insert(entry.path());
    }
    std::vector<std::filesystem::path> files;
    for (int i = 0; const auto& file : sorted) {
        if ((i++ % 2 == 0) == (half == Half::Tuning))
            files.push_back(file);
    }
    return files;
}

cv::Point2d KnownFibre::at(double along) const {
    const double chord = curvature == 0 ? along : 2 * std::sin(curvature * along / 2) / curvature;
    const double heading = angle * std::numbers::pi / 180 + curvature * along / 2;
    return middle + cv::Point2d(std::cos(heading), -std::sin(heading)) * chord;
}

const KnownFibre* fibreTracedBy(const std::vector<KnownFibre>& fibres, const Graph& graph, std::size_t branch) {
    const std::vector<int>& vertices = graph.branches.at(branch).vertices;
    const auto pointOf = [&](int vertex) { return cv::Point2d(graph.vertices[vertex].x, graph.vertices[vertex].y); };
    const cv::Point2d a = pointOf(vertices.front());
    const cv::Point2d b = pointOf(vertices.back());
    const auto miss = [&](const KnownFibre& fibre) {
        const auto inOrder = [&](double half) {
            return std::max(cv::norm(a - fibre.at(half)), cv::norm(b - fibre.at(-half)));
        };
        return std::min(inOrder(fibre.length / 2), inOrder(-fibre.length / 2)) / fibre.length;
    };
    const auto nearest = std::ranges::min_element(fibres, {}, miss);
    cv::Mat1b own(graph.size, 0);
    nearest->draw(own);
    const auto inside = std::ranges::count_if(vertices, [&](int vertex) { return own(pointOf(vertex)) != 0; });
    return miss(*nearest) < 0.1 && 5 * inside >= 4 * std::ssize(vertices) ? &*nearest : nullptr;
}

void KnownFibre::draw(cv::Mat& mask) const {
    const cv::Point2d ahead(std::cos(angle * std::numbers::pi / 180), -std::sin(angle * std::numbers::pi / 180));
    for (int y = 0; y < mask.rows; ++y) {
        for (int x = 0; x < mask.cols; ++x) {
            double along = ahead.dot(cv::Point2d(x, y) - middle);
            double aside = -ahead.cross(cv::Point2d(x, y) - middle);
            if (curvature != 0) {
                const cv::Point2d fromCentre(1 - aside * curvature, along * curvature);
                aside = (cv::norm(fromCentre) - 1) / curvature;
                along = std::abs(aside) < width ? std::atan2(fromCentre.y, fromCentre.x) / curvature : length;
            }
            if (std::abs(along) < length / 2 && std::abs(aside) < width / 2)
                mask.at<std::uint8_t>(y, x) = 255;
        }
    }
}

std::vector<KnownFibre> fibresOfMat(const Table& truth) {
    std::vector<KnownFibre> fibres;
    for (std::size_t row = 0; row < truth.rowCount(); ++row) {
        const auto cell = [&](const char* column) { return truth.column(column).number(row); };
        fibres.push_back(
            {{cell("x"), cell("y")}, cell("orientation"), cell("length"), cell("width"), cell("signed_curvature")});
    }
    return fibres;
}

std::vector<KnownFibre> fibreMat(int side, int count, int seed) {
    cv::RNG random(0x9e3779b97f4a7c15 * (seed + 1));
    const cv::Rect2d inner(15, 15, side - 30, side - 30);
    std::vector<KnownFibre> fibres;
    while (std::ssize(fibres) < count) {
        const KnownFibre fibre{{random.uniform(0.0, 1.0) * side, random.uniform(0.0, 1.0) * side},
                               random.uniform(0.0, 180.0),
                               random.uniform(150.0, 300.0),
                               random.uniform(4.0, 12.0),
                               fibres.size() % 2 == 0 ? 0 : random.uniform(-0.005, 0.005)};
        const auto isInner = [&](double share) { return inner.contains(fibre.at(share * fibre.length)); };
        if (std::ranges::all_of(std::array{-0.5, -0.25, 0.0, 0.25, 0.5}, isInner))
            fibres.push_back(fibre);
    }
    return fibres;
}

cv::Mat maskOfFibres(int side, const std::vector<KnownFibre>& fibres) {
    cv::Mat mask = cv::Mat::zeros(side, side, CV_8U);
    for (const KnownFibre& fibre : fibres)
        fibre.draw(mask);
    return mask;
}

} // namespace gyxel::reference

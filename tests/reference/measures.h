#pragma once

#include "core/values/graph.h"
#include "core/values/table.h"

#include <opencv2/core.hpp>

#include <filesystem>
#include <vector>

// Oracles and shapes of known size for the measuring operators.

namespace gyxel::reference {

/// The distance from `at` to the nearest pixel of the int32 `labels` that has another value, by trying all. With
/// `frameCounts`, the pixels outside the frame are among them.
double distanceToOtherLabel(const cv::Mat& labels, cv::Point at, cv::Size2d pixel, bool frameCounts = true);
/// Local thickness by painting the disc of every pixel.
cv::Mat thicknessByAllDiscs(const cv::Mat& mask, cv::Size2d pixel, bool frameCounts);
/// The relative conductivity along x of the non-zero pixels, each joined to its four neighbours: conjugate gradients.
double conductivityOnPixels(const cv::Mat& solid);

struct ObjectMatches {
    int matched = 0;
    int found = 0;
    int expected = 0;

    /// Adds the objects of two int32 label images; a pair matches if its intersection over union exceeds `overlap`.
    void add(const cv::Mat& labels, const cv::Mat& truth, double overlap);
    double f1() const { return 2.0 * matched / (found + expected); }
};

/// Defaults and weights are chosen on the tuning half of the public nuclei only. Figures come from the held-out half.
enum class Half { Tuning, HeldOut };

/// The label files of one half of the folder of nuclei. In order of name, the first, third, fifth… are for tuning.
std::vector<std::filesystem::path> nucleiLabelFiles(const std::filesystem::path& folder, Half half);

/// A band with square ends along a line or a circular arc.
struct KnownFibre {
    cv::Point2d middle;
    /// At the middle, in degrees anticlockwise on screen.
    double angle = 0;
    double length = 0;
    double width = 0;
    double curvature = 0;

    /// The point of the axis at a signed distance from the middle.
    cv::Point2d at(double along) const;
    /// Sets the pixels whose centres it holds to 255.
    void draw(cv::Mat& mask) const;
};

/// The fibre that a branch traces whole, or null. Each tip must be within a tenth of the fibre's length, and 80 % of
/// the vertices must lie on the fibre. Tips alone would accept a branch that changes over between neighbouring fibres.
const KnownFibre* fibreTracedBy(const std::vector<KnownFibre>& fibres, const Graph& graph, std::size_t branch);

/// The fibres in the truth table of `synthesize picture=mat`.
std::vector<KnownFibre> fibresOfMat(const Table& truth);

/// `count` fibres 150 to 300 long and 4 to 12 wide, half of them bent, that lie at random within a square.
std::vector<KnownFibre> fibreMat(int side, int count, int seed);
cv::Mat maskOfFibres(int side, const std::vector<KnownFibre>& fibres);

} // namespace gyxel::reference

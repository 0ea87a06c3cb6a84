#include "operators/morphology/convex/decomposition.h"

#include "core/base/error.h"

#include <algorithm>
#include <limits>

namespace gyxel::morphology {
namespace {

using Outline = std::array<int, 8>;

constexpr std::array<XuShape, 13> xuShapeTable{{
    {"horizontal segment", "##", {1, 0, 0, 0, 1, 0, 0, 0}, {1, 0, 0, 0}},
    {"lower right corner", ".#/##", {0, 0, 1, 0, 1, 0, 0, 1}, {1, 0, 1, 0}},
    {"triangle pointing up", ".#./###", {0, 1, 0, 0, 2, 0, 0, 1}, {2, 1, 0, 0}},
    {"lower left corner", "#./##", {0, 1, 0, 0, 1, 0, 1, 0}, {1, 1, 0, 0}},
    {"vertical segment", "#/#", {0, 0, 1, 0, 0, 0, 1, 0}, {0, 0, 1, 0}},
    {"falling segment", "#./.#", {0, 1, 0, 0, 0, 1, 0, 0}, {0, 1, 0, 0}},
    {"rising segment", ".#/#.", {0, 0, 0, 1, 0, 0, 0, 1}, {0, 0, 0, 1}},
    {"upper right corner", "##/.#", {1, 0, 1, 0, 0, 1, 0, 0}, {0, 1, 1, 0}},
    {"upper left corner", "##/#.", {1, 0, 0, 1, 0, 0, 1, 0}, {0, 0, 1, 1}},
    {"triangle pointing down", "###/.#.", {2, 0, 0, 1, 0, 1, 0, 0}, {0, 1, 1, 1}},
    {"triangle pointing left", ".#/##/.#", {0, 0, 2, 0, 0, 1, 0, 1}, {0, 1, 2, 0}},
    {"triangle pointing right", "#./##/#.", {0, 1, 0, 1, 0, 0, 2, 0}, {0, 0, 2, 1}},
    {"cross", ".#./###/.#.", {0, 1, 0, 1, 0, 1, 0, 1}, {0, 1, 2, 1}},
}};

Outline convexOutline(const Element& element) {
    const std::vector<Chord>& chords = element.chords();
    const cv::Rect box = element.bounds();
    const int right = box.br().x - 1;
    const int bottom = box.br().y - 1;
    // How much of each corner of the box is cut off.
    int upperRight = std::numeric_limits<int>::max();
    int lowerRight = upperRight;
    int lowerLeft = upperRight;
    int upperLeft = upperRight;
    for (const Chord& chord : chords) {
        upperRight = std::min(upperRight, right - chord.right + chord.y - box.y);
        lowerRight = std::min(lowerRight, right - chord.right + bottom - chord.y);
        lowerLeft = std::min(lowerLeft, chord.left - box.x + bottom - chord.y);
        upperLeft = std::min(upperLeft, chord.left - box.x + chord.y - box.y);
    }
    std::vector<Chord> hull;
    for (int y = box.y; y <= bottom; ++y) {
        hull.push_back({y, box.x + std::max({0, upperLeft - (y - box.y), lowerLeft - (bottom - y)}),
                        right - std::max({0, upperRight - (y - box.y), lowerRight - (bottom - y)})});
    }
    if (chords.empty() || hull != chords)
        throw Error(
            "the element is not a convex polygon with sides at multiples of 45°; take a rectangle, a diamond or "
            "an octagon, or use erode, which takes any element");
    return {box.width - 1 - upperLeft - upperRight, upperRight, box.height - 1 - upperRight - lowerRight, lowerRight,
            box.width - 1 - lowerRight - lowerLeft, lowerLeft,  box.height - 1 - lowerLeft - upperLeft,   upperLeft};
}

/// Subtracts the sides of `shape` from `outline` as often as possible, and returns how often.
int subtractShape(const XuShape& shape, Outline& outline) {
    int times = std::numeric_limits<int>::max();
    for (std::size_t side = 0; side < outline.size(); ++side) {
        if (shape.sides[side] > 0)
            times = std::min(times, outline[side] / shape.sides[side]);
    }
    for (std::size_t side = 0; side < outline.size(); ++side)
        outline[side] -= times * shape.sides[side];
    return times;
}

} // namespace

std::span<const XuShape> xuShapes() {
    return xuShapeTable;
}

std::vector<XuShape> decomposeConvex(const Element& element) {
    // The outline of a Minkowski sum is the sum of the outlines, and every closed outline contains that of a segment, a
    // corner or a triangle. The cross comes before the diagonal segments, whose sum would lack its middle pixel.
    Outline outline = convexOutline(element);
    std::array<int, xuShapeTable.size()> counts{};
    for (const int pixels : {4, 5, 3, 2}) {
        for (std::size_t i = 0; i < counts.size(); ++i) {
            if (std::ranges::count(xuShapeTable[i].cells, '#') == pixels)
                counts[i] = subtractShape(xuShapeTable[i], outline);
        }
    }
    std::vector<XuShape> shapes;
    for (std::size_t i = 0; i < counts.size(); ++i)
        shapes.insert(shapes.end(), counts[i], xuShapeTable[i]);
    return shapes;
}

} // namespace gyxel::morphology

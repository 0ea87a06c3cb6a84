#pragma once

#include "operators/common/voxels.h"

namespace gyxel::general {

/// The int32 labels of one page or one volume, which the functions below change in place.
struct LabelCanvas {
    Voxels labels;
    /// The slice on which the points lie.
    int slice = 0;
    /// As `voxelShape` gives it.
    cv::Point3d shape{1, 1, 1};
};

// Each says whether it changed anything. Other objects keep their numbers, and new ones get numbers above the highest.
// Points may lie outside the image. Time is linear in the size of the canvas.

/// Removes the objects under the points.
bool deleteObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points);

/// Gives the objects under the points the lowest of their numbers. A gap between them stays.
bool mergeObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points);

/// Divides each object that the line through the points crosses from side to side. The largest piece keeps the number.
/// The pixels of the line, and crumbs that it shaves off, go to the nearest piece, so that no area is lost. In a
/// volume, the cut runs through all slices of the objects that the line meets on its own slice.
bool cutObjects(LabelCanvas& canvas, const std::vector<cv::Point>& points);

/// Makes an object of the background within a shape. One point is the centre of a disc or ball of the median size of
/// the objects, or of radius 5 if there are none. Two are the ends of its diameter. More are an outline on one slice.
bool addObject(LabelCanvas& canvas, const std::vector<cv::Point>& points);

} // namespace gyxel::general

#pragma once

#include "core/values/image.h"

#include <functional>

namespace gyxel::test {

// Sizes and points are (x, y, z). Every image here is marked as a volume, and its slices are separate matrices.

/// A volume of an OpenCV `type` with `sample(at)` in each voxel.
Image volumeOf(Kind kind, int type, cv::Point3i size, const std::function<double(cv::Point3i at)>& sample);
/// A mask of the voxels that are `inside`.
Image maskVolume(cv::Point3i size, const std::function<bool(cv::Point3i at)>& inside);
/// A mask whose voxels are object with probability `density`.
Image randomVolume(cv::Point3i size, double density, int seed);
/// Noise smoothed by a Gaussian and cut at its mean: a mask of blobs about `sigma` thick.
Image blobVolume(cv::Point3i size, double sigma, int seed);
/// The voxels within `radius` of a point, of a line segment, and of a circle around the z axis.
Image ballVolume(cv::Point3i size, cv::Point3d centre, double radius);
Image rodVolume(cv::Point3i size, cv::Point3d from, cv::Point3d to, double radius);
Image torusVolume(cv::Point3i size, cv::Point3d centre, double circleRadius, double radius);

/// `volume` with voxels of this size in µm.
Image withVoxelSize(const Image& volume, cv::Point3d voxel);
cv::Point3i sizeOf(const Image& volume);
double voxelAt(const Image& volume, cv::Point3i at);
/// Calls `visit` for each voxel of a volume of this size, in scan order.
void forEachVoxel(cv::Point3i size, const std::function<void(cv::Point3i at)>& visit);
/// The sum of all samples, and the count of those that are not zero.
double sumOf(const Image& volume);
std::int64_t countOf(const Image& volume);

/// Empty if two volumes hold the same values, in whatever type; else where they first differ. With this,
/// GYXEL_SAME_VALUES takes volumes too.
std::string firstDifference(const Image& actual, const Image& expected);
/// The same against values in scan order, from which `actual` may differ by the fraction `tolerance`.
std::string firstDifference(const Image& actual, const std::vector<double>& expected, double tolerance = 0);

/// A row of volumes/expected.csv among the public images.
struct ExpectedRow {
    std::string file;
    /// "whole", or as "z=100:300 y=100:300 x=100:300".
    std::string region;
    /// As "v <= 75", or empty.
    std::string phase;
    double value = 0;

    std::string name() const { return file + ", " + region + ", " + phase; }
};

/// The computed rows for a quantity such as "d2_max". Throws `std::logic_error` if there are none.
std::vector<ExpectedRow> expectedRows(std::string_view quantity);
/// The value of another quantity for the same file, region and phase, if it is listed.
std::optional<double> expectedValue(const ExpectedRow& row, std::string_view quantity);
/// A file of that folder as a volume, with its calibration. The last one read is kept.
Image publicVolume(const std::string& file);
/// The row's region of its file, uncalibrated: a mask of its phase, or the samples themselves if it names none.
Image volumeFor(const ExpectedRow& row);

} // namespace gyxel::test

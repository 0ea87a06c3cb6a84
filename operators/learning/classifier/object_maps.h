#pragma once

#include "operators/learning/classifier/class_maps.h"

namespace gyxel::learning {

/// How objects that touch are told apart.
enum class Separation {
    Watershed, ///< From the peaks of the probability of "object", which dips at an edge.
    Split,     ///< At the necks of the mask.
    None,
};

/// A probability of 1, as a byte.
inline constexpr double certainByte = 255;

/// Turns the probabilities of a plane or a volume into objects. Each matrix holds the joined slices.
class ObjectMaps {
public:
    /// `voxel` is as `voxelShape` gives it.
    ObjectMaps(const ClassMaps& maps, cv::Point3d voxel, Progress& progress);

    /// The probability of "object" or "edge", as bytes.
    const cv::Mat& either() const { return either_; }
    /// int32, with small holes filled.
    cv::Mat labels(Separation separation) const;
    /// A uint8 mask with a gap in the middle of each edge that lies between two objects. No shape is assumed.
    Voxels maskWithGaps() const;

private:
    Adjacency byCorners() const;
    cv::Mat steadied(const cv::Mat& bytes) const;
    /// A mask of the peaks that a dip of `dip` separates from any higher one, and from 0.
    cv::Mat peaksOf(const cv::Mat& bytes, double dip) const;
    /// Shares `mask` between the seeds that reach into `sure`.
    cv::Mat flooded(const cv::Mat& bytes, const cv::Mat& seeds, const cv::Mat& mask, const cv::Mat& sure) const;

    int slices_;
    bool hasEdges_;
    cv::Point3d voxel_;
    Progress& progress_;
    cv::Mat valid_;
    cv::Mat either_;
    /// The probability of "object", smoothed.
    cv::Mat core_;
    /// The same, less half the probability of "edge", stretched to fill a byte.
    cv::Mat height_;
    cv::Mat inside_;
};

} // namespace gyxel::learning

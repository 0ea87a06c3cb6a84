#include "operators/learning/classifier/objects.h"

#include "core/base/error.h"
#include "operators/common/label.h"
#include "operators/common/samples.h"
#include "operators/geodesy/extrema/extrema.h"
#include "operators/geodesy/reconstruction/reconstruction.h"
#include "operators/geodesy/watershed/watershed.h"
#include "operators/learning/features/pyramid.h"
#include "operators/measure/split/split.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <set>

namespace gyxel::learning {
namespace {

// These were chosen on the teaching pictures of the public images, leaving one out at a time.
constexpr double steadyingSigma = 0.8;
constexpr double edgeWeight = 0.7;
constexpr double leastShare = 0.52;
constexpr int largestHole = 200;
constexpr double leastPeak = 0.5;
/// Two peaks are one object unless the probability falls by this much between them.
constexpr double leastDip = 0.23;

constexpr double certainByte = 255;

/// The probabilities of a scene, as the bytes from which objects are made.
class ObjectMaps {
public:
    ObjectMaps(const ClassMaps& maps, cv::Point3d voxel, Progress& progress) : voxel_(voxel), progress_(progress) {
        if (maps.valid.extent().depth > 1)
            throw Error("objects cannot be found in a volume; run as_pages first");
        const cv::Mat object = maps.probability(objectClass, CV_8U, certainByte).slice(0);
        const cv::Mat edge = maps.probability(edgeClass, CV_8U, certainByte).slice(0);
        either_ = object + edge;
        core_ = steadied(object);
        valid_ = maps.valid.slice(0);
        // A table, since OpenCV's weighted sum may round differently on another processor.
        cv::Mat1b weights(1, 256);
        for (int byte = 0; byte < weights.cols; ++byte)
            weights(byte) = cv::saturate_cast<std::uint8_t>(edgeWeight * byte);
        cv::Mat weighted = steadied(edge);
        cv::LUT(weighted, weights, weighted);
        inside_ = where(core_ + weighted, leastShare) & valid_;
    }

    /// The probability of "object" or "edge".
    const cv::Mat& either() const { return either_; }
    const cv::Mat& inside() const { return inside_; }

    cv::Mat labels(Separation separation) const {
        const cv::Mat mask = areaThreshold(inside_, 0, largestHole, Connectivity::Eight, progress_) & valid_;
        switch (separation) {
        case Separation::Watershed:
            return flooded(peaks(), mask);
        case Separation::Split:
            return measure::splitObjects(mask, {1, voxel_.y}, 0.5, progress_).labels;
        case Separation::None:
            break;
        }
        return label(mask, Connectivity::Eight, progress_).labels;
    }

    cv::Mat maskWithGaps() const {
        const cv::Mat basins = flooded(where(core_, leastPeak), inside_);
        const cv::Mat noMarkers = zeroPixels(basins.size(), CV_32S);
        const cv::Mat lined = geodesy::withWatershedLines(basins, ~core_, noMarkers, Connectivity::Eight);
        // A gap of one pixel would not outlast the smoothing that follows.
        cv::Mat gaps;
        cv::dilate(nonZero(basins) ^ nonZero(lined), gaps, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
        return inside_ & ~gaps;
    }

private:
    cv::Mat steadied(const cv::Mat& bytes) const {
        return atDepth(smoothed(Voxels(std::vector{atDepth(bytes, CV_32F)}), steadyingSigma, 1, progress_).slice(0),
                       CV_8U);
    }

    static cv::Mat where(const cv::Mat& bytes, double exceeded) {
        cv::Mat mask;
        cv::threshold(bytes, mask, certainByte * exceeded, 255, cv::THRESH_BINARY);
        return mask;
    }

    cv::Mat peaks() const {
        cv::Mat sunk;
        core_.convertTo(sunk, CV_8U, 1, -std::round(certainByte * leastDip));
        const cv::Mat lowered =
            geodesy::reconstruct(sunk, core_, geodesy::By::Dilation, Connectivity::Eight, progress_);
        return geodesy::regionalExtrema(lowered, geodesy::Peak::Maximum, Connectivity::Eight, progress_) &
               where(lowered, leastPeak - leastDip);
    }

    cv::Mat flooded(const cv::Mat& seeds, const cv::Mat& mask) const {
        const cv::Mat markers = label(seeds & mask, Connectivity::Eight, progress_).labels;
        return geodesy::watershed(~core_, markers, mask, Connectivity::Four, progress_);
    }

    cv::Point3d voxel_;
    Progress& progress_;
    cv::Mat valid_;
    cv::Mat either_;
    cv::Mat core_;
    cv::Mat inside_;
};

struct ObjectSums {
    std::int64_t pixels = 0;
    std::int64_t probability = 0;
};

/// By label.
std::vector<ObjectSums> sumsOf(const cv::Mat& labels, const cv::Mat& probability) {
    std::vector<ObjectSums> sums(1);
    for (int y = 0; y < labels.rows; ++y) {
        const auto* row = labels.ptr<int>(y);
        for (int x = 0; x < labels.cols; ++x) {
            if (row[x] == 0)
                continue;
            if (row[x] >= std::ssize(sums))
                sums.resize(row[x] + 1);
            ++sums[row[x]].pixels;
            sums[row[x]].probability += probability.ptr(y)[x];
        }
    }
    return sums;
}

/// A small object must be surer than a large one.
bool isBelievable(ObjectSums object, int smallest) {
    const auto pixels = static_cast<double>(object.pixels);
    const double smallness = std::max(1 - pixels / std::max(4.0 * smallest, 1.0), 0.0);
    return object.pixels >= smallest &&
           static_cast<double>(object.probability) >= certainByte * pixels * (0.75 + 0.2 * smallness);
}

/// Whether another label lies within two pixels in the slice.
bool isNearOutline(const cv::Mat& labels, cv::Point at) {
    for (int dy = -2; dy <= 2; ++dy) {
        for (int dx = -2; dx <= 2; ++dx) {
            const cv::Point near = at + cv::Point(dx, dy);
            if (near.inside({{}, labels.size()}) && labels.at<int>(near) != labels.at<int>(at))
                return true;
        }
    }
    return false;
}

} // namespace

void ObjectEvidence::add(const ObjectEvidence& other) {
    edgePixels += other.edgePixels;
    missedByWatershed += other.missedByWatershed;
    missedBySplit += other.missedBySplit;
    sizes.insert(sizes.end(), other.sizes.begin(), other.sizes.end());
}

Separation ObjectEvidence::separation(bool knowsEdges) const {
    // The watershed has the advantage that the forest has learnt these very pixels.
    constexpr double clearLead = 0.12;
    const bool isAhead = 1.0 * missedBySplit - missedByWatershed >= clearLead * edgePixels;
    return knowsEdges && isAhead ? Separation::Watershed : Separation::Split;
}

int ObjectEvidence::smallest() const {
    if (sizes.empty())
        return 10;
    std::vector<std::uint32_t> ordered = sizes;
    std::ranges::sort(ordered);
    return static_cast<int>(std::max<std::uint32_t>(ordered[ordered.size() / 10] / 4, 4));
}

FoundObjects findObjects(const ClassMaps& maps, Separation separation, int smallest, cv::Point3d voxel,
                         Progress& progress) {
    const ObjectMaps objects(maps, voxel, progress);
    cv::Mat labels = objects.labels(separation);
    const std::vector<ObjectSums> sums = sumsOf(labels, objects.either());
    constexpr int unnumbered = -1;
    std::vector<int> numbers(sums.size());
    ObjectSums all;
    for (std::size_t each = 1; each < sums.size(); ++each) {
        numbers[each] = isBelievable(sums[each], smallest) ? unnumbered : 0;
        if (sums[each].pixels >= smallest)
            all = {all.pixels + sums[each].pixels, all.probability + sums[each].probability};
    }
    int count = 0;
    for (int y = 0; y < labels.rows; ++y) {
        for (int& each : std::span(labels.ptr<int>(y), labels.cols)) {
            if (numbers[each] == unnumbered)
                numbers[each] = ++count;
            each = numbers[each];
        }
    }
    return {Voxels(std::vector{labels}),
            static_cast<double>(all.probability) < 0.78 * certainByte * static_cast<double>(all.pixels)};
}

ObjectEvidence evidenceOf(const ClassMaps& maps, const Voxels& strokes, cv::Point3d voxel, Progress& progress) {
    const ObjectMaps objects(maps, voxel, progress);
    const cv::Mat marks = strokes.slice(0);
    std::vector<cv::Point> onObjects;
    cv::Mat marked;
    cv::inRange(marks, objectClass, edgeClass, marked);
    cv::findNonZero(marked, onObjects);
    const cv::Mat bySplit = objects.labels(Separation::Split);
    const cv::Mat byWatershed = maps.has(edgeClass) ? objects.labels(Separation::Watershed) : bySplit;
    ObjectEvidence evidence;
    for (const cv::Point at : onObjects) {
        if (marks.at<std::uint8_t>(at) != edgeClass)
            continue;
        ++evidence.edgePixels;
        evidence.missedByWatershed += isNearOutline(byWatershed, at) ? 0 : 1;
        evidence.missedBySplit += isNearOutline(bySplit, at) ? 0 : 1;
    }
    const cv::Mat& labels = evidence.separation(true) == Separation::Split ? bySplit : byWatershed;
    const std::vector<ObjectSums> sums = sumsOf(labels, objects.either());
    std::set<int> seen{0};
    for (const cv::Point at : onObjects) {
        if (const int number = labels.at<int>(at); seen.insert(number).second)
            evidence.sizes.push_back(static_cast<std::uint32_t>(sums[number].pixels));
    }
    return evidence;
}

Voxels maskWithGaps(const ClassMaps& maps, cv::Point3d voxel, Progress& progress) {
    const ObjectMaps objects(maps, voxel, progress);
    return Voxels(std::vector{maps.has(edgeClass) ? objects.maskWithGaps() : objects.inside()});
}

} // namespace gyxel::learning

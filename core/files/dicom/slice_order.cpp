#include "core/files/dicom/slice_order.h"

#include "core/base/text.h"
#include "core/files/tags/units.h"

#include <opencv2/core.hpp>

namespace gyxel {
namespace {

/// Puts the planes in the order of their `key`, and of their files and frames where it is equal.
void sortPlanes(std::span<DicomPlane> planes, const std::function<std::array<double, 3>(const DicomPlane&)>& key) {
    std::ranges::sort(planes, {},
                      [&](const DicomPlane& plane) { return std::tuple(key(plane), plane.file, plane.frame); });
}

void orderByNumber(DicomSeries& series) {
    sortPlanes(series.planes, [](const DicomPlane& plane) { return std::array<double, 3>{plane.instance}; });
    ImageSeries& description = series.description;
    (description.calibration.frameInterval ? description.axes.frames : description.axes.slices) =
        static_cast<int>(series.planes.size());
    if (series.planes.front().file != series.planes.back().file)
        series.diagnostics.note("The images were ordered by their instance numbers.");
}

/// `positions` are those of the slices, in order.
void measureSpacing(const std::vector<cv::Vec3d>& positions, DicomSeries& series) {
    std::vector<double> gaps;
    for (std::size_t i = 1; i < positions.size(); ++i)
        gaps.push_back((positions[i] - positions[i - 1]).dot(series.normal));
    std::ranges::sort(gaps);
    const cv::Vec3d extent = positions.back() - positions.front();
    const double usual = gaps[(gaps.size() - 1) / 2];
    // Positions are often rounded, which the mean distance evens out.
    const bool isEven = gaps.back() - gaps.front() <= 0.1 * usual;
    const double spacing = isEven ? extent.dot(series.normal) / static_cast<double>(gaps.size()) : usual;
    if (Calibration& calibration = series.description.calibration; calibration.hasScale())
        calibration.pixelDepth = validSize(parseReal(formatNumber(spacing, 9)).value_or(0));
    if (!isEven)
        series.diagnostics.warn("The slices are between " + formatNumber(gaps.front(), 4) + " and " +
                                formatNumber(gaps.back(), 4) + " mm apart, and were read as if all were " +
                                formatNumber(usual, 4) +
                                " mm apart; add any missing files, or open an even part with z=.");
    const double tilt = std::atan2(cv::norm(extent.cross(series.normal)), extent.dot(series.normal)) * 180 / CV_PI;
    if (tilt > 1)
        series.diagnostics.warn("The slices are shifted against each other, as by a gantry tilt of " +
                                formatNumber(tilt, 3) +
                                "°, so shapes in three dimensions are sheared; correct the "
                                "tilt first, for example with dcm2niix.");
}

} // namespace

void orderSlices(DicomSeries& series) {
    std::vector<DicomPlane>& planes = series.planes;
    if (planes.size() == 1)
        series.description.calibration.pixelDepth.reset();
    if (series.normal == cv::Vec3d() ||
        !std::ranges::all_of(planes, [](const DicomPlane& plane) { return plane.position.has_value(); }))
        return orderByNumber(series);
    const auto height = [&](const DicomPlane& plane) { return plane.position->dot(series.normal); };
    sortPlanes(planes, [&](const DicomPlane& plane) { return std::array<double, 3>{height(plane)}; });

    // In mm. Slices of a micro-CT can be less than a micrometre apart.
    const double samePlace = 1e-3 * std::min(series.description.calibration.pixelWidth, 1.0);
    std::vector<std::span<DicomPlane>> slices;
    for (auto first = planes.begin(); first != planes.end(); first += std::ssize(slices.back())) {
        const auto isBeyond = [&](const DicomPlane& plane) { return height(plane) - height(*first) > samePlace; };
        slices.emplace_back(first, std::find_if(first, planes.end(), isBeyond));
    }
    const std::size_t frames = slices.front().size();
    if (!std::ranges::all_of(slices, [&](const auto& slice) { return slice.size() == frames; })) {
        series.description.calibration.pixelDepth.reset();
        series.diagnostics.warn("Some positions of this series have more images than others, so the images form no "
                                "volume; add any missing files, or put each acquisition in a folder of its own.");
        return orderByNumber(series);
    }

    std::vector<DicomPlane> pages(planes.size());
    std::vector<cv::Vec3d> positions;
    for (const std::span<DicomPlane> slice : slices) {
        sortPlanes(slice, [](const DicomPlane& plane) { return plane.time; });
        for (std::size_t frame = 0; frame < frames; ++frame)
            pages[frame * slices.size() + positions.size()] = slice[frame];
        positions.push_back(*slice.front().position);
    }
    series.description.axes = {.slices = static_cast<int>(slices.size()), .frames = static_cast<int>(frames)};
    planes = std::move(pages);
    if (frames > 1)
        series.diagnostics.note("The images at each position were read as frames, in the order of their acquisition.");
    if (positions.size() > 1)
        measureSpacing(positions, series);
}

} // namespace gyxel

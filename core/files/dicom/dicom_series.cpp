#include "core/files/dicom/dicom_series.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/dicom/slice_order.h"
#include "core/files/tags/units.h"

#include <opencv2/core.hpp>

namespace gyxel {
namespace {

/// The elements that hold for one frame. An enhanced file keeps them in groups, for each frame or for all.
struct FrameTags {
    const DicomSet& tags;
    int frame;

    const DicomSet& group(DicomTag sequence) const {
        for (const DicomSet* groups : {&tags.item(DicomTag::FrameGroups, frame), &tags.item(DicomTag::SharedGroups)}) {
            if (!groups->item(sequence).values.empty())
                return groups->item(sequence);
        }
        return tags;
    }

    /// Perpendicular to the frame, or 0.
    cv::Vec3d normal() const {
        const auto cosines = group(DicomTag::OrientationSequence).numbers(DicomTag::Orientation);
        return cosines.size() == 6 ? cv::normalize(cv::Vec3d(cosines.data()).cross(cv::Vec3d(&cosines[3])))
                                   : cv::Vec3d();
    }

    DicomPlane plane(int file) const {
        using enum DicomTag;
        DicomPlane plane{.file = file, .frame = frame, .instance = tags.number(InstanceNumber).value_or(0)};
        const DicomSet& placed = group(PositionSequence);
        const bool isOwn = &placed == &tags.item(FrameGroups, frame).item(PositionSequence);
        if (const auto at = placed.numbers(Position); at.size() == 3 && (isOwn || tags.number(FrameCount) <= 1.0))
            plane.position = cv::Vec3d(at.data());
        const ByteView index = group(FrameContentSequence).raw(TemporalIndex);
        plane.time = {index.holds(0, 4) ? index.get<std::uint32_t>(0) : tags.number(TemporalPosition).value_or(0),
                      tags.number(AcquisitionNumber).value_or(0), plane.instance};
        const auto slope = group(RescaleSequence).numbers(tags.has(DoseScaling) ? DoseScaling : Slope);
        const auto intercept = group(RescaleSequence).numbers(Intercept);
        plane.rescale = {slope.empty() || slope[0] == 0 ? 1 : slope[0], intercept.empty() ? 0 : intercept[0]};
        return plane;
    }

    /// Frames of one series have one key.
    std::string key(const DicomLayout& layout) const {
        using enum DicomTag;
        std::string key = std::string(tags.text(SeriesUid).substr(0, 64)).append("|");
        key.append(tags.text(EchoNumber).substr(0, 64));
        for (const int number : {layout.size.width, layout.size.height, layout.format.bytes,
                                 static_cast<int>(layout.format.number), static_cast<int>(layout.colours)})
            key.append("|").append(std::to_string(number));
        return key;
    }

    /// The spacing, and then the orientation.
    std::vector<double> geometry() const {
        auto numbers = group(DicomTag::MeasuresSequence).numbers(DicomTag::PixelSpacing);
        numbers.resize(2);
        std::ranges::copy(group(DicomTag::OrientationSequence).numbers(DicomTag::Orientation),
                          std::back_inserter(numbers));
        numbers.resize(8);
        return numbers;
    }
};

/// Scanners round these numbers differently from slice to slice.
bool isSameGeometry(const std::vector<double>& a, const std::vector<double>& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (std::abs(a[i] - b[i]) > 1e-3 * (i < 2 ? std::abs(a[i]) : 1))
            return false;
    }
    return true;
}

DicomSeries startSeries(const FrameTags& first, const DicomLayout& layout) {
    using enum DicomTag;
    const DicomSet& tags = first.tags;
    DicomSeries series{.layout = layout,
                       .number = tags.number(SeriesNumber).value_or(0),
                       .normal = first.normal(),
                       .geometry = first.geometry()};
    ImageSeries& description = series.description;
    description.levels = {layout.size};
    description.isColour = layout.isColour();
    if (tags.number(SeriesNumber))
        description.name = "DICOM series " + formatNumber(series.number);

    const DicomSet& measures = first.group(MeasuresSequence);
    auto spacing = measures.numbers(PixelSpacing);
    const bool isAtDetector = spacing.empty() && !tags.text(ImagerPixelSpacing).empty();
    if (isAtDetector) {
        spacing = tags.numbers(ImagerPixelSpacing);
        series.diagnostics.warn("The file states only the pixel size at the detector, so lengths in the object come "
                                "out too large by the magnification; correct the scale with calibrate.");
    }
    // The distance between rows comes first.
    if (spacing.size() == 2)
        description.calibration = validCalibration(spacing[1], spacing[0], "mm").value_or(Calibration());
    if (description.calibration.hasScale())
        description.calibration.pixelDepth = validSize(std::abs(measures.number(SpacingBetweenSlices).value_or(0)));
    if (tags.number(FrameCount) > 1.0)
        description.calibration.frameInterval = inSeconds(tags.number(FrameTime).value_or(0), "ms");

    if (layout.colours == DicomLayout::Colours::InvertedGrey) {
        series.diagnostics.note("The file shows its lowest value as white. The values were kept, and the palette is "
                                "inverted.");
        for (int grey = 255; grey >= 0; --grey)
            description.palette.emplace_back().fill(static_cast<std::uint8_t>(grey));
    }
    if (tags.has(ModalityTableSequence))
        series.diagnostics.warn("The file's modality look-up table was not applied, so the values are the stored "
                                "ones; for physical values, export it with a slope and an intercept.");
    if (tags.text(ImageType).find("MOSAIC") != std::string_view::npos)
        series.diagnostics.warn("This is a mosaic, whose tiles are the slices of a volume; convert it with dcm2niix.");
    return series;
}

void chooseType(DicomSeries& series) {
    ImageSeries& description = series.description;
    const Rescale first = series.planes.front().rescale;
    for (DicomPlane& plane : series.planes) {
        if (series.layout.isColour())
            plane.rescale = {};
        description.type = std::max(description.type, plane.rescale.typeFor(series.layout.format));
    }
    if (series.layout.colours == DicomLayout::Colours::Palette)
        description.type = SampleType::UInt8;
    if (series.layout.isColour())
        return;
    if (!std::ranges::all_of(series.planes, [&](const DicomPlane& plane) { return plane.rescale == first; }))
        series.diagnostics.note("Each slice's own slope and intercept were applied to its stored values.");
    else if (first != Rescale())
        series.diagnostics.note(first.describe());
    description.isExact = description.type != SampleType::UInt8 && series.layout.format.depth() != CV_64F;
}

} // namespace

bool DicomSorter::add(const DicomFile& file, int number) {
    const DicomPixels pixels(file);
    constexpr int maxPlanes = 1 << 20;
    planeCount_ += std::min(pixels.frameCount(), maxPlanes + 1);
    if (planeCount_ > maxPlanes)
        refuseUnsupported("DICOM with more than 2^20 frames");
    checkMemory(static_cast<double>(sizeof(DicomPlane)) * planeCount_, "the list of frames");
    // Some programs give all their files one identifier, so the position and the number must agree too.
    const std::string_view uid = file.tags.text(DicomTag::InstanceUid);
    std::string identity(uid);
    identity.append("|").append(file.tags.text(DicomTag::Position)).append("|");
    identity.append(file.tags.text(DicomTag::InstanceNumber));
    if (!uid.empty() && identity.back() != '|' && !instances_.insert(identity).second)
        return false;
    const std::vector<double> offsets = file.tags.numbers(DicomTag::FrameOffsets);
    for (int frame = 0; frame < pixels.frameCount(); ++frame) {
        const FrameTags tags{file.tags, frame};
        const std::vector<double> geometry = tags.geometry();
        std::vector<std::size_t>& candidates = seriesOfKey_[tags.key(pixels.layout())];
        auto found = std::ranges::find_if(
            candidates, [&](std::size_t index) { return isSameGeometry(series_[index].geometry, geometry); });
        if (found == candidates.end()) {
            if (candidates.size() > 1 << 12)
                refuseUnsupported("a DICOM series with more than 4096 orientations");
            found = candidates.insert(found, series_.size());
            series_.push_back(startSeries(tags, pixels.layout()));
        }
        DicomSeries& series = series_[*found];
        series.planes.push_back(tags.plane(number));
        if (std::ssize(offsets) == pixels.frameCount() && offsets.size() > 1)
            series.planes.back().position = series.normal * offsets[frame];
    }
    return true;
}

std::vector<DicomSeries> DicomSorter::finish() && {
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(series_.size());
    for (std::size_t i = 0; i < series_.size(); ++i)
        order.emplace_back(series_[i].number, i);
    std::ranges::sort(order);
    std::vector<DicomSeries> sorted;
    for (const auto& entry : order) {
        DicomSeries& series = sorted.emplace_back(std::move(series_[entry.second]));
        orderSlices(series);
        chooseType(series);
    }
    return sorted;
}

} // namespace gyxel

#pragma once

#include "core/files/arrays/box_pages.h"
#include "core/files/dicom/dicom_pixels.h"

#include <set>

namespace gyxel {

/// One plane of a series: where it is stored, and where it lies in the patient.
struct DicomPlane {
    /// The number of its file, and of the frame in that file.
    int file = 0;
    int frame = 0;
    std::optional<cv::Vec3d> position;
    /// Planes at one position follow each other in this order.
    std::array<double, 3> time{};
    double instance = 0;
    Rescale rescale;
};

struct DicomSeries {
    DicomLayout layout;
    double number = 0;
    /// Perpendicular to the planes, or 0 if the file does not say.
    cv::Vec3d normal;
    /// The two spacings of the pixels, and the six cosines of the orientation.
    std::vector<double> geometry;
    /// In the order of the pages.
    std::vector<DicomPlane> planes;
    ImageSeries description;
    /// They concern only those who read this series.
    ReadDiagnostics diagnostics;
};

/// Sorts the frames of DICOM files into series. A series of the scanner is split where the size, the spacing, the
/// orientation or the echo changes.
class DicomSorter {
public:
    /// False, and nothing is added, if this image was added before. Throws `Error`.
    bool add(const DicomFile& file, int number);
    /// By their series numbers. Slices are ordered by their position along the normal.
    std::vector<DicomSeries> finish() &&;

private:
    std::set<std::string> instances_;
    std::map<std::string, std::vector<std::size_t>> seriesOfKey_;
    int planeCount_ = 0;
    std::vector<DicomSeries> series_;
};

} // namespace gyxel

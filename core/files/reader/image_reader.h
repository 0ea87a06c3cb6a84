#pragma once

#include "core/files/bytes/input_file.h"
#include "core/files/read_diagnostics.h"
#include "core/values/image.h"

namespace gyxel {

/// What a file says about one of its images, without decoding any pixels.
struct ImageSeries {
    /// The size at each level of the pyramid, from the full size down.
    std::vector<cv::Size> levels;
    SampleType type = SampleType::UInt8;
    /// Whether the pixels are stored as colours, or with a palette.
    bool isColour = false;
    Axes axes;
    Calibration calibration;
    /// Few files state a kind. Without one, the pixels decide.
    std::optional<Kind> kind;
    std::optional<DistanceRule> rule;
    Palette palette;
    /// The scale that a print resolution suggests, for an image with no calibration.
    std::optional<Calibration> printResolution;
    /// As in EXIF. Sizes and boxes refer to the upright image.
    int orientation = 1;
    /// Whether reading surely gives this type and this kind (grey if none is stated), and no further diagnostics.
    bool isExact = false;
    /// The name of the scene or position, or empty. It is shown to the user, so it must never be a patient's name.
    std::string name;
    /// The data bar is counted in rows of the full size.
    Acquisition acquisition;

    struct StatedLevel {
        int slices;
        Calibration calibration;
    };
    /// One for each level, where the file states them. Otherwise every level has all slices, and covers the same area.
    std::vector<StatedLevel> statedLevels;

    int slicesAt(int level) const { return statedLevels.empty() ? axes.slices : statedLevels[level].slices; }
    int pixelBytes() const { return CV_ELEM_SIZE1(static_cast<int>(type)) * (isColour ? 3 : 1); }
};

/// A box of one series at one level, with all channels and frames. Ranges are half open, in the pixels of that level.
struct ImagePart {
    int series = 0;
    int level = 0;
    cv::Range x = cv::Range::all();
    cv::Range y = cv::Range::all();
    cv::Range z = cv::Range::all();
};

/// The scale of one level of `series`.
Calibration calibrationAt(const ImageSeries& series, int level);
/// The acquisition of `series`, with those rows of its data bar that lie in `part`. The ranges must be explicit.
Acquisition acquisitionOf(const ImageSeries& series, const ImagePart& part);

/// An open file or folder of images. Only one thread at a time may use it.
class ImageReader {
public:
    virtual ~ImageReader() = default;

    const std::filesystem::path& path() const { return file_.path; }
    /// Never empty.
    const std::vector<ImageSeries>& series() const { return series_; }
    /// From opening the file, and from every `read` so far.
    const ReadDiagnostics& diagnostics() const { return diagnostics_; }
    /// `part` with explicit ranges. Throws an `Error` that names the file if it has no such part.
    ImagePart resolve(ImagePart part) const;
    /// Throws an `Error` that names the file, also for a part that the file does not have.
    Image read(ImagePart part = {});
    /// The other files that a result depends on. A batch asks for them before it reads, so a reader names them when it
    /// opens. Those inside a folder that is the image need not be named.
    const std::vector<std::filesystem::path>& otherFiles() const { return otherFiles_; }
    /// Takes the scale and the data bar from the text file that JEOL, Hitachi or Tescan save beside a picture, if the
    /// file has one series with no scale. `openImage` calls it.
    void readSideFile();

protected:
    explicit ImageReader(InputFile file) : file_(std::move(file)) {}

    /// Takes the sizes as they are stored, and turns them upright.
    void addSeries(ImageSeries stored);
    /// The file that this file names, by the rule of `pathWithin`. Nothing if there is no such file.
    std::optional<std::filesystem::path> findNamed(std::string_view name);
    /// The same, mapped.
    std::optional<InputFile> openNamed(std::string_view name);
    /// For a file that was found in another way.
    void addOtherFile(std::filesystem::path path) { otherFiles_.push_back(std::move(path)); }
    /// The ranges of `part` are explicit, not empty, and inside the image.
    virtual Image readPart(const ImagePart& part) = 0;

    InputFile file_;
    ReadDiagnostics diagnostics_;

private:
    std::vector<ImageSeries> series_;
    std::vector<std::filesystem::path> otherFiles_;
};

} // namespace gyxel

#include "core/files/dicom/dicom_reader.h"

#include "core/base/parallel.h"
#include "core/files/bytes/folder_listing.h"
#include "core/files/dicom/dicom_series.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/value_file.h"

namespace gyxel {
namespace {

class DicomReader : public ImageReader {
public:
    explicit DicomReader(const InputFile& file) : ImageReader(file), isFolder_(file.bytes.empty()) {
        DicomSorter sorter;
        // A slice that is cut short between two elements looks like a report, but has the class of the images.
        std::set<std::string> imageClasses;
        std::map<std::string, int> fileOfOtherClass;
        for (const std::filesystem::path& path : isFolder_ ? filesIn(file.path) : std::vector{file.path}) {
            if (isFolder_ && !isDicomFile({path, firstBytes(path)})) {
                if (hasExtension(path, dicomExtensions()))
                    throw Error(path.string() + ": this is no DICOM file, or its start is damaged; copy it again");
                continue;
            }
            paths_.push_back(path);
            const int number = static_cast<int>(paths_.size()) - 1;
            withFile(number, [&](const DicomFile& dicom) {
                const std::string storageClass(dicom.tags.text(DicomTag::StorageClass));
                if (!dicom.pixelTag) {
                    fileOfOtherClass[storageClass] = number;
                    return skipOrRefuse(dicom);
                }
                imageClasses.insert(storageClass);
                if (!sorter.add(dicom, number))
                    diagnostics_.note("Files that repeat an image of another file were left out.");
            });
        }
        for (const auto& [storageClass, number] : fileOfOtherClass) {
            if (!storageClass.empty() && imageClasses.contains(storageClass))
                withFile(number, [](const DicomFile&) { refuseTruncated(); });
        }
        sorted_ = std::move(sorter).finish();
        if (sorted_.empty())
            throw Error("the DICOM files in this folder hold no images; open the folder that holds the slices");
        for (DicomSeries& series : sorted_) {
            // Of several series, only the one that is read may speak.
            if (sorted_.size() == 1)
                diagnostics_.add(series.diagnostics);
            else if (!series.diagnostics.notes.empty() || !series.diagnostics.warnings.empty())
                series.description.isExact = false;
            addSeries(series.description);
        }
    }

private:
    void skipOrRefuse(const DicomFile& dicom) {
        if (dicom.tags.has(DicomTag::Rows) && !dicom.tags.has(DicomTag::DirectoryRecords))
            refuseTruncated();
        if (!isFolder_)
            throw Error(dicom.tags.has(DicomTag::DirectoryRecords)
                            ? "a DICOMDIR is only a list of files; open the folder that holds the slices"
                            : "this DICOM file holds no image: it is a report or a plan, or it is cut short; open "
                              "another file");
        diagnostics_.note("DICOM files with no image were left out.");
    }

    void withFile(int number, const std::function<void(const DicomFile&)>& work) const {
        if (!isFolder_)
            return work(DicomFile(file_));
        const InputFile file = mapFile(paths_[number]);
        file.withPathInErrors([&] { work(DicomFile(file)); });
    }

    Image readPart(const ImagePart& part) override {
        const DicomSeries& series = sorted_[part.series];
        const ImageSeries& description = series.description;
        diagnostics_.add(series.diagnostics);
        const cv::Rect box = storedBox(part, description);
        const int count = part.z.size() * description.axes.frames;
        checkStackSize(box.size(), description.pixelBytes(), count);
        const auto planeOf = [&](int page) -> const DicomPlane& {
            return series.planes[page / part.z.size() * description.axes.slices + part.z.start + page % part.z.size()];
        };
        std::map<int, std::vector<int>> pagesOfFile;
        for (int page = 0; page < count; ++page)
            pagesOfFile[planeOf(page).file].push_back(page);
        const std::vector<std::pair<int, std::vector<int>>> files(pagesOfFile.begin(), pagesOfFile.end());

        std::vector<cv::Mat> pages(count);
        DecoderPool decoders;
        forEachIndex(0, static_cast<int>(files.size()), [&](int index) {
            const std::vector<int>& wanted = files[index].second;
            withFile(files[index].first, [&](const DicomFile& dicom) {
                const char* changed = "the file has changed since it was opened; try again";
                const DicomPixels pixels(dicom.pixelTag ? dicom : throw Error(changed));
                forEachIndex(0, static_cast<int>(wanted.size()), [&](int i) {
                    const DicomPlane& plane = planeOf(wanted[i]);
                    if (pixels.layout() != series.layout || plane.frame >= pixels.frameCount())
                        throw Error(changed);
                    pages[wanted[i]] = pixels.read(plane.frame, box, decoders);
                    plane.rescale.apply(pages[wanted[i]], description.type);
                });
            });
        });
        for (cv::Mat& page : pages) {
            if (page.depth() == CV_64F)
                page = narrowed(page, series.layout.format.number != SampleFormat::Number::Real, diagnostics_);
        }
        return makeImage(std::move(pages), description, part, diagnostics_);
    }

    bool isFolder_;
    std::vector<std::filesystem::path> paths_;
    std::vector<DicomSeries> sorted_;
};

/// A batch takes such a folder as one image, so it must not hide other images.
bool holdsOnlyDicom(const std::filesystem::path& folder) {
    bool found = false;
    std::error_code failure;
    for (std::filesystem::directory_iterator entry(folder, failure); !failure && entry != end(entry);
         entry.increment(failure)) {
        const std::filesystem::path& path = entry->path();
        if (path.filename().string().starts_with('.'))
            continue;
        if (isDicomFile({path, firstBytes(path)}))
            found = true;
        else if (std::error_code ignored;
                 entry->is_directory(ignored) || (!hasExtension(path, dicomExtensions()) && looksLikeImage(path)))
            return false;
    }
    return found;
}

} // namespace

std::unique_ptr<ImageReader> openDicom(const InputFile& file) {
    return std::make_unique<DicomReader>(file);
}

ImageFormat dicomFormat() {
    return {
        .name = "DICOM",
        .extensions = dicomExtensions(),
        .recognises =
            [](const InputFile& file) { return file.bytes.empty() ? holdsOnlyDicom(file.path) : isDicomFile(file); },
        .open = openDicom,
        .mayStartLikeTiff = true};
}

} // namespace gyxel

#include "core/files/arrays/slice_folder.h"

#include "core/base/encoding.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/files/bytes/folder_listing.h"
#include "core/files/dicom/dicom_file.h"
#include "core/files/dicom/dicom_reader.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"
#include "core/files/value_file.h"

#include <set>

namespace gyxel {
namespace {

using Paths = std::vector<std::filesystem::path>;

/// A file's name with a star for each number, and those numbers.
struct NumberedName {
    explicit NumberedName(const std::filesystem::path& path) {
        const std::string name = path.filename().string();
        for (std::string_view rest = name; !rest.empty();) {
            const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
            if (digits > 0)
                numbers.push_back(parseInteger(rest.substr(0, digits)).value_or(0));
            pattern += digits > 0 ? '*' : rest.front();
            rest.remove_prefix(std::max<std::size_t>(digits, 1));
        }
    }

    std::string pattern;
    std::vector<std::int64_t> numbers;
};

std::string nameOf(const std::filesystem::path& path) {
    return asUtf8(path.filename().string());
}

/// The longest first. A file that matches no other, such as a preview, is left out unless all are so.
std::vector<Paths> sequencesAmong(const Paths& images, ReadDiagnostics& diagnostics) {
    std::map<std::string, Paths> byPattern;
    for (const auto& path : images)
        byPattern[lowerCase(NumberedName(path).pattern)].push_back(path);
    std::multimap<std::size_t, Paths, std::greater<>> byLength;
    for (const auto& entry : byPattern)
        byLength.emplace(entry.second.size(), entry.second);
    if (byLength.begin()->first == 1)
        return {images};
    std::vector<Paths> sequences;
    for (const auto& [length, paths] : byLength) {
        if (length > 1)
            sequences.push_back(paths);
    }
    if (const auto single = byLength.find(1); single != byLength.end())
        diagnostics.note(
            "Images whose names do not follow those of the slices were left out: " + nameOf(single->second.front()) +
            (byLength.count(1) > 1 ? " and " + std::to_string(byLength.count(1) - 1) + " more." : "."));
    return sequences;
}

void checkNumbering(const Paths& slices, ReadDiagnostics& diagnostics) {
    std::set<std::size_t> varying;
    std::map<std::int64_t, std::size_t> firstWithStep;
    for (std::size_t i = 1; i < slices.size(); ++i) {
        const NumberedName before(slices[i - 1]);
        const NumberedName after(slices[i]);
        for (std::size_t k = 0;
             before.pattern == after.pattern && k < std::min(before.numbers.size(), after.numbers.size()); ++k) {
            if (before.numbers[k] == after.numbers[k])
                continue;
            varying.insert(k);
            firstWithStep.emplace(after.numbers[k] - before.numbers[k], i);
        }
    }
    if (varying.size() > 1) {
        diagnostics.warn("More than one number changes in the names of the files, and all were read as slices; if they "
                         "count channels or frames, say so with set_axes.");
    } else if (firstWithStep.size() > 1) {
        const std::size_t after = firstWithStep.rbegin()->second;
        diagnostics.warn("The numbers of the slices have a gap between " + nameOf(slices[after - 1]) + " and " +
                         nameOf(slices[after]) + "; add the missing files, or distances along z are too short.");
    }
}

std::unique_ptr<ImageReader> openSlice(const std::filesystem::path& path) {
    auto reader = openImage(mapFile(path));
    if (!reader)
        throw Error(nameOf(path) + " is no image, or its start is damaged; copy it again");
    if (const Axes& axes = reader->series().front().axes; axes.slices > 1 || axes.frames > 1)
        throw Error(nameOf(path) + " has " + axes.describe() + ", and is no single slice; open it by itself");
    return reader;
}

class SliceFolderReader : public ImageReader {
public:
    SliceFolderReader(const InputFile& folder, const Paths& images)
        : ImageReader(folder), sequences_(sequencesAmong(images, diagnostics_)) {
        for (const Paths& slices : sequences_) {
            ImageSeries series = openSlice(slices.front())->series().front();
            series.levels.resize(1);
            series.orientation = 1;
            series.axes.slices = static_cast<int>(slices.size());
            series.isExact = false;
            series.name = sequences_.size() > 1 ? asUtf8(NumberedName(slices.front()).pattern) : "";
            addSeries(std::move(series));
        }
    }

private:
    Image readPart(const ImagePart& part) override {
        const ImageSeries& whole = series()[part.series];
        const Paths& slices = sequences_[part.series];
        checkNumbering(slices, diagnostics_);
        const int channels = whole.axes.channelCount();
        checkStackSize({part.x.size(), part.y.size()}, whole.pixelBytes(), std::int64_t{part.z.size()} * channels);
        std::vector<cv::Mat> pages(static_cast<std::size_t>(part.z.size()) * channels);
        std::vector<ReadDiagnostics> found(part.z.size());
        forEachIndex(0, part.z.size(), [&](int z) {
            const auto& path = slices[part.z.start + z];
            const auto reader = openSlice(path);
            const ImageSeries& own = reader->series().front();
            if (own.levels.front() != whole.levels.front() || own.type != whole.type ||
                own.axes.channelCount() != channels)
                throw Error(nameOf(path) + " differs from " + nameOf(slices.front()) +
                            " in size, type or channels; move it out of the folder");
            const Image slice = reader->read({.x = part.x, .y = part.y});
            for (int channel = 0; channel < channels; ++channel) {
                const cv::Mat& page = slice.pixels(channel);
                pages[z * channels + channel] = page.isContinuous() ? page : page.clone();
            }
            found[z] = reader->diagnostics();
            if (own.calibration.unit != whole.calibration.unit ||
                std::abs(own.calibration.pixelWidth / whole.calibration.pixelWidth - 1) > 1e-3)
                found[z].warn("The slices state different pixel sizes, and that of the first was used; set the right "
                              "one with calibrate.");
        });
        for (const ReadDiagnostics& each : found)
            diagnostics_.add(each);
        return makeImage(std::move(pages), whole, part, diagnostics_);
    }

    std::vector<Paths> sequences_;
};

} // namespace

std::unique_ptr<ImageReader> openSliceFolder(const InputFile& folder) {
    if (std::error_code ignored; !is_directory(folder.path, ignored))
        throw Error("the option stack needs a folder; name the folder that holds the slices");
    Paths images = filesIn(folder.path);
    std::erase_if(images, [](const auto& path) { return !looksLikeImage(path); });
    if (images.empty())
        throw Error("the folder holds no images; name the folder that holds the slices");
    if (const auto& middle = images[images.size() / 2]; isDicomFile({middle, firstBytes(middle)}))
        return openDicom(folder);
    return std::make_unique<SliceFolderReader>(folder, images);
}

} // namespace gyxel

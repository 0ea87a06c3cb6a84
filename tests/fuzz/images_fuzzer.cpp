// libFuzzer's entry to every reader in the table of formats. Each must give an `Error`, or images that are as it
// described them. An input is the bytes of one file, or several files as in file_set.h.
// GYXEL_FUZZ_FORMAT, such as ".czi", limits the inputs to those of the formats with that extension.

#include "core/base/limits.h"
#include "core/files/bytes/path_within.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/named_image.h"
#include "tests/fuzz/file_set.h"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

#include <unistd.h>

namespace {

using namespace gyxel;

void readEveryLevel(ImageReader& reader, int number) {
    const ImageSeries& series = reader.series()[number];
    for (int level = 0; level < std::ssize(series.levels); ++level) {
        const cv::Size size = series.levels[level];
        const Image box =
            reader.read({number, level, {size.width / 2, size.width}, {size.height / 3, size.height}, {0, 1}});
        const Image whole = reader.read({number, level});
        const bool exact = whole.type() == series.type && whole.kind() == series.kind.value_or(Kind::Grey);
        Axes axes = series.axes;
        axes.slices = series.slicesAt(level);
        axes.isVolume = axes.isVolume && axes.slices > 1;
        if (whole.size() != size || whole.axes() != axes || box.axes().slices != 1 || (series.isExact && !exact))
            std::abort();
    }
}

struct OtherFormat {};

/// Ends the program if the extension is that of no format, since such a run would test nothing.
std::vector<ImageFormat> chosenFormats(const std::string& extension) {
    std::vector<ImageFormat> chosen;
    std::ranges::copy_if(imageFormats(), std::back_inserter(chosen), [&](const ImageFormat& format) {
        return std::ranges::count(format.extensions, extension) +
                   std::ranges::count(format.writtenExtensions, extension) >
               0;
    });
    if (chosen.empty())
        throw std::invalid_argument("no format has the extension " + extension);
    return chosen;
}

bool isOfChosenFormat(const InputFile& file) {
    static const char* const extension = std::getenv("GYXEL_FUZZ_FORMAT");
    if (!extension || *extension == 0)
        return true;
    static const std::vector<ImageFormat> chosen = chosenFormats(extension);
    return std::ranges::any_of(chosen, [&](const ImageFormat& format) { return format.recognises(file); });
}

void readFirstAndLastSeries(const InputFile& file, const OpenOptions& options) {
    if (!isOfChosenFormat(file))
        throw OtherFormat();
    const auto reader = openNamedImage(file, options);
    if (!reader)
        return;
    readEveryLevel(*reader, 0);
    if (const int last = static_cast<int>(reader->series().size()) - 1; last > 0)
        readEveryLevel(*reader, last);
}

/// Takes a mark and what follows it, up to the next mark.
std::string_view takeEntry(std::string_view& rest) {
    rest.remove_prefix(test::fileMark.size());
    const std::string_view entry = rest.substr(0, rest.find(test::fileMark));
    rest.remove_prefix(entry.size());
    return entry;
}

void readFileSet(std::string_view rest, const std::filesystem::path& folder) {
    const std::string_view name = takeEntry(rest);
    std::error_code ignored;
    while (!rest.empty()) {
        const std::string_view entry = takeEntry(rest);
        const std::size_t end = std::min(entry.find('\n'), entry.size());
        const std::filesystem::path path = pathWithin(folder, entry.substr(0, end));
        create_directories(path.parent_path(), ignored);
        std::ofstream(path, std::ios::binary) << entry.substr(std::min(end + 1, entry.size()));
    }
    const FileName opened = splitOptions(pathWithin(folder, name));
    readFirstAndLastSeries(mapFile(opened.path), opened.options);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const auto folder = std::filesystem::temp_directory_path() / ("gyxel-fuzz-" + std::to_string(getpid()));
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    const bool isSet = bytes.starts_with(test::fileMark);
    setMemoryBudget(4 << 20);
    constexpr int leaveOutOfCorpus = -1;
    int verdict = 0;
    try {
        if (isSet)
            readFileSet(bytes, folder);
        else
            readFirstAndLastSeries({.bytes = bytes}, {});
    } catch (const OtherFormat&) {
        verdict = leaveOutOfCorpus;
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): a refusal is a right answer.
    }
    if (std::error_code ignored; isSet)
        remove_all(folder, ignored);
    return verdict;
}

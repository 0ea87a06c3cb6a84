// libFuzzer's entry to the image readers, EXIF, Gyxel's annotation, packed tables and CSV. Each must give a result or
// an `Error`, and an image must be as its reader described it.

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/bytes/cbor.h"
#include "core/files/csv.h"
#include "core/files/reader/image_format.h"
#include "core/files/table_json.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/directory.h"

#include <nlohmann/json.hpp>

#include <cstdlib>

namespace {

void readEveryLevel(gyxel::ImageReader& reader) {
    const gyxel::ImageSeries& series = reader.series().front();
    for (int level = 0; level < std::ssize(series.levels); ++level) {
        const cv::Size size = series.levels[level];
        const gyxel::Image box =
            reader.read({0, level, {size.width / 2, size.width}, {size.height / 3, size.height}, {0, 1}});
        const gyxel::Image whole = reader.read({.level = level});
        const bool exact = whole.type() == series.type && whole.kind() == series.kind.value_or(gyxel::Kind::Grey);
        if (whole.size() != size || whole.axes() != series.axes || box.axes().slices != 1 || (series.isExact && !exact))
            std::abort();
    }
}

void readByContent(std::string_view bytes) {
    using namespace gyxel;
    exifOrientation(bytes);
    if (const auto reader = openImage({.bytes = bytes})) {
        readEveryLevel(*reader);
    } else if (bytes.starts_with('\xA1') || bytes.starts_with('\xA2')) {
        tableFromJson(fromCbor(bytes));
    } else {
        ImageSeries series;
        readAnnotation(Properties(bytes), series);
        // Whatever a value holds, it stays one value, and reads back the same once it is UTF-8.
        const std::string once = Properties(Properties::line("key", bytes)).text("key");
        if (Properties(Properties::line("key", once)).text("key") != once)
            std::abort();
        ReadDiagnostics diagnostics;
        toCsv(fromCsv(bytes, diagnostics));
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gyxel::setMemoryBudget(1 << 20);
    try {
        readByContent({reinterpret_cast<const char*>(data), size});
    } catch (const gyxel::Error&) {
        return 0;
    }
    return 0;
}

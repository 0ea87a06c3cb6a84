// libFuzzer's entry to EXIF, Gyxel's annotation, the options of a file name, packed tables, graphs and CSV. Each must
// give a result or an `Error`.

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/bytes/cbor.h"
#include "core/files/csv.h"
#include "core/files/graph/graph_json.h"
#include "core/files/reader/open_options.h"
#include "core/files/table_json.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/directory.h"

#include <nlohmann/json.hpp>

#include <cstdlib>

namespace {

void readByContent(std::string_view bytes) {
    using namespace gyxel;
    exifOrientation(bytes);
    if (bytes.starts_with('#')) {
        const std::string once = OpenOptions::parse(bytes.substr(1)).text();
        if (OpenOptions::parse(once).text() != once)
            std::abort();
    } else if (bytes.starts_with('\xA1') || bytes.starts_with('\xA2')) {
        tableFromJson(fromCbor(bytes));
    } else if (bytes.starts_with('{')) {
        graphToJson(graphFromJson(bytes));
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

// libFuzzer's entry to the readers of regions. Each must give an `Error`, or regions that can be drawn inside an image
// and saved in every form.

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/regions/region_files.h"
#include "operators/common/region_runs.h"

#include <cstdlib>
#include <sstream>

namespace {

gyxel::Regions readAnyRegions(std::string_view bytes) {
    using namespace gyxel;
    ReadDiagnostics diagnostics;
    if (isRoi(bytes))
        return readRoi(bytes, "", diagnostics);
    if (bytes.starts_with("PK"))
        return readRoiSet(bytes, diagnostics);
    return bytes.starts_with('R') ? unpackRegions(bytes.substr(1)) : readGeoJson(bytes, diagnostics);
}

void drawAndSave(const gyxel::Regions& regions) {
    using namespace gyxel;
    Progress progress;
    for (const Region& region : regions.items) {
        forEachRun(region, {40, 30}, progress, [](int y, int begin, int end) {
            if (y < 0 || y >= 30 || begin < 0 || begin >= end || end > 40)
                std::abort();
        });
    }
    if (unpackRegions(packRegions(regions)) != regions)
        std::abort();
    for (const auto write : {writeGeoJson, writeRoiSet}) {
        std::ostringstream file;
        write(regions, file);
        if (readAnyRegions(file.str()).items.size() < regions.items.size())
            std::abort();
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    gyxel::setMemoryBudget(1 << 20);
    try {
        drawAndSave(readAnyRegions({reinterpret_cast<const char*>(data), size}));
    } catch (const gyxel::Error&) {
        return 0;
    }
    return 0;
}

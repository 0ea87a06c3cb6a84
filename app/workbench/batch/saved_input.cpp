#include "app/workbench/batch/saved_input.h"

#include "core/base/sha256.h"
#include "core/batch/plan/plan.h"
#include "core/files/value_file.h"
#include "core/operator/port.h"

namespace gyxel {

std::string savedInput(const Value& value, const std::filesystem::path& folder) {
    const std::filesystem::path file = journalFolder(folder) / "inputs" / sha256(packValue(value)) /
                                       (std::string(name(portTypeOf(value))) + nativeExtension(value));
    if (std::error_code ignored; !exists(file, ignored))
        writeValue(file, value);
    return file.string();
}

} // namespace gyxel

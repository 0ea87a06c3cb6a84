#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/workspace/workspace_file.h"

#include <cstdlib>

using namespace gyxel;

/// Any bytes are refused with an `Error`, or give a workspace that saves, opens and saves again to the same bytes.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    setMemoryBudget(std::uint64_t{64} << 20);
    Workspace chain;
    try {
        chain = readWorkspace({reinterpret_cast<const char*>(data), size});
    } catch (const Error&) {
        return 0;
    }
    const std::string saved = writeWorkspace(chain);
    if (writeWorkspace(readWorkspace(saved)) != saved)
        std::abort();
    return 0;
}

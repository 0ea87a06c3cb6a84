#include "core/macro/macro_error.h"

namespace gyxel {
namespace {

std::string placeOfFault(TextPosition at, const std::string& file) {
    std::string place = file.empty() ? "" : file + ": ";
    if (at.line > 0)
        place += "line " + std::to_string(at.line) + ", column " + std::to_string(at.column) + ": ";
    return place;
}

} // namespace

MacroError::MacroError(TextPosition at, const std::string& cause, const std::string& file)
    : UsageError(placeOfFault(at, file) + cause), at_(at), causeStart_(placeOfFault(at, file).size()) {}

} // namespace gyxel

#pragma once

#include "core/base/encoding.h"
#include "core/files/read_diagnostics.h"

namespace gyxel {

/// `decodeText`, with a note where the encoding had to be guessed.
inline std::string decodeWithNote(std::string_view bytes, ReadDiagnostics& diagnostics) {
    if (bytes.find('\0') == std::string_view::npos && asUtf8(bytes) != bytes)
        diagnostics.note(
            "The file is not UTF-8, and was read as Windows-1252; if its texts look wrong, save it as UTF-8.");
    return decodeText(bytes);
}

} // namespace gyxel

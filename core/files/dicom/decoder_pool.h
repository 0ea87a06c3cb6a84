#pragma once

#include "core/files/dicom/decoder_request.h"

#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

namespace gyxel {

/// Decodes compressed frames with GDCM. GDCM aborts on some damaged streams, so it runs in a program of its own,
/// libexec/gyxel/gyxel-dicom-decoder. One is started for each thread that needs it, and all end with the pool.
class DecoderPool {
public:
    DecoderPool();
    ~DecoderPool();

    /// Fills `request.decodedBytes()` at `target`. Any thread may call it. Throws `Error`.
    void decode(DecoderRequest request, std::string_view stream, char* target);

private:
    class Process;

    std::mutex guard_;
    std::vector<std::unique_ptr<Process>> idle_;
};

} // namespace gyxel

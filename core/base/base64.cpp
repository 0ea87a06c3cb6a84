#include "core/base/base64.h"

#include <openssl/evp.h>

namespace gyxel {

std::string toBase64(std::string_view bytes) {
    // OpenSSL ends the text with a zero, for which a string has room.
    std::string text((bytes.size() + 2) / 3 * 4, '\0');
    EVP_EncodeBlock(reinterpret_cast<unsigned char*>(text.data()), reinterpret_cast<const unsigned char*>(bytes.data()),
                    static_cast<int>(bytes.size()));
    return text;
}

} // namespace gyxel

#include "core/base/sha256.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <memory>

namespace gyxel {
namespace {

class Sha256 {
public:
    Sha256() {
        // Fetched once: otherwise every hash looks the algorithm up under a lock.
        static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
        if (!context_ || EVP_DigestInit_ex(context_.get(), algorithm, nullptr) != 1)
            throw Error("OpenSSL offers no SHA-256; check its installation");
    }

    void add(std::string_view bytes) { EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()); }

    std::string finish() {
        std::array<unsigned char, 32> digest{};
        EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr);
        std::string text;
        for (const unsigned char byte : digest)
            text += hexadecimal(byte, 2);
        return lowerCase(text);
    }

private:
    std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

} // namespace

std::string sha256(std::string_view bytes) {
    Sha256 hash;
    hash.add(bytes);
    return hash.finish();
}

std::string sha256OfFile(const std::filesystem::path& file) {
    std::error_code ignored;
    if (!is_regular_file(file, ignored))
        return {};
    std::ifstream stream(file, std::ios::binary);
    std::array<char, 1 << 16> block;
    Sha256 hash;
    while (stream) {
        stream.read(block.data(), block.size());
        hash.add({block.data(), static_cast<std::size_t>(stream.gcount())});
    }
    return stream.eof() && !stream.bad() ? hash.finish() : std::string();
}

} // namespace gyxel

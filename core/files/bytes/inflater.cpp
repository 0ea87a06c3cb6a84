#include "core/files/bytes/inflater.h"

#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/deflate.h"

#include <zlib.h>

#include <algorithm>
#include <array>

namespace gyxel {

Inflater::Inflater(std::string_view stream, Form form) : rest_(stream), zlib_(std::make_unique<z_stream>()) {
    constexpr int eitherHeader = 32;
    if (inflateInit2(zlib_.get(), form == Form::Bare ? -MAX_WBITS : MAX_WBITS + eitherHeader) != Z_OK)
        throw std::bad_alloc();
}

Inflater::~Inflater() {
    inflateEnd(zlib_.get());
}

std::size_t Inflater::readSome(char* target, std::size_t size) {
    constexpr std::size_t longestStep = 1 << 30;
    std::size_t done = 0;
    while (done < size && !isComplete_) {
        const auto offered = static_cast<uInt>(std::min(rest_.size(), longestStep));
        const auto room = static_cast<uInt>(std::min(size - done, longestStep));
        zlib_->next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest_.data()));
        zlib_->avail_in = offered;
        zlib_->next_out = reinterpret_cast<Bytef*>(target + done);
        zlib_->avail_out = room;
        const int status = inflate(zlib_.get(), Z_NO_FLUSH);
        rest_.remove_prefix(offered - zlib_->avail_in);
        done += room - zlib_->avail_out;
        if (status == Z_BUF_ERROR)
            break;
        if (status == Z_STREAM_END)
            isComplete_ = !isGzip(rest_) || inflateReset(zlib_.get()) != Z_OK;
        else if (status != Z_OK)
            refuseDamaged("its compressed data cannot be decoded");
    }
    return done;
}

void Inflater::read(char* target, std::size_t size) {
    if (readSome(target, size) != size)
        refuseTruncated();
}

std::string Inflater::readAll() {
    std::string bytes;
    for (std::size_t step = 1 << 16; !isComplete_; step = bytes.size()) {
        const std::size_t done = bytes.size();
        checkMemory(2.0 * static_cast<double>(done + step), "decompressing this file");
        bytes.resize(done + step);
        bytes.resize(done + readSome(&bytes[done], step));
        if (bytes.size() < done + step && !isComplete_)
            refuseTruncated();
    }
    return bytes;
}

void Inflater::skip(std::uint64_t size) {
    std::array<char, 1 << 15> dropped;
    for (; size > dropped.size(); size -= dropped.size())
        read(dropped.data(), dropped.size());
    read(dropped.data(), size);
}

} // namespace gyxel

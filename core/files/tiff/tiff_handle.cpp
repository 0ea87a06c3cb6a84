#include "core/files/tiff/tiff_handle.h"

#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"

#include <algorithm>
#include <array>
#include <cstdio>
#include <istream>
#include <memory>

namespace gyxel {
namespace {

int keepTiffError(TIFF* /*tiff*/, void* failure, const char* /*module*/, const char* format, va_list arguments) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (auto& first = *static_cast<std::string*>(failure); first.empty())
        first = text.data();
    return 1;
}

/// The fax, JPEG and PackBits decoders only warn of faulty data, and invent the rest of the strip.
int keepTiffWarning(TIFF* tiff, void* failure, const char* module, const char* format, va_list arguments) {
    const std::string_view source = module ? module : "";
    const bool faultyData = source.starts_with("Fax") || source == "JPEGLib" || source == "PackBitsDecode";
    return faultyData ? keepTiffError(tiff, failure, module, format, arguments) : 1;
}

TiffHandle& handleOf(thandle_t handle) {
    return *static_cast<TiffHandle*>(handle);
}

} // namespace

TiffHandle::TiffHandle(std::string_view file) : input_(file), size_(file.size()) {
    open("r");
}

TiffHandle::TiffHandle(std::iostream& file, bool bigTiff) : output_(&file) {
    open(bigTiff ? "w8" : "w");
}

void TiffHandle::open(const char* mode) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    if (!options)
        throw std::bad_alloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keepTiffError, &failure_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keepTiffWarning, &failure_);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), static_cast<tmsize_t>(memoryBudget() / 2 + (1 << 20)));
    const auto seek = [](thandle_t handle, toff_t offset, int whence) -> toff_t {
        TiffHandle& self = handleOf(handle);
        const std::uint64_t origin = whence == SEEK_CUR ? self.position_ : whence == SEEK_END ? self.size_ : 0;
        return self.position_ = origin + offset;
    };
    const auto map = [](thandle_t handle, void** start, toff_t* size) {
        *start = const_cast<char*>(handleOf(handle).input_.data());
        *size = handleOf(handle).input_.size();
        return 1;
    };
    tiff_.reset(TIFFClientOpenExt(
        "TIFF", mode, this, [](thandle_t handle, void* to, tmsize_t count) { return handleOf(handle).read(to, count); },
        [](thandle_t handle, void* from, tmsize_t count) { return handleOf(handle).write(from, count); }, seek,
        [](thandle_t) { return 0; }, [](thandle_t handle) -> toff_t { return handleOf(handle).size_; }, map,
        [](thandle_t, void*, toff_t) {}, options.get()));
    if (!tiff_)
        require(false);
}

tmsize_t TiffHandle::read(void* target, tmsize_t count) {
    const auto length = static_cast<tmsize_t>(std::min<std::uint64_t>(count, size_ - std::min(position_, size_)));
    if (output_ && length > 0)
        output_->seekg(static_cast<std::streamoff>(position_)).read(static_cast<char*>(target), length);
    else if (length > 0)
        input_.copy(static_cast<char*>(target), length, position_);
    position_ += length;
    return output_ && !*output_ ? -1 : length;
}

tmsize_t TiffHandle::write(const void* source, tmsize_t count) {
    // libtiff skips a byte to align a directory, and not every stream can seek beyond its end.
    output_->seekp(static_cast<std::streamoff>(std::min(position_, size_)));
    for (; size_ < position_; ++size_)
        output_->put('\0');
    output_->write(static_cast<const char*>(source), count);
    position_ += count;
    size_ = std::max(size_, position_);
    return *output_ ? count : -1;
}

void TiffHandle::select(std::uint64_t offset) {
    if (TIFFCurrentDirOffset(get()) != offset && TIFFSetSubDirectory(get(), offset) != 1)
        require(false);
    // libtiff skips a tag with a wrong value, which does not affect the pixels.
    failure_.clear();
}

void TiffHandle::require(bool succeeded) const {
    if (succeeded && failure_.empty())
        return;
    if (output_)
        throw Error("cannot write the TIFF (" + failure_ + "); check the free memory and disk space");
    refuseDamaged(failure_.empty() ? "a page cannot be decoded" : failure_);
}

} // namespace gyxel

#pragma once

#include <tiffio.h>

#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

namespace gyxel {

/// A TIFF that is open in libtiff. The library's messages become errors, and are not printed.
class TiffHandle {
public:
    /// For reading. Throws `Error`.
    explicit TiffHandle(std::string_view file);
    /// For writing into `file`, which must outlive the handle.
    TiffHandle(std::iostream& file, bool bigTiff);
    TiffHandle(const TiffHandle&) = delete;
    TiffHandle& operator=(const TiffHandle&) = delete;

    TIFF* get() const { return tiff_.get(); }
    std::string_view input() const { return input_; }
    /// Goes to the page whose directory is at `offset`. Throws `Error`.
    void select(std::uint64_t offset);
    /// Throws `Error` unless a call has `succeeded`, and libtiff has not repaired faulty data since `select`.
    void require(bool succeeded) const;

    /// `T` must be the type in which libtiff keeps the tag.
    template <class T>
    T field(std::uint32_t tag, T fallback) const {
        TIFFGetField(get(), tag, &fallback);
        return fallback;
    }

private:
    void open(const char* mode);
    tmsize_t read(void* target, tmsize_t count);
    tmsize_t write(const void* source, tmsize_t count);

    std::string_view input_;
    std::iostream* output_ = nullptr;
    std::uint64_t size_ = 0;
    std::uint64_t position_ = 0;
    std::string failure_;
    std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

} // namespace gyxel

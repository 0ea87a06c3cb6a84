#pragma once

#include <tiffio.h>

#include <memory>
#include <string>
#include <string_view>

namespace gyxel {

/// libtiff at work on a file in memory, with its messages kept and not printed.
class TiffHandle {
public:
    /// For reading. Throws `Error`.
    explicit TiffHandle(std::string_view file);
    /// For writing into `file`, which must outlive the handle.
    TiffHandle(std::string& file, bool bigTiff);
    TiffHandle(const TiffHandle&) = delete;
    TiffHandle& operator=(const TiffHandle&) = delete;

    TIFF* get() const { return tiff_.get(); }
    /// Goes to the page whose directory is at `offset`. Throws `Error`.
    void select(std::uint64_t offset);
    /// Throws `Error` unless a call has `succeeded`, and libtiff has not patched up faulty data since `select`.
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
    std::string_view bytes() const { return output_ ? *output_ : input_; }

    std::string_view input_;
    std::string* output_ = nullptr;
    std::uint64_t position_ = 0;
    std::string failure_;
    std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

} // namespace gyxel

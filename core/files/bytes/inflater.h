#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s; // NOLINT(readability-identifier-naming): the name is zlib's.

namespace gyxel {

/// Inflates a stream piece by piece, so that only one piece is in memory.
class Inflater {
public:
    /// `Wrapped` is zlib, or gzip with any number of members. `Bare` has no header and no checksum.
    enum class Form { Wrapped, Bare };

    explicit Inflater(std::string_view stream, Form form = Form::Wrapped);
    ~Inflater();
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;

    /// Gives fewer than `size` bytes only where the stream ends or is cut short. Throws `Error` if it is damaged.
    std::size_t readSome(char* target, std::size_t size);
    /// These throw the `Error` for a truncated file too.
    void read(char* target, std::size_t size);
    void skip(std::uint64_t size);
    /// The rest of the stream, within the memory budget.
    std::string readAll();
    /// Whether the stream has ended as it should, with its checksum. It is known once a read has given too few bytes.
    bool isComplete() const { return isComplete_; }

private:
    std::string_view rest_;
    std::unique_ptr<z_stream_s> zlib_;
    bool isComplete_ = false;
};

} // namespace gyxel

#pragma once

#include <string_view>
#include <utility>

namespace gyxel {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    /// Takes what a system call gave; throws an `Error` if that failed.
    explicit Descriptor(int number);
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept;
    ~Descriptor();

    /// -1 if there is none.
    int number() const { return number_; }

private:
    int number_ = -1;
};

/// Throws an `Error` that says that Gyxel cannot do `action`, with the reason in `errno`.
[[noreturn]] void throwSystemError(std::string_view action);

} // namespace gyxel

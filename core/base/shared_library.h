#pragma once

#include <string>
#include <string_view>

namespace gyxel {

/// A library that only some jobs need, loaded when they do, so that the programs start quickly. It stays loaded until
/// the program ends; keep it, or its functions, in a static variable. A system library also belongs in the packages'
/// dependencies in cmake/packaging.cmake.
class SharedLibrary {
public:
    /// `file` is a name such as "libzstd.so.1". If it cannot be loaded, throws an `Error` that says "the library that
    /// `purpose` cannot be loaded", and asks the user to install `package`.
    SharedLibrary(const std::string& file, std::string_view purpose, std::string_view package);
    /// The same for libexec/gyxel/`name`.so, a module of Gyxel's that links a library with a C++ interface.
    static SharedLibrary module(std::string_view name, std::string_view purpose, std::string_view package);

    /// As in `library.find<decltype(ZSTD_decompress)>("ZSTD_decompress")`. Throws the same `Error` if it is missing.
    template <class Function>
    Function* find(const char* name) const {
        return reinterpret_cast<Function*>(address(name));
    }

private:
    void* address(const char* name) const;
    [[noreturn]] void refuse() const;

    std::string purpose_;
    std::string package_;
    void* handle_;
};

} // namespace gyxel

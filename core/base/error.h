#pragma once

#include <exception>
#include <stdexcept>
#include <string>

namespace gyxel {

/// A failure that the user can act on. Its text is one line that gives the cause, then the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A wrong call: an unknown name, a parameter out of range, too few inputs. The command line exits with 2.
class UsageError : public Error {
public:
    using Error::Error;
};

/// Unwinds work that the user no longer wants. Deliberately no `Error`, so that nothing reports it as a failure.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// Any exception as one line for the user, those of OpenCV and of the allocator included.
std::string describe(const std::exception& failure);

} // namespace gyxel

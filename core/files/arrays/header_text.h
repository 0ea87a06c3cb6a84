#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What the headers of NRRD, MetaImage and NumPy files share.

namespace gyxel {

/// Without the byte-order mark that some editors put in front of UTF-8.
std::string_view withoutByteOrderMark(std::string_view text);
/// Removes the first line from `text`, and gives it without its line end.
std::string_view takeLine(std::string_view& text);
/// The same for the first word. It is empty if there is none.
std::string_view takeWord(std::string_view& text, std::string_view separators = " \t");
/// Throws `Error` for more words than any header has.
std::vector<std::string> wordsOf(std::string_view text, std::string_view separators = " \t");
/// Throws an `Error` that names `field` if the word is no whole number.
std::int64_t wholeNumberOf(std::string_view word, std::string_view field);
/// The same for a real number. An empty word and "nan" state nothing.
std::optional<double> realNumberOf(std::string_view word, std::string_view field);

/// The names that "slice%03d.raw 1 40 1" stands for: a pattern, the first number, the last and the step. Empty if the
/// text is no such pattern. Throws `Error`.
std::vector<std::string> numberedFileNames(std::string_view text);
/// The lines of `text` that are not empty.
std::vector<std::string> listedFileNames(std::string_view text);

} // namespace gyxel

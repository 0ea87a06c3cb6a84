#include "core/files/bytes/path_within.h"

#include "core/base/encoding.h"
#include "core/base/error.h"

#include <algorithm>

namespace gyxel {
namespace {

bool leadsOut(const std::filesystem::path& folder, const std::filesystem::path& relative) {
    if (relative.has_root_path() || std::find(relative.begin(), relative.end(), "..") != relative.end())
        return true;
    std::error_code failure;
    const std::filesystem::path base = folder.empty() ? "." : folder;
    // Most names pass no link, and resolving a whole path costs far more than this test.
    std::filesystem::path walked = base;
    if (std::none_of(relative.begin(), relative.end(),
                     [&](const auto& part) { return is_symlink(walked /= part, failure); }))
        return false;
    const std::filesystem::path inside = weakly_canonical(base, failure);
    const std::filesystem::path target = weakly_canonical(base / relative, failure);
    return failure || std::mismatch(inside.begin(), inside.end(), target.begin(), target.end()).first != inside.end();
}

} // namespace

std::filesystem::path pathWithin(const std::filesystem::path& folder, std::string_view name) {
    std::string text(name);
    // Programs on Windows write backslashes and drive letters.
    std::ranges::replace(text, '\\', '/');
    if (text.empty() || text.find('\0') != std::string::npos || text.find(":/") == 1 || leadsOut(folder, text))
        throw Error("the file refers to '" + asUtf8(name.substr(0, std::min<std::size_t>(name.find('\0'), 200))) +
                    "', which is not within its folder; copy all files of the image into one folder, and name them "
                    "without a path");
    return folder / text;
}

} // namespace gyxel

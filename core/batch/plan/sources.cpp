#include "core/batch/plan/sources.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/named_image.h"
#include "core/files/value_file.h"

#include <algorithm>
#include <set>
#include <span>

namespace gyxel {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view wildcardOpeners = "*?[";

bool isPattern(const std::string& source) {
    std::error_code ignored;
    return source.find_first_of(wildcardOpeners) != std::string::npos && !fs::exists(source, ignored);
}

bool isFolder(const fs::path& path) {
    std::error_code ignored;
    return is_directory(path, ignored);
}

bool isInside(const fs::path& path, const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

/// Takes one element of `pattern` and one character of `name`, and tells whether they match.
bool takeMatching(std::string_view& pattern, std::string_view& name) {
    const char first = name.front();
    const std::size_t close = pattern.front() == '[' ? pattern.find(']', 2) : std::string_view::npos;
    if (pattern.front() != '?' && close == std::string_view::npos) {
        const bool same = pattern.front() == first;
        pattern.remove_prefix(1);
        name.remove_prefix(1);
        return same;
    }
    name.remove_prefix(std::max<std::size_t>(characterLength(name), 1));
    if (close == std::string_view::npos) {
        pattern.remove_prefix(1);
        return true;
    }
    const bool negated = pattern[1] == '!' || pattern[1] == '^';
    bool found = false;
    for (std::size_t i = negated ? 2 : 1; i < close; ++i) {
        const char low = pattern[i];
        i += i + 2 < close && pattern[i + 1] == '-' ? 2 : 0;
        found = found || (first >= low && first <= pattern[i]);
    }
    pattern.remove_prefix(close + 1);
    return found != negated;
}

/// Finds the files below one root, by their paths from it.
class FolderSearch {
public:
    FolderSearch(fs::path root, PortType type, const FolderFilter& leaveOut, const OpenOptions& options)
        : root_(std::move(root)), type_(type), leaveOut_(leaveOut), options_(options) {}

    std::vector<std::string> find(std::span<const std::string> pattern) {
        search("", pattern);
        std::ranges::sort(names_);
        names_.erase(std::unique(names_.begin(), names_.end()), names_.end());
        return std::move(names_);
    }

private:
    /// An empty pattern takes everything.
    void search(const std::string& below, std::span<const std::string> pattern) {
        const bool anyDepth = !pattern.empty() && pattern.front() == "**";
        if (anyDepth)
            search(below, pattern.subspan(1));
        const fs::path folder = below.empty() && root_.empty() ? "." : root_ / below;
        std::error_code error;
        fs::path real = canonical(folder, error);
        if (!error && std::ranges::any_of(ancestors_, [&](const fs::path& above) { return isInside(above, real); }))
            return; // A link to a parent folder.
        ancestors_.push_back(std::move(real));
        for (fs::directory_iterator entry(folder, error); !error && entry != end(entry); entry.increment(error)) {
            const std::string leaf = entry->path().filename().string();
            if (leaf.starts_with('.') || (!pattern.empty() && !matchesWildcards(pattern.front(), leaf)))
                continue;
            const auto rest = pattern.empty() || anyDepth ? pattern : pattern.subspan(1);
            std::error_code ignored;
            if (!entry->is_directory(ignored)) {
                const bool isMatched = !pattern.empty();
                if (!rest.empty() || (!entry->is_regular_file(ignored) && entry->is_other(ignored)) ||
                    !suitsPort(entry->path(), isMatched))
                    continue;
                const bool isSlice = options_.isStack && !isMatched && looksLikeImage(entry->path());
                names_.push_back(isSlice ? below.substr(0, below.rfind('/')) : below + leaf);
            } else if (!leaveOut_(entry->path())) {
                if (!isImageFolder(entry->path()))
                    search(below + leaf + "/", rest);
                else if (rest.empty() && takesImages())
                    names_.push_back(below + leaf);
            }
        }
        ancestors_.pop_back();
        if (error && !below.empty())
            names_.push_back(below.substr(0, below.size() - 1)); // Its task will fail and give the reason.
    }

    bool takesImages() const { return valueTypeOf(type_).value_or(ValueType::Image) == ValueType::Image; }

    /// Nothing in a raw file tells that it is one, so a pattern may pick any file.
    bool suitsPort(const fs::path& file, bool isMatched) const {
        return (options_.raw && takesImages() ? isMatched || hasRawExtension(file)
                                              : looksLike(valueTypeOf(type_).value_or(ValueType::Image), file)) ||
               (type_ == PortType::Region && looksLike(ValueType::Regions, file));
    }

    fs::path root_;
    PortType type_;
    const FolderFilter& leaveOut_;
    const OpenOptions& options_;
    std::vector<fs::path> ancestors_;
    std::vector<std::string> names_;
};

std::string wildcardText(const std::string& name, const std::string& pattern) {
    const std::size_t head = std::min(pattern.find_first_of(wildcardOpeners), name.size());
    const std::string tail = pattern.substr(pattern.find_last_of("*?]") + 1);
    if (tail.empty() || !name.ends_with(tail) || name.size() < head + tail.size())
        return withoutExtension(name.substr(head));
    return name.substr(head, name.size() - head - tail.size());
}

void addSource(const FileName& written, PortType type, const FolderFilter& leaveOut, const OpenOptions& shared,
               std::vector<SourceFile>& files) {
    const std::string source = written.path.string();
    const std::string own = written.options.text();
    const OpenOptions options = OpenOptions::parse(own, shared);
    fs::path root = source;
    std::vector<std::string> pattern;
    if (isPattern(source)) {
        root.clear();
        for (const fs::path& part : fs::path(source)) {
            if (pattern.empty() && !isPattern((root / part).string()))
                root /= part;
            else if (!part.empty())
                pattern.push_back(part.string());
        }
    }
    const auto addItself = [&] {
        const fs::path full =
            isFolder(source) ? (fs::absolute(source) / "").lexically_normal().parent_path() : written.path;
        const std::string name = full.filename().string();
        files.push_back({source, name.empty() ? source : name, withoutExtension(name), own});
    };
    if (pattern.empty() && (!isFolder(root) || written.options.isStack || isImageFolder(root)))
        return addItself();
    const std::vector<std::string> names = FolderSearch(root, type, leaveOut, options).find(pattern);
    for (const std::string& name : names) {
        if (name.empty())
            addItself();
        else
            files.push_back({(root / name).string(), name,
                             pattern.empty() ? withoutExtension(name) : wildcardText(name, join(pattern, "/")), own});
    }
    if (names.empty() && !pattern.empty())
        addItself();
}

fs::path fullPathOf(const SourceFile& file) {
    return (fs::current_path() / file.path / "").lexically_normal().parent_path();
}

void nameFromCommonFolder(std::vector<SourceFile>& files) {
    fs::path common = fullPathOf(files.front()).parent_path();
    for (const SourceFile& file : files) {
        const fs::path folder = fullPathOf(file).parent_path();
        while (!isInside(folder, common) && common.has_relative_path())
            common = common.parent_path();
    }
    for (SourceFile& file : files)
        file.name = fullPathOf(file).lexically_relative(common).generic_string();
}

} // namespace

std::vector<SourceFile> findSourceFiles(const std::vector<std::string>& sources, PortType type,
                                        const FolderFilter& leaveOut, const OpenOptions& options) {
    std::vector<SourceFile> files;
    for (const std::string& source : sources)
        addSource(splitOptions(source), type, leaveOut, options, files);
    if (sources.size() < 2)
        return files;
    std::set<std::string> seen;
    std::erase_if(files, [&](const SourceFile& file) {
        return !seen.insert(fullPathOf(file).string() + '\0' + file.options).second;
    });
    seen.clear();
    if (!std::ranges::all_of(
            files, [&](const SourceFile& file) { return seen.insert(file.name + '\0' + file.options).second; }))
        nameFromCommonFolder(files);
    return files;
}

bool matchesWildcards(std::string_view pattern, std::string_view name) {
    // Only the last star needs to be tried again, so no pattern takes exponential time.
    std::optional<std::pair<std::string_view, std::string_view>> afterStar;
    while (!name.empty()) {
        if (pattern.starts_with('*')) {
            pattern.remove_prefix(1);
            afterStar = {pattern, name};
        } else if (pattern.empty() || !takeMatching(pattern, name)) {
            if (!afterStar)
                return false;
            afterStar->second.remove_prefix(std::max<std::size_t>(characterLength(afterStar->second), 1));
            std::tie(pattern, name) = *afterStar;
        }
    }
    return pattern.find_first_not_of('*') == std::string_view::npos;
}

std::string withoutExtension(const std::string& name) {
    return name.substr(0, name.size() - fs::path(name).extension().string().size());
}

} // namespace gyxel

#include "core/batch/plan/series.h"

#include "core/files/reader/named_image.h"
#include "core/files/value_file.h"

#include <algorithm>
#include <map>
#include <set>

namespace gyxel {
namespace {

std::string normalPath(const std::filesystem::path& path) {
    return absolute(path).lexically_normal().string();
}

/// Remembers the series of files that name each other, such as one file for each channel. All give the same image.
class FileSets {
public:
    /// Adds a file. Tells for each of its series whether an earlier file has it too.
    std::vector<bool> add(const SourceFile& file, const ImageReader& reader) {
        const std::vector<ImageSeries>& series = reader.series();
        std::vector<bool> isRepeat(series.size());
        if (reader.otherFiles().empty())
            return isRepeat;
        std::vector<std::string> keys;
        keys.reserve(series.size());
        for (const ImageSeries& each : series) {
            const bool isNamed = !each.name.empty() && std::ranges::count(series, each.name, &ImageSeries::name) == 1;
            const std::string place = std::to_string(keys.size()) + "/" + std::to_string(series.size());
            keys.push_back(file.options + '\0' + describeSeries(each) + '\0' + (isNamed ? each.name : place));
        }
        const std::string path = normalPath(file.path);
        Member member{{}, {keys.begin(), keys.end()}};
        for (const std::filesystem::path& other : reader.otherFiles()) {
            const auto earlier = members_.find(*member.others.insert(normalPath(other)).first);
            if (earlier == members_.end() || !earlier->second.others.contains(path))
                continue;
            for (std::size_t i = 0; i < keys.size(); ++i)
                isRepeat[i] = isRepeat[i] || earlier->second.series.contains(keys[i]);
        }
        if (std::ranges::count(isRepeat, false) > 0)
            members_[path] = std::move(member);
        return isRepeat;
    }

private:
    struct Member {
        std::set<std::string> others;
        std::set<std::string> series;
    };

    std::map<std::string, Member> members_;
};

bool holdsRegions(const SourceFile& file, PortType type) {
    return (type == PortType::Region || valueTypeOf(type) == ValueType::Regions) &&
           looksLike(ValueType::Regions, file.path);
}

/// Those of `options` that concern a file that is no image. Regions would not fit a box or a level, so they refuse it.
OpenOptions optionsBesideImages(const OpenOptions& options, bool isRegions) {
    return isRegions ? OpenOptions{.level = options.level, .x = options.x, .y = options.y, .z = options.z}
                     : OpenOptions{};
}

OpenOptions withoutMissingAxes(OpenOptions options, const std::vector<ImageSeries>& series) {
    if (series.size() == 1)
        options.series.reset();
    if (series.front().axes.slices == 1) {
        options.z = cv::Range::all();
        options.isVolume = false;
    }
    return options;
}

/// Null if it fails: the task of that file will give the reason.
std::unique_ptr<ImageReader> tryOpening(const SourceFile& file, const OpenOptions& options) {
    try {
        return openNamedImage(peekFile(file.path), OpenOptions::parse(file.options, options));
    } catch (const Error&) {
        return nullptr;
    }
}

SourcePart partOf(const SourceFile& file, const OpenOptions& options, std::optional<int> series = std::nullopt) {
    OpenOptions own = OpenOptions::parse(file.options);
    own.series = series ? series : own.series;
    const std::string text = own.text();
    return {file, FileName{file.path, OpenOptions::parse(text, options)}.text(), text.empty() ? "" : "#" + text};
}

} // namespace

std::vector<SourcePart> findSourceParts(const std::vector<SourceFile>& files, PortType type, const OpenOptions& options,
                                        InputRank rank, std::vector<std::string>& notes) {
    std::vector<SourcePart> parts;
    FileSets sets;
    std::size_t repeats = 0;
    for (const SourceFile& file : files) {
        const bool isRegions = holdsRegions(file, type);
        if (isRegions || valueTypeOf(type).value_or(ValueType::Image) != ValueType::Image) {
            parts.push_back(partOf(file, optionsBesideImages(options, isRegions)));
            continue;
        }
        std::error_code ignored;
        const bool isFolder = std::filesystem::is_directory(file.path, ignored);
        OpenOptions shared = options;
        shared.isStack = shared.isStack && (isFolder || rank == InputRank::First);
        const auto reader = tryOpening(file, shared);
        if (!reader) {
            parts.push_back(partOf(file, shared));
            continue;
        }
        if (rank == InputRank::Later)
            shared = withoutMissingAxes(shared, reader->series());
        const std::optional<int> chosen = OpenOptions::parse(file.options, shared).series;
        const std::vector<bool> isRepeat = sets.add(file, *reader);
        const int count = static_cast<int>(isRepeat.size());
        for (int series = 0; series < count; ++series) {
            if (std::min(chosen.value_or(series), count - 1) != series)
                continue;
            repeats += isRepeat[series] ? 1 : 0;
            if (isRepeat[series])
                continue;
            parts.push_back(partOf(file, shared, count > 1 && !chosen ? std::optional(series) : std::nullopt));
            if (!isFolder)
                parts.back().otherFiles.assign(reader->otherFiles().begin(), reader->otherFiles().end());
        }
    }
    if (repeats > 0)
        notes.emplace_back("Where one image is spread over several files, it is listed once, under the first of them.");
    return parts;
}

} // namespace gyxel

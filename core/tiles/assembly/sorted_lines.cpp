#include "core/tiles/assembly/sorted_lines.h"

#include "core/base/error.h"

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <span>

namespace gyxel {

SortedLines::SortedLines(std::filesystem::path scratch)
    : scratch_(std::move(scratch)), out_(scratch_, std::ios::binary) {}

SortedLines::~SortedLines() {
    std::error_code ignored;
    remove(scratch_, ignored);
}

void SortedLines::add(const std::vector<RowKey>& keys, const std::vector<std::string_view>& lines) {
    const std::scoped_lock lock(guard_);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        entries_.push_back({keys[i], static_cast<std::uint32_t>(lines[i].size()), size_});
        size_ += lines[i].size();
        out_ << lines[i];
    }
    if (!out_.flush())
        throw Error(scratch_.parent_path().string() + ": cannot write: " + std::generic_category().message(errno) +
                    "; check the folder, its permissions and the free space");
}

void SortedLines::forEach(const std::function<void(std::string_view)>& visit) {
    std::ranges::sort(entries_, {}, &Entry::key);
    // Lines that are near in the order are mostly near in the file too, so a group of them needs few seeks.
    constexpr std::size_t groupSize = 4096;
    std::ifstream in(scratch_, std::ios::binary);
    std::uint64_t position = 0;
    std::vector<std::string> lines(groupSize);
    for (std::size_t first = 0; first < entries_.size(); first += groupSize) {
        const auto group = std::span(entries_).subspan(first, std::min(groupSize, entries_.size() - first));
        std::vector<std::size_t> inFileOrder(group.size());
        std::iota(inFileOrder.begin(), inFileOrder.end(), 0);
        std::ranges::sort(inFileOrder, {}, [&](std::size_t index) { return group[index].offset; });
        for (const std::size_t index : inFileOrder) {
            const Entry& entry = group[index];
            if (entry.offset != position)
                in.seekg(static_cast<std::streamoff>(entry.offset));
            lines[index].resize(entry.size);
            if (!in.read(lines[index].data(), entry.size))
                throw Error(scratch_.string() + ": this file was changed during the run; continue with --resume");
            position = entry.offset + entry.size;
        }
        for (std::size_t index = 0; index < group.size(); ++index)
            visit(lines[index]);
    }
}

} // namespace gyxel

#include "core/batch/records/journal.h"

#include "core/base/error.h"
#include "core/base/sha256.h"
#include "core/base/text.h"

#include <array>
#include <cerrno>

namespace gyxel {
namespace {

// An entry is "LENGTH SHA256\nRECORD\n".
constexpr std::size_t checksumLength = 64;

/// Empty if the stream does not hold a whole entry.
std::string readEntry(std::istream& stream) {
    constexpr std::size_t blockSize = std::size_t{1} << 20;
    std::array<char, 2 * checksumLength> line{};
    stream.getline(line.data(), line.size());
    std::string entry = std::string(line.data()) + '\n';
    const std::size_t blank = entry.find(' ');
    const std::int64_t length = parseInteger(std::string_view(entry).substr(0, blank)).value_or(-1);
    if (length < 0 || entry.size() != blank + checksumLength + 2)
        return {};
    // Block by block, so that a damaged length asks for no more memory than the file has bytes.
    for (std::size_t left = static_cast<std::size_t>(length) + 1; stream && left > 0;) {
        const std::size_t more = std::min(blockSize, left);
        entry.resize(entry.size() + more);
        stream.read(entry.data() + entry.size() - more, static_cast<std::streamsize>(more));
        left -= more;
    }
    return stream ? entry : std::string();
}

std::optional<TaskRecord> recordIn(std::string_view entry, Journals::Checksums checksums) {
    if (entry.empty())
        return std::nullopt;
    const std::size_t headerEnd = entry.find('\n');
    const std::string_view bytes = entry.substr(headerEnd + 1, entry.size() - headerEnd - 2);
    if (checksums == Journals::Checksums::Verify && !entry.substr(0, headerEnd).ends_with(sha256(bytes)))
        return std::nullopt;
    return decodeRecord(bytes);
}

} // namespace

JournalWriter::JournalWriter(std::filesystem::path file) : file_(std::move(file)), stream_(file_, std::ios::binary) {
    append({});
}

std::string JournalWriter::entryOf(const TaskRecord& record) {
    const std::string bytes = encodeRecord(record);
    return std::to_string(bytes.size()) + " " + sha256(bytes) + "\n" + bytes + "\n";
}

std::uint64_t JournalWriter::append(std::string_view entry) {
    if (!(stream_ << entry << std::flush))
        throw Error(file_.parent_path().parent_path().string() + ": cannot write: " +
                    std::generic_category().message(errno) + "; check the permissions and the free space, then resume");
    size_ += entry.size();
    return size_ - entry.size();
}

int Journals::add(std::filesystem::path file, Checksums checksums) {
    RecordPosition position{static_cast<int>(files_.size())};
    std::ifstream stream(file, std::ios::binary);
    files_.push_back(std::move(file));
    for (std::string entry; const auto record = recordIn(entry = readEntry(stream), checksums);) {
        byIdentityHash_.emplace(std::hash<std::string>()(record->identity), position);
        position.offset += entry.size();
    }
    return position.journal;
}

std::vector<RecordPosition> Journals::positionsOf(const std::string& identity) const {
    std::vector<RecordPosition> positions;
    auto [entry, end] = byIdentityHash_.equal_range(std::hash<std::string>()(identity));
    for (; entry != end; ++entry)
        positions.push_back(entry->second);
    return positions;
}

std::optional<TaskRecord> Journals::read(RecordPosition position) const {
    return recordIn(entryAt(position), Checksums::Trust);
}

std::string Journals::entryAt(RecordPosition position) const {
    constexpr std::size_t maxOpen = 64;
    if (position.journal < 0)
        return {};
    const std::scoped_lock lock(guard_);
    if (open_.size() == maxOpen && !open_.contains(position.journal))
        open_.erase(std::prev(open_.end()));
    OpenFile& file = open_[position.journal];
    if (!file.stream.is_open())
        file.stream.open(files_.at(position.journal), std::ios::binary);
    if (file.offset != position.offset)
        file.stream.seekg(static_cast<std::streamoff>(position.offset));
    std::string entry = readEntry(file.stream);
    file.offset = position.offset + entry.size();
    if (entry.empty())
        open_.erase(position.journal);
    return entry;
}

} // namespace gyxel

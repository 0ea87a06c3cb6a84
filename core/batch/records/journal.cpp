#include "core/batch/records/journal.h"

#include "core/base/error.h"
#include "core/batch/records/sha256.h"

#include <cerrno>
#include <iomanip>

namespace gyxel {
namespace {

/// An entry is "LENGTH SHA256\nRECORD\n".
std::optional<TaskRecord> readEntry(std::istream& stream) {
    constexpr std::size_t blockSize = std::size_t{1} << 20;
    std::size_t length = 0;
    std::string checksum;
    if (!(stream >> length >> std::setw(65) >> checksum) || stream.get() != '\n')
        return std::nullopt;
    // Block by block, so that a damaged length asks for no more memory than the file has bytes.
    std::string bytes;
    while (stream && bytes.size() < length) {
        const std::size_t more = std::min(blockSize, length - bytes.size());
        bytes.resize(bytes.size() + more);
        stream.read(bytes.data() + bytes.size() - more, static_cast<std::streamsize>(more));
    }
    return stream.get() == '\n' && sha256(bytes) == checksum ? unpackRecord(bytes) : std::nullopt;
}

} // namespace

JournalWriter::JournalWriter(std::filesystem::path file) : file_(std::move(file)), stream_(file_, std::ios::binary) {
    append({});
}

std::string JournalWriter::entryOf(const TaskRecord& record) {
    const std::string bytes = packRecord(record);
    return std::to_string(bytes.size()) + " " + sha256(bytes) + "\n" + bytes + "\n";
}

std::uint64_t JournalWriter::append(std::string_view entry) {
    if (!(stream_ << entry << std::flush))
        throw Error(file_.parent_path().parent_path().string() + ": cannot write: " +
                    std::generic_category().message(errno) + "; check the permissions and the free space, then resume");
    size_ += entry.size();
    return size_ - entry.size();
}

int Journals::add(std::filesystem::path file) {
    const auto number = static_cast<int>(files_.size());
    std::ifstream stream(file, std::ios::binary);
    files_.push_back(std::move(file));
    for (std::uint64_t offset = 0; const auto record = readEntry(stream); offset = stream.tellg())
        byIdentityHash_.emplace(std::hash<std::string>()(record->identity), RecordPlace{number, offset});
    return number;
}

std::vector<RecordPlace> Journals::placesOf(const std::string& identity) const {
    std::vector<RecordPlace> places;
    auto [entry, end] = byIdentityHash_.equal_range(std::hash<std::string>()(identity));
    for (; entry != end; ++entry)
        places.push_back(entry->second);
    return places;
}

std::optional<TaskRecord> Journals::read(RecordPlace place) const {
    if (place.journal < 0)
        return std::nullopt;
    std::ifstream stream(files_.at(place.journal), std::ios::binary);
    return readEntry(stream.seekg(static_cast<std::streamoff>(place.offset)));
}

} // namespace gyxel

#pragma once

#include "core/batch/records/task_record.h"

#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>

namespace gyxel {

/// Appends records to a file. Each has a checksum, so that one cut short by a kill or a full disk counts as missing.
class JournalWriter {
public:
    explicit JournalWriter(std::filesystem::path file);

    /// A record as `append` takes it. It is a separate step, so that threads need not wait for each other's checksums.
    static std::string entryOf(const TaskRecord& record);
    /// Returns where the entry starts. Throws `Error`.
    std::uint64_t append(std::string_view entry);

private:
    std::filesystem::path file_;
    std::ofstream stream_;
    std::uint64_t size_ = 0;
};

/// Where a record is stored. Only this stays in memory, however large its tables are.
struct RecordPosition {
    /// Counted by `Journals`; negative for no record.
    int journal = -1;
    std::uint64_t offset = 0;
};

/// Journal files to look records up in. Its `const` members may be called from several threads.
class Journals {
public:
    /// Whether a file may have been cut short or damaged. One that was written atomically need not be checked.
    enum class Checksums { Verify, Trust };

    /// Adds a file, with the whole records that it holds now. Returns its number.
    int add(std::filesystem::path file, Checksums checksums = Checksums::Verify);

    std::vector<RecordPosition> positionsOf(const std::string& identity) const;
    /// Nothing if the file has gone or changed since.
    std::optional<TaskRecord> read(RecordPosition position) const;
    /// The same, as `JournalWriter::append` took it; empty for nothing.
    std::string entryAt(RecordPosition position) const;

private:
    /// Records are mostly read in order, and then need no seek.
    struct OpenFile {
        std::ifstream stream;
        std::uint64_t offset = 0;
    };

    std::vector<std::filesystem::path> files_;
    std::multimap<std::size_t, RecordPosition> byIdentityHash_;
    mutable std::mutex guard_;
    mutable std::map<int, OpenFile> open_;
};

} // namespace gyxel

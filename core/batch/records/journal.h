#pragma once

#include "core/batch/records/task_record.h"

#include <filesystem>
#include <fstream>
#include <map>

namespace gyxel {

/// Appends records to a file. Each has a checksum, so that one cut short by a kill or a full disk counts as missing.
class JournalWriter {
public:
    explicit JournalWriter(std::filesystem::path file);

    /// A record as `append` takes it. Apart from it, so that threads need not wait for each other's checksums.
    static std::string entryOf(const TaskRecord& record);
    /// Returns where the entry starts. Throws `Error`.
    std::uint64_t append(std::string_view entry);

private:
    std::filesystem::path file_;
    std::ofstream stream_;
    std::uint64_t size_ = 0;
};

/// Where a record lies. Only this stays in memory, however large its tables are.
struct RecordPlace {
    /// Counted by `Journals`; negative for no record.
    int journal = -1;
    std::uint64_t offset = 0;
};

/// Journal files to look records up in. Its `const` members may be called from several threads.
class Journals {
public:
    /// Adds a file, with the whole records that it holds now. Returns its number.
    int add(std::filesystem::path file);

    std::vector<RecordPlace> placesOf(const std::string& identity) const;
    /// Nothing if the file has gone or changed since.
    std::optional<TaskRecord> read(RecordPlace place) const;

private:
    std::vector<std::filesystem::path> files_;
    std::multimap<std::size_t, RecordPlace> byIdentityHash_;
};

} // namespace gyxel

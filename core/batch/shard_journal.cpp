#include "core/batch/shard_journal.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <boost/interprocess/sync/file_lock.hpp>

#include <algorithm>
#include <fstream>
#include <random>

namespace gyxel {
namespace {

std::string journalPrefix(Shard shard) {
    return std::to_string(shard.index) + "-of-" + std::to_string(shard.count) + ".";
}

void makeJournalFolder(const std::filesystem::path& results) {
    std::error_code error;
    create_directories(journalFolder(results), error);
    if (error)
        throw Error(results.string() + ": cannot make this folder: " + error.message() + "; choose another");
}

/// Makes `file`, and gives its lock once `take` has taken it.
std::shared_ptr<void> lockOfFile(const std::filesystem::path& file,
                                 const std::function<void(boost::interprocess::file_lock&)>& take) {
    std::ofstream(file, std::ios::app).close();
    try {
        auto lock = std::make_shared<boost::interprocess::file_lock>(file.string().c_str());
        take(*lock);
        return lock;
    } catch (const boost::interprocess::interprocess_exception&) {
        return nullptr; // Some cluster file systems have no locks, and a batch must still run there.
    }
}

} // namespace

std::filesystem::path finishedJournal(const std::filesystem::path& results, Shard shard) {
    return journalFolder(results) / (journalPrefix(shard) + "done");
}

std::filesystem::path newOpenJournal(const std::filesystem::path& results, Shard shard) {
    return journalFolder(results) / (journalPrefix(shard) + std::to_string(std::random_device()()) + ".open");
}

std::vector<std::filesystem::path> allJournals(const std::filesystem::path& results) {
    std::vector<std::filesystem::path> journals;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(journalFolder(results), ignored)) {
        if (entry.path().extension() == ".open" || entry.path().extension() == ".done")
            journals.push_back(entry.path());
    }
    return journals;
}

std::optional<int> lastShardCount(const std::filesystem::path& results) {
    const std::vector<std::filesystem::path> journals = allJournals(results);
    const auto latest = std::ranges::max_element(journals, {}, [](const std::filesystem::path& journal) {
        std::error_code ignored;
        return last_write_time(journal, ignored);
    });
    if (latest == journals.end())
        return std::nullopt;
    const std::string shard = splitText(latest->filename().string(), '.').front();
    const auto count = parseInteger(splitText(shard, '-').back());
    return count > 1 ? std::optional(static_cast<int>(*count)) : std::nullopt;
}

bool belongsTo(const std::filesystem::path& journal, Shard shard) {
    return shard.count == 1 || journal.filename().string().starts_with(journalPrefix(shard));
}

void reopenShard(const std::filesystem::path& results, Shard shard, bool resume) {
    makeJournalFolder(results);
    std::error_code ignored;
    rename(finishedJournal(results, shard), newOpenJournal(results, shard), ignored);
    if (!resume)
        dropSupersededJournals(results, shard);
}

void dropSupersededJournals(const std::filesystem::path& results, Shard shard) {
    for (const std::filesystem::path& journal : allJournals(results)) {
        std::error_code ignored;
        if (belongsTo(journal, shard) && journal != finishedJournal(results, shard))
            remove(journal, ignored);
    }
}

ShardLock::ShardLock(const std::filesystem::path& results, Shard shard) {
    makeJournalFolder(results);
    held_ = lockOfFile(journalFolder(results) / (journalPrefix(shard) + "lock"), [&](auto& lock) {
        if (!lock.try_lock())
            throw Error(results.string() + ": another run is writing here; wait for it, or choose another folder");
    });
}

std::shared_ptr<void> waitForLock(const std::filesystem::path& file) {
    std::error_code ignored;
    create_directories(file.parent_path(), ignored);
    return lockOfFile(file, [](auto& lock) { lock.lock(); });
}

} // namespace gyxel

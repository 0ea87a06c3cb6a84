#include "plugins/host/calls/plugin_converter.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/batch/records/input_state.h"
#include "plugins/host/calls/program_call.h"
#include "plugins/host/manifest/placeholders.h"
#include "plugins/host/process/printable.h"
#include "plugins/host/process/temporary_folder.h"

#include <atomic>
#include <list>
#include <span>

namespace gyxel {
namespace {

/// The result stays readable after its folder is removed, and takes space until its last copy goes.
InputFile runConverter(const Plugin& plugin, const std::filesystem::path& input) {
    const TemporaryFolder folder(systemTemporaryFolder());
    const std::filesystem::path output = folder.path() / "converted.ome.tif";
    const Placeholders values{
        {"plugin.folder", plugin.folder.string()}, {"input", input.string()}, {"output", output.string()}};
    Command command{{programOf(plugin.manifest, plugin.folder)}, folder.path()};
    for (const std::string& argument : std::span(plugin.manifest.command).subspan(1))
        command.arguments.push_back(*fillPlaceholders(argument, values));

    ChildProcess process(command);
    Progress uncancelled;
    Watchdog watchdog(process, uncancelled, timeLimitOf(plugin.manifest));
    const ExitStatus status = watchdog.waitForExit();
    const std::string lastLine = printableLine(splitText(trim(watchdog.log()), '\n').back());
    if (std::error_code ignored; !status.succeeded() || !is_regular_file(output, ignored))
        throw Error("its program " + (status.succeeded() ? "wrote nothing to {output}" : status.text()) +
                    (lastLine.empty() ? "" : " (" + lastLine + ")") +
                    "; check the file, and the command in plugin.json");
    return mapFile(output);
}

class Conversions {
public:
    explicit Conversions(Plugin plugin) : plugin_(std::move(plugin)) {}

    InputFile of(const std::filesystem::path& path) {
        // A full path cannot be taken for an option.
        const std::filesystem::path input = absolute(path);
        const std::shared_ptr<Entry> entry = entryFor(input.string() + '\0' + stampOfInput({input}));
        const std::scoped_lock lock(entry->guard);
        try {
            if (!entry->file)
                entry->file = runConverter(plugin_, input);
        } catch (const Error& error) {
            throw Error("plugin " + plugin_.manifest.declaration.id + ": " + error.what());
        }
        entry->bytes = entry->file->bytes.size();
        return *entry->file;
    }

private:
    struct Entry {
        std::string key;
        std::mutex guard;
        std::optional<InputFile> file;
        std::atomic<std::uint64_t> bytes = 0;
    };

    std::shared_ptr<Entry> entryFor(const std::string& key) {
        const std::scoped_lock lock(guard_);
        std::uint64_t bytes = 0;
        for (const std::shared_ptr<Entry>& entry : entries_) {
            if (entry->key == key)
                return entry;
            bytes += entry->bytes;
        }
        constexpr std::size_t maxEntries = 256;
        for (; !entries_.empty() && (bytes > memoryBudget() || entries_.size() >= maxEntries); entries_.pop_front())
            bytes -= std::min<std::uint64_t>(bytes, entries_.front()->bytes);
        entries_.push_back(std::make_shared<Entry>());
        entries_.back()->key = key;
        return entries_.back();
    }

    Plugin plugin_;
    std::mutex guard_;
    /// The oldest comes first.
    std::list<std::shared_ptr<Entry>> entries_;
};

} // namespace

Converter pluginConverter(const Plugin& plugin) {
    return {plugin.manifest.declaration.id,
            plugin.manifest.extensions,
            {plugin.folder / manifestFile, programOf(plugin.manifest, plugin.folder)},
            std::bind_front(&Conversions::of, std::make_shared<Conversions>(plugin))};
}

} // namespace gyxel

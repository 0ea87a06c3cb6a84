#include "core/batch/plan/items.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/batch/plan/series.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

namespace gyxel {
namespace {

/// In the order in which they are tried: with the series, and then without it.
using PairingKeys = std::array<std::string, 6>;

PairingKeys pairingKeys(const SourcePart& part) {
    const SourceFile& file = part.file;
    const std::string stem = withoutExtension(file.name);
    return {file.name + part.suffix, stem + part.suffix, file.pairingKey + part.suffix, file.name, stem,
            file.pairingKey};
}

void giveInput(BatchItem& item, std::size_t input, const SourcePart& part) {
    item.inputs[input] = part.input;
    item.otherFiles.insert(item.otherFiles.end(), part.otherFiles.begin(), part.otherFiles.end());
}

bool isMissing(const SourceFile& file) {
    std::error_code ignored;
    return std::filesystem::status(file.path, ignored).type() == std::filesystem::file_type::not_found;
}

void pairInput(const std::vector<SourcePart>& leaders, const std::vector<SourcePart>& partners, const Port& port,
               std::size_t input, std::vector<BatchItem>& items, std::vector<std::string>& notes) {
    std::array<std::map<std::string, std::vector<std::size_t>>, std::tuple_size_v<PairingKeys>> byKey;
    for (std::size_t i = 0; i < partners.size(); ++i) {
        const auto keys = pairingKeys(partners[i]);
        for (std::size_t rule = 0; rule < keys.size(); ++rule)
            byKey[rule][keys[rule]].push_back(i);
    }
    std::vector<bool> paired(partners.size());
    for (std::size_t i = 0; i < leaders.size(); ++i) {
        const auto keys = pairingKeys(leaders[i]);
        std::vector<std::size_t> found;
        for (std::size_t rule = 0; rule < keys.size() && found.empty(); ++rule)
            found = byKey[rule][keys[rule]];
        for (const std::size_t partner : found)
            paired[partner] = true;
        if (found.size() == 1)
            giveInput(items[i], input, partners[found[0]]);
        else if (found.empty())
            items[i].error = leaders[i].input + ": no file for the input '" + port.name +
                             "' has this name; add one, or pair by patterns such as '*_a.tif' '*_b.tif'";
        else
            items[i].error = leaders[i].input + ": both " + partners[found[0]].input + " and " +
                             partners[found[1]].input + " pair with it; pick one by a pattern";
    }
    for (std::size_t i = 0; i < partners.size(); ++i) {
        if (!paired[i])
            notes.push_back(partners[i].input + ": left out, since no file pairs with it.");
    }
}

/// For an input that names one file. If that has several series, each serves the series of the same number.
void shareInput(const std::vector<SourcePart>& leaders, const std::vector<SourcePart>& partners, std::size_t input,
                std::vector<BatchItem>& items) {
    for (std::size_t i = 0; i < items.size(); ++i) {
        const auto partner = partners.size() == 1 ? partners.begin()
                                                  : std::ranges::find(partners, leaders[i].suffix, &SourcePart::suffix);
        if (partner != partners.end())
            giveInput(items[i], input, *partner);
        else
            items[i].error = leaders[i].input + ": none of the " + std::to_string(partners.size()) + " series of " +
                             partners.front().file.path + " pairs with it; name one, as in " + partners.front().input;
    }
}

/// Stems that collide keep their extension. Letter case is ignored, as some file systems ignore it.
void separateStems(std::vector<BatchItem>& items) {
    for (bool changed = true; changed;) {
        changed = false;
        std::vector<std::pair<std::string, BatchItem*>> stems(items.size());
        std::ranges::transform(items, stems.begin(), [](BatchItem& it) { return std::pair(lowerCase(it.stem), &it); });
        std::ranges::sort(stems);
        for (std::size_t i = 1; i < stems.size(); ++i) {
            if (stems[i].first != stems[i - 1].first)
                continue;
            for (BatchItem* item : {stems[i - 1].second, stems[i].second}) {
                changed = changed || item->stem != item->name;
                item->stem = item->name;
            }
        }
    }
}

} // namespace

std::vector<BatchItem> findItems(const std::vector<Port>& ports, const std::vector<std::vector<std::string>>& sources,
                                 const FolderFilter& leaveOut, std::vector<std::string>& notes,
                                 const OpenOptions& options) {
    /// The first input of the widest scope gives the items.
    enum class Scope { None, OnePart, OneFile, ManyFiles };
    std::vector<Scope> scopes(ports.size(), Scope::None);
    std::vector<std::vector<SourcePart>> parts(ports.size());
    InputRank rank = InputRank::First;
    for (std::size_t input = 0; input < ports.size(); ++input) {
        const std::vector<std::string>& given = sources[input];
        if (given.empty())
            continue;
        const std::vector<SourceFile> files = findSourceFiles(given, ports[input].type, leaveOut, options);
        if (files.empty())
            throw Error(join(given, ", ") + ": no file here suits the input '" + ports[input].name +
                        "'; check the folder and its permissions, or name the files");
        // A mistyped name must not replace the tables of an earlier run by empty ones.
        if (std::ranges::all_of(files, isMissing))
            throw Error(files.front().path + ": there is no such file or folder; check the path");
        parts[input] = findSourceParts(files, ports[input].type, options, std::exchange(rank, InputRank::Later), notes);
        const bool namesOneFile =
            given.size() == 1 && files.size() == 1 && splitOptions(given.front()).path.string() == files.front().path;
        scopes[input] = !namesOneFile ? Scope::ManyFiles : parts[input].size() > 1 ? Scope::OneFile : Scope::OnePart;
    }
    const auto leader = static_cast<std::size_t>(std::ranges::max_element(scopes) - scopes.begin());

    const std::vector<SourcePart>& leaders = parts[leader];
    std::vector<BatchItem> items(leaders.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
        std::string suffix = leaders[i].suffix;
        std::ranges::replace(suffix, ':', '-'); // Some file systems allow no colon.
        items[i] = {leaders[i].file.name + leaders[i].suffix, withoutExtension(leaders[i].file.name) + suffix,
                    std::vector<std::string>(ports.size())};
        giveInput(items[i], leader, leaders[i]);
    }
    for (std::size_t input = 0; input < ports.size(); ++input) {
        if (input == leader || scopes[input] == Scope::None)
            continue;
        if (scopes[input] == Scope::ManyFiles)
            pairInput(leaders, parts[input], ports[input], input, items, notes);
        else
            shareInput(leaders, parts[input], input, items);
    }
    separateStems(items);
    return items;
}

} // namespace gyxel

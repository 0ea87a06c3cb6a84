#include "core/batch/plan/items.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>
#include <array>
#include <map>

namespace gyxel {
namespace {

std::array<std::string, 3> pairingKeys(const SourceFile& file) {
    return {file.name, withoutExtension(file.name), file.pairingKey};
}

bool isMissing(const SourceFile& file) {
    std::error_code ignored;
    return std::filesystem::status(file.path, ignored).type() == std::filesystem::file_type::not_found;
}

void pairInput(const std::vector<SourceFile>& leaders, const std::vector<SourceFile>& partners, const Port& port,
               std::size_t input, std::vector<BatchItem>& items, std::vector<std::string>& notes) {
    std::array<std::map<std::string, std::vector<std::size_t>>, 3> byKey;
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
            items[i].inputs[input] = partners[found[0]].path;
        else if (found.empty())
            items[i].error = leaders[i].path + ": no file for the input '" + port.name +
                             "' has this name; add one, or pair by patterns such as '*_a.tif' '*_b.tif'";
        else
            items[i].error = leaders[i].path + ": both " + partners[found[0]].path + " and " + partners[found[1]].path +
                             " pair with it; pick one by a pattern";
    }
    for (std::size_t i = 0; i < partners.size(); ++i) {
        if (!paired[i])
            notes.push_back(partners[i].path + ": left out, since no file pairs with it.");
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
                                 const FolderFilter& leaveOut, std::vector<std::string>& notes) {
    const auto servesAll = [](const auto& given) {
        return given.empty() || (given.size() == 1 && namesOneFile(given[0]));
    };
    const auto filesOf = [&](std::size_t input) {
        std::vector<SourceFile> files = findSourceFiles(sources[input], ports[input].type, leaveOut);
        if (files.empty())
            throw Error(join(sources[input], ", ") + ": no file here suits the input '" + ports[input].name +
                        "'; check the folder and its permissions, or name the files");
        // A mistyped name must not replace the tables of an earlier run by empty ones.
        if (std::ranges::all_of(files, isMissing))
            throw Error(files.front().path + ": there is no such file or folder; check the path");
        return files;
    };
    auto leading = std::ranges::find_if_not(sources, servesAll);
    if (leading == sources.end())
        leading = std::ranges::find_if(sources, [](const auto& given) { return !given.empty(); });
    const auto leader = static_cast<std::size_t>(leading - sources.begin());

    const std::vector<SourceFile> leaders = filesOf(leader);
    std::vector<BatchItem> items(leaders.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
        items[i] = {leaders[i].name, withoutExtension(leaders[i].name), std::vector<std::string>(ports.size())};
        items[i].inputs[leader] = leaders[i].path;
    }
    for (std::size_t input = 0; input < ports.size(); ++input) {
        if (input == leader || sources[input].empty())
            continue;
        const std::vector<SourceFile> partners = filesOf(input);
        if (!servesAll(sources[input])) {
            pairInput(leaders, partners, ports[input], input, items, notes);
            continue;
        }
        for (BatchItem& item : items)
            item.inputs[input] = partners.front().path;
    }
    separateStems(items);
    return items;
}

} // namespace gyxel

#include "app/cli/settings.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/files/reader/open_options.h"

#include <filesystem>

namespace gyxel::cli {

FilesAndSettings sortWords(const std::vector<std::string>& words, const Operator& op) {
    FilesAndSettings sorted;
    for (const std::string& word : words) {
        const std::string name = word.substr(0, word.find('='));
        std::error_code ignored;
        if (name == word || !isIdentifier(name) ||
            (!op.findParameter(name) && exists(splitOptions(word).path, ignored)))
            sorted.files.push_back(word);
        else if (!sorted.settings.emplace(name, op.parameter(name).check(word.substr(name.size() + 1))).second)
            throw UsageError("parameter '" + name + "' is given twice; remove one");
    }
    return sorted;
}

} // namespace gyxel::cli

#include "core/batch/slurm/sbatch_options.h"

#include "core/base/text.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Takes the first word off `text`, and removes its quotes. A quote that is never closed is an ordinary character.
std::string takeShellWord(std::string_view& text) {
    std::string word;
    char quote = 0;
    while (!text.empty() && (quote != 0 || !trim(text.substr(0, 1)).empty())) {
        const char c = text.front();
        text.remove_prefix(1);
        const bool escapes =
            c == '\\' && !text.empty() && (quote == 0 || (quote == '"' && text.find_first_of("\"\\$`") == 0));
        if (escapes) {
            word += text.front();
            text.remove_prefix(1);
        } else if (quote != 0 && c == quote) {
            quote = 0;
        } else if (quote == 0 && (c == '"' || c == '\'') && text.find(c) != std::string_view::npos) {
            quote = c;
        } else {
            word += c;
        }
    }
    return word;
}

std::vector<std::string> splitOptions(std::string_view text) {
    std::vector<std::string> words;
    for (bool inValue = false; !(text = trim(text)).empty();) {
        const std::string word = takeShellWord(text);
        if (inValue && !word.starts_with('-'))
            words.back() += " " + word;
        else
            words.push_back(word);
        inValue = !word.starts_with('-') || word.find('=') != std::string::npos;
    }
    return words;
}

} // namespace

SbatchOptions parseSbatchOptions(const std::vector<std::string>& texts) {
    std::vector<std::string> words;
    for (const std::string& text : texts)
        std::ranges::move(splitOptions(text), std::back_inserter(words));
    SbatchOptions options;
    for (auto word = words.begin(); word != words.end(); ++word) {
        // sbatch also takes a long option that is cut short, such as --arr.
        const std::string name = word->substr(0, word->starts_with("--") ? word->find('=') : 2);
        if (name == "-a" || (name.size() > 3 && std::string_view("--array").starts_with(name))) {
            std::string value = word->substr(std::min(name.size() + (name == "-a" ? 0 : 1), word->size()));
            if (*word == name && word + 1 != words.end())
                value = *++word;
            options.arrayIndexes = value.substr(0, value.find('%'));
            options.arrayLimit = value.substr(options.arrayIndexes.size());
        } else if (*word != "-Q" && *word != "--quiet") { // These would hide the job's id, which the merge needs.
            options.words.push_back(*word);
        }
    }
    return options;
}

} // namespace gyxel

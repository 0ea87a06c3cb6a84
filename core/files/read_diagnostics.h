#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace gyxel {

/// What a reader tells the user. A note tells of a choice; a warning says that the value is probably not what the user
/// meant, and names the remedy. Each sentence is kept once, and only the first thousand of each kind.
struct ReadDiagnostics {
    std::vector<std::string> notes;
    std::vector<std::string> warnings;

    void note(std::string sentence) { addOnce(notes, std::move(sentence)); }
    void warn(std::string sentence) { addOnce(warnings, std::move(sentence)); }
    void add(const ReadDiagnostics& other) {
        for (const std::string& sentence : other.notes)
            note(sentence);
        for (const std::string& sentence : other.warnings)
            warn(sentence);
    }

private:
    static void addOnce(std::vector<std::string>& sentences, std::string sentence) {
        if (sentences.size() < 1000 && std::ranges::find(sentences, sentence) == sentences.end())
            sentences.push_back(std::move(sentence));
    }
};

} // namespace gyxel

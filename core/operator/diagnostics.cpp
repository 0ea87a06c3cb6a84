#include "core/operator/diagnostics.h"

#include "core/base/text.h"

#include <algorithm>

namespace gyxel {

bool Warning::concerns(int page) const {
    return pages.empty() || std::ranges::binary_search(pages, page);
}

std::string Warning::sentence() const {
    if (pages.empty())
        return text;
    constexpr std::size_t mostRuns = 12;
    std::vector<std::string> runs;
    std::size_t begin = 0;
    for (std::size_t end = 1; begin < pages.size() && runs.size() < mostRuns; begin = end++) {
        while (end < pages.size() && pages[end] == pages[end - 1] + 1)
            ++end;
        runs.push_back(std::to_string(pages[begin] + 1));
        if (end - begin > 1)
            runs.back() += (end - begin > 2 ? " to " : ", ") + std::to_string(pages[end - 1] + 1);
    }
    const std::string rest = begin < pages.size() ? " and " + std::to_string(pages.size() - begin) + " more" : "";
    return (pages.size() == 1 ? "Page " : "Pages ") + join(runs, ", ") + rest + ": " + text;
}

std::string toText(const Reading& reading) {
    const auto differ = [](const auto& a, const auto& b) { return a.second != b.second; };
    if (std::ranges::adjacent_find(reading, differ) == reading.end())
        return reading.empty() ? "" : toText(reading.begin()->second);
    std::vector<std::string> parts;
    for (const auto& [page, found] : reading)
        parts.push_back(std::to_string(page + 1) + ": " + toText(found));
    return join(parts, "; ");
}

void Diagnostics::note(std::string sentence) {
    if (std::ranges::find(notes, sentence) == notes.end())
        notes.push_back(std::move(sentence));
}

void Diagnostics::warn(const Warning& warning) {
    const auto same = std::ranges::find(warnings, warning.text, &Warning::text);
    if (same == warnings.end()) {
        warnings.push_back(warning);
    } else if (warning.pages.empty()) {
        same->pages.clear();
    } else {
        for (const int page : warning.pages) {
            if (!same->concerns(page))
                same->pages.insert(std::ranges::upper_bound(same->pages, page), page);
        }
    }
}

void Diagnostics::add(const Diagnostics& other, int page) {
    for (const std::string& sentence : other.notes)
        note(sentence);
    for (const Warning& warning : other.warnings)
        warn(page == everyPage ? warning : Warning{warning.text, {page}});
    for (const auto& [parameter, reading] : other.readings) {
        if (page == everyPage)
            readings.emplace(parameter, reading);
        else
            readings[parameter].emplace(page, reading.begin()->second);
    }
}

std::vector<std::string> Diagnostics::warningSentences() const {
    std::vector<std::string> sentences(warnings.size());
    std::ranges::transform(warnings, sentences.begin(), &Warning::sentence);
    return sentences;
}

Arguments Diagnostics::readingsOn(int page) const {
    Arguments found;
    for (const auto& [parameter, reading] : readings) {
        if (const auto own = reading.find(reading.contains(page) ? page : everyPage); own != reading.end())
            found.emplace(parameter, own->second);
    }
    return found;
}

} // namespace gyxel

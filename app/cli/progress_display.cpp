#include "app/cli/progress_display.h"

#include "app/cli/console.h"

#include <cstdio>
#include <cstdlib>
#include <iostream>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

namespace gyxel::cli {
namespace {

bool outputIsTerminal() {
    const char* kind = std::getenv("TERM");
    return isatty(fileno(stdout)) != 0 && (!kind || std::string_view(kind) != "dumb");
}

std::string countOf(const BatchTally& tally) {
    return std::to_string(tally.finished()) + "/" + std::to_string(tally.total);
}

} // namespace

ProgressDisplay::ProgressDisplay() : onTerminal_(outputIsTerminal()) {}

void ProgressDisplay::show(const TaskReport& news) {
    constexpr std::chrono::milliseconds redrawPeriod(100);
    if (news.outcome == TaskOutcome::Failed) {
        eraseBar();
        tell("gyxel-cli: " + news.failure);
    }
    for (const std::string& warning : news.warnings) {
        eraseBar();
        tell("warning: " + warning);
    }
    if (!onTerminal_) {
        constexpr std::array words{"done", "up to date", "failed"};
        std::cout << countOf(news.tally) << ' ' << words.at(static_cast<std::size_t>(news.outcome)) << ": "
                  << printable(news.name) << '\n'
                  << std::flush;
    } else if (!barShown_ || std::chrono::steady_clock::now() - drawnAt_ > redrawPeriod) {
        drawBar(news.tally);
    }
}

void ProgressDisplay::drawBar(const BatchTally& tally) {
    constexpr std::size_t width = 24;
    const std::size_t filled = width * tally.finished() / tally.total;
    std::cout << "\r[" << std::string(filled, '#') << std::string(width - filled, '.') << "] " << countOf(tally);
    if (tally.failed > 0)
        std::cout << ", " << tally.failed << " failed";
    if (tally.secondsLeft)
        std::cout << ", " << formatDuration(*tally.secondsLeft) << " left";
    std::cout << "\x1B[K" << std::flush;
    barShown_ = true;
    drawnAt_ = std::chrono::steady_clock::now();
}

void ProgressDisplay::eraseBar() {
    if (std::exchange(barShown_, false))
        std::cout << "\r\x1B[K" << std::flush;
}

} // namespace gyxel::cli

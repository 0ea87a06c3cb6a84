#include "operators/morphology/patterns/pattern.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/values/pixels.h"

#include <algorithm>

namespace gyxel::morphology {

cv::Mat parseCells(std::string_view rows, bool mayBeAny) {
    const std::string_view symbols = mayBeAny ? "#.?" : "#.";
    const std::string advice = mayBeAny ? "; write rows of # (object), . (background) and ? (either), as in .../?#?/###"
                                        : "; write rows of # (set) and . (clear), as in .#./###/.#.";
    std::vector<std::string> lines = splitText(rows, '/');
    for (std::string& line : lines) {
        std::erase_if(line, [](char cell) { return cell == ' ' || cell == '\t' || cell == '\r' || cell == '\n'; });
        if (line.find_first_not_of(symbols) != std::string::npos)
            throw UsageError("the grid holds an unknown symbol" + advice);
        if (line.empty() || line.size() != lines.front().size())
            throw UsageError((line.empty() ? "the grid has an empty row" : "the grid's rows differ in length") +
                             advice);
    }
    if (lines.empty())
        throw UsageError("the grid is empty" + advice);
    cv::Mat cells = newPixels({static_cast<int>(lines.front().size()), static_cast<int>(lines.size())}, CV_8U);
    for (int y = 0; y < cells.rows; ++y) {
        std::ranges::transform(lines[y], cells.ptr(y), [](char cell) -> std::uint8_t {
            return cell == '#' ? 255 : cell == '?' ? anyCell : 0;
        });
    }
    return cells;
}

Pattern Pattern::fromPicture(const cv::Mat& picture) {
    if (std::max(picture.cols, picture.rows) > maxSide)
        throw Error("the pattern is more than " + std::to_string(maxSide) +
                    " cells wide or tall; use a smaller one, or combine two erosions with the 'and' operator");
    Pattern pattern;
    for (int y = 0; y < picture.rows; ++y) {
        for (int x = 0; x < picture.cols; ++x) {
            const double cell = sampleAt(picture, {x, y});
            if (cell != anyCell)
                (cell == 0 ? pattern.misses : pattern.hits).emplace_back(x - picture.cols / 2, y - picture.rows / 2);
        }
    }
    if (pattern.hits.empty() && pattern.misses.empty())
        throw Error("the pattern is empty; make at least one cell object or background");
    return pattern;
}

int Pattern::reach() const {
    int most = 0;
    for (const auto* cells : {&hits, &misses}) {
        for (const cv::Point cell : *cells)
            most = std::max({most, std::abs(cell.x), std::abs(cell.y)});
    }
    return most;
}

std::vector<Pattern> Pattern::rotations(int count) const {
    if (count == 8 && reach() > 1)
        throw UsageError("a pattern larger than 3×3 cannot be rotated by 45°; set rotations=4 or rotations=1");
    const auto turned = [count](cv::Point cell) {
        return count == 8 ? cv::Point(std::clamp(cell.x - cell.y, -1, 1), std::clamp(cell.x + cell.y, -1, 1))
                          : cv::Point(-cell.y, cell.x);
    };
    std::vector<Pattern> all(count, *this);
    for (int i = 1; i < count; ++i) {
        std::ranges::transform(all[i - 1].hits, all[i].hits.begin(), turned);
        std::ranges::transform(all[i - 1].misses, all[i].misses.begin(), turned);
    }
    return all;
}

} // namespace gyxel::morphology

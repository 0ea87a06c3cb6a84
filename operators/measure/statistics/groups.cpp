#include "operators/measure/statistics/groups.h"

#include <cmath>
#include <map>

namespace gyxel::measure {

std::vector<std::vector<std::size_t>> groupRows(const std::vector<const Column*>& keys, std::size_t rowCount) {
    // For each key: whether the cell is empty, and its number or the first row that has its text.
    using Rank = std::vector<std::pair<bool, double>>;
    std::map<Rank, std::vector<std::size_t>> byRank;
    if (keys.empty())
        byRank.try_emplace({});
    std::vector<std::map<std::string, double>> firstRows(keys.size());
    for (std::size_t row = 0; row < rowCount; ++row) {
        Rank rank;
        for (std::size_t i = 0; i < keys.size(); ++i) {
            const double place =
                keys[i]->isNumeric()
                    ? keys[i]->number(row)
                    : firstRows[i].try_emplace(keys[i]->text(row), static_cast<double>(row)).first->second;
            rank.emplace_back(std::isnan(place), std::isnan(place) ? 0 : place);
        }
        byRank[rank].push_back(row);
    }
    std::vector<std::vector<std::size_t>> groups;
    groups.reserve(byRank.size());
    for (auto& [rank, rows] : byRank)
        groups.push_back(std::move(rows));
    return groups;
}

} // namespace gyxel::measure

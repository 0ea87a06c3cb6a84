#include "core/summary/column_numbers.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace gyxel {

std::vector<double> finiteNumbersOf(const Column& column) {
    std::vector<double> numbers;
    for (std::size_t row = 0; row < column.size(); ++row) {
        if (const double number = column.number(row); std::isfinite(number))
            numbers.push_back(number);
    }
    return numbers;
}

double quantileOfNumbers(std::vector<double> numbers, double share) {
    if (numbers.empty())
        return NAN;
    const double place = share * static_cast<double>(numbers.size() - 1);
    const auto below = numbers.begin() + static_cast<std::ptrdiff_t>(place);
    std::ranges::nth_element(numbers, below);
    const double above = below + 1 == numbers.end() ? *below : *std::min_element(below + 1, numbers.end());
    return std::lerp(*below, above, place - std::floor(place));
}

double medianOfNumbers(std::vector<double> numbers) {
    return quantileOfNumbers(std::move(numbers), 0.5);
}

bool namesPage(const Column& column) {
    return std::ranges::count(std::array{"page", "channel", "slice", "frame"}, column.name) > 0;
}

} // namespace gyxel

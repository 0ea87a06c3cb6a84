#include "app/workbench/editor/comparison/trials.h"

#include "app/workbench/controls/control.h"
#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/display/pages.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/usual_metrics.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/operator/invoke.h"

#include <opencv2/core.hpp>

#include <unordered_set>

namespace gyxel {
namespace {

class TrialTexts {
    Q_DECLARE_TR_FUNCTIONS(Trials)
};

/// Seven numbers in rising order, some of which may be equal or not valid.
std::vector<double> numbersAround(const Parameter& parameter, double current, double spread) {
    const auto [low, high] = parameter.sliderRange.value_or(std::pair(0.0, 30.0));
    std::vector<double> numbers;
    for (int step = -3; step <= 3; ++step) {
        if (isLevel(parameter)) {
            const double pace = current == 0 ? spread / 12 : std::min(spread / 12, std::abs(current) / 4);
            numbers.push_back(current + step * parseReal(formatNumber(pace, 1)).value_or(1));
        } else if (current <= 0 || high - low <= 1 || low < 0) {
            const double pace = parseReal(formatNumber((high - low) / 6.5, 2)).value_or(1);
            numbers.push_back(current == low ? low + (step + 3) * pace / 4 : current + step * pace);
        } else {
            constexpr std::array factors{0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0};
            const double scaled = current * factors.at(step + 3);
            // Small whole numbers would otherwise repeat.
            const bool counts = parameter.type == ParameterType::Integer && std::abs(scaled - current) < std::abs(step);
            numbers.push_back(counts ? current + step : scaled);
        }
    }
    return numbers;
}

QString captionOfPage(const Image& page) {
    const cv::Mat& pixels = page.pixels();
    if (page.kind() == Kind::Mask)
        return TrialTexts::tr("%1 %").arg(toQt(formatNumber(100.0 * cv::countNonZero(pixels) / page.size().area(), 3)));
    if (page.kind() != Kind::Labels)
        return {};
    std::unordered_set<int> labels{0};
    for (int y = 0; y < pixels.rows; ++y) {
        const int* row = pixels.ptr<int>(y);
        for (int x = 0; x < pixels.cols; ++x) {
            if (x == 0 || row[x] != row[x - 1])
                labels.insert(row[x]);
        }
    }
    return labels.size() == 2 ? TrialTexts::tr("1 object") : TrialTexts::tr("%1 objects").arg(labels.size() - 1);
}

} // namespace

bool isComparable(const Parameter& parameter, const Arguments& arguments) {
    return parameter.type != ParameterType::Text && parameter.type != ParameterType::Grid &&
           (parameter.applies(arguments) || (parameter.impliesCondition && parameter.name == "level"));
}

std::vector<Argument> valuesToCompare(const Parameter& parameter, const Argument& current, double spread) {
    std::vector<Argument> values;
    const auto add = [&](const Argument& value) {
        if (std::ranges::count(values, value) == 0)
            values.push_back(value);
    };
    if (parameter.type == ParameterType::Boolean)
        return {false, true};
    if (parameter.type == ParameterType::Integer || parameter.type == ParameterType::Real) {
        const double middle =
            parseReal(toText(current)).value_or(parameter.sliderRange.value_or(std::pair(0, 0)).first);
        for (const double number : numbersAround(parameter, middle, spread)) {
            const double rounded = parameter.type == ParameterType::Integer ? std::round(number)
                                   : number == middle                       ? middle
                                                      : parseReal(formatNumber(number, 6)).value_or(0);
            const auto [low, high] = parameter.sliderRange.value_or(std::pair(-HUGE_VAL, HUGE_VAL));
            const bool isUsual =
                isLevel(parameter) || rounded == middle || (rounded >= low && (high > 1 || rounded <= high));
            if (isUsual && rounded >= parameter.minimum.value_or(rounded) &&
                rounded <= parameter.maximum.value_or(rounded))
                add(parameter.check(rounded));
        }
        return values;
    }
    if (parameter.type == ParameterType::Metric) {
        for (const UsualMetric& metric : usualMetrics)
            add(std::string(metric.text));
    }
    // The manual method is compared by its level.
    for (const std::string& choice : parameter.choices) {
        if (choice != "manual")
            add(choice);
    }
    add(current);
    return values;
}

Arguments withValue(Arguments arguments, const Parameter& parameter, const Argument& value) {
    arguments[parameter.name] = value;
    if (parameter.impliesCondition && !parameter.applies(arguments))
        arguments[parameter.condition->parameter] = parameter.condition->values.at(0);
    return arguments;
}

Trial runTrial(const Operator& op, const std::vector<ValuePtr>& inputs, const Arguments& arguments, std::size_t port,
               Position position, Progress& progress) {
    try {
        const Outcome outcome = gyxel::invoke(op, inputs, arguments, progress);
        const QString warnings = warningText(outcome.diagnostics.warningSentences());
        const ValuePtr& value = outcome.values.at(port);
        const auto* image = as<Image>(value);
        if (!image)
            return {nullptr, value, captionOf(*value), warnings};
        const Image page = image->page(image->axes().pageAt(nearestPosition(image->axes(), position)));
        return {std::make_shared<const Picture>(page, 0), nullptr, captionOfPage(page), warnings};
    } catch (const std::exception& failure) {
        progress.check();
        return {nullptr, nullptr, TrialTexts::tr("failed"), asSentence(describe(failure))};
    }
}

} // namespace gyxel

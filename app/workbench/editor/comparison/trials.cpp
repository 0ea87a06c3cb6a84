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

QString countText(std::size_t count) {
    return count == 1 ? TrialTexts::tr("1 object") : TrialTexts::tr("%1 objects").arg(count);
}

/// Counts in the page at `position`, or in the whole volume that holds it.
QString captionAt(const Image& image, Position position) {
    if (image.kind() != Kind::Mask && image.kind() != Kind::Labels)
        return {};
    std::vector<cv::Mat> pages;
    for (int slice = 0; slice < image.axes().slices; ++slice) {
        if (image.isVolume() || slice == position.slice)
            pages.push_back(image.pixels(image.axes().pageAt({position.channel, slice, position.frame})));
    }
    if (image.kind() == Kind::Mask) {
        double share = 0;
        for (const cv::Mat& page : pages)
            share += 1.0 * cv::countNonZero(page) / image.size().area() / static_cast<double>(pages.size());
        return TrialTexts::tr("%1 %").arg(toQt(formatNumber(100 * share, 3)));
    }
    std::unordered_set<int> labels{0};
    for (const cv::Mat& page : pages) {
        for (int y = 0; y < page.rows; ++y) {
            const int* row = page.ptr<int>(y);
            for (int x = 0; x < page.cols; ++x) {
                if (x == 0 || row[x] != row[x - 1])
                    labels.insert(row[x]);
            }
        }
    }
    return countText(labels.size() - 1);
}

/// The count of a summary of one row. It may exceed that of the labels, where fibres hide each other.
std::optional<std::size_t> summarizedCount(const Operator& op, const Outcome& outcome) {
    for (std::size_t port = 0; port < op.outputs.size(); ++port) {
        const Table* summary = op.outputs[port].name == "summary" ? as<Table>(outcome.values[port]) : nullptr;
        const Column* count = summary && summary->rowCount() == 1 ? summary->find("count") : nullptr;
        if (count && count->number(0) >= 0)
            return static_cast<std::size_t>(count->number(0));
    }
    return std::nullopt;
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
        const Position at = nearestPosition(image->axes(), position);
        const auto count = image->kind() == Kind::Mask ? std::nullopt : summarizedCount(op, outcome);
        return {std::make_shared<const Picture>(image->page(image->axes().pageAt(at)), 0), nullptr,
                count ? countText(*count) : captionAt(*image, at), warnings};
    } catch (const std::exception& failure) {
        progress.check();
        return {nullptr, nullptr, TrialTexts::tr("failed"), asSentence(describe(failure))};
    }
}

} // namespace gyxel

#pragma once

#include "core/base/progress.h"
#include "core/operator/operator.h"

namespace gyxel {

/// What an operator says besides its values.
struct Remarks {
    /// Choices that were made for the user, a short sentence each.
    std::vector<std::string> notices;
    /// Values that it found for parameters left to it, such as the level of an automatic threshold.
    Arguments readings;
};

/// One run of an operator, as its `run` sees it: inputs that suit their ports, and checked arguments.
class Call {
public:
    Call(const Operator& op, const std::vector<ValuePtr>& inputs, const Arguments& arguments, Progress& progress,
         Remarks& remarks)
        : op_(op), inputs_(inputs), arguments_(arguments), progress_(progress), remarks_(remarks) {}

    /// Whether an optional input is there.
    bool has(std::size_t input) const { return inputs_.at(input) != nullptr; }
    const Value& value(std::size_t input) const { return *inputs_.at(input); }
    const Image& image(std::size_t input = 0) const { return std::get<Image>(value(input)); }
    const cv::Mat& pixels(std::size_t input = 0) const { return image(input).pixels(); }
    const Table& table(std::size_t input = 0) const { return std::get<Table>(value(input)); }
    const Graph& graph(std::size_t input = 0) const { return std::get<Graph>(value(input)); }
    const std::vector<ValuePtr>& inputs() const { return inputs_; }
    /// Throws an `Error` unless two image inputs have one size.
    void requireSameSize(std::size_t first, std::size_t second) const;

    bool isAuto(std::string_view name) const { return text(name) == "auto"; }
    int integer(std::string_view name) const;
    /// Serves for integer parameters too.
    double real(std::string_view name) const;
    bool boolean(std::string_view name) const { return std::get<bool>(argument(name)); }
    std::string text(std::string_view name) const { return toText(argument(name)); }
    /// The choice's place in its list, as a value of `Enum`.
    template <class Enum>
    Enum choice(std::string_view name) const {
        return static_cast<Enum>(choiceIndex(name));
    }
    Metric metric() const { return Metric::parse(text("metric")); }
    Border border() const { return choice<Border>("border"); }
    Connectivity connectivity() const { return choice<Connectivity>("connectivity"); }
    const Arguments& arguments() const { return arguments_; }

    Progress& progress() const { return progress_; }
    void notice(std::string sentence);
    /// Shows the user which value was found for `parameter`.
    void reading(std::string parameter, Argument found);

private:
    const Argument& argument(std::string_view name) const;
    int choiceIndex(std::string_view name) const;

    const Operator& op_;
    const std::vector<ValuePtr>& inputs_;
    const Arguments& arguments_;
    Progress& progress_;
    Remarks& remarks_;
};

/// The results of a `run`: `return results(Image::mask(pixels), table);`
template <class... Values>
std::vector<Value> results(Values&&... values) {
    std::vector<Value> all;
    (all.emplace_back(std::forward<Values>(values)), ...);
    return all;
}

} // namespace gyxel

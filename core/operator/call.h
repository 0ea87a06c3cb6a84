#pragma once

#include "core/base/progress.h"
#include "core/operator/diagnostics.h"
#include "core/operator/operator.h"

#include <stdexcept>

namespace gyxel {

/// Which page of a stack a call works on.
struct CurrentPage {
    /// Of the whole stack. Null if the call sees all of its input.
    const Axes* axes = nullptr;
    /// For a volume, the page of its first slice.
    int index = 0;
    bool isVolume = false;
};

/// One run of an operator, as its `run` sees it: inputs that suit their ports, and checked arguments.
class Call {
public:
    Call(const Operator& op, const std::vector<ValuePtr>& inputs, const Arguments& arguments, Progress& progress,
         Diagnostics& diagnostics, CurrentPage page = {})
        : op_(op), inputs_(inputs), arguments_(arguments), progress_(progress), diagnostics_(diagnostics), page_(page) {
    }

    const Operator& op() const { return op_; }
    const CurrentPage& page() const { return page_; }

    /// Whether this is a call of `runOnVolume`. Every image input then has the same number of slices.
    bool isOnVolume() const { return page_.isVolume; }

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
    /// What the choice stands for, in the list that the parameter was declared with.
    template <class Meaning, std::size_t Count>
    Meaning choice(std::string_view name, const Choice<Meaning> (&choices)[Count]) const {
        for (const Choice<Meaning>& each : choices) {
            if (each.name == std::get<std::string>(argument(name)))
                return each.value;
        }
        throw std::logic_error("the choices of '" + std::string(name) + "' are not those that it was declared with");
    }
    /// Throws an `Error` for a 3D mask, unless the call is on a volume.
    Metric metric() const;
    Border border() const { return choice("border", borderChoices); }
    Connectivity connectivity() const { return choice("connectivity", connectivityChoices); }
    const Arguments& arguments() const { return arguments_; }

    Progress& progress() const { return progress_; }
    Diagnostics& diagnostics() const { return diagnostics_; }
    /// Tells of a choice that was made for the user.
    void note(std::string sentence) { diagnostics_.note(std::move(sentence)); }
    /// Tells that the result is probably not what was meant: the cause, then the remedy. Only an operator that sees a
    /// whole stack gives `page`, here and in `reading`.
    void warn(std::string sentence, int page = everyPage);
    /// Shows the user which value was found for `parameter`.
    void reading(const std::string& parameter, Argument found, int page = everyPage);

private:
    const Argument& argument(std::string_view name) const;

    const Operator& op_;
    const std::vector<ValuePtr>& inputs_;
    const Arguments& arguments_;
    Progress& progress_;
    Diagnostics& diagnostics_;
    CurrentPage page_;
};

/// The results of a `run`: `return results(Image::mask(pixels), table);`
template <class... Values>
std::vector<Value> results(Values&&... values) {
    std::vector<Value> all;
    (all.emplace_back(std::forward<Values>(values)), ...);
    return all;
}

} // namespace gyxel

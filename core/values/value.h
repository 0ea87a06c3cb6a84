#pragma once

#include "core/values/graph.h"
#include "core/values/image.h"
#include "core/values/model.h"
#include "core/values/regions.h"
#include "core/values/table.h"

#include <memory>
#include <type_traits>
#include <variant>

namespace gyxel {

/// What flows along a wire. To add a type, add it here, and mend each compile error that follows.
using Value = std::variant<Image, Table, Graph, Regions, Model>;
/// Stands for a type of `Value` where there is no value yet. Choose by a `switch` with no default.
enum class ValueType { Image, Table, Graph, Regions, Model };
static_assert(std::variant_size_v<Value> == static_cast<std::size_t>(ValueType::Model) + 1);
/// Values are shared, never changed. Null stands for an optional input that is left out.
using ValuePtr = std::shared_ptr<const Value>;

ValuePtr share(Value value);

/// Calls the one of `cases` that takes the type of `value`. Wherever behaviour depends on the type, this chooses it:
/// there is one case for each type, in the order of `Value`, so that a new type cannot be overlooked.
template <class... Types, class... Cases>
    requires(sizeof...(Cases) == sizeof...(Types))
auto match(const std::variant<Types...>& value, Cases... cases)
    -> std::common_type_t<std::invoke_result_t<Cases, const Types&>...> {
    struct AllCases : Cases... {
        using Cases::operator()...;
    };
    using Result = std::common_type_t<std::invoke_result_t<Cases, const Types&>...>;
    return std::visit<Result>(AllCases{std::move(cases)...}, value);
}

/// For code that wants this one type. Null for a value of another type, and for null.
template <class Type>
const Type* as(const Value& value) {
    return std::get_if<Type>(&value);
}
template <class Type>
const Type* as(const ValuePtr& value) {
    return std::get_if<Type>(value.get());
}

/// "a mask", "a grey image", "a table" and so on, for messages.
std::string describe(const Value& value);
/// About how much memory the value holds.
std::size_t byteCount(const Value& value);

/// One page for a table, and for null.
Axes axesOf(const ValuePtr& value);
int pageCountOf(const ValuePtr& value);
/// `commonAxes` of the axes of `values`.
Axes commonAxesOf(const std::vector<ValuePtr>& values);
/// One page as a value of its own.
ValuePtr pageOf(const ValuePtr& value, int page);
/// One value from a value for each page of `axes`, all of one type. Tables gain `page` as their first column, and
/// `channel`, `slice` and `frame` as their last where those vary. Throws an `Error` if the pages do not fit together.
Value stackPages(const std::vector<Value>& pages, const Axes& axes);

/// What results inherit: the scale of the first value that has one, and the first frame interval.
Calibration firstCalibration(const std::vector<ValuePtr>& values);
/// A table stays as it is.
Value withCalibration(Value value, const Calibration& calibration);

} // namespace gyxel

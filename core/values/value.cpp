#include "core/values/value.h"

#include "core/values/traits/graph_traits.h"
#include "core/values/traits/image_traits.h"
#include "core/values/traits/model_traits.h"
#include "core/values/traits/regions_traits.h"
#include "core/values/traits/table_traits.h"

namespace gyxel {

ValuePtr share(Value value) {
    return std::make_shared<const Value>(std::move(value));
}

std::string describe(const Value& value) {
    return std::visit([]<class T>(const T& held) { return ValueTraits<T>::describe(held); }, value);
}

std::size_t byteCount(const Value& value) {
    return std::visit([]<class T>(const T& held) { return ValueTraits<T>::byteCount(held); }, value);
}

Axes axesOf(const ValuePtr& value) {
    return value ? std::visit([]<class T>(const T& held) { return ValueTraits<T>::axes(held); }, *value) : Axes{};
}

int pageCountOf(const ValuePtr& value) {
    return axesOf(value).pageCount();
}

Axes commonAxesOf(const std::vector<ValuePtr>& values) {
    std::vector<Axes> axes(values.size());
    std::ranges::transform(values, axes.begin(), axesOf);
    return commonAxes(axes);
}

ValuePtr pageOf(const ValuePtr& value, int page) {
    if (pageCountOf(value) == 1)
        return value;
    return std::visit([&]<class T>(const T& held) { return share(ValueTraits<T>::page(held, page)); }, *value);
}

Value stackPages(const std::vector<Value>& pages, const Axes& axes) {
    const auto stack = [&]<class T>(const T& /*first*/) -> Value {
        std::vector<const T*> parts(pages.size());
        std::ranges::transform(pages, parts.begin(), [](const Value& page) { return as<T>(page); });
        if (std::ranges::count(parts, nullptr) > 0)
            throw Error("the pages give results of different types; pick one with the page operator");
        return ValueTraits<T>::stack(parts, axes);
    };
    return std::visit(stack, pages.front());
}

Calibration firstCalibration(const std::vector<ValuePtr>& values) {
    Calibration first;
    for (const ValuePtr& value : values) {
        if (!value)
            continue;
        const Calibration own =
            std::visit([]<class T>(const T& held) { return ValueTraits<T>::calibration(held); }, *value);
        if (!first.hasScale() && own.hasScale())
            first = {own.pixelWidth, own.pixelHeight, own.unit, own.pixelDepth, first.frameInterval};
        if (!first.pixelDepth && own.unit == first.unit)
            first.pixelDepth = own.pixelDepth;
        if (!first.frameInterval)
            first.frameInterval = own.frameInterval;
    }
    return first;
}

Value withCalibration(Value value, const Calibration& calibration) {
    std::visit([&]<class T>(T& held) { ValueTraits<T>::calibrate(held, calibration); }, value);
    return value;
}

} // namespace gyxel

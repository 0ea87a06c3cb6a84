#pragma once

#include "core/base/error.h"
#include "core/values/axes.h"
#include "core/values/calibration.h"
#include "core/values/model.h"
#include "core/values/traits/value_traits.h"

namespace gyxel {

template <>
struct ValueTraits<Model> {
    static std::string describe(const Model& /*model*/) { return "a model"; }
    static std::size_t byteCount(const Model& model) { return model.bytes->size(); }
    static Axes axes(const Model& /*model*/) { return {}; }
    static Model page(const Model& model, int /*index*/) { return model; }
    static Calibration calibration(const Model& /*model*/) { return {}; }
    static void calibrate(Model& /*model*/, const Calibration& /*calibration*/) {}

    static Model stack(const std::vector<const Model*>& /*parts*/, const Axes& /*axes*/) {
        throw Error("each page gives a model of its own; pick one page with the page operator");
    }
};

} // namespace gyxel

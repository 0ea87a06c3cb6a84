#pragma once

#include "operators/common/samples.h"
#include "operators/general/histogram/automatic_level.h"

namespace gyxel::general {

enum class ThresholdMethod { Otsu, Manual, Triangle, Li, Local, Hysteresis };

inline constexpr Choice<ThresholdMethod> thresholdMethods[]{
    {"otsu", ThresholdMethod::Otsu}, {"manual", ThresholdMethod::Manual}, {"triangle", ThresholdMethod::Triangle},
    {"li", ThresholdMethod::Li},     {"local", ThresholdMethod::Local},   {"hysteresis", ThresholdMethod::Hysteresis}};

/// The rule for a level that is not given.
constexpr LevelRule ruleOf(ThresholdMethod method) {
    return method == ThresholdMethod::Li         ? LevelRule::Li
           : method == ThresholdMethod::Triangle ? LevelRule::Triangle
                                                 : LevelRule::Otsu;
}

} // namespace gyxel::general

#pragma once

#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

namespace gyxel::test {

/// For suites that run operators on images written as text.
class SmallImages {
protected:
    static Image mask(std::string_view rows) { return Image::mask(maskOf(rows)); }
    static Image grey(std::string_view rows, int type = CV_8U) { return Image::grey(numbersOf(rows, type)); }

    std::string outcome(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments = "") const {
        const Image image = ops_.image(id, inputs, arguments);
        return image.kind() == Kind::Mask ? drawn(image.pixels()) : listed(image.pixels());
    }

    Operators ops_{morphology::declareOperators};
};

} // namespace gyxel::test

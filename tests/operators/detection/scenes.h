#pragma once

#include "core/macro/macro_file.h"
#include "operators/catalogue.h"
#include "tests/harness/operators.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::test {

/// The built-in operators and the three stock macros.
class Detectors {
public:
    Detectors() {
        for (const std::string name : {"count_cells", "measure_fibres", "analyse_pores"})
            ops_.registry().add(loadMacro(sourceFolder() / "resources/macros" / (name + ".gxm"), ops_.registry()));
    }

    Outcome run(const char* id, const std::vector<Value>& inputs, const Arguments& arguments = {}) {
        std::vector<ValuePtr> shared(inputs.size());
        std::ranges::transform(inputs, shared.begin(), share);
        Progress progress;
        return invoke(*ops_.registry().get(id), shared, arguments, progress);
    }

private:
    Operators ops_{registerBuiltInOperators};
};

/// A cell of the result that has a column of warnings.
inline double summaryCell(const Outcome& outcome, const char* column, std::size_t row = 0) {
    for (const ValuePtr& value : outcome.values) {
        if (const auto* table = as<Table>(value); table && table->find(ColumnRole::Warnings))
            return table->column(column).number(row);
    }
    throw std::logic_error("there is no summary");
}

inline QString warningsOf(const Outcome& outcome) {
    QString all;
    for (const std::string& sentence : outcome.diagnostics.warningSentences())
        all += QString::fromStdString(sentence);
    return all;
}

inline const cv::Mat& pixelsOf(const Outcome& outcome, std::size_t output = 0) {
    return as<Image>(outcome.values.at(output))->pixels();
}

/// The centre of disc `index` on a grid of 6 × 5, in an image of 512 × 512.
inline cv::Point gridPoint(int index) {
    return {56 + 80 * (index % 6), 56 + 100 * (index / 6)};
}

/// The first `count` discs of that grid, of radius 11.
inline cv::Mat1f discsOn(float background, int count, float value) {
    cv::Mat1f picture(512, 512, background);
    for (int i = 0; i < count; ++i)
        cv::circle(picture, gridPoint(i), 11, value, cv::FILLED);
    return picture;
}

/// With the noise of photons, as 16 bits.
inline cv::Mat photographed(const cv::Mat1f& light, int seed = 1) {
    cv::RNG random(seed);
    cv::Mat1f noisy = light.clone();
    for (float& value : noisy)
        value += static_cast<float>(random.gaussian(std::sqrt(value)));
    cv::Mat pixels;
    noisy.convertTo(pixels, CV_16U);
    return pixels;
}

inline cv::Mat1b roundField() {
    cv::Mat1b field(512, 512, std::uint8_t{0});
    cv::circle(field, {256, 256}, 238, 255, cv::FILLED);
    return field;
}

/// The picture above a black bar of 60 rows with white lettering.
inline cv::Mat withDataBar(const cv::Mat& picture, double white) {
    cv::Mat whole;
    cv::copyMakeBorder(picture, whole, 0, 60, 0, 0, cv::BORDER_CONSTANT, 0);
    cv::putText(whole, "HV 5.00 kV  WD 9.8 mm  mag 2000x", {10, picture.rows + 30}, cv::FONT_HERSHEY_SIMPLEX, 0.6,
                white);
    whole(cv::Rect(380, picture.rows + 42, 110, 4)) = white;
    return whole;
}

} // namespace gyxel::test

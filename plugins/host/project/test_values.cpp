#include "plugins/host/project/test_values.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/operator/invoke.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

cv::Mat twoDiscs(int type, double background, double first, double second) {
    cv::Mat pixels(48, 64, type, cv::Scalar(background));
    cv::circle(pixels, {18, 20}, 12, first, cv::FILLED);
    cv::circle(pixels, {46, 30}, 8, second, cv::FILLED);
    return pixels;
}

bool agree(double actual, double expected, double tolerance) {
    return actual == expected || (std::isnan(actual) && std::isnan(expected)) ||
           std::abs(actual - expected) <= tolerance * std::max(1.0, std::abs(expected));
}

std::string shapeOf(const Image& image) {
    return std::to_string(image.width()) + " × " + std::to_string(image.height()) +
           (image.kind() == Kind::Colour ? " in colour" : "") +
           (image.pageCount() > 1 ? " on " + std::to_string(image.pageCount()) + " pages" : "");
}

std::string imageDifference(const Image& actual, const Image& expected, double tolerance) {
    if (shapeOf(actual) != shapeOf(expected))
        return "is " + shapeOf(actual) + ", not " + shapeOf(expected);
    const int channels = actual.pixels().channels();
    for (int page = 0; page < actual.pageCount(); ++page) {
        for (int y = 0; y < actual.height(); ++y) {
            for (int i = 0; i < actual.width() * channels; ++i) {
                const double found = sampleAt(actual.pixels(page), {i / channels, y}, i % channels);
                const double wanted = sampleAt(expected.pixels(page), {i / channels, y}, i % channels);
                if (!agree(found, wanted, tolerance))
                    return "is " + formatNumber(found) + " at (" + std::to_string(i / channels) + ", " +
                           std::to_string(y) + "), not " + formatNumber(wanted);
            }
        }
    }
    return {};
}

std::string tableDifference(const Table& actual, const Table& expected, double tolerance) {
    if (actual.rowCount() != expected.rowCount())
        return "has " + std::to_string(actual.rowCount()) + " rows, not " + std::to_string(expected.rowCount());
    for (const Column& wanted : expected.columns()) {
        const Column* found = actual.find(wanted.name);
        if (!found)
            return "has no column '" + wanted.name + "'";
        for (std::size_t row = 0; row < wanted.size(); ++row) {
            const bool numeric = wanted.isNumeric() && found->isNumeric();
            if (numeric ? !agree(found->number(row), wanted.number(row), tolerance)
                        : found->text(row) != wanted.text(row))
                return "has " + found->text(row) + " in row " + std::to_string(row + 1) + " of '" + wanted.name +
                       "', not " + wanted.text(row);
        }
    }
    return {};
}

} // namespace

Value sampleValue(const Port& port, const Registry& registry) {
    Image mask = Image::mask(twoDiscs(CV_8U, 0, 255, 255));
    switch (port.type) {
    case PortType::Mask:
    case PortType::Region:
        return mask;
    case PortType::Labels:
        return Image::labels(twoDiscs(CV_32S, 0, 1, 2));
    case PortType::Distance: {
        Progress progress;
        return *invoke(*registry.get("distance"), {share(mask)}, {}, progress).values.at(0);
    }
    case PortType::Table:
        return Table({{"label", Column::Integers{1, 2}},
                      {"x", Column::Reals{18, 46}},
                      {"y", Column::Reals{20, 30}},
                      {"area", Column::Reals{441, 197}}});
    case PortType::Graph:
    case PortType::Regions:
    case PortType::Model:
        throw Error("there is no sample value for '" + port.name + "'; name a file under 'inputs'");
    case PortType::Any:
    case PortType::Image:
    case PortType::Grey:
        break;
    }
    return Image::grey(twoDiscs(CV_8U, 30, 200, 120));
}

std::string differenceOf(const Value& actual, const Value& expected, double tolerance) {
    if (actual.index() != expected.index())
        return "is " + describe(actual) + ", not " + describe(expected);
    const auto exactDifference = [&] {
        return std::string(actual == expected ? "" : "differs from what was expected");
    };
    return match(
        actual, [&](const Image& image) { return imageDifference(image, *as<Image>(expected), tolerance); },
        [&](const Table& table) { return tableDifference(table, *as<Table>(expected), tolerance); },
        [&](const Graph&) { return exactDifference(); }, [&](const Regions&) { return exactDifference(); },
        [&](const Model&) { return exactDifference(); });
}

} // namespace gyxel

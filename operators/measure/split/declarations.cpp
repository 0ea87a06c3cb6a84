#include "operators/measure/split/declarations.h"

#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/measure/family.h"
#include "operators/measure/shapes/moments.h"

namespace gyxel::measure {
namespace {

Table neckTable(const std::vector<Neck>& necks, const Calibration& calibration) {
    const auto depth = [&](const Neck& neck) {
        const cv::Point2d across = neck.to - neck.from;
        return neck.depth * cv::norm(calibrated(across, calibration.pixelSize())) / cv::norm(across);
    };
    const std::vector<Column> shared = neckColumns(necks, calibration);
    return Table({
        countingColumn("neck", necks.size()),
        shared[0],
        shared[1],
        shared[2],
        columnOf("depth", necks, depth),
        columnOf("cut", necks, &Neck::cut),
        columnOf("confidence", necks, &Neck::confidence),
        columnOf("reason", necks, [](const Neck& neck) { return describe(neck.reason); }),
        columnOf("label_a", necks, [](const Neck& neck) { return neck.labels[0]; }),
        columnOf("label_b", necks, [](const Neck& neck) { return neck.labels[1]; }),
        columnOf("x1_px", necks, [](const Neck& neck) { return neck.from.x; }),
        columnOf("y1_px", necks, [](const Neck& neck) { return neck.from.y; }),
        columnOf("x2_px", necks, [](const Neck& neck) { return neck.to.x; }),
        columnOf("y2_px", necks, [](const Neck& neck) { return neck.to.y; }),
        unitColumn(calibration, necks.size()),
    });
}

} // namespace

Parameter sensitivityParameter() {
    return parameters::real("sensitivity", 0.5)
        .between(0, 1)
        .slider(0, 1)
        .about("Higher values also cut less distinct necks; 0 cuts nothing. A neck is cut if its confidence is greater "
               "than 1 minus this value.");
}

std::vector<Column> neckColumns(const std::vector<Neck>& necks, const Calibration& calibration) {
    const cv::Size2d pixel = calibration.pixelSize();
    return {
        columnOf("x", necks, [&](const Neck& neck) { return (neck.from.x + neck.to.x) / 2 * pixel.width; }),
        columnOf("y", necks, [&](const Neck& neck) { return (neck.from.y + neck.to.y) / 2 * pixel.height; }),
        columnOf("width", necks, [&](const Neck& neck) { return cv::norm(calibrated(neck.to - neck.from, pixel)); })};
}

void declareSplit(Registry& registry) {
    registry.add({
        .id = "split",
        .title = "Split touching objects",
        .help = "Separates touching objects at their necks. The score of a neck depends on its width compared with the "
                "radii on both sides, on the notches at its ends, and on how much rounder the parts become. Every "
                "object pixel keeps a label. The table lists each neck, with the reason why it was cut or not.",
        .source = "Thiel 1994, §8.4.1",
        .aliases = {"Watershed", "Distance Transform Watershed", "Adjustable Watershed", "Declump"},
        .inputs = {ports::mask("mask")},
        .parameters = {sensitivityParameter()},
        .outputs = {ports::labels("labels"), ports::table("necks")},
        .run =
            [](Call& call) {
                const SplitObjects objects = splitObjects(call.pixels(), call.real("sensitivity"), call.progress());
                return results(Image::labels(objects.labels), neckTable(objects.necks, call.image().calibration()));
            },
    });
}

} // namespace gyxel::measure

#include "operators/measure/split/neck_tables.h"

#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/measure/shapes/moments.h"

namespace gyxel::measure {
namespace {

/// The columns that both tables begin with. `depthUnit` is the length of a depth of 1.
template <class AnyNeck>
std::vector<Column> leadingNeckColumns(const std::vector<AnyNeck>& necks, const Calibration& calibration,
                                       double depthUnit) {
    const auto depth = [&](const AnyNeck& neck) { return neck.depth * depthUnit; };
    const auto reason = [](const AnyNeck& neck) { return describe(neck.reason); };
    std::vector<Column> columns = neckColumns(necks, calibration);
    columns.insert(columns.begin(), countingColumn("neck", necks.size()));
    columns.insert(columns.end(), {columnOf("depth", necks, depth, calibration.unit),
                                   columnOf("cut", necks, &AnyNeck::cut, "", ColumnRole::Accepted),
                                   columnOf("confidence", necks, &AnyNeck::confidence),
                                   columnOf("reason", necks, reason, "", ColumnRole::Caption),
                                   columnOf("label_a", necks, [](const AnyNeck& neck) { return neck.labels[0]; }),
                                   columnOf("label_b", necks, [](const AnyNeck& neck) { return neck.labels[1]; })});
    return columns;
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
    const auto x = [&](const Neck& neck) { return (neck.from.x + neck.to.x) / 2 * pixel.width; };
    const auto y = [&](const Neck& neck) { return (neck.from.y + neck.to.y) / 2 * pixel.height; };
    const auto width = [&](const Neck& neck) { return cv::norm(calibrated(neck.to - neck.from, pixel)); };
    return {columnOf("x", necks, x, calibration.unit, ColumnRole::X),
            columnOf("y", necks, y, calibration.unit, ColumnRole::Y),
            columnOf("width", necks, width, calibration.unit)};
}

std::vector<Column> neckColumns(const std::vector<SolidNeck>& necks, const Calibration& calibration) {
    const double side = calibration.pixelWidth;
    const cv::Point3d voxel = voxelShape(calibration) * side;
    const auto along = [&](auto axis) {
        return [=](const SolidNeck& neck) { return neck.saddle.*axis * voxel.*axis; };
    };
    const auto width = [&](const SolidNeck& neck) { return 2 * neck.radius * side; };
    const auto area = [&](const SolidNeck& neck) { return neck.area * side * side; };
    const std::string& unit = calibration.unit;
    return {columnOf("x", necks, along(&cv::Point3d::x), unit, ColumnRole::X),
            columnOf("y", necks, along(&cv::Point3d::y), unit, ColumnRole::Y),
            columnOf("z", necks, along(&cv::Point3d::z), unit, ColumnRole::Z), columnOf("width", necks, width, unit),
            columnOf("area", necks, area, unit + "²")};
}

Table neckTable(const std::vector<Neck>& necks, const Calibration& calibration) {
    const auto coordinate = [](auto end, auto axis) { return [=](const Neck& neck) { return neck.*end.*axis; }; };
    std::vector<Column> columns =
        leadingNeckColumns(necks, calibration, std::min(calibration.pixelWidth, calibration.pixelHeight));
    columns.insert(columns.end(),
                   {columnOf("x1_px", necks, coordinate(&Neck::from, &cv::Point2d::x), "px", ColumnRole::StartX),
                    columnOf("y1_px", necks, coordinate(&Neck::from, &cv::Point2d::y), "px", ColumnRole::StartY),
                    columnOf("x2_px", necks, coordinate(&Neck::to, &cv::Point2d::x), "px", ColumnRole::EndX),
                    columnOf("y2_px", necks, coordinate(&Neck::to, &cv::Point2d::y), "px", ColumnRole::EndY),
                    unitColumn(calibration, necks.size())});
    return Table(std::move(columns));
}

Table neckTable(const std::vector<SolidNeck>& necks, const Calibration& calibration) {
    std::vector<Column> columns = leadingNeckColumns(necks, calibration, calibration.pixelWidth);
    columns.push_back(unitColumn(calibration, necks.size()));
    return Table(std::move(columns));
}

} // namespace gyxel::measure

#include "operators/measure/volume_split/solid_tables.h"

#include "operators/common/columns.h"

namespace gyxel::measure {

std::vector<Column> neckColumns(const std::vector<SolidNeck>& necks, const Calibration& calibration) {
    const double side = calibration.pixelWidth;
    const cv::Point3d voxel = voxelShape(calibration) * side;
    const auto along = [&](auto axis) {
        return [=](const SolidNeck& neck) { return neck.saddle.*axis * voxel.*axis; };
    };
    const std::string& unit = calibration.unit;
    return {columnOf("x", necks, along(&cv::Point3d::x), unit, ColumnRole::X),
            columnOf("y", necks, along(&cv::Point3d::y), unit, ColumnRole::Y),
            columnOf("z", necks, along(&cv::Point3d::z), unit, ColumnRole::Z),
            columnOf(
                "width", necks, [&](const SolidNeck& neck) { return 2 * neck.radius * side; }, unit),
            columnOf("area", necks, [&](const SolidNeck& neck) { return neck.area * side * side; }, unit + "²")};
}

Table solidNeckTable(const std::vector<SolidNeck>& necks, const Calibration& calibration) {
    const auto depth = [&](const SolidNeck& neck) { return neck.depth * calibration.pixelWidth; };
    const auto reason = [](const SolidNeck& neck) { return describe(neck.reason); };
    std::vector<Column> columns = neckColumns(necks, calibration);
    columns.insert(columns.begin(), countingColumn("neck", necks.size()));
    columns.insert(columns.end(), {columnOf("depth", necks, depth, calibration.unit),
                                   columnOf("cut", necks, &SolidNeck::cut, "", ColumnRole::Accepted),
                                   columnOf("confidence", necks, &SolidNeck::confidence),
                                   columnOf("reason", necks, reason, "", ColumnRole::Caption),
                                   columnOf("label_a", necks, [](const SolidNeck& neck) { return neck.labels[0]; }),
                                   columnOf("label_b", necks, [](const SolidNeck& neck) { return neck.labels[1]; }),
                                   unitColumn(calibration, necks.size())});
    return Table(std::move(columns));
}

} // namespace gyxel::measure

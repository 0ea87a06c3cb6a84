#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/common/label_areas.h"
#include "operators/common/label_voxels.h"
#include "operators/measure/family.h"
#include "operators/measure/solids/solid_measures.h"

#include <cmath>

namespace gyxel::measure {
namespace {

template <class Object>
Table completedTable(std::vector<Column> columns, const std::vector<Object>& objects, bool hasIntensity,
                     const Calibration& calibration) {
    if (hasIntensity) {
        columns.push_back(columnOf("mean", objects, &Object::mean));
        columns.push_back(columnOf("min", objects, &Object::min));
        columns.push_back(columnOf("max", objects, &Object::max));
        columns.push_back(columnOf("sum", objects, &Object::sum));
        columns.push_back(columnOf("median", objects, &Object::median));
        columns.push_back(columnOf("sd", objects, &Object::deviation));
    }
    columns.push_back(unitColumn(calibration, objects.size()));
    return Table(std::move(columns));
}

Table objectTable(const std::vector<ObjectMeasures>& objects, bool hasIntensity, const Calibration& calibration) {
    using Object = ObjectMeasures;
    const std::string& unit = calibration.unit;
    std::vector<Column> columns{
        columnOf("label", objects, &Object::label, "", ColumnRole::ObjectKey),
        columnOf("pixels", objects, &Object::pixels),
        columnOf("area", objects, &Object::area, unit + "²"),
        columnOf("perimeter", objects, &Object::perimeter, unit),
        columnOf("x", objects, &Object::x, unit, ColumnRole::X),
        columnOf("y", objects, &Object::y, unit, ColumnRole::Y),
        columnOf("equivalent_diameter", objects, &Object::equivalentDiameter, unit),
        columnOf("major_axis", objects, &Object::majorAxis, unit),
        columnOf("minor_axis", objects, &Object::minorAxis, unit),
        columnOf("orientation", objects, &Object::orientation, "°", ColumnRole::Angle),
        columnOf("feret_max", objects, &Object::feretMax, unit),
        columnOf("feret_min", objects, &Object::feretMin, unit),
        columnOf("circularity", objects, &Object::circularity),
        columnOf("solidity", objects, &Object::solidity),
        columnOf("holes", objects, &Object::holes),
        columnOf("inscribed_radius", objects, &Object::inscribedRadius, unit),
        columnOf("touches_border", objects, &Object::touchesBorder),
    };
    return completedTable(std::move(columns), objects, hasIntensity, calibration);
}

Table solidTable(const std::vector<SolidMeasures>& objects, bool hasIntensity, const Calibration& calibration) {
    using Solid = SolidMeasures;
    const std::string& unit = calibration.unit;
    std::vector<Column> columns{
        columnOf("label", objects, &Solid::label, "", ColumnRole::ObjectKey),
        columnOf("pixels", objects, &Solid::pixels),
        columnOf("volume", objects, &Solid::volume, unit + "³"),
        columnOf("surface_area", objects, &Solid::surfaceArea, unit + "²"),
        columnOf("x", objects, &Solid::x, unit, ColumnRole::X),
        columnOf("y", objects, &Solid::y, unit, ColumnRole::Y),
        columnOf("z", objects, &Solid::z, unit, ColumnRole::Z),
        columnOf("equivalent_diameter", objects, &Solid::equivalentDiameter, unit),
        columnOf("sphericity", objects, &Solid::sphericity),
        columnOf("euler", objects, &Solid::euler),
        columnOf("major_axis", objects, &Solid::majorAxis, unit),
        columnOf("middle_axis", objects, &Solid::middleAxis, unit),
        columnOf("minor_axis", objects, &Solid::minorAxis, unit),
        columnOf("feret_max", objects, &Solid::feretMax, unit),
        columnOf("inscribed_radius", objects, &Solid::inscribedRadius, unit),
        columnOf("touches_border", objects, &Solid::touchesBorder),
    };
    return completedTable(std::move(columns), objects, hasIntensity, calibration);
}

Table measureTable(Call& call, Voxels labels) {
    if (call.has(1))
        call.requireSameSize(0, 1);
    const Calibration calibration = firstCalibration(call.inputs());
    Table table = call.isOnVolume()
                      ? solidTable(measureSolids(std::move(labels), call.has(1) ? Voxels(call.image(1)) : Voxels(),
                                                 voxelShape(calibration) * calibration.pixelWidth, call.progress()),
                                   call.has(1), calibration)
                      : objectTable(measureObjects(labels.slice(0), call.has(1) ? call.pixels(1) : cv::Mat(),
                                                   calibration.pixelSize(), call.progress()),
                                    call.has(1), calibration);
    const auto isNan = [](double mean) { return std::isnan(mean); };
    if (call.has(1) && std::ranges::any_of(std::get<Column::Reals>(table.column("mean").cells), isNan))
        call.warn("Some objects have only NaN intensities, so their mean is empty. Check the intensity image.");
    return table;
}

std::vector<std::string> measureNames() {
    std::vector<std::string> names;
    for (const Table& header : {objectTable({}, true, {}), solidTable({}, true, {})}) {
        for (const Column& column : header.columns()) {
            if (column.isNumeric() && std::ranges::find(names, column.name) == names.end())
                names.push_back(column.name);
        }
    }
    return names;
}

std::vector<Value> runMeasure(Call& call) {
    return results(measureTable(call, labelVoxels(call.image(), call.progress())));
}

std::vector<Value> runSelectObjects(Call& call) {
    const double least = call.isAuto("min") ? -HUGE_VAL : call.real("min");
    const double most = call.isAuto("max") ? HUGE_VAL : call.real("max");
    if (least > most)
        throw UsageError("min is greater than max, so no object can be selected; swap them");
    const std::string name = call.text("measure");
    const auto header = [&](bool hasIntensity) {
        return call.isOnVolume() ? solidTable({}, hasIntensity, {}) : objectTable({}, hasIntensity, {});
    };
    if (!header(true).find(name))
        throw UsageError("the measure '" + name +
                         (call.isOnVolume() ? "' is for flat objects; choose one such as volume or pixels"
                                            : "' is for volumes; choose one such as area, or run as_volume first"));
    if (!header(call.has(1)).find(name))
        throw UsageError("the measure '" + name + "' needs an intensity image; give one as the second input");
    const Voxels labels = labelVoxels(call.image(), call.progress());
    std::unordered_set<int> kept;
    const auto selection = [&] {
        const cv::Mat joined = keepLabels(labels.joined(), kept, call.progress());
        return results(Voxels::fromJoined(joined, labels.extent().depth).toImage(Kind::Labels));
    };
    // The commonest selection needs none of the costly measures.
    if (name == "pixels" && !call.has(1)) {
        for (const auto& [label, pixels] : labelAreas(labels.joined())) {
            if (static_cast<double>(pixels) >= least && static_cast<double>(pixels) <= most)
                kept.insert(label);
        }
        return selection();
    }
    const Table table = measureTable(call, labels);
    const Column& values = table.column(name);
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (values.number(row) >= least && values.number(row) <= most)
            kept.insert(static_cast<int>(table.find(ColumnRole::ObjectKey)->number(row)));
    }
    return selection();
}

} // namespace

void declareObjects(Registry& registry) {
    const std::vector<Port> inputs{ports::labels("labels"), ports::grey("intensity").optional()};
    registry.add({
        .id = "measure",
        .title = "Measure objects",
        .help = "Measures the size, position and shape of each object, in calibrated units. A mask is labelled first. "
                "With an intensity image, it also gives the mean, range, sum, median and standard deviation in each "
                "object. The perimeter is unbiased, and includes the outlines of holes. In a volume it gives the "
                "volume, the surface area and the Euler number.",
        .source = "Perimeter after Coeurjolly, Flin, Teytaud and Tougne 2003",
        .aliases = {"Analyze Particles", "Measure", "Analyze Regions", "Intensity Measurements", "regionprops"},
        .inputs = inputs,
        .outputs = {ports::table("measures").rowsOf("labels")},
        .run = runMeasure,
        .runOnVolume = runMeasure,
        .tiling = tiles::objectsOf("labels"),
    });
    registry.add({
        .id = "select_objects",
        .help = "Keeps the objects whose measure lies between min and max, both included. The bounds are in the same "
                "unit as the table of measure; choose 'pixels' for a size that ignores the calibration. Objects keep "
                "their labels. A mask is labelled first.",
        .source = "The columns of measure",
        .aliases = {"Analyze Particles", "Label Size Filtering", "Particle filter"},
        .inputs = inputs,
        .parameters = {parameters::choice("measure", measureNames(), "area").about("The measure to select by."),
                       parameters::real("min", 0).automatic().about("The lowest value to keep; auto sets no limit."),
                       parameters::real("max", 0).automatic().about("The highest value to keep; auto sets no limit.")},
        .outputs = {ports::labels("selected")},
        .run = runSelectObjects,
        .runOnVolume = runSelectObjects,
        .tiling = tiles::objectsOf("labels"),
    });
}

} // namespace gyxel::measure

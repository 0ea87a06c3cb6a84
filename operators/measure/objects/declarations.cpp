#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/common/label.h"
#include "operators/common/label_areas.h"
#include "operators/measure/family.h"
#include "operators/measure/objects/object_measures.h"

#include <cmath>

namespace gyxel::measure {
namespace {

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

Table measureTable(Call& call, const cv::Mat& labels) {
    if (call.has(1))
        call.requireSameSize(0, 1);
    const cv::Mat intensity = call.has(1) ? call.pixels(1) : cv::Mat();
    const Calibration calibration = firstCalibration(call.inputs());
    const auto objects = measureObjects(labels, intensity, calibration.pixelSize(), call.progress());
    if (call.has(1) && std::ranges::any_of(objects, [](const ObjectMeasures& each) { return std::isnan(each.mean); }))
        call.warn("Some objects have only NaN intensities, so their mean is empty. Check the intensity image.");
    return objectTable(objects, call.has(1), calibration);
}

std::vector<std::string> measureNames() {
    const Table header = objectTable({}, true, {});
    std::vector<std::string> names;
    for (const Column& column : header.columns()) {
        if (column.isNumeric())
            names.push_back(column.name);
    }
    return names;
}

std::vector<Value> runSelectObjects(Call& call) {
    const double least = call.isAuto("min") ? -HUGE_VAL : call.real("min");
    const double most = call.isAuto("max") ? HUGE_VAL : call.real("max");
    if (least > most)
        throw UsageError("min is greater than max, so no object can be selected; swap them");
    const std::string name = call.text("measure");
    if (!objectTable({}, call.has(1), {}).find(name))
        throw UsageError("the measure '" + name + "' needs an intensity image; give one as the second input");
    const cv::Mat labels = asLabels(call.pixels(), Connectivity::Eight, call.progress());
    std::unordered_set<int> kept;
    // The commonest selection needs none of the costly measures.
    if (name == "pixels" && !call.has(1)) {
        for (const auto& [label, pixels] : labelAreas(labels)) {
            if (static_cast<double>(pixels) >= least && static_cast<double>(pixels) <= most)
                kept.insert(label);
        }
        return results(Image::labels(keepLabels(labels, kept, call.progress())));
    }
    const Table table = measureTable(call, labels);
    const Column& values = table.column(name);
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (values.number(row) >= least && values.number(row) <= most)
            kept.insert(static_cast<int>(table.find(ColumnRole::ObjectKey)->number(row)));
    }
    return results(Image::labels(keepLabels(labels, kept, call.progress())));
}

} // namespace

void declareObjects(Registry& registry) {
    const std::vector<Port> inputs{ports::labels("labels"), ports::grey("intensity").optional()};
    registry.add({
        .id = "measure",
        .title = "Measure objects",
        .help = "Measures the size, position and shape of each object, in calibrated units. A mask is labelled first. "
                "With an intensity image, it also gives the mean, range, sum, median and standard deviation in each "
                "object. The perimeter is "
                "unbiased, and includes the outlines of holes.",
        .source = "Perimeter after Coeurjolly, Flin, Teytaud and Tougne 2003",
        .aliases = {"Analyze Particles", "Measure", "Analyze Regions", "Intensity Measurements", "regionprops"},
        .inputs = inputs,
        .outputs = {ports::table("measures").rowsOf("labels")},
        .run =
            [](Call& call) {
                return results(measureTable(call, asLabels(call.pixels(), Connectivity::Eight, call.progress())));
            },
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
    });
}

} // namespace gyxel::measure

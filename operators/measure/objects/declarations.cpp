#include "core/base/parallel.h"
#include "core/operator/declare.h"
#include "operators/common/label.h"
#include "operators/measure/family.h"
#include "operators/measure/objects/object_measures.h"
#include "operators/measure/tables/columns.h"

#include <cmath>
#include <unordered_set>

namespace gyxel::measure {
namespace {

Table objectTable(const std::vector<ObjectMeasures>& objects, bool hasIntensity, const Calibration& calibration) {
    using Object = ObjectMeasures;
    std::vector<Column> columns{
        columnOf("label", objects, &Object::label),
        columnOf("pixels", objects, &Object::pixels),
        columnOf("area", objects, &Object::area),
        columnOf("perimeter", objects, &Object::perimeter),
        columnOf("x", objects, &Object::x),
        columnOf("y", objects, &Object::y),
        columnOf("equivalent_diameter", objects, &Object::equivalentDiameter),
        columnOf("major_axis", objects, [](const Object& object) { return object.ellipse.major; }),
        columnOf("minor_axis", objects, [](const Object& object) { return object.ellipse.minor; }),
        columnOf("orientation", objects, [](const Object& object) { return object.ellipse.orientation; }),
        columnOf("feret_max", objects, &Object::feretMax),
        columnOf("feret_min", objects, &Object::feretMin),
        columnOf("circularity", objects, &Object::circularity),
        columnOf("solidity", objects, &Object::solidity),
        columnOf("holes", objects, &Object::holes),
        columnOf("inscribed_radius", objects, &Object::inscribedRadius),
        columnOf("touches_border", objects, &Object::touchesBorder),
    };
    if (hasIntensity) {
        columns.push_back(columnOf("mean", objects, &Object::mean));
        columns.push_back(columnOf("min", objects, &Object::min));
        columns.push_back(columnOf("max", objects, &Object::max));
    }
    columns.push_back(unitColumn(calibration, objects.size()));
    return Table(std::move(columns));
}

cv::Mat labelsGiven(const Call& call) {
    return call.image().kind() == Kind::Mask ? label(call.pixels(), Connectivity::Eight, call.progress()).labels
                                             : call.pixels();
}

Table measureGiven(Call& call, const cv::Mat& labels) {
    Calibration calibration = call.image().calibration();
    cv::Mat intensity;
    if (call.has(1)) {
        call.requireSameSize(0, 1);
        intensity = call.pixels(1);
        if (calibration == Calibration{})
            calibration = call.image(1).calibration();
    }
    const auto objects = measureObjects(labels, intensity, calibration.pixelSize(), call.progress());
    if (call.has(1) && std::ranges::any_of(objects, [](const ObjectMeasures& each) { return std::isnan(each.mean); }))
        call.notice("Some objects have no mean, because their intensities are not numbers.");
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

cv::Mat keepLabels(const cv::Mat& labels, const std::unordered_set<int>& kept, Progress& progress) {
    cv::Mat result = newPixels(labels.size(), CV_32S);
    forEachBand(labels.rows, 64, progress, [&](int begin, int end) {
        int last = 0;
        int becomes = 0;
        for (int y = begin; y < end; ++y) {
            std::transform(labels.ptr<int>(y), labels.ptr<int>(y) + labels.cols, result.ptr<int>(y), [&](int value) {
                if (value != std::exchange(last, value))
                    becomes = kept.contains(value) ? value : 0;
                return becomes;
            });
        }
    });
    return result;
}

std::vector<Value> runSelectObjects(Call& call) {
    const double least = call.isAuto("min") ? -HUGE_VAL : call.real("min");
    const double most = call.isAuto("max") ? HUGE_VAL : call.real("max");
    if (least > most)
        throw UsageError("min is above max, which no object can meet; swap them");
    const std::string name = call.text("measure");
    if (!objectTable({}, call.has(1), {}).find(name))
        throw UsageError("the measure '" + name + "' needs an intensity image; give one as the second input");
    const cv::Mat labels = labelsGiven(call);
    const Table table = measureGiven(call, labels);
    const Column& values = table.column(name);
    std::unordered_set<int> kept;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (values.number(row) >= least && values.number(row) <= most)
            kept.insert(static_cast<int>(table.columns().front().number(row)));
    }
    return results(Image::labels(keepLabels(labels, kept, call.progress())));
}

} // namespace

void declareObjects(Registry& registry) {
    const std::vector<Port> inputs{ports::labels("labels"), ports::grey("intensity").optional()};
    registry.add({
        .id = "measure",
        .title = "Measure objects",
        .help = "Gives the size, place and shape of each object, in calibrated units. A mask is labelled first. With "
                "an intensity image it adds the mean, least and greatest value in each object. The perimeter is "
                "unbiased, and includes that of holes.",
        .source = "Perimeter after Coeurjolly, Flin, Teytaud and Tougne 2003",
        .aliases = {"Analyze Particles", "Measure", "Analyze Regions", "Intensity Measurements", "regionprops"},
        .inputs = inputs,
        .outputs = {ports::table("measures")},
        .run = [](Call& call) { return results(measureGiven(call, labelsGiven(call))); },
    });
    registry.add({
        .id = "select_objects",
        .help = "Keeps the objects whose measure lies between two bounds, both included. The bounds are in the unit "
                "of the table that measure gives; choose the measure 'pixels' for a size that ignores calibration. "
                "Objects keep their labels; a mask is labelled first.",
        .source = "The columns of measure",
        .aliases = {"Analyze Particles", "Label Size Filtering", "Particle filter"},
        .inputs = inputs,
        .parameters = {parameters::choice("measure", measureNames(), "area").about("The column that decides."),
                       parameters::real("min", 0).automatic().about("The least value kept; auto sets no bound."),
                       parameters::real("max", 0).automatic().about("The greatest value kept; auto sets no bound.")},
        .outputs = {ports::labels("selected")},
        .run = runSelectObjects,
    });
}

} // namespace gyxel::measure

#include "core/operator/declare.h"
#include "core/operator/grey_content.h"
#include "core/operator/page_by_page.h"
#include "core/operator/volume_by_volume.h"
#include "operators/common/columns.h"
#include "operators/common/label.h"
#include "operators/common/label_areas.h"
#include "operators/common/label_voxels.h"
#include "operators/common/samples.h"
#include "operators/measure/family.h"
#include "operators/measure/labels/growth.h"
#include "operators/measure/labels/painting.h"
#include "operators/measure/labels/relation.h"
#include "operators/measure/labels/volume_growth.h"
#include "operators/measure/objects/object_measures.h"
#include "operators/measure/tables/column_access.h"

#include <algorithm>
#include <cmath>

namespace gyxel::measure {
namespace {

/// The int32 labels of one page, or of each slice of one volume. A mask is labelled first.
std::vector<cv::Mat> labelledSlices(const Call& call, std::size_t input) {
    return labelVoxels(call.image(input), call.progress()).slices();
}

std::vector<Value> labelMask(Call& call) {
    return results(Image(Kind::Labels, labelledSlices(call, 0)));
}

std::vector<Value> runAsLabels(Call& call) {
    const Image& image = call.image();
    if (image.kind() == Kind::Colour)
        throw Error("the image is in colour, so it holds no label numbers; run labels_from_colours on it");
    if (image.kind() == Kind::Distance)
        throw Error("the image holds distances, and no label numbers; run label on it");
    if (image.kind() == Kind::Mask) {
        call.note("The image is a mask, so its connected objects were numbered.");
        return image.isVolume() ? runVolumeByVolume(call, labelMask) : runPageByPage(call, labelMask);
    }
    if (greyContent(image) == GreyContent::Picture)
        call.warn(pictureAsLabelsWarning("image"));
    const ValuePtr labels = conform(call.inputs()[0], ports::labels("image"));
    const Image& conformed = *as<Image>(labels);
    if (conformed.kind() == Kind::Labels)
        return results(conformed);
    // The image holds at most one number besides 0, so it was taken for a mask.
    const ValueRange range = finiteRange(image);
    if (!std::ranges::all_of(image.pages(), allFinite) || range.least < 0 || range.most > INT32_MAX ||
        range.most != std::floor(range.most))
        throw Error("the image holds numbers that are negative or not whole; run label on it");
    const auto hasSeveral = [&](const cv::Mat& page) {
        return label(page, Connectivity::Eight, call.progress()).count > 1;
    };
    if (!image.isVolume() && std::ranges::any_of(conformed.pages(), hasSeveral))
        call.warn("Separate objects all have the same number, so they count as one. Run label to number each.");
    const auto toIntegers = [](const cv::Mat& page) { return atDepth(page, CV_32S); };
    return results(Image(Kind::Labels, mapPages(image, toIntegers)).withAxes(image.axes()));
}

double pixelAspect(const Call& call) {
    const Calibration calibration = firstCalibration(call.inputs());
    return calibration.pixelHeight / calibration.pixelWidth;
}

std::vector<Value> runGrowLabels(Call& call) {
    if (call.has(1))
        call.requireSameSize(0, 1);
    if (call.isOnVolume()) {
        const Voxels grown =
            growLabels(labelVoxels(call.image(), call.progress()), call.has(1) ? Voxels(call.image(1)) : Voxels(),
                       call.real("distance"), voxelShape(firstCalibration(call.inputs())), call.progress());
        return results(grown.toImage(Kind::Labels));
    }
    return results(Image::labels(growLabels(labelledSlices(call, 0).front(), call.has(1) ? call.pixels(1) : cv::Mat(),
                                            call.real("distance"), pixelAspect(call), call.progress())));
}

std::vector<Value> runShrinkLabels(Call& call) {
    const Voxels labels = labelVoxels(call.image(), call.progress());
    const double reach = call.real("distance");
    const Voxels shrunk =
        call.isOnVolume()
            ? shrinkLabels(labels, reach, voxelShape(call.image().calibration()), call.progress())
            : Voxels(std::vector{shrinkLabels(labels.slice(0), reach, pixelAspect(call), call.progress())});
    if (labelAreas(shrunk.joined()).size() < labelAreas(labels.joined()).size())
        call.note("Some objects were thinner than twice the distance, and are gone.");
    return results(Image(Kind::Labels, shrunk.slices()));
}

std::vector<Value> runRelate(Call& call) {
    call.requireSameSize(0, 1);
    const auto [children, parents] = relateObjects(labelledSlices(call, 0), labelledSlices(call, 1), call.progress());
    return results(Table({columnOf("label", children, &ChildObject::label, "", ColumnRole::ObjectKey),
                          columnOf("parent", children, &ChildObject::parent, "", ColumnRole::Index),
                          columnOf("overlap", children, &ChildObject::overlap)}),
                   Table({columnOf("label", parents, &ParentObject::label, "", ColumnRole::ObjectKey),
                          columnOf("children", parents, &ParentObject::children)}));
}

/// What `paint` makes of each slice of the labels, given the cell of `column` for each object there.
std::vector<cv::Mat> mapSlicesWithValues(Call& call, const Column& column,
                                         const std::function<cv::Mat(const cv::Mat&, const LabelValues&)>& paint) {
    const Table& table = call.table(1);
    const Axes axes = call.page().axes ? *call.page().axes : Axes{};
    // A table with a column of slices describes each slice alone, even if the labels are a volume.
    const bool isOfVolumes = call.isOnVolume() && !table.find("slice");
    const auto labelSlice = [&](const cv::Mat& slice) { return asLabels(slice, Connectivity::Eight, call.progress()); };
    std::vector<cv::Mat> slices = isOfVolumes ? labelledSlices(call, 0) : mapPages(call.image(), labelSlice);
    LabelValues values;
    if (const Axes volumes = axes.withoutSlices(); isOfVolumes)
        values = valuesByLabel(table, column, volumes, volumes.pageAt(axes.positionOf(call.page().index)));
    for (int z = 0; z < std::ssize(slices); ++z) {
        if (!isOfVolumes)
            values = valuesByLabel(table, column, axes, call.page().index + z * axes.channelCount());
        slices[z] = paint(slices[z], values);
    }
    return slices;
}

std::vector<Value> runColourObjects(Call& call) {
    const std::string name = call.text("column");
    const Column& column = name.empty() ? defaultMeasure(call.table(1)) : numericColumn(call.table(1), name);
    if (name.empty())
        call.reading("column", column.name);
    const auto paint = [&](const cv::Mat& labels, const LabelValues& values) {
        const PaintedObjects painted = paintValues(labels, values);
        if (painted.lacksValues)
            call.note("Some objects have no value in the table, and were painted with NaN.");
        return painted.pixels;
    };
    return results(Image(Kind::Grey, mapSlicesWithValues(call, column, paint)));
}

std::vector<Value> runKeepObjects(Call& call) {
    const auto keep = [&](const cv::Mat& labels, const LabelValues& listed) {
        std::unordered_set<int> kept;
        for (const auto& entry : listed)
            kept.insert(entry.first);
        return keepLabels(labels, kept, call.progress());
    };
    const Column ones{"listed", Column::Integers(call.table(1).rowCount(), 1)};
    return results(Image(Kind::Labels, mapSlicesWithValues(call, ones, keep)));
}

Parameter growthDistance(double distance) {
    return parameters::real("distance", distance, parameters::inPixels)
        .between(0, 1e7)
        .slider(0, 50)
        .about("In pixels, between their centres; the bound is included.");
}

} // namespace

void declareLabels(Registry& registry) {
    registry.add({
        .id = "as_labels",
        .help = "Takes a label file from another program as labels, and keeps its numbers. Without this step such a "
                "file is a grey image, whose values resize, fill_holes and others would mix. A mask is labelled.",
        .aliases = {"Import Label Image", "Convert to Labels", "Cellpose masks", "StarDist labels"},
        .inputs = {ports::image("image")},
        .outputs = {ports::labels("labels")},
        .pages = Pages::Whole,
        .run = runAsLabels,
        .tiling = tiles::pointwise().withFixedNumbers().judgingWhole(),
    });
    registry.add({
        .id = "grow_labels",
        .help = "Grows each object into the background, by an exact Euclidean distance. A pixel goes to the nearest "
                "object, so neighbours meet half way and never merge. With a mask, only its pixels are added. A mask "
                "given as labels is labelled first.",
        .source = "Saito and Toriwaki 1994",
        .aliases = {"Dilate Labels", "Expand Labels", "Identify Secondary Objects"},
        .inputs = {ports::labels("labels"), ports::mask("mask").optional()},
        .parameters = {growthDistance(5)},
        .outputs = {ports::labels("grown")},
        .run = runGrowLabels,
        .runOnVolume = runGrowLabels,
        .tiling = tiles::reach("distance", 2),
    });
    registry.add({
        .id = "shrink_labels",
        .help = "Shrinks each object by an exact Euclidean distance, also where it touches another. It does not shrink "
                "from the image border. A mask is labelled first.",
        .aliases = {"Erode Labels", "Label Morphological Filters", "Shrink Objects"},
        .inputs = {ports::labels("labels")},
        .parameters = {growthDistance(1)},
        .outputs = {ports::labels("shrunk")},
        .run = runShrinkLabels,
        .runOnVolume = runShrinkLabels,
        .tiling = tiles::reach("distance", 1, 1),
    });
    registry.add({
        .id = "relate",
        .help = "Finds the parent of each child object, and counts the children of each parent, zeros included. A "
                "child belongs to the parent that holds most of its pixels, and has parent 0 if it overlaps none. "
                "Masks are labelled first.",
        .aliases = {"Relate Objects", "Speckle Inspector", "Count Objects in Objects"},
        .inputs = {ports::labels("children"), ports::labels("parents")},
        .outputs = {ports::table("children").rowsOf("children"), ports::table("parents").rowsOf("parents")},
        .run = runRelate,
        .runOnVolume = runRelate,
        .tiling = tiles::pointwise().numbering({"children", {{"label", "children"}, {"parent", "parents"}}}),
    });
    registry.add({
        .id = "keep_objects",
        .help = "Keeps the objects that have a row in a table, such as one from select_rows or lasso_rows. They keep "
                "their labels. A mask is labelled first.",
        .aliases = {"Select Labels", "Filter Objects"},
        .inputs = {ports::labels("labels"), ports::table("table")},
        .outputs = {ports::labels("kept")},
        .run = runKeepObjects,
        .runOnVolume = runKeepObjects,
        .tiling = tiles::pointwise().afterNumbering(),
    });
    registry.add({
        .id = "colour_objects",
        .help = "Paints each object with its value in a column of a table, as float32. The background is 0, and an "
                "object that has no value is NaN. A mask is labelled first.",
        .aliases = {"Assign Measure to Label", "Parametric Map", "Color Objects", "ROI Color Coder"},
        .inputs = {ports::labels("labels"), ports::table("table")},
        .parameters = {parameters::text("column", "")
                           .about("The column to paint. If empty: area, or else width, or else the first measure.")},
        .outputs = {ports::grey("painted")},
        .run = runColourObjects,
        .runOnVolume = runColourObjects,
        .tiling = tiles::pointwise().afterNumbering().readingColumns({"column"}),
    });
}

} // namespace gyxel::measure

#include "core/operator/declare.h"
#include "core/operator/page_by_page.h"
#include "core/operator/tile.h"
#include "operators/common/columns.h"
#include "operators/common/label_voxels.h"
#include "operators/common/region.h"
#include "operators/common/samples.h"
#include "operators/general/family.h"
#include "operators/general/outlines/outlines.h"
#include "operators/general/outlines/overlay.h"
#include "operators/general/outlines/solid_hulls.h"

namespace gyxel::general {
namespace {

constexpr Choice<std::optional<int>> colours[]{{"auto", std::nullopt}, {"red", 0xff3c32},    {"green", 0x3cdc5a},
                                               {"blue", 0x4682ff},     {"yellow", 0xffd228}, {"cyan", 0x28dcff},
                                               {"magenta", 0xff46dc},  {"white", 0xffffff},  {"black", 0x000000}};

Table contourTable(const std::vector<Contour>& contours, const Calibration& calibration) {
    std::size_t rows = 0;
    for (const Contour& contour : contours)
        rows += contour.points.size();
    Column::Integers labels(rows);
    Column::Integers numbers(rows);
    Column::Integers holes(rows);
    Column::Reals xs(rows);
    Column::Reals ys(rows);
    std::size_t row = 0;
    std::int64_t number = 0;
    for (const Contour& contour : contours) {
        ++number;
        for (const cv::Point point : contour.points) {
            labels[row] = contour.label;
            numbers[row] = number;
            holes[row] = contour.isHole ? 1 : 0;
            xs[row] = point.x * calibration.pixelWidth;
            ys[row++] = point.y * calibration.pixelHeight;
        }
    }
    // A list in braces would copy each column.
    std::vector<Column> columns;
    columns.push_back({"label", std::move(labels), ColumnRole::ObjectKey});
    columns.push_back({"contour", std::move(numbers)});
    columns.push_back({"hole", std::move(holes)});
    columns.push_back({"x", std::move(xs), ColumnRole::X, calibration.unit});
    columns.push_back({"y", std::move(ys), ColumnRole::Y, calibration.unit});
    columns.push_back(unitColumn(calibration, rows));
    return Table(std::move(columns), Plot{Plot::Style::Scatter, "x", "y"});
}

cv::Mat labelsOfInput(const Call& call) {
    return asLabels(call.pixels(), Connectivity::Eight, call.progress());
}

std::vector<Value> runContours(Call& call) {
    cv::Mat outlines = zeroPixels(call.image().size(), call.pixels().type());
    call.pixels().copyTo(outlines, outlineMask(call.pixels(), call.progress()));
    return results(call.image().withPixels(outlines),
                   contourTable(traceContours(labelsOfInput(call), call.progress()), call.image().calibration()));
}

std::vector<Value> runConvexHull(Call& call) {
    const bool together = call.text("of") == "all";
    const cv::Mat labels = together ? atDepth(nonZero(call.pixels()), CV_32S) : labelsOfInput(call);
    const cv::Mat hulls = convexHulls(labels, call.progress());
    return results(together || call.image().kind() == Kind::Mask ? Image::mask(nonZero(hulls)) : Image::labels(hulls));
}

double reachOfHulls(const Call& call) {
    if (call.text("of") == "all")
        throw Error("the hull of all objects spans the whole image; set of=each");
    return 0;
}

/// The outline is the surface. The table traces it in each slice, and numbers the contours there.
std::vector<Value> runContoursOfVolume(Call& call) {
    const Voxels objects(call.image());
    const Voxels labels = labelVoxels(call.image(), call.progress());
    const Calibration& calibration = call.image().calibration();
    const int depth = objects.extent().depth;
    Voxels surface = Voxels::zeros(objects.extent(), objects.type());
    Table points;
    for (int z = 0; z < depth; ++z) {
        const cv::Mat& slice = objects.slice(z);
        cv::Mat onSurface = outlineMask(slice, call.progress());
        for (const int other : {z - 1, z + 1})
            onSurface |= nonZero(other < 0 || other == depth ? slice : cv::Mat(slice ^ objects.slice(other)));
        slice.copyTo(surface.slice(z), onSurface);
        const Table flat = contourTable(traceContours(labels.slice(z), call.progress()), calibration);
        std::vector<Column> columns = flat.columns();
        columns.insert(columns.end() - 1, {"z", Column::Reals(flat.rowCount(), z * calibration.voxelSize().z),
                                           ColumnRole::Z, calibration.unit});
        points.append(Table(std::move(columns)));
    }
    return results(call.image().withPages(surface.slices()), points);
}

std::vector<Value> runConvexHullOfVolume(Call& call) {
    const bool together = call.text("of") == "all";
    const auto asOneLabel = [](const cv::Mat& slice) { return atDepth(nonZero(slice), CV_32S); };
    const Image hulls =
        solidHulls(together ? Voxels(mapPages(call.image(), asOneLabel)) : labelVoxels(call.image(), call.progress()),
                   call.progress())
            .toImage(Kind::Labels);
    return results(together || call.image().kind() == Kind::Mask ? Image(Kind::Mask, mapPages(hulls, nonZero)) : hulls);
}

OverlayStyle overlayStyle(const Call& call) {
    const std::string style = call.text("style");
    OverlayStyle chosen{.outline = style != "fill", .opacity = style == "outline" ? 0 : call.real("opacity")};
    if (const std::optional<int> rgb = call.choice("colour", colours))
        chosen.colour = cv::Vec3i(*rgb >> 16, *rgb >> 8 & 0xff, *rgb & 0xff);
    return chosen;
}

std::vector<Value> overlayOnPage(Call& call, ValueRange range) {
    cv::Mat picture = displayPicture(call.image(), range);
    const auto paintLabels = [&] {
        const ValuePtr objects = conform(call.inputs()[1], ports::labels("objects"));
        call.requireSameSize(0, 1);
        paintObjects(picture, as<Image>(objects)->pixels(), overlayStyle(call), call.progress());
    };
    match(
        call.value(1), [&](const Image&) { paintLabels(); },
        [](const Table&) {
            throw Error("a table cannot be drawn over an image; connect a mask, labels, a graph or regions");
        },
        [&](const Graph& graph) {
            if (graph.size != picture.size())
                throw Error("the graph was made from an image of another size; draw it over that image");
            paintBranches(picture, graph, overlayStyle(call));
        },
        [&](const Regions& regions) {
            paintRegions(picture, regions, regionsOnPage(regions, call, call.image()), overlayStyle(call),
                         call.progress());
        },
        [](const Model&) { throw Error("a model cannot be drawn over an image; run find_objects with it first"); });
    return results(Image::colour(picture));
}

/// The slices of the channel and frame at `at`.
Image slicesThrough(const Image& volume, Position at) {
    std::vector<cv::Mat> slices(volume.axes().slices);
    for (int z = 0; z < std::ssize(slices); ++z)
        slices[z] = volume.pixels(volume.axes().pageAt({at.channel, z, at.frame}));
    return volume.withPages(std::move(slices), Axes::plain(volume.axes().slices));
}

/// All slices of a volume get one contrast, so that an empty slice stays dark.
std::vector<Value> runOverlay(Call& call) {
    const Image& image = call.image();
    const Axes volumes = image.axes().withoutSlices();
    std::vector<ValueRange> ranges(image.isVolume() ? volumes.pageCount() : 0);
    for (int index = 0; index < std::ssize(ranges); ++index) {
        ranges[index] = foundOnce(call, "range of volume " + std::to_string(index), [&] {
            return displayRange(slicesThrough(image, volumes.positionOf(index)), call.progress());
        });
    }
    return runPageByPage(call, [&](Call& single) {
        if (ranges.empty())
            return overlayOnPage(
                single, foundOnce(single, "range", [&] { return displayRange(single.image(), single.progress()); }));
        const int page = image.axes().pageServing(*single.page().axes, single.page().index);
        return overlayOnPage(single, ranges[volumes.pageAt(image.axes().positionOf(page))]);
    });
}

} // namespace

void declareOutlines(Registry& registry) {
    using namespace parameters;
    registry.add({
        .id = "contours",
        .help =
            "Gives the outlines of objects, as an image and as a table of points in their order. An outline consists "
            "of the object's pixels that share a side with the background, another object or the image border.",
        .source = "Suzuki and Abe 1985",
        .aliases = {"Outline", "Label Boundaries", "Find Contours"},
        .inputs = {ports::labels("objects")},
        .outputs = {ports::labels("outlines"), ports::table("points").rowsOf("objects")},
        .run = runContours,
        .runOnVolume = runContoursOfVolume,
    });
    registry.add({
        .id = "convex_hull",
        .help = "Replaces each object with its convex hull. A pixel is inside if its centre lies in the hull of the "
                "object's pixel centres. No object loses a pixel to another's hull.",
        .aliases = {"Convex Hull", "Convexify"},
        .inputs = {ports::labels("objects")},
        .parameters = {choice("of", {"each", "all"}).about("A hull for each object, or one around them all.")},
        .outputs = {ports::labels("hulls")},
        .run = runConvexHull,
        .runOnVolume = runConvexHullOfVolume,
        .tiling = tiles::reachBy(reachOfHulls).seeingWhole("objects").keepingMasks(),
    });
    registry.add({
        .id = "overlay",
        .help = "Draws a mask, labels, a skeleton, a graph or regions over an image. The result is an 8-bit colour "
                "picture, for viewing and not for measuring.",
        .aliases = {"Flatten", "Binary Overlay", "Label Overlay", "Show Outlines"},
        .inputs = {ports::image("image"), ports::any("objects")},
        .parameters = {choice("style", {"both", "outline", "fill"}).about("An outline, a tint, or both."),
                       real("opacity", 0.25)
                           .between(0, 1)
                           .slider(0, 1)
                           .onlyWhen("style", {"both", "fill"})
                           .about("How strong the tint is."),
                       choice("colour", colours).about("auto gives each label or branch a colour of its own.")},
        .outputs = {ports::image("picture")},
        .pages = Pages::Whole,
        .run = runOverlay,
        .tiling = tiles::reach(1).afterNumbering().judgingWhole(),
    });
}

} // namespace gyxel::general

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/operator/declare.h"
#include "core/operator/volume_by_volume.h"
#include "operators/common/joined_slices.h"
#include "operators/common/label_warnings.h"
#include "operators/common/same_kind.h"
#include "operators/common/samples.h"
#include "operators/general/family.h"
#include "operators/general/transforms/resample.h"
#include "operators/general/transforms/volume_geometry.h"

#include <opencv2/core.hpp>

#include <cmath>

namespace gyxel::general {
namespace {

constexpr Choice<std::optional<Interpolation>> interpolations[]{{"auto", std::nullopt},
                                                                {"nearest", Interpolation::Nearest},
                                                                {"linear", Interpolation::Linear},
                                                                {"cubic", Interpolation::Cubic}};
constexpr Choice<Face> faces[]{{"top", Face::Top}, {"left", Face::Left}};
constexpr Choice<int> flipCodes[]{{"horizontal", 1}, {"vertical", 0}, {"both", -1}};

bool holdsIntensities(const Image& image) {
    return image.kind() == Kind::Grey || image.kind() == Kind::Colour;
}

Interpolation chooseInterpolation(Call& call) {
    const std::optional<Interpolation> wanted = call.choice("interpolation", interpolations);
    if (wanted != Interpolation::Nearest)
        warnOfLabelFile(call);
    if (!wanted)
        return holdsIntensities(call.image()) && !isTwoValued(call.image()) ? Interpolation::Linear
                                                                            : Interpolation::Nearest;
    if (holdsIntensities(call.image()) || wanted == Interpolation::Nearest)
        return *wanted;
    call.warn("Masks, labels and distances are never interpolated, so the nearest pixel was taken. Run to_grey first, "
              "or set interpolation=auto.");
    return Interpolation::Nearest;
}

/// `pixels` as an image like the input. Distances are not valid on a new grid, so they become grey values.
Image onNewGrid(Call& call, const cv::Mat& pixels) {
    if (call.image().kind() != Kind::Distance)
        return call.image().withPixels(pixels);
    call.note("The values are no longer distances on the new grid, so the result is a grey image.");
    return withIntensities(call.image(), pixels);
}

/// An uncalibrated image stays uncalibrated: its measures, and the depth of its slices, are in its new pixels.
Image rescaled(const Image& image, double across, double down) {
    Calibration calibration = image.calibration();
    if (calibration.hasScale()) {
        calibration.pixelWidth *= across;
        calibration.pixelHeight *= down;
    } else if (calibration.pixelDepth) {
        *calibration.pixelDepth /= across;
    }
    return image.withCalibration(calibration);
}

Image withXAndYSwapped(Call& call, const cv::Mat& pixels) {
    const Image& image = call.image();
    Calibration calibration = image.calibration();
    std::swap(calibration.pixelWidth, calibration.pixelHeight);
    const bool oblongMetric = image.rule() && image.rule()->metric.isOblong();
    return (oblongMetric ? onNewGrid(call, pixels) : image.withPixels(pixels)).withCalibration(calibration);
}

/// The size that `resize` gives; in a volume, also the number of slices.
Extent resizedExtent(const Call& call) {
    const cv::Size before = call.image().size();
    const auto scaleOf = [&](const char* side, int length) {
        return call.isAuto(side) ? std::nullopt : std::optional(call.real(side) / length);
    };
    const auto across = scaleOf("width", before.width);
    const auto down = scaleOf("height", before.height);
    const auto deep = scaleOf("depth", sliceCountOf(call));
    if (deep && !call.isOnVolume())
        throw UsageError("depth is for volumes; run as_volume first");
    const double common = across.value_or(down.value_or(call.real("scale")));
    const std::int64_t width = std::max(std::llround(before.width * across.value_or(common)), 1LL);
    const std::int64_t height = std::max(std::llround(before.height * down.value_or(common)), 1LL);
    const std::int64_t depth =
        call.isOnVolume() ? std::max(std::llround(sliceCountOf(call) * deep.value_or(common)), 1LL) : 1;
    checkImageSize(width, height, static_cast<std::int64_t>(call.pixels().elemSize()), depth);
    return {static_cast<int>(width), static_cast<int>(height), static_cast<int>(depth)};
}

std::vector<Value> runResize(Call& call) {
    const cv::Size before = call.image().size();
    const cv::Size size = resizedExtent(call).sliceSize();
    if (size == before)
        return results(call.image());
    return results(rescaled(onNewGrid(call, resized(call.pixels(), size, chooseInterpolation(call))),
                            double(before.width) / size.width, double(before.height) / size.height));
}

std::vector<Value> runResizeOnVolume(Call& call) {
    const Voxels volume(call.image());
    const Extent before = volume.extent();
    const Extent after = resizedExtent(call);
    if (after == before)
        return results(call.image());
    const Voxels voxels = Voxels::fromJoined(
        resizedVolume(volume.joined(), before.depth, after, chooseInterpolation(call), call.progress()), after.depth);
    const double across = double(before.width) / after.width;
    const double deep = double(before.depth) / after.depth;
    Calibration calibration = call.image().calibration();
    if (calibration.pixelDepth || deep != across)
        calibration.pixelDepth = calibration.voxelSize().z * deep;
    const Image image =
        onNewGrid(call, voxels.slice(0)).withPages(voxels.slices(), {.slices = after.depth, .isVolume = true});
    return results(rescaled(image.withCalibration(calibration), across, double(before.height) / after.height));
}

std::vector<Value> runResliceOnVolume(Call& call) {
    const Face from = call.choice("from", faces);
    const Voxels voxels = resliced(Voxels(call.image()), from, call.progress());
    Calibration calibration = call.image().calibration();
    if (const cv::Point3d voxel = calibration.voxelSize(); calibration.hasScale() || calibration.pixelDepth) {
        calibration.pixelWidth = from == Face::Top ? voxel.x : voxel.y;
        calibration.pixelHeight = voxel.z;
        calibration.pixelDepth = from == Face::Top ? voxel.y : voxel.x;
    }
    const bool keepsKind = !call.image().rule() || call.image().rule()->dimensions == 3;
    const Image first = keepsKind ? call.image().withPixels(voxels.slice(0)) : onNewGrid(call, voxels.slice(0));
    return results(first.withPages(voxels.slices(), Axes::plain(voxels.extent().depth)).withCalibration(calibration));
}

/// Any stack of slices can be resliced, and the result is a volume only if the input is.
std::vector<Value> runReslice(Call& call) {
    Axes axes = call.image().axes();
    if (axes.slices == 1)
        throw Error("the image has one slice; open a stack, or say which pages are slices with set_axes");
    axes.isVolume = true;
    const std::vector<ValuePtr> inputs{share(call.image().withAxes(axes))};
    Call onVolume(call.op(), inputs, call.arguments(), call.progress(), call.diagnostics());
    const Image result = std::get<Image>(runVolumeByVolume(onVolume, runResliceOnVolume).front());
    axes = result.axes();
    axes.isVolume = call.image().isVolume();
    return results(result.withAxes(axes));
}

std::vector<Value> runRotate(Call& call) {
    const Image& image = call.image();
    const double degrees = call.real("angle");
    const double aspect = image.calibration().pixelHeight / image.calibration().pixelWidth;
    const bool pythagorean = call.text("method") == "pythagorean";
    const bool expand = pythagorean || call.boolean("expand");
    const int quarters = cvRound(degrees / 90);
    if (degrees == 90 * quarters && (expand || quarters % 2 == 0 || image.width() == image.height())) {
        const cv::Mat turned = quarterTurned(call.pixels(), quarters);
        return results(quarters % 2 == 0 ? image.withPixels(turned) : withXAndYSwapped(call, turned));
    }
    if (!pythagorean)
        return results(onNewGrid(
            call, rotated(call.pixels(), {degrees, aspect, expand, chooseInterpolation(call)}, call.progress())));
    if (aspect != 1)
        throw Error("a Pythagorean rotation needs square pixels; resize the image, or set method=resample");
    const PythagoreanRotation rotation(degrees);
    call.note("The nearest Pythagorean angle is " + formatNumber(rotation.degrees(), 6) + "°.");
    return results(onNewGrid(call, rotation.apply(call.pixels())));
}

std::vector<Value> runFlip(Call& call) {
    cv::Mat flipped = newPixels(call.image().size(), call.pixels().type());
    cv::flip(call.pixels(), flipped, call.choice("direction", flipCodes));
    return results(call.image().withPixels(flipped));
}

std::vector<Value> runTranspose(Call& call) {
    return results(withXAndYSwapped(call, transposed(call.pixels())));
}

std::vector<Value> runPyramid(Call& call) {
    warnOfLabelFile(call);
    const int levels = call.integer("level");
    const auto [level, detail] = pyramidLevel(call.pixels(), levels);
    const cv::Mat reduced = holdsIntensities(call.image())
                                ? atDepth(level, call.pixels().depth())
                                : resized(call.pixels(), level.size(), Interpolation::Nearest);
    const double step = std::ldexp(1.0, levels);
    return results(rescaled(onNewGrid(call, reduced), step, step),
                   rescaled(withIntensities(call.image(), atDepth(detail, CV_32F)), step, step));
}

} // namespace

void declareTransforms(Registry& registry) {
    using namespace parameters;
    const std::string aboutInterpolation = "auto is linear for grey and colour. Masks and labels always take the "
                                           "nearest pixel, so that no new value appears.";
    registry.add({
        .id = "resize",
        .help = "Changes the number of pixels. The calibration follows, so measures in its unit stay as they were.",
        .aliases = {"Scale", "Size", "Bin", "Resample"},
        .inputs = {ports::image("image")},
        .parameters = {real("scale", 0.5).between(1e-6, 1000).slider(0.1, 4).about("The factor, if no side is given."),
                       integer("width", 512, inPixels)
                           .between(1, maxSide)
                           .slider(1, 2048)
                           .automatic()
                           .about("auto keeps the proportions."),
                       integer("height", 512, inPixels)
                           .between(1, maxSide)
                           .slider(1, 2048)
                           .automatic()
                           .about("auto keeps the proportions."),
                       choice("interpolation", interpolations).about(aboutInterpolation),
                       integer("depth", 64, inSlices)
                           .between(1, maxSide)
                           .slider(1, 1024)
                           .automatic()
                           .about("The number of slices of a volume; auto keeps the proportions.")},
        .outputs = {ports::image("resized")},
        .scale = Scale::Own,
        .run = runResize,
        .runOnVolume = runResizeOnVolume,
    });
    registry.add({
        .id = "rotate",
        .help = "Rotates the image about its centre. Right angles are exact. The Pythagorean method takes the nearest "
                "angle at which every pixel lands on a pixel of its own, so that areas are kept exactly.",
        .source = "Thiel 1994, §8.3; Nouvel and Rémila 2004",
        .aliases = {"Rotate", "Rotate 90 Degrees"},
        .inputs = {ports::image("image")},
        .parameters =
            {real("angle", 90, inDegrees).between(-3600, 3600).slider(-180, 180).about("Degrees, anticlockwise."),
             choice("method", {"resample", "pythagorean"})
                 .about("Any angle, or one of 36.87°, 22.62°, 16.26°… from an axis, with no loss."),
             choice("interpolation", {"auto", "nearest", "linear"})
                 .onlyWhen("method", {"resample"})
                 .about(aboutInterpolation),
             boolean("expand", true).onlyWhen("method", {"resample"}).about("Enlarges the image to keep the corners.")},
        .outputs = {ports::image("rotated")},
        .scale = Scale::Own,
        .run = runRotate,
        .runOnVolume = runSliceBySlice,
    });
    registry.add({
        .id = "flip",
        .help = "Mirrors the image.",
        .aliases = {"Flip Horizontally", "Flip Vertically", "Mirror"},
        .inputs = {ports::image("image")},
        .parameters = {choice("direction", flipCodes).about("horizontal swaps left and right.")},
        .outputs = {ports::image("flipped")},
        .run = runFlip,
        .runOnVolume = runSliceBySlice,
    });
    registry.add({
        .id = "transpose",
        .help = "Swaps rows and columns, and with them the pixel's width and height.",
        .inputs = {ports::image("image")},
        .outputs = {ports::image("transposed")},
        .scale = Scale::Own,
        .run = runTranspose,
        .runOnVolume = runSliceBySlice,
    });
    registry.add({
        .id = "reslice",
        .help = "Cuts a stack into slices along another axis. No value is interpolated: the calibration follows, so "
                "pixels may become oblong.",
        .aliases = {"Reslice", "Orthogonal Slices"},
        .inputs = {ports::image("image")},
        .parameters = {choice("from", faces)
                           .about("top gives a slice for each y, with x across and z down. left gives one for each x, "
                                  "with y across and z down.")},
        .outputs = {ports::image("resliced")},
        .pages = Pages::Whole,
        .scale = Scale::Own,
        .run = runReslice,
    });
    registry.add({
        .id = "pyramid",
        .help = "Gives one level of the Gaussian and of the Laplacian pyramid. Each level is smoothed and half the "
                "size of the one before; its detail is its difference from the next level.",
        .source = "Burt and Adelson 1983",
        .aliases = {"Image Pyramid", "Downsample"},
        .inputs = {ports::image("image")},
        .parameters = {integer("level", 1).between(0, 20).slider(0, 6).about("How many times the image is halved.")},
        .outputs = {ports::image("reduced"), ports::image("detail")},
        .scale = Scale::Own,
        .run = runPyramid,
    });
}

} // namespace gyxel::general

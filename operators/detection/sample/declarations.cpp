#include "core/base/limits.h"
#include "core/operator/declare.h"
#include "operators/common/region.h"
#include "operators/common/samples.h"
#include "operators/detection/family.h"
#include "operators/detection/sample/sample.h"
#include "operators/detection/sample/tile_sample.h"
#include "operators/general/cropping/data_bar.h"

#include <opencv2/core.hpp>

namespace gyxel::detection {
namespace {

SampleArea sampleOfPage(const Call& call, const Image& page, const cv::Mat& region) {
    if (const Tile* tile = partialTile(call))
        return findSampleOnTile(call, *tile, luminance(page.pixels()), region);
    const int found = call.has(1) ? page.height() : general::rowsAboveDataBar(page);
    const int rows = call.isAuto("rows") ? found : std::min(call.integer("rows"), page.height());
    return findSample(luminance(page.pixels()), region, rows, call.boolean("field_stop"), call.progress());
}

void tellOfSample(Call& call, const SampleArea& area, bool isEmpty) {
    for (const auto& [isFound, what] : {std::pair(area.hasDataBar, "A data bar was"),
                                        {area.hasPadding, "Padding was"},
                                        {area.hasLettering, "Lettering or a scale bar was"},
                                        {area.hasSurroundings, "The dark surroundings of the field were"},
                                        {area.hasMissingValues, "Pixels that hold no number were"}}) {
        if (isFound)
            call.note(std::string(what) + " left out of the sample.");
    }
    if (isEmpty)
        call.warn("There is no pixel to look at. Check that the region lies inside the image, and on this page.");
}

std::vector<Value> runFindSample(Call& call) {
    const SampleArea area = sampleOfPage(call, call.image(), regionMask(call, 1));
    tellOfSample(call, area, cv::countNonZero(area.mask) == 0);
    return results(Image::mask(area.mask));
}

/// Among hundreds of slices some look padded or lettered by chance, so only what five of them agree on is left out.
std::vector<Value> runFindSampleInVolume(Call& call) {
    const Image& volume = call.image();
    const Voxels region = regionVoxels(call, 1);
    const auto regionAt = [&](int z) { return region.empty() ? cv::Mat() : region.slice(z); };
    SampleArea common{zeroPixels(volume.size(), CV_8U), true, true, true, true};
    for (int tenths = 1; tenths < 10; tenths += 2) {
        const int z = volume.pageCount() * tenths / 10;
        const SampleArea area = sampleOfPage(call, volume.page(z), regionAt(z));
        common.mask |= area.mask | ~pixelsWithNumbers(luminance(volume.pixels(z)), regionAt(z)).mask;
        for (const auto flag : {&SampleArea::hasDataBar, &SampleArea::hasPadding, &SampleArea::hasSurroundings,
                                &SampleArea::hasLettering})
            common.*flag = common.*flag && area.*flag;
    }
    Voxels sample = Voxels::uninitialised(Voxels(volume).extent(), CV_8U);
    for (int z = 0; z < volume.pageCount(); ++z) {
        call.progress().report(1.0 * z / volume.pageCount());
        const SampleArea area = pixelsWithNumbers(luminance(volume.pixels(z)), regionAt(z));
        common.hasMissingValues = common.hasMissingValues || area.hasMissingValues;
        cv::bitwise_and(area.mask, common.mask, sample.slice(z));
    }
    tellOfSample(call, common, nonZeroCount(sample) == 0);
    return results(sample.toImage(Kind::Mask));
}

} // namespace

void declareSample(Registry& registry) {
    registry.add({
        .id = "find_sample",
        .help = "Marks the part of a picture that shows the sample. It leaves out padding, a microscope's data bar, "
                "lettering and scale bars, the dark surroundings of a field stop or a dish, and pixels that hold no "
                "number. Give the result to the region input of other operators.",
        .aliases = {"Field of View", "Remove Scale Bar", "Valid Area"},
        .inputs = {ports::image("image"), ports::region("region").optional()},
        .parameters = {parameters::integer("rows", 256, parameters::inPixels)
                           .between(1, maxSide)
                           .automatic()
                           .about("How many rows from the top show the picture; auto looks for a data bar, unless "
                                  "there is a region."),
                       parameters::boolean("field_stop", true)
                           .about("Whether to look for dark surroundings. This is never done inside a region.")},
        .outputs = {ports::mask("sample")},
        .run = runFindSample,
        .runOnVolume = runFindSampleInVolume,
        .tiling = tiles::pointwise().withContext(32).estimating(),
    });
}

} // namespace gyxel::detection

#include "core/tiles/assembly/whole_images.h"

#include "core/files/zarr/zarr_stream.h"

#include <algorithm>
#include <deque>

namespace gyxel {
namespace {

/// The labels of `slot` in `box`. Each object is painted whole as the tile that keeps it saw it, so that it has the
/// pixels that its row counts.
Image labelsIn(const FinishedTiles& finished, std::size_t slot, int tile, const TileBox& box) {
    const TiledImage& image = finished.image;
    const Image& form = *as<Image>(image.findings().forms[slot]);
    const ObjectNumbers& numbers = finished.numbers(image.sample().setOfSlot[slot]);
    Axes axes = form.axes();
    axes.slices = image.grid().cutsSlices() ? box.size().z : axes.slices;
    std::vector<cv::Mat> pages(axes.pageCount());
    for (cv::Mat& page : pages)
        page = zeroPixels(box.rect().size(), CV_32S);
    for (const int other : image.grid().activeIn(box.grown(image.overlap() + 1))) {
        TileFile file = finished.open(other);
        std::vector<LabelRun> runs = file.list<LabelRun>(sectionName("spill", slot));
        if (other == tile)
            std::ranges::copy(file.list<LabelRun>(sectionName("runs", slot)), std::back_inserter(runs));
        for (const LabelRun& run : runs) {
            const TileBox part = (TileBox{run.begin, run.begin + cv::Point3i(run.length, 1, 1)} & box) - box.begin;
            const int number = numbers.keptNumber(other, run.object);
            if (!part.empty() && number != 0)
                std::fill_n(
                    pages[axes.pageAt({run.channel, part.begin.z, run.frame})].ptr<int>(part.begin.y, part.begin.x),
                    part.size().x, number);
        }
    }
    return form.withPages(std::move(pages), axes);
}

/// The form of the image in `slot`, in the widest type that a tile has. It is a mask only if every tile is.
Image widestForm(const FinishedTiles& finished, std::size_t slot) {
    const Image& form = *as<Image>(finished.image.findings().forms[slot]);
    int depth = form.pixels().depth();
    Kind kind = form.kind();
    for (const int tile : finished.tiles) {
        for (const PixelType own : finished.open(tile).list<PixelType>(sectionName("type", slot))) {
            depth = std::max(depth, own.depth);
            kind = kind == Kind::Mask && own.kind != Kind::Mask ? Kind::Grey : kind;
        }
    }
    if (depth == form.pixels().depth() && kind == form.kind())
        return form;
    const cv::Mat page(1, 1, CV_MAKETYPE(depth, form.pixels().channels()), cv::Scalar());
    return Image(kind, std::vector(form.pages().size(), page), form.rule())
        .withAxes(form.axes())
        .withCalibration(form.calibration())
        .withPalette(form.palette());
}

/// The slots as the steps after the numbering leave them on `box`, around the core of an active tile.
std::vector<ValuePtr> finalSlots(const FinishedTiles& finished, const std::vector<ValuePtr>& tables, int tile,
                                 const TileBox& box) {
    const TiledImage& image = finished.image;
    const TileProgram& program = image.program();
    Diagnostics known;
    std::vector<ValuePtr> slots =
        image.inputs().read(box, [&](std::size_t slot) { return program.outlivesTile(slot); }, known);
    TileFile file = finished.open(tile);
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
        if (as<Table>(tables[slot]))
            slots[slot] = tables[slot];
        else if (!slots[slot] && program.slots[slot] == Content::Pixels && program.outlivesTile(slot))
            slots[slot] = image.sample().setOfSlot[slot].empty() ? file.value(sectionName("image", slot))
                                                                 : share(labelsIn(finished, slot, tile, box));
    }
    StepRunner runner = image.runnerFor(tile, box, std::move(slots));
    for (std::size_t step = 0; step < program.steps.size(); ++step) {
        Progress silent = Progress::silentPartOf(finished.progress);
        if (program.steps[step].stage == Stage::AfterNumbering)
            runner.run(step, silent);
    }
    return std::move(runner.slots);
}

} // namespace

void writeWholeImages(const FinishedTiles& finished, const std::vector<ValuePtr>& tables,
                      const std::vector<std::pair<std::size_t, std::filesystem::path>>& stores) {
    if (stores.empty())
        return;
    const TiledImage& image = finished.image;
    const TileGrid& grid = image.grid();
    std::deque<ZarrStream> streams;
    for (const auto& [slot, folder] : stores) {
        const Image form = widestForm(finished, slot);
        const cv::Point3i size(grid.whole().end.x, grid.whole().end.y,
                               grid.cutsSlices() ? grid.whole().end.z : form.axes().slices);
        streams.emplace_back(form, size, grid.tileSize().x, grid.cutsSlices(), folder);
    }
    runAsJobs(grid.count(), finished.jobs, finished.progress, [&](int tile) {
        const TileBox core = grid.core(tile);
        const TileBox box = grid.window(tile, image.lateReach());
        if (grid.activeIn(core.grown(image.overlap())).empty())
            return;
        const std::vector<ValuePtr> slots =
            grid.isActive(tile) ? finalSlots(finished, tables, tile, box) : std::vector<ValuePtr>();
        for (std::size_t i = 0; i < stores.size(); ++i) {
            const std::size_t slot = stores[i].first;
            // An object may reach into a tile that is not worked on.
            if (grid.isActive(tile))
                streams[i].write(cropToBox(*as<Image>(slots[slot]), core - box.begin), core.begin);
            else if (!image.sample().setOfSlot[slot].empty())
                streams[i].write(labelsIn(finished, slot, tile, core), core.begin);
        }
    });
    for (ZarrStream& stream : streams)
        stream.finish([&](int count, const auto& work) { runAsJobs(count, finished.jobs, finished.progress, work); });
}

} // namespace gyxel

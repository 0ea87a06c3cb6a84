#include "core/files/zarr/zarr_stream.h"
#include "core/tiles/assembly/object_numbers.h"
#include "core/tiles/assembly/sorted_lines.h"
#include "tests/core/tiles/tile_fixture.h"

#include <QRegularExpression>

using namespace gyxel;
using namespace gyxel::test;

class TileRunsTest : public QObject {
    Q_OBJECT

    static OperatorPtr counting(const TileFixture& files) {
        return files.macro(
            "input region?\nmask = threshold(image, region, level=90)\nlabels = label(mask)\n"
            "cells = measure(labels)\nsummary = summarize_objects(labels, region)\noutput cells, labels, summary");
    }

    static void putBalls(const TileFixture& files) {
        cv::RNG random(9);
        writeValue(files.at("in.tif"), Image::grey(scatteredBalls({160, 128}, 1, random).front()));
    }

    /// Every file that is not hidden at the top of a folder, by its name.
    static std::map<std::string, std::string> contentsOf(const std::string& folder) {
        std::map<std::string, std::string> contents;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
            if (const std::string name = entry.path().lexically_relative(folder).string();
                entry.is_regular_file() && !name.starts_with('.'))
                contents[name] = readBytes(entry.path(), 1 << 24);
        }
        return contents;
    }

private slots:
    void stepsThatNeedTheWholeAreRefusedByName() {
        const TileFixture files;
        putBalls(files);
        const auto plan = [&](const std::string& lines) {
            return planBatch(files.request(files.macro(lines), {"in.tif"}, "out", files.tiles(32)));
        };
        GYXEL_REFUSES(plan("mask = threshold(image)\nflow = diffusion(mask)\noutput mask, flow"),
                      "diffusion cannot run on tiles");
        GYXEL_REFUSES(plan("mask = threshold(image)\nflow = diffusion(mask)\noutput mask, flow"), "--leave-out flow");
        GYXEL_REFUSES(plan("part = crop(image, x=5)\noutput part"), "crop cannot run on tiles");
        GYXEL_REFUSES(plan("turned = rotate(image)\noutput turned"), "rotate cannot run on tiles");
        QVERIFY(!std::filesystem::exists(files.at("out")));
    }

    void numbersOfLabelsAreNotTakenForValues() {
        TileFixture files;
        putBalls(files);
        const OperatorPtr op =
            files.macro("mask = threshold(image)\nlabels = label(mask)\nsum = add(labels, value=1)\noutput sum");
        QCOMPARE(files.run(files.request(op, {"in.tif"}, "out", files.tiles(32))).tally.done, 0U);
        QVERIFY2(files.said.find("add: it takes the numbers of labels") != std::string::npos, files.said.c_str());
    }

    void keptObjectsCanBeSavedButNotMeasuredAgain() {
        const TileFixture files;
        putBalls(files);
        TileSettings tiles = files.tiles(32);
        const auto plan = [&](const std::string& last) {
            const OperatorPtr op =
                files.macro("mask = threshold(image)\nlabels = label(mask)\ncells = measure(labels)\n"
                            "kept = keep_objects(labels, cells)\n" +
                            last);
            return planBatch(files.request(op, {"in.tif"}, "out", tiles));
        };
        GYXEL_REFUSES(plan("again = measure(kept)\noutput kept, again"), "measure cannot run on tiles");
        GYXEL_REFUSES(plan("again = label(kept)\noutput kept, again"), "--leave-out again");
        tiles.savesOutlines = true;
        GYXEL_REFUSES(plan("output kept"), "run without GeoJSON");
    }

    void greyValuesThatTheSampleMissesAreKeptAndWarnedOf() {
        TileFixture files;
        cv::Mat1b sparse(256, 256, std::uint8_t{0});
        sparse(255, 255) = 77;
        writeBytes(files.at("in.raw"), {sparse.ptr<char>(), sparse.total()});
        TileSettings tiles = files.tiles(64);
        tiles.samplePixels = 4000;
        const OperatorPtr op = files.macro("same = copy(image)\noutput same");
        files.run(files.request(op, {"in.raw#raw=256x256x1:uint8"}, "out", tiles));
        QVERIFY2(files.said.find("The sample of in.raw has fewer grey values") != std::string::npos,
                 files.said.c_str());
        const Image copy = files.image(std::filesystem::directory_iterator(files.at("out/same"))->path().string());
        QVERIFY(copy.kind() == Kind::Grey && samePixels(copy.pixels(), sparse));
    }

    void manyLinesComeBackInTheOrderOfTheirKeys() {
        const TileFixture files;
        constexpr int count = 10'000;
        SortedLines sorted(files.at("lines"));
        for (const int part : {2, 0, 1}) {
            std::vector<RowKey> keys;
            std::vector<std::string> lines;
            for (int number = count - 1 - part; number >= 0; number -= 3) {
                keys.push_back({.number = number});
                lines.push_back(std::to_string(number));
            }
            sorted.add(keys, {lines.begin(), lines.end()});
        }
        int inPlace = 0;
        sorted.forEach([&](std::string_view line) { inPlace += line == std::to_string(inPlace) ? 1 : 0; });
        QCOMPARE(inPlace, count);
    }

    void theOverlapThatAWarningNamesIsEnough() {
        TileFixture files;
        cv::Mat picture(200, 200, CV_8U, cv::Scalar(10));
        picture(cv::Rect(30, 70, 130, 6)) = 200;
        writeValue(files.at("in.tif"), Image::grey(picture));
        files.run(files.request(counting(files), {"in.tif"}, "out", files.tiles(40, 10)));
        const int overlap =
            QRegularExpression("--overlap (\\d+)").match(QString::fromStdString(files.said)).captured(1).toInt();
        QCOMPARE(overlap, 130);
        QVERIFY(files.table("out/summary.csv").column("warning").text(0).find("--overlap 130") != std::string::npos);
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(counting(files), {"in.tif"}, files.tiles(40, overlap)), "");

        files.run(files.request(files.macro("soft = gaussian(image, sigma=3)\noutput soft"), {"in.tif"}, "out",
                                files.tiles(40, 4)));
        QVERIFY(files.said.find("--overlap 12") != std::string::npos);
    }

    void aRegionLimitsTheWork() {
        TileFixture files;
        putBalls(files);
        writeValue(files.at("part.geojson"), Regions{{{.paths = {{{3, 3}, {90, 3}, {3, 90}}}}}});
        cv::Mat mask(128, 160, CV_8U, cv::Scalar(0));
        mask(cv::Rect(70, 40, 50, 20)) = 255;
        writeValue(files.at("part.tif"), Image::mask(mask));
        for (const auto& [region, count] : {std::pair("part.geojson", 6U), {"part.tif", 2U}}) {
            GYXEL_NO_DIFFERENCE(files.differenceOfRuns(counting(files), {"in.tif", region}, files.tiles(32)), region);
            QCOMPARE(files.run(files.request(counting(files), {"in.tif", region}, "out", files.tiles(32))).tally.total,
                     count);
        }
    }

    void shardsAndResumingGiveTheSameBytes() {
        TileFixture files;
        putBalls(files);
        TileSettings tiles = files.tiles(32);
        tiles.savesOutlines = true;
        const auto request = [&](const char* out) { return files.request(counting(files), {"in.tif"}, out, tiles); };
        files.run(request("once"));
        const auto expected = contentsOf(files.at("once"));
        QVERIFY(expected.contains("labels/in.geojson") && expected.contains("labels/in.ome.zarr/.zattrs"));

        QCOMPARE(files.run(request("shards"), {.shard = {3, 3}}).merged.unfinishedShards, (std::vector{1, 2}));
        QCOMPARE(shardsToResume(planBatch(request("shards")), 3), (std::vector{1, 2}));
        files.run(request("shards"), {.jobs = 3, .shard = {1, 3}});
        QVERIFY(files.run(request("shards"), {.shard = {2, 3}}).merged.unfinishedShards.empty());
        QVERIFY(contentsOf(files.at("shards")) == expected);

        Progress progress;
        const auto stopHalfway = [&](const TaskReport& news) {
            if (news.tally.done == 8)
                progress.cancel();
        };
        QVERIFY(runBatch(planBatch(request("resumed")), {.listener = stopHalfway}, progress).cancelled);
        const BatchTally rest = files.run(request("resumed"), {.resume = true}).tally;
        QCOMPARE(rest.upToDate, 8U);
        QCOMPARE(rest.done, 12U);
        QVERIFY(contentsOf(files.at("resumed")) == expected);
        QCOMPARE(files.run(request("resumed"), {.resume = true}).tally.upToDate, 20U);

        QVERIFY(std::filesystem::remove_all(files.at("resumed/labels/in.ome.zarr/0/0/0/0/1")) > 0);
        QCOMPARE(files.run(request("resumed"), {.resume = true}).tally.done, 20U);
        QVERIFY(contentsOf(files.at("resumed")) == expected);
    }

    void twoViewsOfAnObjectCountOnce() {
        const TileGrid grid({64, 32}, std::nullopt, 32);
        const auto seen = [](float x, float y, int owner) {
            return SeenObject{1, 0, 50, owner, {27, static_cast<int>(y) - 3, 0}, {x, y, 0}};
        };
        // Both tiles claim the first object, and each leaves the second to the other.
        const ObjectNumbers numbers(
            grid, {{seen(31.4F, 8, 0), seen(31.6F, 22, 1)}, {seen(31.6F, 8, 1), seen(31.4F, 22, 0)}}, false);
        for (const int place : {1, 2})
            QCOMPARE(numbers.keptNumber(0, place) + numbers.keptNumber(1, place), place);
    }

    void aStreamWritesThePyramidOfTheWhole() {
        const TileFixture files;
        cv::Mat pixels(601, 1100, CV_8UC3);
        cv::RNG(2).fill(pixels, cv::RNG::UNIFORM, 0, 256);
        const Image image = Image::colour(pixels);
        writeValue(files.at("whole.ome.zarr"), image);
        for (const int side : {175, 1024}) {
            const std::string name = std::to_string(side) + ".ome.zarr";
            ZarrStream stream(image, {pixels.cols, pixels.rows, 1}, side, false, files.at(name));
            const TileGrid grid(pixels.size(), std::nullopt, side);
            for (int tile = grid.count() - 1; tile >= 0; --tile)
                stream.write(cropToBox(image, grid.core(tile)), grid.core(tile).begin);
            stream.finish([](int count, const auto& work) {
                for (int index = 0; index < count; ++index)
                    work(index);
            });
            for (const std::string level : {"#level=0", "#level=1", "#level=3"})
                QVERIFY(files.image(name + level) == files.image("whole.ome.zarr" + level));
        }
    }
};

GYXEL_SUITE(TileRunsTest)
#include "tile_runs_test.moc"

#include "core/operator/invoke.h"
#include "tests/core/tiles/tile_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

/// A run by tiles against a run on the whole image.
class WholeResultTest : public QObject {
    Q_OBJECT

    static std::string oneOf(cv::RNG& random, const std::vector<std::string>& options) {
        return options[random.uniform(0, static_cast<int>(options.size()))] + "\n";
    }

    /// No object grows wider than 20 pixels, and the steps reach no farther than 30.
    static std::string randomMacro(cv::RNG& random) {
        std::string text =
            oneOf(random, {"grey = copy(image)", "grey = median(image, radius=1)", "grey = mean(image, radius=1)",
                           "grey = stretch(image)", "grey = multiply(image, value=2)", "grey = open(image, radius=1)",
                           "dark = invert(image)\ngrey = complement(dark)"});
        text += oneOf(random,
                      {"mask = threshold(grey)", "mask = threshold(grey, method=\"li\")",
                       "mask = threshold(grey, levels=\"shared\")", "mask = threshold(grey, method=\"hysteresis\")"});
        text += oneOf(random, {"clean = fill_holes(mask)", "clean = area_threshold(mask, min_object=40, min_hole=8)",
                               "clean = close(mask, radius=1)", "clean = clear_border(mask)", "clean = copy(mask)"});
        text += oneOf(random, {"labels = label(clean)", "labels = label(clean, connectivity=4)",
                               "labels = split(clean)", "labels = select_objects(clean, measure=\"pixels\", min=60)",
                               "labels = grow_labels(clean, distance=2)"});
        text += "cells = measure(labels, grey)\n";
        text += oneOf(random, {"more = histogram(cells)", "more = summarize(cells)", "more = histogram(grey, clean)",
                               "more = summarize(grey)", "more = select_rows(cells, where=\"x > 20 and label > 3\")",
                               "cores = erode(clean, radius=2)\nmore = relate(cores, labels)",
                               "more = outline_regions(labels)"});
        text += oneOf(random, {"picture = overlay(grey, labels)",
                               "picture = colour_objects(labels, cells, column=\"label\")", "picture = distance(clean)",
                               "picture = local_thickness(clean)", "picture = apply_mask(labels, mask)"});
        return text + "summary = summarize_objects(labels)\noutput cells, labels, more, picture, summary, clean";
    }

    static void compareRandomRun(int seed, bool isVolume) {
        TileFixture files;
        cv::RNG random(seed * 7919 + 13);
        const cv::Size size = isVolume ? cv::Size(random.uniform(30, 60), random.uniform(30, 60))
                                       : cv::Size(random.uniform(50, 190), random.uniform(50, 190));
        Axes axes{.slices = isVolume ? random.uniform(33, 56) : 1,
                  .frames = !isVolume && seed % 5 == 0 ? 2 : 1,
                  .isVolume = isVolume};
        if (!isVolume && seed % 4 == 0)
            axes.channels = {"first", "second"};
        std::vector<cv::Mat> pages;
        while (std::ssize(pages) < axes.pageCount())
            std::ranges::copy(scatteredBalls(size, axes.slices, random), std::back_inserter(pages));
        for (cv::Mat& page : pages)
            page.convertTo(page, seed % 3 == 0 ? CV_16U : CV_8U, seed % 3 == 0 ? 17 : 1);
        const Calibration scale =
            seed % 2 == 0 ? Calibration{0.5, 0.5, "µm", isVolume ? std::optional(0.5) : std::nullopt} : Calibration{};
        writeValue(files.at("in.tif"), Image(Kind::Grey, pages).withAxes(axes).withCalibration(scale));
        const std::string text = randomMacro(random);
        const TileSettings tiles =
            files.tiles(random.uniform(isVolume ? 20 : 24, isVolume ? 33 : 100),
                        random.uniform(0, 2) == 0 ? std::nullopt : std::optional(random.uniform(30, 60)));
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(files.macro(text), {"in.tif"}, tiles),
                            "seed " + std::to_string(seed) + ", tiles of " + std::to_string(tiles.size) + "\n" + text);
    }

    static void synthesize(const TileFixture& files, const Arguments& arguments) {
        Progress progress;
        writeValue(files.at("in.tif"),
                   *invoke(*files.registry.get("synthesize"), {}, arguments, progress).values.front());
    }

    /// GYXEL_TILE_SEEDS tries more.
    static int seeds(int usual) {
        return std::max(qEnvironmentVariableIntValue("GYXEL_TILE_SEEDS") * usual / 24, usual);
    }

private slots:
    void randomMacrosOnPlanes() {
        for (int seed = 1; seed <= seeds(24); ++seed)
            compareRandomRun(seed, false);
    }

    void aPictureOfSeveralChannelsCanBeReadBack() {
        TileFixture files;
        cv::RNG random(6);
        const Image image(Kind::Grey,
                          {scatteredBalls({70, 50}, 1, random).front(), scatteredBalls({70, 50}, 1, random).front()});
        writeValue(files.at("in.tif"), image.withAxes({{"first", "second"}}));
        const OperatorPtr op = files.macro("mask = threshold(image)\npicture = overlay(image, mask)\noutput picture");
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(op, {"in.tif"}, files.tiles(32)), "");
    }

    void randomMacrosOnVolumes() {
        for (int seed = 1; seed <= seeds(4); ++seed)
            compareRandomRun(seed, true);
    }

    void filtersShowNoSeams() {
        TileFixture files;
        cv::RNG random(5);
        writeValue(files.at("in.tif"), Image::grey(scatteredBalls({97, 83}, 1, random).front()));
        for (const std::string call :
             {"gaussian(image, sigma=1.5)", "sobel(image)", "top_hat(image, radius=4)",
              "alternating_filter(image, radius=2)", "gamma(image)", "convolve(image, cells=\"1 0 0 0 3\")",
              "area_open(image, area=30)", "threshold(image, method=\"local\", radius=9)"})
            GYXEL_NO_DIFFERENCE(files.differenceOfRuns(files.macro("result = " + call + "\noutput result"), {"in.tif"},
                                                       files.tiles(32)),
                                call);
    }

    void stockMacrosOnCells() {
        TileFixture files;
        synthesize(files, {{"width", std::int64_t{300}}, {"height", std::int64_t{260}}});
        for (const std::string name : {"count_cells", "count_nuclei"})
            GYXEL_NO_DIFFERENCE(files.differenceOfRuns(files.stock(name), {"in.tif"}, files.tiles(128)), name);
        QVERIFY(files.table("tiled/cells.csv").rowCount() > 10);
        GYXEL_NO_DIFFERENCE(
            files.differenceOfRuns(
                files.macro("points, spots = find_spots(image, significance=3)\ncells = select_columns(spots, "
                            "columns=\"label, intensity\")\noutput points, cells"),
                {"in.tif"}, files.tiles(128)),
            "spots");
    }

    void aTaughtModelCountsEachObjectOnce() {
        TileFixture files;
        cv::RNG random(8);
        const cv::Mat picture = scatteredBalls({480, 400}, 1, random).front();
        writeValue(files.at("in.tif"), Image::grey(picture));
        const cv::Mat corner = picture(cv::Rect(0, 0, 120, 120));
        const cv::Mat strokes = (corner > 100) / 255 + 1;
        Progress progress;
        const Outcome taught =
            invoke(*files.registry.get("train_classifier"), {share(Image::grey(corner)), share(Image::grey(strokes))},
                   {{"trees", std::int64_t{8}}}, progress);
        writeValue(files.at("balls.gxmodel"), *taught.values.front());
        const OperatorPtr op = files.stock("count_objects");
        TileSettings tiles = files.tiles(240);
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(op, {"in.tif", "balls.gxmodel"}, tiles), "the whole as the sample");
        const std::size_t count = files.table("whole/cells.csv").rowCount();
        QVERIFY(count > 200);

        // With a mosaic for a sample, each tile classifies its own pixels.
        tiles.samplePixels = 100'000;
        files.run(files.request(op, {"in.tif", "balls.gxmodel"}, "tiled", tiles));
        QCOMPARE(files.said, "");
        QCOMPARE(files.table("tiled/cells.csv").rowCount(), count);
        const cv::Mat labels = files.image("tiled/labels/in.ome.zarr").pixels();
        const cv::Mat differs = (labels != 0) != (files.image("whole/labels/in.tif").pixels() != 0);
        QVERIFY(cv::countNonZero(differs) < 0.005 * cv::countNonZero(labels));
    }

    void objectsAreKeptByATableOfTheWhole() {
        TileFixture files;
        cv::RNG random(7);
        writeValue(files.at("in.tif"), Image::grey(scatteredBalls({150, 130}, 1, random).front()));
        const OperatorPtr op = files.macro("mask = threshold(image)\nlabels = label(mask)\ncells = measure(labels)\n"
                                           "large = select_rows(cells, where=\"pixels > 70 and label > 4\")\n"
                                           "kept = keep_objects(labels, large)\npicture = overlay(image, kept)\n"
                                           "output cells, large, kept, picture");
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(op, {"in.tif"}, files.tiles(48)), "");
        const std::size_t kept = files.table("tiled/large.csv").rowCount();
        QVERIFY(kept > 3 && kept + 3 < files.table("tiled/cells.csv").rowCount());
    }

    /// The slide is a tiled TIFF.
    void slidesAndMosaicsAreReadTileByTile() {
        GYXEL_NEEDS_DATA();
        for (const std::string name : {"slide/CMU-1-Small-Region.svs", "czi/mosaic_test.czi"}) {
            const std::string file = (dataFolder() / "instruments" / name).string() + "#x=700:1300,y=100:500";
            TileFixture files;
            files.run(files.request(files.macro("same = copy(image)\noutput same"), {file}, "out", files.tiles(256)));
            const Image copy = files.image(std::filesystem::directory_iterator(files.at("out/same"))->path().string());
            GYXEL_NO_DIFFERENCE(TileFixture::imageDifference(files.image(file), copy), name);
        }
    }

    void poresAndTheirThroats() {
        TileFixture files;
        synthesize(files,
                   {{"picture", std::string("foam")}, {"width", std::int64_t{320}}, {"height", std::int64_t{300}}});
        const OperatorPtr op = files.stock("analyse_pores");
        files.run(files.request(op, {"in.tif"}, "whole"));
        TileSettings tiles = files.tiles(128, 200);
        tiles.leftOut = {"conduction"};
        files.run(files.request(op, {"in.tif"}, "tiled", tiles));
        for (const std::string name : {"pores", "porosity", "sizes"})
            GYXEL_NO_DIFFERENCE(TileFixture::tableDifference(files.table("whole/" + name + ".csv"),
                                                             files.table("tiled/" + name + ".csv")),
                                name);
        const auto pairsIn = [&](const std::string& file) {
            const Table throats = files.table(file);
            std::multiset<std::pair<double, double>> pairs;
            for (std::size_t row = 0; row < throats.rowCount(); ++row)
                pairs.emplace(throats.column("pore_a").number(row), throats.column("pore_b").number(row));
            return pairs;
        };
        QVERIFY(!pairsIn("whole/throats.csv").empty() && pairsIn("whole/throats.csv") == pairsIn("tiled/throats.csv"));
        const Graph whole = *as<Graph>(readValue(files.at("whole/network/in.json")).value);
        const Graph tiled = *as<Graph>(readValue(files.at("tiled/network/in.json")).value);
        QCOMPARE(tiled.branches.size(), whole.branches.size());
        QCOMPARE(tiled.vertices.size(), whole.vertices.size());
        QVERIFY(!std::filesystem::exists(files.at("tiled/conduction.csv")));
    }

    void aLabelFileKeepsItsNumbers() {
        TileFixture files;
        cv::Mat labels(90, 90, CV_16U, cv::Scalar(0));
        labels(cv::Rect(25, 5, 12, 9)) = 700;
        labels(cv::Rect(70, 60, 10, 14)) = 41;
        writeValue(files.at("in.tif"), Image::grey(labels));
        GYXEL_NO_DIFFERENCE(files.differenceOfRuns(
                                files.macro("cells = measure(image)\nlabels = as_labels(image)\noutput cells, labels"),
                                {"in.tif"}, files.tiles(32)),
                            "");
        QCOMPARE(files.table("tiled/cells.csv").column("label").number(1), 700.0);
    }

    /// With a mosaic for a sample, each tile models its own background, and two may see an object differently.
    void aLargeImageHasEachCellOnce() {
        TileFixture files;
        cv::RNG random(3);
        writeValue(files.at("in.tif"), Image::grey(scatteredBalls({720, 640}, 1, random).front()));
        const OperatorPtr op = files.stock("count_cells");
        files.run(files.request(op, {"in.tif"}, "whole"));
        // The centres of the balls lie within two pixels of the edges of these tiles.
        TileSettings tiles = files.tiles(240);
        tiles.samplePixels = 200'000;
        files.run(files.request(op, {"in.tif"}, "tiled", tiles));
        QCOMPARE(files.said, "");
        const Table cells = files.table("tiled/cells.csv");
        QCOMPARE(cells.rowCount(), files.table("whole/cells.csv").rowCount());
        QCOMPARE(files.table("tiled/summary.csv").column("count").number(0), static_cast<double>(cells.rowCount()));
        const cv::Mat1i labels = files.image("tiled/labels/in.ome.zarr").pixels();
        std::map<int, double> areas;
        for (const int label : labels)
            ++areas[label];
        QCOMPARE(areas.size(), cells.rowCount() + 1);
        for (std::size_t row = 0; row < cells.rowCount(); ++row)
            QCOMPARE(areas[static_cast<int>(cells.column("label").number(row))], cells.column("pixels").number(row));
        const cv::Mat differs = (labels != 0) != (files.image("whole/labels/in.tif").pixels() != 0);
        QVERIFY(cv::countNonZero(differs) < 0.005 * cv::countNonZero(labels));
    }

    void oneLevelServesAllTiles() {
        TileFixture files;
        cv::RNG random(4);
        const cv::Mat picture = scatteredBalls({512, 512}, 1, random).front();
        // A level of these tiles alone would cut their noise in two.
        random.fill(picture.colRange(0, 250), cv::RNG::UNIFORM, 20, 40);
        writeValue(files.at("in.tif"), Image::grey(picture));
        TileSettings tiles = files.tiles(64);
        tiles.samplePixels = 100'000;
        GYXEL_NO_DIFFERENCE(
            files.differenceOfRuns(files.macro("mask = threshold(image)\noutput mask"), {"in.tif"}, tiles), "");
        QVERIFY(files.read("tiled/manifest.json").find("found in a sample") != std::string::npos);
    }
};

GYXEL_SUITE(WholeResultTest)
#include "whole_result_test.moc"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/values/region_shapes.h"
#include "operators/common/region_runs.h"
#include "operators/general/regions/label_outlines.h"
#include "tests/core/files/peers.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>
#include <opencv2/imgproc.hpp>

#include <map>

using namespace gyxel;
using namespace gyxel::test;

class RegionFilesTest : public QObject {
    Q_OBJECT

    using enum Region::Shape;
    static constexpr int side = 64;

    static Regions regionsIn(const std::filesystem::path& file) { return std::get<Regions>(readValue(file).value); }

    Regions fromText(std::string_view text, std::string_view name = "typed.geojson") const {
        writeBytes(scratch_ / name, std::string(text));
        return regionsIn(scratch_ / name);
    }

    Regions throughFile(const Regions& regions, std::string_view name) const {
        writeValue(scratch_ / name, regions);
        return regionsIn(scratch_ / name);
    }

    static cv::Mat maskOfRegion(const Region& region, cv::Size size = {side, side}) {
        cv::Mat mask = zeroPixels(size, CV_8U);
        Progress progress;
        forEachRun(region, size, progress, [&](int y, int begin, int end) { mask.row(y).colRange(begin, end) = 255; });
        return mask;
    }

    /// Names the regions whose pixels differ from those that ImageJ has selected in `file`. Slanted lines may differ by
    /// one pixel sideways.
    static std::string differencesFromImageJ(const Regions& regions, const std::filesystem::path& file) {
        const cv::Mat masks = readImage(file.string() + ".pgm").pixels();
        if (masks.rows != side * std::ssize(regions.items))
            return "another number of regions";
        std::string differences;
        for (int i = 0; i < std::ssize(regions.items); ++i) {
            const cv::Rect inner =
                regions.items[i].shape == Line ? cv::Rect(2, 2, side - 4, side - 4) : cv::Rect(0, 0, side, side);
            const auto beyond = [&](const cv::Mat& mask, const cv::Mat& other) {
                cv::Mat near = other.clone();
                if (regions.items[i].shape == Line)
                    cv::dilate(near, near, cv::Mat());
                return cv::countNonZero(cv::Mat(mask & ~near)(inner));
            };
            const cv::Mat theirs = masks.rowRange(side * i, side * (i + 1));
            const cv::Mat ours = maskOfRegion(regions.items[i]);
            if (const int count = beyond(ours, theirs) + beyond(theirs, ours); count > 0)
                differences += regions.items[i].name + ": " + std::to_string(count) + " pixels. ";
        }
        return differences;
    }

    static Regions everyShape() {
        return {
            {{.name = "box", .shape = Rectangle, .paths = {{{1.5, 2.5}, {30.5, 9.5}}}, .page = 4},
             {.name = "a/b \"µ\"",
              .shape = Ellipse,
              .paths = {{{-3.5, 2.5}, {40.5, 33.5}}},
              .className = "Tumor: edge"},
             {.name = "twin", .paths = {{{0.25, 1}, {50, 7.75}, {9, 60}}}, .channel = 1, .slice = 2, .frame = 3},
             {.name = "twin", .paths = {{{1, 1}, {40, 1}, {40, 40}, {1, 40}}, {{5, 5}, {5, 20}, {20, 5}}}, .label = -7},
             {.name = "far", .paths = {{{-9000.5, -0.5}, {200000.5, -0.5}, {200000.5, 70000.5}, {3, 9}}}},
             {.name = "cut", .shape = Line, .paths = {{{3, 4}, {50, 4}}}},
             {.name = "path", .shape = Line, .paths = {{{3, 4}, {13, 14}, {13, 40}}}},
             {.name = "spots", .shape = Points, .paths = {{{0, 0}, {7.25, 9.75}}}}}};
    }

    static std::string measuresOf(const Regions& regions, const Table& expected, std::size_t row) {
        const bool isGeoJson = expected.column("file").text(row).starts_with("geojson");
        std::map<std::string, double> found{{"shapes", regions.items.size()}};
        for (const Region& region : regions.items) {
            // The table counts points as the file lists them, and one file leaves the rings of one shape open.
            const bool isLeftOpen = expected.column("file").text(row) == "geojson/rois.geojson" && region.name == "3";
            const double shift = isGeoJson || enclosesArea(region) ? 0.5 : 0;
            for (RegionPath path : region.paths) {
                if (isGeoJson && enclosesArea(region) && !isLeftOpen)
                    path.push_back(path.front());
                for (const cv::Point2d point : path) {
                    found["points"] += 1;
                    found["sum_x"] += point.x + shift;
                    found["sum_y"] += point.y + shift;
                }
                if (!isGeoJson || !enclosesArea(region))
                    continue;
                const auto asContour = [](const RegionPath& ring) {
                    return std::vector<cv::Point2f>(ring.begin(), ring.end());
                };
                const auto surrounds = [&](const RegionPath& other) {
                    return cv::pointPolygonTest(asContour(other), path.front(), false) > 0;
                };
                found["area"] += cv::contourArea(asContour(path)) *
                                 (std::ranges::count_if(region.paths, surrounds) % 2 == 0 ? 1 : -1);
            }
        }
        std::string differences;
        for (const auto& [column, value] : found) {
            const double stated = parseReal(expected.column(column).text(row)).value_or(-1);
            if (std::abs(value - stated) > 1e-6 * stated)
                differences += column + " is " + formatNumber(value) + ", not " + formatNumber(stated) + ". ";
        }
        return differences;
    }

    Scratch scratch_;

private slots:
    void everyShapeSurvivesEveryForm() {
        const Regions regions = everyShape();
        for (const char* name : {"set.zip", "set.geojson", "set.json"})
            QVERIFY2(throughFile(regions, name) == regions, name);
        for (const Region& region : regions.items)
            QVERIFY2(throughFile({{region}}, "one.roi") == Regions{{region}}, region.name.c_str());
        QVERIFY(unpackValue(packValue(regions)) == Value(regions));
        QVERIFY(throughFile({}, "none.zip").items.empty() && throughFile({}, "none.geojson").items.empty());
        GYXEL_REFUSES(writeValue(scratch_ / "many.roi", regions), "exactly one shape");
        QVERIFY(looksLike(ValueType::Regions, scratch_ / "set.json"));
        writeValue(scratch_ / "graph.json", Graph{.size = {3, 3}});
        QVERIFY(!looksLike(ValueType::Regions, scratch_ / "graph.json"));
    }

    void aPolygonMayHaveMoreCornersThanSixteenBitsCount() {
        Region region{.name = "saw", .paths = {{}}};
        for (int i = 0; i < 70000; ++i)
            region.paths[0].emplace_back(i + 0.5, i % 2 + 0.5);
        QVERIFY(throughFile({{region}}, "saw.roi") == Regions{{region}});
    }

    void geoJsonHasEachHoleInItsOwnPolygon() {
        const auto square = [](double low, double high) {
            return RegionPath{{low, low}, {high, low}, {high, high}, {low, high}};
        };
        writeValue(scratch_ / "nested.geojson",
                   Regions{{{.paths = {square(1.5, 6.5), square(2.5, 5.5), square(-0.5, 8.5)}}}});
        const std::string text = readBytes(scratch_ / "nested.geojson", 1000);
        QVERIFY2(text.find(R"("MultiPolygon","coordinates":[[[[3,3],[6,3],[6,6],[3,6],[3,3]]],)"
                           "[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[2,2],[2,7],[7,7],[7,2],[2,2]]]]") != std::string::npos,
                 text.c_str());
    }

    void quPathsPlanesClassesAndMeasurementsAreUnderstood() {
        const Regions regions = fromText("["
                                         "{\"type\": \"Feature\", \"geometry\": {\"type\": \"Polygon\", "
                                         "\"coordinates\": [[[1,0],[3,0],[3,2],[1,2],[1,0]]]},"
                                         "\"properties\": {\"name\": \"NaN \\\"[\", \"classification\": {\"names\": "
                                         "[\"A\", \"B\"]}, \"measurements\": {\"a\": NaN, \"b\": -Infinity}}},"
                                         "{\"type\": \"Feature\", \"geometry\": null, \"properties\": null},"
                                         "{\"type\": \"Feature\", \"geometry\": {\"type\": \"Point\", \"coordinates\": "
                                         "[2.9, 1.0, 7], \"plane\": {\"c\": -1, \"z\": 2, \"t\": 0}}}]");
        QCOMPARE(regions.items.size(), 2U);
        const Region& first = regions.items[0];
        QVERIFY(first.name == "NaN \"[" && first.className == "A: B");
        QCOMPARE(drawn(maskOfRegion(first, {4, 3})), ".##./.##./....");
        QCOMPARE(drawn(maskOfRegion(regions.items[1], {4, 3})), "..../..#./....");
        QVERIFY(first.slice == 0 && regions.items[1].slice == 2 && !first.frame && !regions.items[1].channel);
        QVERIFY(!fromText(R"({"type": "Point", "coordinates": [1, 2]})").items[0].slice);
    }

    void aGuessedEncodingComesWithANote() {
        writeBytes(scratch_ / "old.geojson", "{\"type\": \"Point\", \"coordinates\": [1, 2], \"unit\": \"\xB5m\"}");
        QVERIFY(readValue(scratch_ / "old.geojson").notes.at(0).find("Windows-1252") != std::string::npos);
    }

    void damageIsRefusedInOneLine() {
        GYXEL_REFUSES(fromText(std::string(100000, '[')), "nested more than 64");
        GYXEL_REFUSES(fromText("{\n\"type\": Point}"), "line 2");
        GYXEL_REFUSES(fromText(R"({"type": "Point", "coordinates": [1e300, 2]})"), "beyond");
        GYXEL_REFUSES(fromText(R"({"type": "Point", "coordinates": [1e999, 2]})"), "too large");
        GYXEL_REFUSES(fromText(R"({"type": "Polygon", "coordinates": [[1, 2]]})"), "a list is missing");
        GYXEL_REFUSES(fromText(R"({"type": "Circle"})"), "no 'type'");
        GYXEL_REFUSES(fromText("text", "text.roi"), "not an ImageJ selection");
        for (const char* name : {"whole.zip", "whole.geojson", "whole.roi"}) {
            writeValue(scratch_ / name, Regions{{everyShape().items[3]}});
            const std::string bytes = readBytes(scratch_ / name, 10000);
            for (std::size_t length = 0; length + 1 < bytes.size(); ++length) {
                const std::string refusal = refusalOf([&] { fromText(bytes.substr(0, length), name); });
                QVERIFY2(refusal.find("; ") != std::string::npos && refusal.find('\n') == std::string::npos, name);
            }
        }
        writeValue(scratch_ / "flipped.zip", everyShape());
        std::string bytes = readBytes(scratch_ / "flipped.zip", 10000);
        bytes[50] ^= 1;
        GYXEL_REFUSES(fromText(bytes, "flipped.zip"), "box.roi: the file is damaged");
    }

    void anArchiveBeyondTheBudgetIsRefused() {
        writeValue(scratch_ / "large.zip", Regions{{{.paths = {RegionPath(500000, {0.5, 0.5})}}}});
        const auto restore = qScopeGuard([budget = memoryBudget()] { setMemoryBudget(budget); });
        setMemoryBudget(1 << 20);
        GYXEL_REFUSES(regionsIn(scratch_ / "large.zip"), "this set of selections");
    }

    void everyTypeOfSelectionHasThePixelsThatImageJSelects() {
        GYXEL_NEEDS_IMAGEJ();
        const PeerRun run = runInImageJ("RegionsInImageJ.java", {"make", scratch_.path()});
        QVERIFY2(run.succeeded, run.output.c_str());
        const Regions regions = regionsIn(scratch_ / "RoiSet.zip");
        QCOMPARE(regions.items.size(), 18U * 12);
        const std::string differences = differencesFromImageJ(regions, scratch_ / "RoiSet.zip");
        QVERIFY2(differences.empty(), differences.c_str());
        const Region placed = regionsIn(scratch_ / "placed.roi").items.at(0);
        QVERIFY(placed.name == "Zelle µ" && placed.channel == 1 && placed.slice == 2 && placed.frame == 3 &&
                !placed.page);
        const Regions paged = regionsIn(scratch_ / "paged.roi");
        QVERIFY(paged.items.size() == 2 && paged.items[1].page == 2 && paged.items[1].paths[0][0] == cv::Point2d(5, 6));
    }

    void imageJSelectsThePixelsOfOurRegions() {
        GYXEL_NEEDS_IMAGEJ();
        Regions regions = everyShape();
        regions.items.erase(regions.items.begin() + 4); // ImageJ would make a mask of 14 GB.
        regions.items.push_back({"fine box", Rectangle, {{{1.2, 2.7}, {30.9, 9.1}}}});
        Progress progress;
        for (int seed = 1; seed <= 6; ++seed) {
            const Region outline =
                general::outlineLabels(randomMask({side, side}, seed / 7.0, seed), progress).items.at(0);
            regions.items.push_back(outline);
        }
        writeValue(scratch_ / "ours.zip", regions);
        const PeerRun run = runInImageJ("RegionsInImageJ.java", {"select", scratch_ / "ours.zip"});
        QVERIFY2(run.succeeded, run.output.c_str());
        QCOMPARE(differencesFromImageJ(regions, scratch_ / "ours.zip"), "");
        for (const char* line : {"box: Rectangle 5 ", ": Oval 0 0 0 0", "twin: Polygon 0 2 3 4", "twin: Composite",
                                 "cut: Straight Line", "path: Polyline", "spots: Point"})
            QVERIFY2(run.output.find(line) != std::string::npos, run.output.c_str());
    }

    void thePublicFilesHaveTheShapesThatOtherReadersSee() {
        GYXEL_NEEDS_DATA();
        const Table expected = std::get<Table>(readValue(dataFolder() / "instruments/expected.csv").value);
        int files = 0;
        std::string differences;
        for (std::size_t row = 0; row < expected.rowCount(); ++row) {
            const std::string file = expected.column("file").text(row);
            if (!file.starts_with("roi/") && !file.starts_with("geojson/"))
                continue;
            ++files;
            if (const std::string found = measuresOf(regionsIn(dataFolder() / "instruments" / file), expected, row);
                !found.empty())
                differences.append(file).append(": ").append(found);
        }
        QVERIFY2(differences.empty(), differences.c_str());
        QCOMPARE(files, 9);
    }
};

GYXEL_SUITE(RegionFilesTest)
#include "region_files_test.moc"

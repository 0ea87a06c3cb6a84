#include "core/files/value_file.h"
#include "core/values/region_shapes.h"
#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

#include <climits>
#include <set>

using namespace gyxel;
using namespace gyxel::test;

class RegionsTest : public QObject {
    Q_OBJECT

    Outcome outcomeOf(const char* id, const std::vector<Value>& values, const Arguments& arguments = {}) {
        std::vector<ValuePtr> inputs;
        std::ranges::transform(values, std::back_inserter(inputs), share);
        Progress progress;
        return gyxel::invoke(*ops_.registry().get(id), inputs, arguments, progress);
    }

    Regions made(const std::string& shape, const std::string& points, const std::vector<Value>& others = {}) {
        return *as<Regions>(outcomeOf("new_region", others, {{"shape", shape}, {"points", points}}).values[0]);
    }

    static Image blank(cv::Size size = {5, 4}) { return Image::grey(zeroPixels(size, CV_8U)); }
    cv::Mat labelsFrom(const Regions& regions, cv::Size size = {5, 4}) const {
        return ops_.image("draw_regions", {regions, blank(size)}).pixels();
    }

    std::string warningsOf(const char* id, const std::vector<Value>& values) {
        std::string all;
        for (const Warning& warning : outcomeOf(id, values).diagnostics.warnings)
            all += warning.text;
        return all;
    }

    /// Noise and blobs have holes, islands in holes, separate parts and diagonal contacts.
    static Image randomLabels(int seed) {
        cv::RNG random(seed);
        const std::array<Axes, 4> shapes{{{}, {.slices = 3}, {.frames = 2}, {{"a", "b"}, 2, 2}}};
        const Axes& axes = shapes.at(seed % 4);
        const cv::Size size(random.uniform(1, 30), random.uniform(1, 30));
        std::vector<cv::Mat> pages;
        for (int page = 0; page < axes.pageCount(); ++page) {
            pages.push_back(zeroPixels(size, CV_32S));
            for (const int label : {1, 70000, INT_MAX, 2}) {
                const int own = random.uniform(0, 1000000);
                if (own % 3 != 0)
                    pages.back().setTo(label, own % 2 == 0 ? blobMask(size, 1.5, own)
                                                           : randomMask(size, random.uniform(0.0, 1.0), own));
            }
        }
        return Image(Kind::Labels, pages).withAxes(axes);
    }

    Operators ops_{general::declareOperators};

private slots:
    void newShapesCoverExactlyTheirPixels() {
        QCOMPARE(drawn(labelsFrom(made("rectangle", "3 2, 1 1"))), "...../.###./.###./.....");
        QCOMPARE(drawn(labelsFrom(made("ellipse", "0 0, 4 3"))), ".###./#####/#####/.###.");
        QCOMPARE(drawn(labelsFrom(made("line", "0 0, 2 2, 2000000 2"))), "#..../.#.../..###/.....");
        QCOMPARE(listed(labelsFrom(made("points", "4 0, 9 9", {made("rectangle", "0 0, 1 0")}), {5, 1})), "1 1 0 0 2");
        GYXEL_REFUSES(made("ellipse", "1 1"), "two points");
        GYXEL_REFUSES(made("polygon", "1 1, 2 2"), "three points");
    }

    void aPolygonHasThePixelsWhoseCentresItHolds() {
        cv::RNG random(5);
        for (int trial = 0; trial < 60; ++trial) {
            std::vector<cv::Point2f> corners(random.uniform(3, 9));
            for (cv::Point2f& corner : corners)
                corner = {random.uniform(-10.F, 40.F), random.uniform(-10.F, 30.F)};
            cv::Mat1i expected(20, 30);
            for (int i = 0; i < 600; ++i)
                expected(i) = cv::pointPolygonTest(corners, cv::Point(i % 30, i / 30), false) > 0 ? 1 : 0;
            GYXEL_SAME_VALUES(labelsFrom({{{.paths = {{corners.begin(), corners.end()}}}}}, expected.size()), expected);
        }
    }

    void polygonsWithACommonEdgeShareNoPixelAndLeaveNoGap() {
        const Regions halves = made("polygon", "-1 -1, 9 9, -1 9", {made("polygon", "-1 -1, 9 -1, 9 9")});
        QCOMPARE(listed(labelsFrom(halves, {3, 3})), "2 1 1/2 2 1/2 2 2");
        QCOMPARE(warningsOf("draw_regions", {halves, blank()}), "");
    }

    void theWidestImageIsDrawnToItsEnd() {
        cv::Mat1i labels(2, 1 << 20, 0);
        labels(1, labels.cols - 1) = 3;
        const Value regions = ops_.run("outline_regions", {Image::labels(labels)}).front();
        QVERIFY(samePixels(labelsFrom(std::get<Regions>(regions), labels.size()), labels));
    }

    void drawingUndoesOutliningAlsoThroughFiles() {
        const Scratch scratch;
        for (int seed = 1; seed <= 60; ++seed) {
            const Image labels = randomLabels(seed);
            const Value regions = ops_.run("outline_regions", {labels}).front();
            QVERIFY2(ops_.image("draw_regions", {regions, labels}) == labels, std::to_string(seed).c_str());
            for (const char* name : {"regions.zip", "regions.geojson"}) {
                writeValue(scratch / name, regions);
                QVERIFY2(ops_.image("draw_regions", {readValue(scratch / name).value, labels}) == labels,
                         (name + std::to_string(seed)).c_str());
            }
            for (const Region& region : std::get<Regions>(regions).items) {
                for (const RegionPath& ring : region.paths) {
                    std::set<std::pair<double, double>> corners;
                    QVERIFY(
                        std::ranges::all_of(ring, [&](cv::Point2d at) { return corners.emplace(at.x, at.y).second; }));
                }
            }
        }
    }

    void aMaskHasARegionForEachObject() {
        const Value regions = ops_.run("outline_regions", {Image::mask(maskOf("#..#/.#.#"))}).front();
        QCOMPARE(listed(labelsFrom(std::get<Regions>(regions), {4, 2})), "1 0 0 2/0 1 0 2");
    }

    void regionsLieOnTheirOwnPages() {
        Regions regions = made("points", "1 0", {made("points", "0 0")});
        regions.items[1].slice = 1;
        const cv::Mat page = zeroPixels({2, 1}, CV_8U);
        const Image labels = ops_.image("draw_regions", {regions, Image(Kind::Grey, {page, page})});
        QCOMPARE(listed(labels.pixels(0)) + "/" + listed(labels.pixels(1)), "1 0/1 2");
        QCOMPARE(listed(labelsFrom(regions, {2, 1})), "1 2");
        regions.items[0].slice = 0;
        QCOMPARE(listed(labelsFrom(regions, {2, 1})), "1 0");
        QVERIFY(warningsOf("draw_regions", {regions, blank()}).find("1 of the 2 regions") != std::string::npos);
    }

    void lostPixelsAreWarnedOf() {
        const Regions outside = made("rectangle", "50 50, 60 60");
        QVERIFY(warningsOf("draw_regions", {outside, blank()}).starts_with("No pixel"));
        QVERIFY(warningsOf("threshold", {blank(), outside}).find("outside the image") != std::string::npos);
        const Regions both = made("points", "1 1", {made("rectangle", "0 0, 2 2")});
        QVERIFY(warningsOf("draw_regions", {both, blank()}).find("overlap") != std::string::npos);
    }

    void whatLiesOutsideARegionSetsNoLevel() {
        const Image grey = Image::grey(numbersOf("10 20 10 20 250 250"));
        QCOMPARE(drawn(ops_.image("threshold", {grey, made("rectangle", "0 0, 3 0")}).pixels()), ".#.#..");
    }

    void overlayDrawsEachRegionInFull() {
        const Regions both = made("rectangle", "2 0, 4 2", {made("rectangle", "0 0, 3 3")});
        cv::Mat red;
        cv::extractChannel(ops_.image("overlay", {blank(), both}, "style=outline colour=white").pixels(), red, 0);
        QCOMPARE(drawn(red), "#####/#.###/#.###/####.");
    }
};

GYXEL_SUITE(RegionsTest)
#include "regions_test.moc"

#include "tests/operators/measure/measuring.h"
#include "tests/reference/components.h"

#include <numbers>

using namespace gyxel;
using namespace gyxel::test;

class ObjectsTest : public QObject {
    Q_OBJECT

    static constexpr double pi = std::numbers::pi;

    static Table measured(const Image& image) { return measuring().table("measure", {image}); }

    static double meanOf(const Table& table, const std::string& column) {
        return cellOf(measuring().table("summarize", {table}, "column=" + column), "mean");
    }

private slots:
    void discsHaveTheirPerimeter() {
        for (const double radius : {5.0, 10.0, 100.0}) {
            const Table disc = measured(Image::mask(discMask({210, 210}, {104, 104}, radius)));
            GYXEL_WITHIN(cellOf(disc, "perimeter") / (2 * pi * radius), 1.0, radius < 100 ? 0.04 : 0.01);
            QVERIFY(cellOf(disc, "circularity") <= 1 && cellOf(disc, "circularity") > 0.93);
            QCOMPARE(cellOf(disc, "solidity"), 1.0);
            QCOMPARE(cellsOf(disc, "x") + " " + cellsOf(disc, "orientation"), "104 0");
        }
    }

    void rectanglesMeasureAlikeAtEveryAngle() {
        for (double angle = -85; angle <= 90; angle += 5) {
            const Table bar = measured(Image::mask(reference::maskOfFibres(150, {{{74.3, 75.1}, angle, 120, 40}})));
            GYXEL_WITHIN(cellOf(bar, "perimeter"), 320.0, 4);
            GYXEL_WITHIN(cellOf(bar, "orientation"), angle, 0.2);
            GYXEL_WITHIN(cellOf(bar, "major_axis"), 120 * 2 / std::sqrt(3), 1);
            GYXEL_WITHIN(cellOf(bar, "feret_min"), 40.7, 1.4);
            GYXEL_WITHIN(cellOf(bar, "feret_max"), std::hypot(120, 40), 1.5);
        }
    }

    void thinLinesHaveTwoSides() {
        for (const cv::Point end : {cv::Point(200, 0), {200, 100}, {200, 200}}) {
            cv::Mat line = cv::Mat::zeros(201, 201, CV_8U);
            cv::line(line, {}, end, 255);
            GYXEL_WITHIN(cellOf(measured(Image::mask(line)), "perimeter") / cv::norm(end), 2.0, 0.03);
        }
    }

    void aSinglePixelAndNothing() {
        const Table one = measured(Image::mask(maskOf("#")));
        for (const Column& column : one.columns())
            QVERIFY2(!column.text(0).empty(), column.name.c_str());
        QVERIFY(cellOf(one, "circularity") <= 1);
        const Table none = measured(Image::mask(maskOf("...")));
        QCOMPARE(none.rowCount(), 0U);
        QCOMPARE(none.columns().size(), one.columns().size());
    }

    void aCalibratedSquareSurvivesItsFile() {
        cv::Mat mask = cv::Mat::zeros(20, 20, CV_8U);
        mask(cv::Rect(4, 6, 10, 10)) = 255;
        const Scratch folder;
        writeValue(folder / "square.tif", Image::mask(mask(cv::Rect(2, 2, 15, 16))).withCalibration({0.5, 0.5, "µm"}));
        const Table square = measured(std::get<Image>(readValue(folder / "square.tif").value));
        QCOMPARE(cellsOf(square, "pixels") + " " + cellsOf(square, "area") + " " + cellsOf(square, "unit"),
                 "100 25 µm");
        QCOMPARE(cellOf(square, "feret_min"), 5.0);
        QCOMPARE(cellOf(square, "y"), 4.25);
    }

    void aDiscOnOblongPixelsIsRound() {
        cv::Mat mask;
        cv::resize(discMask({300, 300}, {150, 150}, 120), mask, {300, 100}, 0, 0, cv::INTER_NEAREST);
        const Table disc = measured(Image::mask(mask).withCalibration({0.1, 0.3, "mm"}));
        for (const char* column : {"equivalent_diameter", "major_axis", "minor_axis", "feret_max", "feret_min"})
            GYXEL_WITHIN(cellOf(disc, column), 24.0, 0.35);
        GYXEL_WITHIN(cellOf(disc, "inscribed_radius"), 12.0, 0.2);
        GYXEL_WITHIN(cellOf(disc, "perimeter") / (24 * pi), 1.0, 0.015);
    }

    void touchingLabelsAgreeWithExhaustiveSearch() {
        for (int seed = 0; seed < 8; ++seed) {
            const cv::Size size(33, 28);
            const cv::Mat1i labels = cv::Mat1i(blobMask(size, 0.6 + seed / 2.0, seed)) * 8'000'000 +
                                     cv::Mat1i(blobMask(size, 3, seed + 50)) / 255;
            const cv::Size2d pixel(0.5, seed % 2 == 0 ? 0.5 : 0.8);
            const Table table = measured(Image::labels(labels).withCalibration({pixel.width, pixel.height, "mm"}));
            QVERIFY(table.rowCount() >= 2);
            for (std::size_t row = 0; row < table.rowCount(); ++row) {
                const cv::Mat own = labels == cellOf(table, "label", row);
                std::vector<cv::Point> points;
                cv::findNonZero(own, points);
                double radius = 0;
                for (const cv::Point at : points)
                    radius = std::max(radius, reference::distanceToOtherLabel(labels, at, pixel));
                std::vector<cv::Point> hull;
                cv::convexHull(points, hull);
                int inHull = 0;
                for (int i = 0; i < size.area(); ++i)
                    inHull += cv::pointPolygonTest(hull, cv::Point(i % size.width, i / size.width), false) >= 0;
                QCOMPARE(cellOf(table, "pixels", row), static_cast<double>(points.size()));
                QCOMPARE(cellOf(table, "inscribed_radius", row), radius);
                QCOMPARE(cellOf(table, "solidity", row), static_cast<double>(points.size()) / inHull);
                QCOMPARE(cellOf(table, "holes", row), 1.0 * reference::topologyOf(own).holes);
            }
        }
    }

    void noMaskGivesNaN() {
        for (const cv::Mat& mask : awkwardMasks()) {
            const Table table = measured(Image::mask(mask));
            QCOMPARE(static_cast<int>(table.rowCount()), reference::topologyOf(mask).components);
            QCOMPARE(columnsNotFinite(table), "");
        }
    }

    void intensitiesSkipNaN() {
        cv::Mat grey = numbersOf("1 4 0 9 0", CV_32F);
        grey.at<float>(2) = grey.at<float>(4) = NAN;
        const Table table = measuring().table("measure", {Image::mask(maskOf("###.#")), Image::grey(grey)});
        QCOMPARE(cellsOf(table, "mean") + cellsOf(table, "min") + cellsOf(table, "max"), "2.5 1 4 ");
        GYXEL_REFUSES(measuring().run("measure", {Image::mask(maskOf("#")), Image::grey(grey)}), "crop");
        QCOMPARE(diagnosticsOf("measure", {Image::mask(maskOf("###.#")), Image::grey(grey)}).warnings.size(), 1U);
        QVERIFY(diagnosticsOf("measure", {Image::mask(maskOf("###..")), Image::grey(grey)}).warnings.empty());
    }

    void intensitiesHaveSumMedianAndDeviation() {
        const Table table = measuring().table(
            "measure", {Image::mask(maskOf("####.###.#")), Image::grey(numbersOf("7 1 2 4 0 9 3 6 0 5"))});
        QCOMPARE(cellsOf(table, "sum") + "/" + cellsOf(table, "median"), "14 18 5/3 6 5");
        QCOMPARE(cellOf(table, "sd"), std::sqrt(7.0));
        QCOMPARE(cellOf(table, "sd", 1), 3.0);
        QCOMPARE(cellOf(table, "sd", 2), 0.0);
    }

    void columnsHaveRolesAndUnits() {
        const Table table = measured(Image::mask(maskOf("##")).withCalibration({2, 2, "µm"}));
        QCOMPARE(columnWith(table, ColumnRole::ObjectKey), "label");
        QCOMPARE(columnWith(table, ColumnRole::X) + columnWith(table, ColumnRole::Y), "xy");
        QCOMPARE(columnWith(table, ColumnRole::Angle), "orientation");
        QCOMPARE(table.column("area").unit + table.column("feret_max").unit + table.column("solidity").unit, "µm²µm");
        QCOMPARE(measuring().table("histogram", {table}).column("area").unit, "µm²");
    }

    void labelsOfThreeFramesMeasureBothChannelsOfEachFrame() {
        // The objects move from frame to frame. Each intensity is 100 × channel + 10 × frame + x.
        const std::vector<cv::Mat> objects{numbersOf("1 2 3 0 0", CV_32S), numbersOf("0 1 2 3 0", CV_32S),
                                           numbersOf("0 0 1 2 3", CV_32S)};
        std::vector<cv::Mat> pages(6);
        for (int page = 0; page < 6; ++page) {
            const int offset = 100 * (page % 2 + 1) + 10 * (page / 2 + 1);
            pages[page] = numbersOf("0 1 2 3 4") + offset;
        }
        const Table table = measuring().table(
            "measure", {Image::labels(objects[0]).withPages(objects, {.frames = 3}),
                        Image::grey(pages[0]).withPages(pages, {.channels = {"DAPI", "GFP"}, .frames = 3})});
        QCOMPARE(cellsOf(table, "channel"), "1 1 1 2 2 2 1 1 1 2 2 2 1 1 1 2 2 2");
        QCOMPARE(cellsOf(table, "frame"), "1 1 1 1 1 1 2 2 2 2 2 2 3 3 3 3 3 3");
        QCOMPARE(cellsOf(table, "mean"), "110 111 112 210 211 212 121 122 123 221 222 223 132 133 134 232 233 234");
        QCOMPARE(columnWith(table, ColumnRole::ObjectKey), "label");
    }

    void selectionKeepsLabelsAndIncludesItsBounds() {
        const Image mask = Image::mask(maskOf("#.##.###"));
        const auto selected = [&](const char* arguments) {
            return listed(measuring().image("select_objects", {mask}, arguments).pixels());
        };
        QCOMPARE(selected("min=2"), "0 0 2 2 0 3 3 3");
        QCOMPARE(selected("measure=pixels max=2"), "1 0 2 2 0 0 0 0");
        GYXEL_REFUSES(selected("measure=mean"), "intensity");
        GYXEL_REFUSES(selected("min=3 max=2"), "swap");
    }

    void agreesWithTheIsoDiscs() {
        GYXEL_NEEDS_DATA();
        for (const auto& [diameter, count] : {std::pair(5, 45), {10, 50}, {15, 47}, {30, 50}, {55, 45}, {90, 55}}) {
            const Image page = publicImage("pores/iso_discs/discs_d" + std::to_string(diameter) + "px.png");
            const Table discs = measured(Image::mask(page.pixels() == 0));
            QCOMPARE(static_cast<int>(discs.rowCount()), count);
            GYXEL_WITHIN(meanOf(discs, "equivalent_diameter"), diameter, 0.03);
            GYXEL_WITHIN(meanOf(discs, "perimeter") / (pi * diameter), 1.0, 0.01);
        }
    }

    void agreesWithMorphoLibJ() {
        GYXEL_NEEDS_DATA();
        const auto peer = [](const std::string& name) {
            return measured(Image::labels(cv::Mat1i(publicImage("peers/morpholibj/" + name).pixels())));
        };
        GYXEL_WITHIN(cellOf(peer("circles.tif"), "feret_max"), 272.7, 0.2);
        const Table ellipse = peer("ellipse_A40_B20_T30.tif");
        // MorphoLibJ puts pixel centres at halves, and turns clockwise on screen.
        GYXEL_WITHIN(cellOf(ellipse, "x") + 0.5, 49.5, 0.1);
        GYXEL_WITHIN(cellOf(ellipse, "y") + 0.5, 49.5, 0.1);
        GYXEL_WITHIN(cellOf(ellipse, "major_axis") / 2, 40.0, 0.2);
        GYXEL_WITHIN(cellOf(ellipse, "minor_axis") / 2, 20.0, 0.2);
        GYXEL_WITHIN(-cellOf(ellipse, "orientation"), 30.0, 1);
        QCOMPARE(peer("grains-med-WTH-lbl.tif").rowCount(), 96U);
        QCOMPARE(peer("particles_largeLabels.tif").rowCount(), 6U);
    }
};

GYXEL_SUITE(ObjectsTest)
#include "objects_test.moc"

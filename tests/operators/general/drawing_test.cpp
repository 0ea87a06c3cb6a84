#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class DrawingTest : public QObject {
    Q_OBJECT

    Image drawOn(const Image& image, const std::string& shape, const std::string& points, Arguments more = {}) {
        more.insert({{"shape", shape}, {"points", points}});
        Progress progress;
        return std::get<Image>(*gyxel::invoke(*ops_.registry().get("draw"), {share(image)}, more, progress).values[0]);
    }

    Outcome edit(const Image& labels, const std::string& action, const std::string& points, std::int64_t page = 1) {
        Progress progress;
        return gyxel::invoke(*ops_.registry().get("edit_labels"), {share(labels)},
                             {{"action", action}, {"points", points}, {"page", page}}, progress);
    }
    Image edited(const Image& labels, const std::string& action, const std::string& points, std::int64_t page = 1) {
        return std::get<Image>(*edit(labels, action, points, page).values[0]);
    }
    std::string edited(std::string_view rows, const std::string& action, const std::string& points) {
        return listed(edited(Image::labels(numbersOf(rows, CV_32S)), action, points).pixels());
    }

    Operators ops_{general::declareOperators};

private slots:
    void shapesCoverExactlyTheirPixels() {
        const Image blank = ops_.image("new_image", {}, "width=5 height=4");
        QCOMPARE(drawn(drawOn(blank, "pencil", "0 0, 2 2, 9 2").pixels()), "#..../.#.../..###/.....");
        QCOMPARE(drawn(drawOn(blank, "line", "1 1, 4 0, 2 1", {{"width", 2.0}}).pixels()), "...../.###./.###./.....");
        QCOMPARE(drawn(drawOn(blank, "rectangle", "3 2, 0 0").pixels()), "####./#..#./####./.....");
        QCOMPARE(drawn(drawOn(blank, "ellipse", "0 0, 4 3", {{"filled", true}}).pixels()), ".###./#####/#####/.###.");
    }

    void objectsAreDeletedAndMergedByPlace() {
        QCOMPARE(edited("7 7 2 0 9/7 0 2 0 7", "delete", "0 0, 4 0, -3 50"), "0 0 2 0 0/0 0 2 0 0");
        QCOMPARE(edited("7 7 2 0 9/7 0 2 0 7", "merge", "4 0, 3 0, 1 0"), "7 7 2 0 7/7 0 2 0 7");
        QCOMPARE(listed(edited(Image::mask(maskOf("#.#.#")), "delete", "2 0").pixels()), "1 0 0 0 3");
    }

    void aCutLeavesOtherPartsAndObjectsAlone() {
        QCOMPARE(edited("4 4 4 4 0 4/8 8 8 8 0 4", "cut", "1 -1, 1 0"), "9 4 4 4 0 4/8 8 8 8 0 4");
        QCOMPARE(edited("4 4 4 4/8 8 8 8", "cut", "2 -5, 2 5"), "4 4 4 9/8 8 8 10");
        QCOMPARE(edited("1 1 1 1 1/1 1 1 1 1/1 1 1 1 1/1 1 1 1 1", "cut", "1 -1, 1 1, -1 1"),
                 "1 1 1 1 1/1 1 1 1 1/1 1 1 1 1/1 1 1 1 1");
    }

    void aCutAtAnyAngleHalvesADiscAndLosesNothing() {
        const cv::Mat disc = discMask({51, 51}, {25, 25}, 20);
        const int area = cv::countNonZero(disc);
        for (int degrees = 0; degrees < 180; degrees += 5) {
            const int x = cvRound(40 * std::cos(degrees * CV_PI / 180));
            const int y = cvRound(40 * std::sin(degrees * CV_PI / 180));
            const cv::Mat halves =
                edited(Image::mask(disc), "cut", cv::format("%d %d, %d %d", 25 - x, 25 - y, 25 + x, 25 + y)).pixels();
            QVERIFY(samePixels((halves == 1) | (halves == 2), disc));
            QVERIFY(std::abs(cv::countNonZero(halves == 2) - area / 2) < 60);
        }
    }

    void anAddedObjectTakesOnlyBackground() {
        QCOMPARE(edited("0 0 0 0/0 0 5 5/0 0 0 0", "add", "1 0, 2 0, 2 2, 1 2"), "0 6 6 0/0 6 5 5/0 6 6 0");
        QCOMPARE(edited("0 0 0/0 0 0/0 0 0", "add", "0 1, 2 1"), "0 1 0/1 1 1/0 1 0");
        const cv::Mat disc = discMask({60, 30}, {14, 14}, 9.5);
        GYXEL_SAME_VALUES(edited(Image::mask(disc), "add", "44 14").pixels() == 2, discMask({60, 30}, {44, 14}, 9.5));
        GYXEL_REFUSES(edited("0 2147483647", "add", "0 0"), "no number is left");
    }

    void aCorrectionThatMissesWarns() {
        const Image labels = Image::labels(numbersOf("1 1 1 0/1 1 1 0/1 1 1 0", CV_32S));
        for (const auto& [action, points] : std::map<std::string, std::string>{
                 {"delete", "3 0"}, {"merge", "0 0, 2 2"}, {"cut", "1 0, 1 1"}, {"add", "0 0, 2 0, 2 2"}}) {
            const Outcome outcome = edit(labels, action, points);
            QVERIFY(std::get<Image>(*outcome.values[0]) == labels);
            QCOMPARE(outcome.diagnostics.warnings.size(), 1U);
        }
        QVERIFY(edit(labels, "delete", "0 0").diagnostics.warnings.empty());
    }

    void aCorrectionChangesOnePageOrTheWholeObjectOfAVolume() {
        const Image stack(Kind::Labels, std::vector(4, numbersOf("1 1 1 1 0 2", CV_32S)));
        const auto pagesOf = [](const Image& image) {
            cv::Mat all;
            cv::vconcat(image.pages(), all);
            return listed(all);
        };
        QCOMPARE(pagesOf(edited(stack, "delete", "0 0", 2)), "1 1 1 1 0 2/0 0 0 0 0 2/1 1 1 1 0 2/1 1 1 1 0 2");
        GYXEL_REFUSES(edited(stack, "delete", "0 0", 5), "no page 5");
        const Image volume = stack.withAxes({.channels = {"a", "b"}, .slices = 2, .isVolume = true});
        QCOMPARE(pagesOf(edited(volume, "delete", "0 0", 2)), "1 1 1 1 0 2/0 0 0 0 0 2/1 1 1 1 0 2/0 0 0 0 0 2");
        QCOMPARE(pagesOf(edited(volume, "cut", "2 -1, 2 1", 3)), "1 1 1 3 0 2/1 1 1 1 0 2/1 1 1 3 0 2/1 1 1 1 0 2");
        const Image empty = Image(Kind::Labels, std::vector(5, numbersOf("0 0 0 0 0", CV_32S)))
                                .withAxes({.slices = 5, .isVolume = true})
                                .withCalibration({1, 1, "µm", 2});
        QCOMPARE(pagesOf(edited(empty, "add", "0 0, 4 0", 3)), "0 0 0 0 0/0 0 1 0 0/1 1 1 1 1/0 0 1 0 0/0 0 0 0 0");
    }

    void aThinOutlineHoldsAFill() {
        QCOMPARE(drawn(drawOn(Image::mask(maskOf(".#../#.#./.#..")), "fill", "1 1").pixels()), ".#../###./.#..");
    }

    void aValueThatDoesNotFitIsRefused() {
        const Image grey = Image::grey(numbersOf("1 2"));
        QCOMPARE(listed(drawOn(grey, "pencil", "1 0", {{"value", 9.0}}).pixels()), "1 9");
        GYXEL_REFUSES(drawOn(grey, "pencil", "1 0", {{"value", 256.0}}), "cannot hold");
        GYXEL_REFUSES(drawOn(grey, "pencil", "1"), "not a point");
    }

    void shapesReachBeyondSixteenBitCoordinates() {
        for (const cv::Size size : {cv::Size(70000, 4), {4, 70000}}) {
            const Image blank = Image::mask(cv::Mat::zeros(size, CV_8U));
            QCOMPARE(cv::countNonZero(drawOn(blank, "fill", "1 1").pixels()), 280000);
            const std::string corners =
                "0 0, " + std::to_string(size.width - 1) + " " + std::to_string(size.height - 1);
            QCOMPARE(cv::countNonZero(drawOn(blank, "line", corners).pixels()), 70000);
        }
    }
};

GYXEL_SUITE(DrawingTest)
#include "drawing_test.moc"

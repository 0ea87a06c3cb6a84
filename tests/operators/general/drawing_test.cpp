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

    Operators ops_{general::declareOperators};

private slots:
    void shapesCoverExactlyTheirPixels() {
        const Image blank = ops_.image("new_image", {}, "width=5 height=4");
        QCOMPARE(drawn(drawOn(blank, "pencil", "0 0, 2 2, 9 2").pixels()), "#..../.#.../..###/.....");
        QCOMPARE(drawn(drawOn(blank, "line", "1 1, 4 0, 2 1", {{"width", 2.0}}).pixels()), "...../.###./.###./.....");
        QCOMPARE(drawn(drawOn(blank, "rectangle", "3 2, 0 0").pixels()), "####./#..#./####./.....");
        QCOMPARE(drawn(drawOn(blank, "ellipse", "0 0, 4 3", {{"filled", true}}).pixels()), ".###./#####/#####/.###.");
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

#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ContrastTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void aPageOfNanAddsNothingToTheRangeOfItsStack() {
        const Image stack(Kind::Grey, {cv::Mat_<float>(1, 3, NAN), numbersOf("5 6 9", CV_32F)});
        QCOMPARE(listed(ops_.image("invert", {stack}).pixels(1)), "9 8 5");
    }

    void tonesFollowTheirFormulas() {
        QCOMPARE(values("invert", {grey("0 10 200")}), "255 245 55");
        QCOMPARE(values("invert", {grey("0 1 1", CV_16U)}), "1 0 0");
        QCOMPARE(values("invert", {grey("-1 0 5", CV_32F)}), "5 4 -1");
        QCOMPARE(values("gamma", {grey("0 51 255")}, "gamma=2"), "0 10 255");
        QCOMPARE(values("stretch", {grey("10 20 60")}), "0 51 255");
        QCOMPARE(values("stretch", {grey("0 10 20 60 250")}, "saturate=50"), "0 0 51 255 255");
        QCOMPARE(values("equalize", {grey("3 4 5 200")}), "0 85 170 255");
    }

    void aSlopingBackgroundGoesAndObjectsStay() {
        const cv::Mat disc = discMask({200, 150}, {150, 70}, 12);
        cv::Mat_<std::uint8_t> lit(disc.size());
        for (int i = 0; i < 200 * 150; ++i)
            lit(i) = static_cast<std::uint8_t>(20 + i % 200 / 2 + i / 200 / 5 + (disc.data[i] != 0 ? 60 : 0));
        const cv::Mat flat = ops_.image("subtract_background", {Image::grey(lit)}, "radius=30").pixels();
        QVERIFY2(cv::norm(flat, disc / 255 * 60, cv::NORM_INF) <= 3,
                 std::to_string(cv::norm(flat, disc / 255 * 60, cv::NORM_INF)).c_str());
        const Image dark = ops_.image("subtract_background", {Image::grey(~lit)}, "radius=30 objects=dark");
        GYXEL_SAME_VALUES(ops_.image("threshold", {dark}, "objects=dark").pixels(), disc);
    }

    /// A table is applied in bands, since OpenCV cannot count the samples of the largest colour pages.
    void aColourPageOfSeveralBandsGoesThroughATable() {
        cv::Mat pixels(1000, 1500, CV_8UC3);
        cv::RNG(1).fill(pixels, cv::RNG::UNIFORM, 0, 256);
        QVERIFY(samePixels(filtered("stretch", Image::colour(pixels), "low=0 high=85"), 3 * pixels));
        QVERIFY(samePixels(filtered("invert", Image::colour(pixels)), ~pixels));
    }
};

GYXEL_SUITE(ContrastTest)
#include "contrast_test.moc"

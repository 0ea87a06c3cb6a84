#include "core/operator/declare.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class InvokeTest : public QObject {
    Q_OBJECT

    static void declareProbes(Registry& registry) {
        registry.add({
            .id = "count",
            .inputs = {ports::mask("mask")},
            .parameters = {parameters::choice("method", {"otsu", "manual"}),
                           parameters::real("level", 0).between(0, 9).automatic().implying("method", {"manual"})},
            .outputs = {ports::mask("same"), ports::table("count")},
            .run =
                [](Call& call) {
                    const Table table({{"pixels", Column::Integers{cv::countNonZero(call.pixels())}},
                                       {"method", Column::Texts{call.text("method")}}});
                    return results(Image::mask(call.pixels()), table);
                },
        });
    }

    Operators ops_{declareProbes};

private slots:
    void everyTwoValuedImageServesAsTheSameMask() {
        for (const cv::Mat& pixels : {numbersOf("0 1 1"), numbersOf("0 255 255"), numbersOf("0 700 700", CV_16U),
                                      numbersOf("0 -0.5 -0.5", CV_32F)})
            QCOMPARE(listed(ops_.image("count", {Image::grey(pixels)}).pixels()), "0 255 255");
        QCOMPARE(listed(ops_.image("count", {Image::labels(numbersOf("0 1 2", CV_32S))}).pixels()), "0 255 255");
        QCOMPARE(listed(ops_.image("count", {Image::grey(numbersOf("3"))}).pixels()), "255");
    }

    void otherImagesAreSentToThreshold() {
        GYXEL_REFUSES(ops_.run("count", {Image::grey(numbersOf("0 1/0 2"))}), "threshold");
        GYXEL_REFUSES(ops_.run("count", {Image::colour(numbersOf("0 0 1", CV_8UC3))}), "threshold");
        GYXEL_REFUSES(ops_.run("count", {Table()}), "not an image");
    }

    void stacksRunPageByPageAndKeepTheirCalibration() {
        const Calibration scale{0.5, 0.25, "µm"};
        const Image stack = Image(Kind::Mask, {maskOf("#.."), maskOf("##.")}).withCalibration(scale);
        const auto values = ops_.run("count", {stack});
        QVERIFY(std::get<Image>(values[0]) == stack);
        const auto& table = std::get<Table>(values[1]);
        QVERIFY((table.column("page") == Column{"page", Column::Integers{1, 2}}));
        QVERIFY((table.column("pixels") == Column{"pixels", Column::Integers{1, 2}}));
    }

    void aGivenLevelImpliesItsMethod() {
        const Image mask = Image::mask(maskOf("#"));
        QCOMPARE(ops_.table("count", {mask}).column("method").text(0), "otsu");
        QCOMPARE(ops_.table("count", {mask}, "level=3").column("method").text(0), "manual");
        QCOMPARE(ops_.table("count", {mask}, "level=3 method=otsu").column("method").text(0), "otsu");
    }

    void wrongCallsNameCauseAndRemedy() {
        const Image mask = Image::mask(maskOf("#"));
        GYXEL_REFUSES(ops_.run("cuont", {mask}), "did you mean 'count'");
        GYXEL_REFUSES(ops_.run("count", {}), "takes 1 input, not 0");
        GYXEL_REFUSES(ops_.run("count", {mask}, "levl=1"), "did you mean 'level'");
        GYXEL_REFUSES(ops_.run("count", {mask}, "level=10"), "from 0 to 9");
        GYXEL_REFUSES(ops_.run("count", {mask}, "level=nan"), "from 0 to 9");
        GYXEL_REFUSES(ops_.run("count", {mask}, "level=1,5"), "decimal comma");
        GYXEL_REFUSES(ops_.run("count", {mask}, "method=otso"), "did you mean 'otsu'");
        GYXEL_REFUSES(declareProbes(ops_.registry()), "is taken");
    }
};

GYXEL_SUITE(InvokeTest)
#include "invoke_test.moc"

#include "core/files/atomic_file.h"
#include "core/macro/macro_file.h"
#include "core/macro/macro_run.h"
#include "core/macro/macro_text.h"
#include "operators/catalogue.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::test;

class MacroOperatorTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};

    Operator compiled(const std::string& body, const std::string& id = "m") {
        return macroOperator(id, readMacro("gyxel 1\n" + body), ops_.registry());
    }

    void define(const std::string& id, const std::string& body) { ops_.registry().replace(compiled(body, id)); }

    static void save(const std::filesystem::path& file, const std::string& called) {
        writeBytes(file, "gyxel 1\ninput a\nb = " + called + "(a)\nc = " + called + "(b)\noutput c\n");
    }

private slots:
    void aStackGoesThroughAsThroughTheSameClicks() {
        define("m", "input image\nparam r = 2\nx = threshold(image)\nx = erode(x, radius=r)\n"
                    "map = distance(x, metric=3-4)\noutput map, x");
        std::vector<cv::Mat> pages(2);
        for (int page = 0; page < 2; ++page)
            cv::GaussianBlur(blobMask({60, 40}, 4, page) / (page + 1), pages[page], {5, 5}, 0);
        const Image stack = Image(Kind::Grey, pages).withCalibration({0.5, 0.5, "µm"});
        const Image eroded = ops_.image("erode", {ops_.image("threshold", {stack})}, "radius=1");
        const std::vector<Value> clicked{ops_.image("distance", {eroded}, "metric=3-4"), eroded};
        QVERIFY(ops_.run("m", {stack}, "r=1") == clicked);
        QVERIFY(ops_.run("m", {stack}) != clicked);
    }

    void portsAndParametersAreInferred() {
        const Operator op = compiled("input a\ninput b\nparam n = 3 # How far.\nparam m = d8\nparam free = 1\n"
                                     "d = distance(a, metric=m)\nx = area_threshold(b, min_object=n)\n"
                                     "y = threshold(b, method=local, radius=n)\noutput d, y");
        QCOMPARE(op.inputs.at(0).type, PortType::Mask);
        QCOMPARE(op.inputs.at(1).type, PortType::Image);
        QCOMPARE(op.outputs.at(0).type, PortType::Distance);
        QCOMPARE(op.parameter("n").domain(), "a whole number from 1 to 1000");
        QCOMPARE(op.parameter("n").help, "How far.");
        QCOMPARE(op.parameter("m").type, ParameterType::Metric);
        QCOMPARE(op.parameter("free").type, ParameterType::Real);
    }

    void anInputKeepsItsKindForEachOfItsUses() {
        define("m", "input a\nd = distance(a)\noutput d, a");
        const Image labels = Image::labels(numbersOf("0 1 2", CV_32S));
        QVERIFY(ops_.run("m", {labels}).at(1) == Value(labels));
    }

    void anExposedLevelStillImpliesItsMethod() {
        const Image ramp = Image::grey(numbersOf("0 10 20 200 210"));
        for (const std::string method : {"", "method=\"otsu\", ", "method=how, "}) {
            define("m",
                   "input a\nparam how = otsu\nparam cut = auto\nb = threshold(a, " + method + "level=cut)\noutput b");
            QCOMPARE(drawn(ops_.image("m", {ramp}).pixels()), "...##");
            QCOMPARE(drawn(ops_.image("m", {ramp}, "cut=5").pixels()), ".####");
        }
        QCOMPARE(drawn(ops_.image("m", {ramp}, "cut=5 how=otsu").pixels()), "...##");
        Progress progress;
        QVERIFY(invoke(*ops_.registry().get("m"), {share(ramp)}, {}, progress).diagnostics.readings.contains("cut"));
    }

    void aTableKnowsWhichPortItsRowsDescribe() {
        define(
            "m",
            "input a\nb = label(a)\nc = dilate(a)\nt = measure(b)\nu = measure(a)\nv = measure(c)\noutput t, u, v, b");
        const std::vector<Port> outputs = ops_.registry().get("m")->outputs;
        QCOMPARE(outputs[0].subject, "b");
        QCOMPARE(outputs[1].subject, "a");
        QCOMPARE(outputs[2].subject, "");
    }

    void optionalInputsMayBeLeftOut() {
        define("m", "input a\ninput shape?\nb = dilate(a, shape)\nc = dilate(b, _)\noutput c");
        QCOMPARE(drawn(ops_.image("m", {Image::mask(maskOf("#...."))}).pixels()), "###..");
        GYXEL_REFUSES(compiled("input a?\nb = erode(a)\noutput b"), "line 3, column 11: 'a' is optional");
    }

    void valuesAreFreedAfterTheirLastUse() {
        MacroRun run(macroOf(compiled("input a\nb = erode(a)\nc = erode(b)\nd = erode(c)\noutput d, c")),
                     {share(Image::mask(maskOf("###")))}, {});
        Progress progress;
        const std::weak_ptr b = run.step(progress).values.at(0);
        QVERIFY(!b.expired());
        const std::weak_ptr c = run.step(progress).values.at(0);
        QVERIFY(b.expired());
        run.step(progress);
        QVERIFY(run.finished() && run.outputs().at(1) == c.lock());
    }

    void faultsAreFoundBeforeAnyWork() {
        const auto with = [&](const std::string& line) {
            return compiled("input image\nparam smallest = 20\n" + line + "\noutput x");
        };
        GYXEL_REFUSES(with("x = treshold(image)"), "line 4, column 5: there is no operator 'treshold'; did you mean "
                                                   "'threshold'?");
        GYXEL_REFUSES(with("x = erode(imge)"), "line 4, column 11: there is no value named 'imge' at this point; did "
                                               "you mean 'image'?");
        GYXEL_REFUSES(with("x = erode(image, radus=1)"), "column 18: erode has no parameter 'radus'; did you mean");
        GYXEL_REFUSES(with("x = erode(image, radius=smalest)"), "did you mean 'smallest'?");
        GYXEL_REFUSES(with("x = erode(image, radius=-1)"), "line 4, column 18: parameter 'radius' must be");
        GYXEL_REFUSES(with("x = erode(image, radius=1, radius=2)"), "given twice");
        GYXEL_REFUSES(with("x = erode(image, element=smallest)"), "the default of 'smallest' is not valid here");
        GYXEL_REFUSES(with("x = erode()"), "not 0");
        GYXEL_REFUSES(with("x, y = erode(image)"), "no result left for 'y'");
        GYXEL_REFUSES(with("y = erode(image)"), "line 5, column 8: there is no value named 'x'");
        GYXEL_REFUSES(with("input image"), "declared twice");
        GYXEL_REFUSES(compiled("input a\nb = erode(a)"), "the macro has no output");
        ops_.registry().replace(
            {.id = "rows", .outputs = {ports::table("rows")}, .run = [](Call&) { return results(Table()); }});
        GYXEL_REFUSES(with("t = rows()\nx = erode(t)"), "line 5, column 11: 't' is of type table");
    }

    void aFailingStepIsToldByItsLine() {
        define("m", "input a\nb = erode(a, radius=0)\nc = distance(b)\noutput c");
        GYXEL_REFUSES(ops_.run("m", {Image::grey(numbersOf("0 1 2"))}),
                      "line 4 of m, distance: input 'mask' is a grey");
    }

    void recursionAndDepthAreRefused() {
        define("level0", "input a\noutput a");
        for (int i = 1; i < 64; ++i)
            define("level" + std::to_string(i), "input a\nb = level" + std::to_string(i - 1) + "(a)\noutput b");
        QCOMPARE(drawn(ops_.image("level63", {Image::mask(maskOf("#."))}).pixels()), "#.");
        GYXEL_REFUSES(compiled("input a\nb = level63(a)\noutput b"), "more than 64 levels");
        GYXEL_REFUSES(compiled("input a\nb = level9(a)\noutput b", "level0"), "endless recursion");
        GYXEL_REFUSES(compiled("input a\nb = fresh(a)\noutput b", "fresh"), "endless recursion");
    }

    void aFileCallsTheFilesBesideIt() {
        const Scratch folder;
        save(folder / "grow twice.gxm", "dilate");
        save(folder / "dilate.gxm", "grow_twice");
        ops_.registry().replace([&] {
            Operator op = loadMacro(folder / "dilate.gxm", ops_.registry());
            op.id = "m";
            return op;
        }());
        QCOMPARE(drawn(ops_.image("m", {Image::mask(maskOf("#......"))}).pixels()), "#####..");

        save(folder / "ping.gxm", "pong");
        save(folder / "pong.gxm", "ping");
        GYXEL_REFUSES(loadMacro(folder / "ping.gxm", ops_.registry()), "ping calls pong calls ping");
        save(folder / "typo.gxm", "grow_twise");
        GYXEL_REFUSES(loadMacro(folder / "typo.gxm", ops_.registry()), "did you mean 'grow_twice'?");
    }

    void eachFileIsLoadedOnceHoweverOftenItIsCalled() {
        const Scratch folder;
        for (int i = 0; i <= 64; ++i)
            save(folder / ("f" + std::to_string(i) + ".gxm"), i == 0 ? "erode" : "f" + std::to_string(i - 1));
        QCOMPARE(macroOf(loadMacro(folder / "f63.gxm", ops_.registry()))->depth, 64);
        GYXEL_REFUSES(loadMacro(folder / "f64.gxm", ops_.registry()), "more than 64 levels");
    }
};

GYXEL_SUITE(MacroOperatorTest)
#include "macro_operator_test.moc"

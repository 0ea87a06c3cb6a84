#include "tests/operators/morphology/small_images.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class SetsTest : public QObject, SmallImages {
    Q_OBJECT

private slots:
    void setOperationsTakeAnyKindOfMask() {
        const std::vector<Value> pair{mask("##.."), grey("700 0 700 0", CV_16U)};
        QCOMPARE(outcome("and", pair), "#...");
        QCOMPARE(outcome("or", pair), "###.");
        QCOMPARE(outcome("xor", pair), ".##.");
        QCOMPARE(outcome("difference", pair), ".#..");
        QCOMPARE(outcome("complement", {grey("0 1")}), "#.");
        GYXEL_REFUSES(ops_.run("and", {mask("#"), mask("##")}), "size");
    }

    void setOperationsExtendToGreyImagesAndStacks() {
        QCOMPARE(outcome("complement", {grey("0 1 2")}), "255 254 253");
        QCOMPARE(outcome("xor", {grey("1 5 9"), grey("3 3 3")}), "2 2 6");
        const Image stack(Kind::Grey, {numbersOf("0 0 0", CV_16U), numbersOf("300 400 500", CV_16U)});
        QCOMPARE(listed(ops_.image("and", {stack, mask("#.#")}).pixels(1)), "300 0 500");
    }
};

GYXEL_SUITE(SetsTest)
#include "sets_test.moc"

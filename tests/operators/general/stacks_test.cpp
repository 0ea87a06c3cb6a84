#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class StacksTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void stacksArePickedAndProjected() {
        const Image stack = ops_.image("stack", {Image(Kind::Grey, {numbersOf("200 1"), numbersOf("200 7")}),
                                                 Image::grey(numbersOf("500 1", CV_16U))});
        QCOMPARE(values("page", {stack}, "page=2"), "200 7");
        GYXEL_REFUSES(ops_.run("page", {stack}, "page=4"), "1 to 3");
        for (const auto& [method, expected] :
             {std::pair("max", "500 7"), std::pair("min", "200 1"), std::pair("mean", "300 3"),
              std::pair("median", "200 1"), std::pair("sum", "900 9")})
            QCOMPARE(values("project", {stack}, std::string("method=") + method), expected);
        QCOMPARE(values("project", {Image(Kind::Grey, {numbersOf("1"), numbersOf("5")})}, "method=deviation"), "2");
    }

    void valuesThatWouldBeLostAreRefused() {
        const std::vector<Value> unlike{Image::grey(numbersOf("16777217", CV_32S)),
                                        Image::grey(numbersOf("1", CV_32F))};
        GYXEL_REFUSES(ops_.run("stack", unlike), "one type");
        GYXEL_REFUSES(ops_.run("merge_channels", unlike), "one type");
        const cv::Mat huge = cv::Mat_<float>(1, 1, 3e38F);
        GYXEL_REFUSES(ops_.run("project", {Image(Kind::Grey, {huge, huge})}, "method=sum"), "too large");
    }
};

GYXEL_SUITE(StacksTest)
#include "stacks_test.moc"

#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ChannelsTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void channelsCanBePicked() {
        const Image colour = ops_.image("merge_channels", {grey("255 0 0 0"), grey("0 255 0 0"), grey("0 0 255 0")});
        QCOMPARE(values("channel", {colour}, "channel=Green"), "0 255 0 0");
        QCOMPARE(listed(std::get<Image>(ops_.run("channels", {colour})[2]).pixels()), "0 0 255 0");
        QCOMPARE(values("labels_from_colours", {colour}), "1 2 3 0");
        QCOMPARE(values("labels_from_colours", {grey("9 7 7 3 9 7")}), "1 0 0 2 1 0");

        const Image file = Image(Kind::Grey, {numbersOf("1"), numbersOf("2"), numbersOf("3"), numbersOf("4")})
                               .withAxes({{"DAPI", "GFP"}, 2});
        const Image second(Kind::Grey, {numbersOf("2"), numbersOf("4")});
        QVERIFY(ops_.image("channel", {file}, "channel=gfp") == second);
        QVERIFY(ops_.image("channel", {file}, "channel=2") == second);
        GYXEL_REFUSES(ops_.run("channel", {file}, "channel=3"), "DAPI, GFP");
        QVERIFY(ops_.image("project", {file}) ==
                Image(Kind::Grey, {numbersOf("3"), numbersOf("4")}).withAxes({{"DAPI", "GFP"}}));
    }
};

GYXEL_SUITE(ChannelsTest)
#include "channels_test.moc"

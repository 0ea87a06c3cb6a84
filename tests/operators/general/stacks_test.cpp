#include "core/files/value_file.h"
#include "tests/harness/volumes.h"
#include "tests/operators/general/fixture.h"
#include "tests/reference/volume_floods.h"

#include <QTemporaryDir>

#include <map>

using namespace gyxel;
using namespace gyxel::test;

class StacksTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void beingAVolumeIsSaidAndInherited() {
        const Image noise = reference::randomRelief({14, 9, 15}, CV_32F, 200, 1);
        const Image pages = ops_.image("as_pages", {noise});
        QVERIFY(!pages.isVolume() && !ops_.image("gaussian", {pages}).isVolume());
        QCOMPARE(ops_.image("as_volume", {pages}), noise);
        for (const char* id :
             {"gaussian", "add", "invert", "crop", "pad", "flip", "frame", "channel", "convert", "bilateral"})
            QVERIFY2(ops_.image(id, {noise}).isVolume(), id);
        QVERIFY(ops_.image("add", {pages, noise}).isVolume());
        QVERIFY(!ops_.image("project", {noise}).isVolume() && !ops_.image("slice", {noise}).isVolume());
        GYXEL_REFUSES(ops_.image("as_volume", {noise.page(0)}), "one page");
    }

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

    void onlyNanSpoilsAnExtremeOrAMedian() {
        const auto projected = [&](float middle, const char* arguments) {
            const Image stack(Kind::Grey,
                              {cv::Mat1f(1, 1, INFINITY), cv::Mat1f(1, 1, middle), cv::Mat1f(1, 1, -INFINITY)});
            return sampleAt(filtered("project", stack, arguments), {});
        };
        QCOMPARE(projected(3, "method=max"), HUGE_VAL);
        QCOMPARE(projected(3, "method=min"), -HUGE_VAL);
        QCOMPARE(projected(3, "method=median"), 3.0);
        QVERIFY(std::isnan(projected(NAN, "method=max")));
    }

    void valuesThatWouldBeLostAreRefused() {
        const std::vector<Value> unlike{Image::grey(numbersOf("16777217", CV_32S)),
                                        Image::grey(numbersOf("1", CV_32F))};
        GYXEL_REFUSES(ops_.run("stack", unlike), "one type");
        GYXEL_REFUSES(ops_.run("merge_channels", unlike), "one type");
        const cv::Mat huge = cv::Mat_<float>(1, 1, 3e38F);
        GYXEL_REFUSES(ops_.run("project", {Image(Kind::Grey, {huge, huge})}, "method=sum"), "too large");
    }

    void slicesAndFramesKeepTheOtherAxes() {
        const Image stack = numberedPages({{"DAPI", "GFP"}, 2, 3});
        QCOMPARE(summary(ops_.image("slice", {stack}, "slice=2")), "2 channels, 3 frames: 3, 4, 7, 8, 11, 12");
        QCOMPARE(summary(ops_.image("frame", {stack}, "frame=3")), "2 channels, 2 slices: 9, 10, 11, 12");
        QVERIFY(ops_.image("frame", {stack}).channels() == stack.channels());
        GYXEL_REFUSES(ops_.run("slice", {stack}, "slice=3"), "1 to 2");
        GYXEL_REFUSES(ops_.run("frame", {numberedPages(Axes::plain(5))}, "frame=2"), "set_axes");
    }

    void aProjectionKeepsTimeApartFromDepth() {
        const Image stack = numberedPages({{}, 4, 3});
        QCOMPARE(summary(ops_.image("project", {stack})), "3 frames: 4, 8, 12");
        QCOMPARE(summary(ops_.image("project", {stack}, "along=frames method=sum")), "4 slices: 15, 18, 21, 24");
        QCOMPARE(summary(ops_.image("project", {stack}, "along=all method=mean")), "1 page: 6.5");
        QCOMPARE(summary(ops_.image("project", {numberedPages({{"a", "b"}, 1, 3})})), "2 channels: 5, 6");
        QCOMPARE(summary(ops_.image("project", {numberedPages({{"a", "b"}, 2, 2})}, "method=min")),
                 "2 channels, 2 frames: 1, 2, 5, 6");
        QCOMPARE(warnings("project", {stack}), "");
        QVERIFY(warnings("project", {numberedPages(Axes::plain(3))}, {{"along", "frames"}}).ends_with("set_axes."));
    }

    void aFilteredHyperstackIsSavedWithItsAxes() {
        const Image stack = numberedPages({{}, 4, 3}).withCalibration({0.5, 0.5, "µm", 2, 30});
        const QTemporaryDir folder;
        const std::string path = folder.filePath("filtered.tif").toStdString();
        writeValue(path, ops_.image("gaussian", {stack}));
        const auto saved = std::get<Image>(readValue(path).value);
        QCOMPARE(summary(saved), summary(stack));
        QVERIFY(saved.calibration() == stack.calibration());
    }

    void everyOrderOfPagesIsSorted() {
        for (const std::string order : {"czt", "ctz", "zct", "ztc", "tcz", "tzc"}) {
            std::map<char, int> lengths{{'c', 2}, {'z', 3}, {'t', 4}};
            std::map<char, int> at;
            std::vector<cv::Mat> pages;
            for (at[order[2]] = 0; at[order[2]] < lengths[order[2]]; ++at[order[2]]) {
                for (at[order[1]] = 0; at[order[1]] < lengths[order[1]]; ++at[order[1]]) {
                    for (at[order[0]] = 0; at[order[0]] < lengths[order[0]]; ++at[order[0]])
                        pages.push_back(numbersOf(std::to_string(1 + at['c'] + 2 * at['z'] + 6 * at['t'])));
                }
            }
            QVERIFY(ops_.image("set_axes", {Image(Kind::Grey, pages)}, "channels=2 slices=3 frames=4 order=" + order) ==
                    numberedPages({{"1", "2"}, 3, 4}));
        }
    }

    void oneAxisTakesTheRemainingPages() {
        const auto axesAfter = [&](const Axes& before, const char* arguments) {
            return ops_.image("set_axes", {numberedPages(before)}, arguments).axes();
        };
        QCOMPARE(axesAfter(Axes::plain(12), "frames=3").describe(), "4 slices, 3 frames");
        QCOMPARE(axesAfter(Axes::plain(12), "slices=1").describe(), "12 frames");
        QCOMPARE(axesAfter(Axes::plain(12), "slices=2 frames=3").describe(), "2 channels, 2 slices, 3 frames");
        QCOMPARE(axesAfter({{}, 1, 12}, "channels=2").describe(), "2 channels, 6 frames");
        QVERIFY(axesAfter({{"DAPI", "GFP"}, 6}, "frames=2") == (Axes{{"DAPI", "GFP"}, 3, 2}));
        QVERIFY(axesAfter({{"DAPI", "GFP"}, 6}, "channels=1") == Axes::plain(12));
        GYXEL_REFUSES(axesAfter(Axes::plain(12), "frames=5"), "number of pages, 12");
        GYXEL_REFUSES(axesAfter(Axes::plain(1), "channels=65536 slices=65536 frames=2147483647"), "do not fit");
    }

    void stacksJoinAlongTheirSlowestAxis() {
        const Image series = numberedPages({{}, 2, 2});
        QCOMPARE(summary(ops_.image("stack", {series, numberedPages({{}, 2})})),
                 "2 slices, 3 frames: 1, 2, 3, 4, 1, 2");
        QCOMPARE(warnings("stack", {series, series}), "");
        QCOMPARE(summary(ops_.image("stack", {series, grey("9")})), "5 slices: 1, 2, 3, 4, 9");
        QVERIFY(warnings("stack", {series, grey("9")}).ends_with("set_axes."));
    }

    void operatorsOnWholeStacksKeepAxesAndSpacing() {
        const Image stack = numberedPages({{"DAPI", "GFP"}, 2, 3}).withCalibration({0.5, 0.5, "µm", 2, 30});
        for (const char* id :
             {"copy", "convert", "invert", "gamma", "draw", "crop_data_bar", "labels_from_colours", "set_axes"}) {
            const Image result = ops_.image(id, {stack});
            QVERIFY2(result.axes() == stack.axes() && result.calibration() == stack.calibration(), id);
        }
        QCOMPARE(summary(ops_.image("channel", {stack}, "channel=GFP")), "2 slices, 3 frames: 2, 4, 6, 8, 10, 12");
    }
};

GYXEL_SUITE(StacksTest)
#include "stacks_test.moc"

#include "tests/operators/measure/measuring.h"

using namespace gyxel;
using namespace gyxel::test;

class EdgeTracingTest : public QObject {
    Q_OBJECT

    /// The mask and the contrast of fibres that are laid on each other, each brighter than the last.
    static std::vector<Value> layered(int side, const std::vector<reference::KnownFibre>& fibres) {
        cv::Mat1f contrast(side, side, 0.0F);
        for (int layer = 0; const reference::KnownFibre& fibre : fibres)
            contrast.setTo(100 + 60 * layer++, reference::maskOfFibres(side, {fibre}));
        return inputsOf(contrast);
    }

    static std::vector<Value> inputsOf(const cv::Mat1f& sharp) {
        cv::Mat blurred;
        cv::GaussianBlur(sharp, blurred, {}, 1);
        return {Image::mask(sharp > 0), Image::grey(blurred)};
    }

private slots:
    void followingSeedsAheadOnThreadsChangesNothing() {
        const std::vector<Value> inputs = layered(320, reference::fibreMat(320, 8, 1));
        const auto tracedOn = [&](int count) {
            const WithThreads threads(count);
            return measuring().table("fibres", inputs, "tracing=edges");
        };
        const Table alone = tracedOn(1);
        QVERIFY(alone.rowCount() >= 4);
        QVERIFY(tracedOn(2) == alone);
    }

    void rodsOfAnyWidthNeedNoSetting() {
        for (const double width : {5.0, 12.0, 40.0, 130.0}) {
            for (const double angle : {0.0, 27.0, -45.0}) {
                const double length = 100 + 3 * width;
                const int side = cvRound(length + width);
                const auto inputs = layered(side, {{{side / 2.0 + 0.3, side / 2.0 + 0.3}, angle, length, width}});
                const Table rod = measuring().table("fibres", inputs, "tracing=edges");
                QCOMPARE(rod.rowCount(), 1U);
                // On a diagonal, the drawn width itself moves in steps of 0.71.
                GYXEL_WITHIN(cellOf(rod, "width"), width, 0.75);
                GYXEL_WITHIN(cellOf(rod, "length"), length, 3);
                GYXEL_WITHIN(cellOf(rod, "orientation"), angle, 0.5);
                QCOMPARE(cellsOf(rod, "touches_border") + cellsOf(rod, "crossings"), "00");
            }
        }
    }

    void fibresSideBySideAreTwo() {
        cv::Mat1f contrast(100, 260, 0.0F);
        contrast(cv::Rect(20, 30, 220, 42)) = 150;
        contrast(cv::Rect(20, 50, 220, 2)) = 40;
        QCOMPARE(measuring().table("fibres", inputsOf(contrast)).rowCount(), 1U);
        const Table pair = measuring().table("fibres", inputsOf(contrast), "tracing=auto");
        QCOMPARE(pair.rowCount(), 2U);
        for (std::size_t row = 0; row < 2; ++row)
            GYXEL_WITHIN(cellOf(pair, "width", row), 20.0, 1);
    }

    void brightRimsAreNoFibres() {
        cv::Mat1f contrast(100, 260, 0.0F);
        contrast(cv::Rect(20, 30, 220, 40)) = 200;
        contrast(cv::Rect(24, 34, 212, 32)) = 80;
        const Table rod = measuring().table("fibres", inputsOf(contrast), "tracing=edges");
        QCOMPARE(rod.rowCount(), 1U);
        GYXEL_WITHIN(cellOf(rod, "width"), 40.0, 0.5);
    }

    void aFibreIsFollowedUnderAnother() {
        for (const double angle : {90.0, 45.0, 20.0}) {
            const auto inputs = layered(340, {{{170, 170}, 5, 300, 10}, {{170, 170}, 5 + angle, 280, 24}});
            const auto values = measuring().run("fibres", inputs, "tracing=edges");
            const auto& table = std::get<Table>(values[0]);
            QCOMPARE(cellsOf(table, "crossings"), "1 1");
            GYXEL_WITHIN(cellOf(table, "length", 0), 280.0, 3);
            GYXEL_WITHIN(cellOf(table, "length", 1), 300.0, 3);
            QCOMPARE(std::get<Image>(values[2]).pixels().at<int>(170, 170), 1);
            QCOMPARE(measuring().table("fibres", inputs, "tracing=edges min_contrast=130").rowCount(), 1U);
        }
    }

    void oblongPixelsGiveTrueSizes() {
        std::vector<Value> inputs = layered(200, {{{100, 99.5}, 0, 400, 12}});
        for (Value& input : inputs)
            input = std::get<Image>(input).withCalibration({0.5, 2, "µm"});
        const Table bar = measuring().table("fibres", inputs, "tracing=edges");
        QCOMPARE(cellsOf(bar, "touches_border"), "1");
        GYXEL_WITHIN(cellOf(bar, "width"), 24.0, 0.2);
        GYXEL_WITHIN(cellOf(bar, "length"), 100.0, 1);
    }

    void fibresThatStandAloneAreTracedInTheMask() {
        const auto inputs = layered(220, {{{110, 60}, 10, 180, 8}, {{110, 150}, 0, 180, 14, 0.005}});
        QVERIFY(measuring().run("fibres", inputs, "tracing=auto") == measuring().run("fibres", inputs));
    }

    void noiseHoldsNoFibre() {
        cv::Mat1f noise(300, 300);
        cv::RNG(3).fill(noise, cv::RNG::NORMAL, 0, 10);
        cv::GaussianBlur(noise, noise, {}, 1);
        const std::vector<Value> inputs{Image::mask(discMask(noise.size(), {50, 50}, 4)), Image::grey(noise)};
        QCOMPARE(measuring().table("fibres", inputs, "tracing=edges").rowCount(), 0U);
    }

    void noPictureGivesNaNOrLeavesTheFrame() {
        std::vector<cv::Mat> masks = awkwardMasks();
        masks.push_back(blobMask({300, 200}, 2, 1));
        for (const cv::Mat& mask : masks) {
            cv::Mat1f contrast = mask;
            contrast(0, 0) = std::numeric_limits<float>::quiet_NaN();
            const auto values = measuring().run("fibres", {Image::mask(mask), Image::grey(contrast)},
                                                "tracing=edges min_length=0 min_aspect=0");
            QCOMPARE(columnsNotFinite(std::get<Table>(values[0])), "");
            for (const Vertex& vertex : std::get<Graph>(values[1]).vertices)
                QVERIFY(cv::Rect2d(-1, -1, mask.cols + 1, mask.rows + 1).contains({vertex.x, vertex.y}));
        }
    }
};

GYXEL_SUITE(EdgeTracingTest)
#include "edge_tracing_test.moc"

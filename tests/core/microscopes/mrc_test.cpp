#include "tests/core/microscopes/made_files.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class MrcTest : public QObject {
    Q_OBJECT

    /// Four sections of 5 by 3 voxels, which measure 2 by 3 by 4 Å, after an extended header.
    static std::string file(int mode, const cv::Mat& samples, ByteOrder order = ByteOrder::Little) {
        const auto words = [&](auto... values) { return (bytesOf(values, order) + ...); };
        const std::string header =
            words(5, 3, 4, mode, 0, 0, 0, 5, 3, 4, 10.0F, 9.0F, 16.0F, 90.0F, 90.0F, 90.0F, 1, 2, 3, 0, 0, 0, 1, 12);
        return padded(padded(header, 208) + (order == ByteOrder::Big ? "MAP \x11\x11" : "MAP DD"), 1024 + 12) +
               sampleBytes(samples, order);
    }

    static cv::Mat samples(int type) { return noisePixels({5, 12}, type, type); }

    static std::vector<cv::Mat> sections(const cv::Mat& all) {
        cv::Mat held = all;
        if (all.depth() == CV_8S || all.depth() == CV_16S)
            all.convertTo(held, CV_32S);
        return {held.rowRange(0, 3), held.rowRange(3, 6), held.rowRange(6, 9), held.rowRange(9, 12)};
    }

private slots:
    void modesInBothByteOrders() {
        for (const ByteOrder order : {ByteOrder::Little, ByteOrder::Big}) {
            for (const auto& [mode, type] :
                 {std::pair{0, CV_8S}, {1, CV_16S}, {2, CV_32F}, {6, CV_16U}, {16, CV_8UC3}}) {
                const std::string bytes = file(mode, samples(type), order);
                const auto reader = opened(bytes);
                QCOMPARE(pageDifference(*reader, sections(samples(type))), "");
                QVERIFY(reader->series().front().calibration == (Calibration{2, 3, "Å", 4}));
                QVERIFY(reader->diagnostics().warnings.empty() && reader->diagnostics().notes.empty());
                QCOMPARE(pageDifference(*opened(patched(bytes, 212, "DD")), sections(samples(type))), "");
            }
        }
        QCOMPARE(sampleAt(opened(file(12, cv::Mat(12, 5, CV_16U, 0xBE00)))->read().pixels(), {}), -1.5);
    }

    void bytesHaveNoSignWhereTheHeaderSaysSo() {
        const std::string bytes = file(0, samples(CV_8U));
        QCOMPARE(pageDifference(*opened(patched(bytes, 152, fields(1146047817, 0))), sections(samples(CV_8U))), "");
        QCOMPARE(pageDifference(*opened(patched(bytes, 80, fields(255.0F))), sections(samples(CV_8U))), "");
        QVERIFY(opened(patched(bytes, 152, fields(1146047817, 1)))->read().type() == SampleType::Int32);
    }

    void aStackOfVolumesHasFrames() {
        const auto reader = opened(patched(patched(file(6, samples(CV_16U)), 36, fields(2)), 88, fields(401)));
        QVERIFY(reader->series().front().axes == (Axes{{}, 2, 2}));
        QCOMPARE(pageDifference(*reader, sections(samples(CV_16U))), "");
    }

    void theScaleFollowsTheAxesOfTheCell() {
        const std::string bytes = file(6, samples(CV_16U));
        QVERIFY(opened(patched(bytes, 64, fields(3, 1, 2)))->series().front().calibration ==
                (Calibration{4, 2, "Å", 3}));
        QVERIFY(!opened(patched(bytes, 40, fields(0.0F)))->series().front().calibration.hasScale());
        QVERIFY(opened(patched(bytes, 60, fields(120.0F)))->diagnostics().warnings.at(0).starts_with("The axes"));
    }

    void anOldFileNeedsItsExtension() {
        const std::string bytes = patched(file(6, samples(CV_16U)), 208, fields(0, 0));
        QVERIFY(openImage({"tilts.st", bytes}));
        QVERIFY(!openImage({"tilts.bin", bytes}));
        QVERIFY(!openImage({"linker.map", std::string(2000, 'x')}));
    }

    void otherVariantsAndLiesAreRefused() {
        const std::string bytes = file(6, samples(CV_16U));
        GYXEL_REFUSES(opened(patched(bytes, 12, fields(4))), "complex");
        GYXEL_REFUSES(opened(patched(bytes, 12, fields(101))), "4-bit");
        GYXEL_REFUSES(opened(patched(bytes, 12, fields(9))), "mode 9");
        GYXEL_REFUSES(opened(patched(bytes, 0, fields(1 << 20, 1 << 20, 1 << 30))), "more pixels than it holds");
        GYXEL_REFUSES(opened(patched(bytes, 8, fields(-1))), "size of -1");
        GYXEL_REFUSES(opened(patched(bytes, 92, fields(-12))), "cut short");
        QVERIFY(opened(padded(bytes, 4000))->diagnostics().warnings.at(0).starts_with("The file is longer"));
    }

    void survivesDamage() {
        const std::string bytes = file(1, samples(CV_16S));
        QCOMPARE(faultUnderDamage(bytes, bytes.size()), "");
    }
};

GYXEL_SUITE(MrcTest)
#include "mrc_test.moc"

#include "core/base/text.h"
#include "tests/core/microscopes/made_files.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

namespace {

struct MadeDmAxis {
    int length;
    float scale = 1;
    std::string unit;
};

struct MadeDm {
    int version = 4;
    ByteOrder order = ByteOrder::Little;

    std::string word(std::uint64_t value) const { return bytesOf(value, ByteOrder::Big).substr(version == 4 ? 0 : 4); }

    std::string tag(char mark, const std::string& name, const std::string& content) const {
        return mark + bytesOf(static_cast<std::uint16_t>(name.size()), ByteOrder::Big) + name +
               (version == 4 ? word(content.size()) : "") + content;
    }

    std::string list(const std::vector<std::string>& tags) const {
        return std::accumulate(tags.begin(), tags.end(), padded({}, 2) + word(tags.size()));
    }

    std::string group(const std::string& name, const std::vector<std::string>& tags) const {
        return tag(20, name, list(tags));
    }

    std::string value(const std::string& name, const std::vector<std::uint64_t>& type, const std::string& bytes) const {
        std::string content = "%%%%" + word(type.size());
        for (const std::uint64_t each : type)
            content += word(each);
        return tag(21, name, content + bytes);
    }

    std::string whole(const std::string& name, int number) const { return value(name, {3}, bytesOf(number, order)); }

    std::string text(const std::string& name, const std::string& words) const {
        return value(name, {20, 4, utf16Bytes(words).size() / 2}, utf16Bytes(words, order));
    }

    std::string image(int type, const std::vector<MadeDmAxis>& axes, const cv::Mat& samples,
                      const std::string& format = {}) const {
        std::vector<std::string> lengths;
        std::vector<std::string> scales;
        for (const MadeDmAxis& axis : axes) {
            lengths.push_back(whole("", axis.length));
            scales.push_back(group("", {whole("Origin", -100), value("Scale", {6}, bytesOf(axis.scale, order)),
                                        text("Units", axis.unit)}));
        }
        const std::string data = sampleBytes(samples, order);
        return group("", {group("ImageData", {group("Calibrations", {group("Dimension", scales)}),
                                              value("Data", {20, 10, data.size()}, data), whole("DataType", type),
                                              group("Dimensions", lengths)}),
                          group("ImageTags", {group("Meta Data", {text("Format", format)})}), text("Name", "Grain")});
    }

    /// A preview comes first, and before it an array of structures.
    std::string file(std::vector<std::string> images) const {
        images.insert(images.begin(), image(23, {{2}, {2}}, cv::Mat::zeros(2, 2, CV_32S)));
        const std::string root =
            list({value("Table", {20, 15, 0, 2, 0, 2, 0, 7, 3}, padded({}, 30)), group("ImageList", images),
                  group("Thumbnails", {group("", {whole("ImageIndex", 0)})})});
        return bytesOf(version, ByteOrder::Big) + word(root.size()) +
               bytesOf(order == ByteOrder::Little ? 1 : 0, ByteOrder::Big) + root + padded({}, 8);
    }
};

} // namespace

class DmTest : public QObject {
    Q_OBJECT

private slots:
    void typesInBothVersionsAndByteOrders() {
        for (const MadeDm dm : {MadeDm{3}, {4}, {3, ByteOrder::Big}, {4, ByteOrder::Big}}) {
            for (const auto& [code, type] :
                 {std::pair{1, CV_16S}, {2, CV_32F}, {6, CV_8U}, {7, CV_32S}, {9, CV_8S}, {10, CV_16U}}) {
                const cv::Mat pixels = noisePixels({5, 4}, type, code);
                cv::Mat expected;
                pixels.convertTo(expected, type == CV_32F ? CV_32F : CV_32S);
                const auto reader = opened(dm.file({dm.image(code, {{5, 0.5, "µm"}, {4, 250, "nm"}}, pixels)}));
                QCOMPARE(reader->series().size(), 1U);
                QCOMPARE(reader->series().front().name, "Grain");
                QCOMPARE(pageDifference(*reader, {expected}), "");
                QVERIFY(reader->read().calibration() == (Calibration{0.5, 0.25, "µm"}));
            }
            const Image colour = opened(dm.file({dm.image(23, {{1}, {1}}, cv::Mat(1, 1, CV_32S, 0x102030))}))->read();
            QVERIFY(colour.pixels().at<cv::Vec3b>(0) == cv::Vec3b(0x10, 0x20, 0x30));
        }
    }

    void wideNumbersAreKeptOrTheRoundingIsTold() {
        const MadeDm dm;
        const auto reader = opened(
            dm.file({dm.image(11, {{1}}, cv::Mat(1, 1, CV_32S, -1)), dm.image(12, {{1}}, cv::Mat(1, 1, CV_64F, 1.5))}));
        QCOMPARE(sampleAt(reader->read({1}).pixels(), {}), 1.5);
        QVERIFY(reader->diagnostics().warnings.empty());
        QCOMPARE(sampleAt(reader->read().pixels(), {}), 4294967296.0);
        QCOMPARE(reader->diagnostics().warnings.size(), 1U);
    }

    void theUnitSaysWhatTheThirdAxisIs() {
        const MadeDm dm;
        const cv::Mat all = noisePixels({5, 8}, CV_16U, 1);
        const auto described = [&](const MadeDmAxis& third, const std::string& format = {}) {
            const auto reader = opened(dm.file({dm.image(10, {{5, 2, "nm"}, {4, 2, "nm"}, third}, all, format)}));
            const auto& [width, height, unit, depth, interval] = reader->series().front().calibration;
            const Axes& axes = reader->series().front().axes;
            return pageDifference(*reader, {all.rowRange(0, 4), all.rowRange(4, 8)}) +
                   join({axes.describe(), join(axes.channels, "|"), formatNumber(depth.value_or(0)),
                         formatNumber(interval.value_or(0))},
                        ";");
        };
        QCOMPARE(described({2}), "2 slices;;0;0");
        QCOMPARE(described({2, 0.5, "µm"}), "2 slices;;500;0");
        QCOMPARE(described({2, 250, "ms"}), "2 frames;;0;0.25");
        QCOMPARE(described({2, 0.5, "eV"}), "2 channels;50 eV|50.5 eV;0;0");
        QCOMPARE(described({2, 4, "nm"}, "Spectrum image"), "2 channels;400 nm|404 nm;0;0");
    }

    void aSpectrumHasNoScale() {
        const MadeDm dm;
        const cv::Mat pixels = noisePixels({5, 4}, CV_16U, 1);
        for (const std::string& image :
             {dm.image(10, {{5, 2, "eV"}, {4, 2, "nm"}}, pixels), dm.image(10, {{20, 2, "nm"}}, pixels, "Spectrum")})
            QVERIFY(!opened(dm.file({image}))->series().front().calibration.hasScale());
    }

    void otherVariantsAreRefusedByName() {
        const MadeDm dm;
        const cv::Mat pixel = noisePixels({1, 1}, CV_32FC2, 1);
        GYXEL_REFUSES(opened(dm.file({dm.image(3, {{1}}, pixel)})), "complex numbers");
        GYXEL_REFUSES(opened(dm.file({dm.image(2, {{1}, {1}, {1}, {1}, {2}}, pixel)})), "four dimensions");
        GYXEL_REFUSES(opened(dm.file({})), "no image");
    }

    void liesAreRefused() {
        const MadeDm dm;
        const cv::Mat pixel = noisePixels({1, 1}, CV_32F, 1);
        GYXEL_REFUSES(opened(dm.file({dm.image(2, {{1 << 30}, {1 << 30}, {1 << 30}}, pixel)})), "does not fit");
        GYXEL_REFUSES(opened(dm.file({dm.value("", {20, 7, std::uint64_t{1} << 61}, "")})), "cut short");
        GYXEL_REFUSES(opened(patched(dm.file({}), 18, dm.word(UINT64_MAX))), "cut short");
        std::string nested = dm.whole("", 1);
        for (int i = 0; i < 100; ++i)
            nested = dm.group("", {nested});
        GYXEL_REFUSES(opened(dm.file({nested})), "without end");
    }

    void survivesDamage() {
        for (const MadeDm dm : {MadeDm{3}, {4}}) {
            const std::string file =
                dm.file({dm.image(10, {{3, 2, "nm"}, {2, 2, "nm"}, {2, 1, "eV"}}, noisePixels({3, 4}, CV_16U, 1))});
            QCOMPARE(faultUnderDamage(file, file.size() - 8), "");
        }
    }
};

GYXEL_SUITE(DmTest)
#include "dm_test.moc"

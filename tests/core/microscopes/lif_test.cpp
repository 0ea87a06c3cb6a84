#include "core/base/text.h"
#include "tests/core/microscopes/made_files.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

namespace {

std::string lifTag(const std::string& name, const std::map<std::string, std::string>& attributes,
                   const std::string& content = {}) {
    std::string tag = "<" + name;
    for (const auto& [key, value] : attributes)
        tag.append(" ").append(key).append("='").append(value).append("'");
    return tag + ">" + content + "</" + name + ">";
}

std::string lifDimension(int id, int count, int step, double length = 0, const std::string& unit = "m") {
    return lifTag("DimensionDescription", {{"DimID", std::to_string(id)},
                                           {"NumberOfElements", std::to_string(count)},
                                           {"BytesInc", std::to_string(step)},
                                           {"Origin", "5e-7"},
                                           {"Length", formatNumber(length)},
                                           {"Unit", unit}});
}

std::string lifChannel(int bits, int offset, std::map<std::string, std::string> attributes = {},
                       const std::string& dye = {}) {
    attributes.insert({{"Resolution", std::to_string(bits)}, {"BytesInc", std::to_string(offset)}});
    return lifTag("ChannelDescription", attributes,
                  "<ChannelProperty><Key>DyeName</Key><Value>" + dye + "</Value></ChannelProperty>");
}

std::string lifElement(const std::string& channels, const std::string& dimensions) {
    return "<Element Name='Cells'><Data><Image><ImageDescription><Channels>" + channels + "</Channels><Dimensions>" +
           dimensions + "</Dimensions></ImageDescription></Image></Data><Memory MemoryBlockID='MemBlock_1'/></Element>";
}

std::string lifFile(const std::string& elements, const std::vector<cv::Mat>& planes, int version = 2) {
    const auto text = [](const std::string& words) {
        return "*" + fields(static_cast<int>(words.size())) + utf16Bytes(words);
    };
    const auto block = [](const std::string& header) { return fields(0x70, static_cast<int>(header.size())) + header; };
    std::string data;
    for (const cv::Mat& plane : planes)
        data += sampleBytes(plane);
    const std::string size = bytesOf<std::uint64_t>(data.size()).substr(0, version == 1 ? 4 : 8);
    return block(text(lifTag("LMSDataContainerHeader", {{"Version", std::to_string(version)}},
                             "<Element Name='Project'><Children>" + elements + "</Children></Element>"))) +
           block("*" + size + text("MemBlock_1")) + data;
}

} // namespace

class LifTest : public QObject {
    Q_OBJECT

    static std::vector<cv::Mat> planes(int count, int type = CV_16U) {
        std::vector<cv::Mat> made(count);
        std::ranges::generate(made, [&, seed = 0]() mutable { return noisePixels({5, 3}, type, seed++); });
        return made;
    }

    /// For planes of 30 bytes, and pixels of 0.5 by 0.25 µm.
    static std::string xy() { return lifDimension(1, 5, 2, 2e-6) + lifDimension(2, 3, 10, 5e-7); }

    /// The slices change fastest, then the channels, the tiles and the frames.
    static std::string tileScan() {
        return lifElement(
            lifChannel(12, 0, {{"LUTName", "Cyan"}}, "Leica/DAPI") + lifChannel(12, 60, {{"LUTName", "Gray"}}),
            xy() + lifDimension(3, 2, 30, -3e-6) + lifDimension(10, 2, 120) + lifDimension(4, 2, 240, 7, "s"));
    }

private slots:
    void stepsDecideTheOrderAndTilesAreSeries() {
        const auto p = planes(16);
        for (const int version : {1, 2}) {
            const auto reader =
                opened(lifFile("<Element Name='Day 1'><Children>" + tileScan() + "</Children></Element>", p, version));
            QCOMPARE(reader->series().size(), 2U);
            QCOMPARE(pageDifference(*reader, {p[4], p[6], p[5], p[7], p[12], p[14], p[13], p[15]}, {1}), "");
            const ImageSeries& series = reader->series()[1];
            QCOMPARE(series.name, "Day 1/Cells (2)");
            QVERIFY(series.axes == (Axes{{"DAPI", "2"}, 2, 2}));
            QVERIFY(series.calibration == (Calibration{0.5, 0.25, "µm", 3, 7}));
            QVERIFY(series.acquisition.channelColours == (Palette{{0, 255, 255}, {255, 255, 255}}));
            QVERIFY(reader->diagnostics().warnings.empty() && reader->diagnostics().notes.empty());
        }
    }

    void rowsMayRunAlongDepthOrTime() {
        const auto p = planes(2);
        const std::string x = lifDimension(1, 5, 2, 2e-6);
        const auto xzy = opened(
            lifFile(lifElement(lifChannel(16, 0), x + lifDimension(2, 2, 30, 4e-6) + lifDimension(3, 3, 10, 2e-6)), p));
        QCOMPARE(pageDifference(*xzy, p), "");
        QVERIFY(xzy->series().front().calibration == (Calibration{0.5, 1, "µm", 4}));
        const auto xt = opened(lifFile(lifElement(lifChannel(16, 0), x + lifDimension(4, 3, 10, 1e-3, "s")), p));
        QCOMPARE(pageDifference(*xt, {p[0]}), "");
        QVERIFY(!xt->series().front().calibration.hasScale());
    }

    void aSweepGivesChannels() {
        const auto p = planes(3);
        const auto reader = opened(lifFile(lifElement(lifChannel(16, 0), xy() + lifDimension(5, 3, 30, 2e-8)), p));
        QCOMPARE(pageDifference(*reader, p), "");
        QCOMPARE(join(reader->series().front().axes.channels, "|"), "500 nm|510 nm|520 nm");
    }

    void colourAndHalfFloats() {
        const auto colour = planes(1, CV_8UC3);
        const std::string blueFirst = lifChannel(8, 0, {{"ChannelTag", "3"}}) +
                                      lifChannel(8, 1, {{"ChannelTag", "2"}}) + lifChannel(8, 2, {{"ChannelTag", "1"}});
        QCOMPARE(pageDifference(
                     *opened(lifFile(lifElement(blueFirst, lifDimension(1, 5, 3) + lifDimension(2, 3, 15)), colour)),
                     {reversedColours(colour[0])}),
                 "");

        const cv::Mat halves({1, 2}, std::initializer_list<std::uint16_t>{0x3E00, 0xC000});
        const auto reader =
            opened(lifFile(lifElement(lifChannel(16, 0, {{"DataType", "1"}}), lifDimension(1, 2, 2, 1)), {halves}));
        QCOMPARE(pageDifference(*reader, {cv::Mat({1, 2}, {1.5F, -2.0F})}), "");
        QVERIFY(!reader->series().front().calibration.hasScale());
    }

    void photonCountsAreLeftOutByName() {
        const std::string photons =
            "<Element Name='FLIM 1'><Data><SingleMoleculeDetection IsImage='true'/></Data></Element>";
        GYXEL_REFUSES(opened(lifFile(photons, {})), "FLIM");
        QVERIFY(opened(lifFile(photons + tileScan(), planes(16)))
                    ->diagnostics()
                    .warnings.at(0)
                    .starts_with("'FLIM 1' was left out"));
        GYXEL_REFUSES(opened(lifFile(tileScan(), planes(16), 3)), "version 1 or 2");
    }

    void liesAreRefused() {
        for (const int id : {3, 4, 10}) {
            const auto fileWith = [&](int step) {
                return lifFile(lifElement(lifChannel(16, 0), xy() + lifDimension(id, 1 << 29, step)), planes(2));
            };
            GYXEL_REFUSES(opened(fileWith(30)), "more pixels than it holds");
            GYXEL_REFUSES(opened(fileWith(0)), "in one place");
        }
        GYXEL_REFUSES(opened(lifFile(lifElement(lifChannel(16, 0), xy() + lifDimension(5, 1 << 29, 30)), planes(2))),
                      "so many");
        GYXEL_REFUSES(opened(lifFile(lifElement(lifChannel(16, 1), xy()), planes(1))), "more pixels than it holds");
        GYXEL_REFUSES(opened(lifFile(lifElement(lifChannel(16, -2), xy()), planes(1))), "no valid place");
    }

    void survivesDamage() {
        const std::string file = lifFile(tileScan(), planes(16));
        QCOMPARE(faultUnderDamage(file, file.size()), "");
    }
};

GYXEL_SUITE(LifTest)
#include "lif_test.moc"

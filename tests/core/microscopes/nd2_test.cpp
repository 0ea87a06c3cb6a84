#include "core/files/bytes/deflate.h"
#include "tests/core/microscopes/made_files.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

namespace {

using Nd2Items = std::vector<std::string>;
using Nd2ChunkList = std::vector<std::pair<std::string, std::string>>;

std::string nd2Item(char type, const std::string& name, const std::string& value) {
    return fields(type, static_cast<char>(name.size() + 1)) + utf16Bytes(name + '\0') + value;
}

std::string nd2Whole(const std::string& name, int value) {
    return nd2Item(3, name, bytesOf(value));
}

std::string nd2Real(const std::string& name, double value) {
    return nd2Item(6, name, bytesOf(value));
}

std::string nd2Words(const std::string& name, const std::string& text) {
    return nd2Item(8, name, utf16Bytes(text + '\0'));
}

std::string nd2Flags(const std::string& name, const std::string& flags) {
    return nd2Item(9, name, bytesOf<std::uint64_t>(flags.size()) + flags);
}

std::string nd2Level(const std::string& name, const Nd2Items& items) {
    const std::string content = std::accumulate(items.begin(), items.end(), std::string());
    const std::uint64_t length = 2 * name.size() + 16 + content.size();
    return nd2Item(11, name, fields(static_cast<int>(items.size()), length) + content + padded({}, 8 * items.size()));
}

std::string nd2Loop(int type, const Nd2Items& parameters, const Nd2Items& inner = {}, const std::string& valid = {}) {
    return nd2Level("", {nd2Whole("eType", type), nd2Level("uLoopPars", parameters), nd2Flags("pItemValid", valid),
                         nd2Level("ppNextLevelEx", inner)});
}

std::string nd2Container(const Nd2ChunkList& chunks) {
    const auto chunk = [](const std::string& name, const std::string& data) {
        return "\xDA\xCE\xBE\x0A" + fields(36, std::uint64_t{data.size()}) + padded(name, 36) + data;
    };
    std::string file = chunk("ND2 FILE SIGNATURE CHUNK NAME01!", "Ver3.0");
    std::string map;
    for (const auto& [name, data] : chunks) {
        map += name + fields<std::uint64_t, std::uint64_t>(file.size(), data.size());
        file += chunk(name, data);
    }
    return file + chunk("ND2 FILEMAP SIGNATURE NAME 0001!",
                        map + "ND2 CHUNK MAP SIGNATURE 0000001!" + bytesOf<std::uint64_t>(file.size()));
}

/// Each row is followed by 4 spare bytes, and the exposures are 250 ms apart.
struct MadeNd2 {
    std::vector<cv::Mat> exposures;
    std::string experiment;
    Nd2Items picture;
    int compression = 2;

    MadeNd2(int count, int type) {
        for (int i = 0; i < count; ++i)
            exposures.push_back(noisePixels({5, 4}, type, i));
    }

    Nd2ChunkList pixelChunks() const {
        Nd2ChunkList chunks;
        for (const cv::Mat& exposure : exposures) {
            std::string rows;
            for (int y = 0; y < exposure.rows; ++y)
                rows += sampleBytes(exposure.row(y)) + "....";
            chunks.emplace_back("ImageDataSeq|" + std::to_string(chunks.size()) + "!",
                                bytesOf(250.0 * static_cast<double>(chunks.size())) +
                                    (compression == 0 ? deflateBytes(rows) : rows));
        }
        return chunks;
    }

    std::string bytes() const {
        const cv::Mat& first = exposures.front();
        Nd2ChunkList chunks = pixelChunks();
        chunks.emplace_back(
            "ImageAttributesLV!",
            nd2Level("SLxImageAttributes", {nd2Whole("uiWidth", first.cols), nd2Whole("uiHeight", first.rows),
                                            nd2Whole("uiWidthBytes", static_cast<int>(first.step[0]) + 4),
                                            nd2Whole("uiComp", first.channels()),
                                            nd2Whole("uiBpcInMemory", 8 * static_cast<int>(first.elemSize1())),
                                            nd2Whole("uiSequenceCount", static_cast<int>(exposures.size())),
                                            nd2Whole("eCompression", compression)}));
        chunks.emplace_back("ImageMetadataSeqLV|0!", nd2Level("SLxPictureMetadata", picture));
        if (!experiment.empty())
            chunks.emplace_back("ImageMetadataLV!", experiment);
        return nd2Container(chunks);
    }

    std::vector<cv::Mat> channelsOf(std::initializer_list<int> indices) const {
        std::vector<cv::Mat> pages;
        for (const int index : indices) {
            for (int channel = 0; channel < exposures[index].channels(); ++channel)
                cv::extractChannel(exposures[index], pages.emplace_back(), channel);
        }
        return pages;
    }
};

std::string nd2Planes(const std::vector<std::tuple<std::string, int, int>>& planes) {
    Nd2Items items;
    items.reserve(planes.size());
    for (const auto& [name, components, colour] : planes)
        items.push_back(nd2Level(
            "a" + std::to_string(items.size()),
            {nd2Words("sDescription", name), nd2Whole("uiCompCount", components), nd2Whole("uiColor", colour)}));
    return nd2Level("sPicturePlanes", {nd2Level("sPlaneNew", items)});
}

} // namespace

class Nd2Test : public QObject {
    Q_OBJECT

    /// Two frames of two positions, with a third switched off, of two slices of two channels.
    static MadeNd2 experiment() {
        MadeNd2 made(8, CV_16UC2);
        const auto point = [](const std::string& name) { return nd2Level("", {nd2Words("dPosName", name)}); };
        const std::string depth = nd2Loop(4, {nd2Whole("uiCount", 2), nd2Real("dZStep", -1.5)});
        const std::string positions =
            nd2Loop(2, {nd2Whole("uiCount", 3), nd2Level("Points", {point("A"), point("B"), point("C")})},
                    {nd2Loop(6, {nd2Whole("uiCount", 2)}, {depth})}, fields(true, false, true));
        made.experiment = nd2Loop(1, {nd2Whole("uiCount", 2)}, {positions});
        made.picture = {nd2Real("dCalibration", 0.325), nd2Planes({{"DAPI", 1, 0xFF0000}, {"Cy5", 1, 0x0010FF}})};
        return made;
    }

private slots:
    void positionsAreSeriesAndNotFrames() {
        MadeNd2 made = experiment();
        for (const int compression : {2, 0}) {
            made.compression = compression;
            const auto reader = opened(made.bytes());
            QCOMPARE(reader->series().size(), 2U);
            QCOMPARE(pageDifference(*reader, made.channelsOf({0, 1, 4, 5})), "");
            QCOMPARE(pageDifference(*reader, made.channelsOf({2, 3, 6, 7}), {1}), "");
            const ImageSeries& series = reader->series()[1];
            QCOMPARE(series.name, "C");
            QVERIFY(series.axes == (Axes{{"DAPI", "Cy5"}, 2, 2}));
            QVERIFY(series.calibration == (Calibration{0.325, 0.325, "µm", 1.5, 1}));
            QVERIFY(series.acquisition.channelColours == (Palette{{0, 0, 255}, {255, 16, 0}}));
            QVERIFY(reader->diagnostics().warnings.empty() && reader->diagnostics().notes.empty());
        }
    }

    void phasesAddUpAndMetadataMayBeCompressed() {
        MadeNd2 made(6, CV_32F);
        const auto phase = [](int count) { return nd2Level("", {nd2Whole("uiCount", count)}); };
        const std::string phases =
            nd2Loop(8, {nd2Whole("uiCount", 10), nd2Level("pPeriod", {phase(2), phase(7), phase(1)}),
                        nd2Flags("pPeriodValid", fields(true, false, true))});
        made.experiment = padded("L", 12) + deflateBytes(nd2Loop(4, {nd2Whole("uiCount", 2)}, {phases}));
        QCOMPARE(pageDifference(*opened(made.bytes()), made.channelsOf({0, 3, 1, 4, 2, 5})), "");
    }

    void aColourCameraStoresBlueFirst() {
        MadeNd2 made(1, CV_8UC3);
        made.picture = {nd2Planes({{"Brightfield", 3, 0}}), nd2Real("dCalibration", 1),
                        nd2Item(1, "bCalibrated", fields(false))};
        const auto reader = opened(made.bytes());
        QCOMPARE(pageDifference(*reader, {reversedColours(made.exposures[0])}), "");
        QVERIFY(!reader->series().front().calibration.hasScale());
    }

    void version2HasXml() {
        const MadeNd2 made(2, CV_16U);
        const auto document = [](const std::string& content) {
            return "<variant><no_name>" + content + "</no_name></variant>";
        };
        Nd2ChunkList chunks = made.pixelChunks();
        chunks.emplace_back("ImageAttributes!", document("<uiWidth value='5'/><uiHeight value='4'/><uiComp value='1'/>"
                                                         "<uiWidthBytes runtype='lx_uint32' value='14'/><uiBpcInMemory "
                                                         "value='16'/><uiSequenceCount value='2'/>"));
        chunks.emplace_back("ImageCalibration|0!",
                            document("<dCalibration value='0.5'/><bValid runtype='bool' value='true'/>"));
        chunks.emplace_back(
            "ImageMetadata!",
            document(
                "<eType value='2'/><pItemValid runtype='CLxByteArray' value='AAEB'/>"
                "<uLoopPars><no_name><uiCount value='3'/><dPosX><_00/><_01/><_02/></dPosX></no_name></uLoopPars>"));
        const auto reader = opened(nd2Container(chunks));
        QCOMPARE(pageDifference(*reader, made.channelsOf({1}), {1}), "");
        QCOMPARE(reader->series().front().calibration.pixelWidth, 0.5);
        QVERIFY(reader->diagnostics().notes.empty());
    }

    void aStoppedExperimentKeepsItsCompleteRounds() {
        MadeNd2 made = experiment();
        made.exposures.resize(7);
        const auto reader = opened(made.bytes());
        QCOMPARE(pageDifference(*reader, made.channelsOf({2, 3}), {1}), "");
        QVERIFY(reader->diagnostics().warnings.at(0).find("first 4 of its 7") != std::string::npos);
    }

    void otherVariantsAreRefusedByName() {
        MadeNd2 made(4, CV_16U);
        made.compression = 1;
        GYXEL_REFUSES(opened(made.bytes()), "lossy");
        made.compression = 2;
        made.experiment = nd2Loop(1, {nd2Whole("uiCount", 2)});
        GYXEL_REFUSES(opened(made.bytes()), "loops explain only");
        GYXEL_REFUSES(openImage({"old.nd2", std::string_view("\0\0\0\x0CjP  \r\n\x87\n", 12)}), "JPEG 2000");
    }

    void liesAreRefused() {
        MadeNd2 made(1, CV_16U);
        for (const int compression : {0, 2}) {
            made.compression = compression;
            GYXEL_REFUSES(opened(replaced(made.bytes(), nd2Whole("uiHeight", 4), nd2Whole("uiHeight", 1 << 20))),
                          "fewer pixels");
        }
        const std::string file = made.bytes();
        GYXEL_REFUSES(opened(replaced(file, nd2Whole("uiWidth", 5), nd2Whole("uiWidth", 50))), "shorter");
        GYXEL_REFUSES(opened(file.substr(0, file.size() - 1)), "interrupted");
        GYXEL_REFUSES(opened(patched(file, file.size() - 8, fields(3))), "not where");
        for (int i = 0; i < 100; ++i)
            made.experiment = nd2Level("", {made.experiment.empty() ? nd2Whole("a", 1) : made.experiment});
        GYXEL_REFUSES(opened(made.bytes()), "no end");
    }

    void survivesDamage() {
        MadeNd2 made = experiment();
        made.compression = 0;
        QCOMPARE(faultUnderDamage(made.bytes(), made.bytes().size()), "");
    }
};

GYXEL_SUITE(Nd2Test)
#include "nd2_test.moc"

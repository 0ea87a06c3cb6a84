#include "core/base/shared_library.h"
#include "tests/core/microscopes/jpeg_xr_encoder.h"
#include "tests/core/microscopes/made_files.h"
#include "tests/harness/suite.h"

#include <cstdio>

#include <jpeglib.h>
#include <zstd.h>

using namespace gyxel;
using namespace gyxel::test;

namespace {

struct MadeTile {
    cv::Mat pixels;
    cv::Point corner;
    std::map<char, int> indices;
    int factor = 1;
    int compression = 0;
    /// In place of the plain pixels.
    std::string stream;
    std::string attachment;
};

std::string cziSegment(const std::string& id, const std::string& content) {
    return padded(id, 16) + fields<std::uint64_t, std::uint64_t>(content.size(), content.size()) + content;
}

std::string cziEntry(const MadeTile& tile, std::uint64_t offset) {
    static const std::map<int, int> types{{CV_8U, 0},    {CV_16U, 1},  {CV_32F, 2},   {CV_8UC3, 3},
                                          {CV_16UC3, 4}, {CV_8UC4, 9}, {CV_32FC2, 10}};
    const auto dimension = [](char name, int start, int size, int stored) {
        return padded({name}, 4) + fields(start, size, 0.0F, stored);
    };
    std::string entry =
        padded("DV" + fields(types.at(tile.pixels.type()), offset, 0, tile.compression, tile.factor > 1), 28) +
        fields(static_cast<int>(tile.indices.size()) + 2) +
        dimension('X', tile.corner.x, tile.pixels.cols * tile.factor, tile.pixels.cols) +
        dimension('Y', tile.corner.y, tile.pixels.rows * tile.factor, tile.pixels.rows);
    for (const auto& [name, index] : tile.indices)
        entry += dimension(name, index, 1, 1);
    return entry;
}

/// The directory comes last.
std::string cziFile(const std::vector<MadeTile>& tiles, const std::string& metadata = {},
                    const std::vector<double>& stamps = {}) {
    std::string file = cziSegment("ZISRAWFILE", padded(fields(1), 96));
    std::string directory = padded(fields(static_cast<int>(tiles.size())), 128);
    for (const MadeTile& tile : tiles) {
        const std::string entry = cziEntry(tile, file.size());
        const std::string data = tile.stream.empty() ? sampleBytes(tile.pixels) : tile.stream;
        directory += entry;
        file += cziSegment(
            "ZISRAWSUBBLOCK",
            padded(fields(4, static_cast<int>(tile.attachment.size()), std::uint64_t{data.size()}) + entry, 256)
                .append("<M/>")
                .append(data)
                .append(tile.attachment));
    }
    const auto append = [&](std::size_t field, const std::string& id, const std::string& content) {
        file = patched(file, field, bytesOf<std::uint64_t>(file.size())) + cziSegment(id, content);
    };
    if (!stamps.empty()) {
        const std::string entry =
            padded(padded(padded("A1", 12) + bytesOf<std::uint64_t>(file.size()), 40) + "CZTIMS", 128);
        file += cziSegment("ZISRAWATTACH",
                           padded({}, 256) + fields(0, static_cast<int>(stamps.size())) + sampleBytes(cv::Mat(stamps)));
        append(104, "ZISRAWATTDIR", padded(fields(1), 256) + entry);
    }
    const std::string xml = "<ImageDocument><Metadata>" + metadata + "</Metadata></ImageDocument>";
    append(92, "ZISRAWMETADATA", padded(fields(static_cast<int>(xml.size())), 256) + xml);
    append(84, "ZISRAWDIRECTORY", directory);
    return file;
}

std::string zstdStream(const std::string& bytes) {
    const auto compress =
        SharedLibrary("libzstd.so.1", "compresses", "libzstd1").find<decltype(ZSTD_compress)>("ZSTD_compress");
    std::string stream(bytes.size() + 256, '\0');
    stream.resize(compress(stream.data(), stream.size(), bytes.data(), bytes.size(), 1));
    return stream;
}

std::string jpegStream(cv::Mat colour) {
    jpeg_compress_struct jpeg{};
    jpeg_error_mgr errors{};
    jpeg.err = jpeg_std_error(&errors);
    jpeg_create_compress(&jpeg);
    std::vector<unsigned char> room(1 << 16);
    unsigned char* start = room.data();
    unsigned long size = room.size();
    jpeg_mem_dest(&jpeg, &start, &size);
    jpeg.image_width = colour.cols;
    jpeg.image_height = colour.rows;
    jpeg.input_components = 3;
    jpeg.in_color_space = JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < colour.rows; ++y) {
        JSAMPROW row = colour.ptr(y);
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return {start, start + size};
}

std::string lowBytesFirst(const cv::Mat& pixels) {
    const std::string bytes = sampleBytes(pixels);
    std::array<std::string, 2> halves;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        halves[i % 2] += bytes[i];
    return halves[0] + halves[1];
}

constexpr const char* cziDescription =
    "<Scaling><Items><Distance Id='X'><Value>2.5E-07</Value></Distance><Distance Id='Y'><Value>5E-07</Value></Distance>"
    "<Distance Id='Z'><Value>2E-06</Value></Distance></Items></Scaling>"
    "<Information><Image><Dimensions><S><Scenes><Scene Index='1' Name='B2'/><Scene Index='0' Name='A1'/></Scenes></S>"
    "<Channels><Channel Id='a' Name='DAPI'><Color>#FF0000FF</Color></Channel><Channel Id='b'/></Channels>"
    "</Dimensions></Image></Information>"
    "<DisplaySetting><Channels><Channel Id='b' "
    "Name='GFP'><Color>#FF10FF20</Color></Channel></Channels></DisplaySetting>";

} // namespace

class CziTest : public QObject {
    Q_OBJECT

    /// Where the first dimension of the only tile stands in the directory.
    static std::size_t firstDimension(const std::string& file) { return file.rfind("DV") + 32; }

private slots:
    void scenesHaveTheirAxesNamesAndScale() {
        std::vector<MadeTile> tiles;
        std::array<std::vector<cv::Mat>, 2> pages;
        for (int i = 0; i < 24; ++i) {
            const int scene = i / 12;
            pages[scene].push_back(noisePixels({5 + scene, 4}, CV_16U, i));
            tiles.push_back({pages[scene].back(),
                             {-7, 900 * scene},
                             {{'C', i % 2}, {'Z', 4 + i / 2 % 3}, {'T', i / 6 % 2}, {'S', scene}}});
        }
        std::ranges::reverse(tiles);
        const auto reader = opened(cziFile(tiles, cziDescription, {10, 12.5}));
        QCOMPARE(reader->series().size(), 2U);
        for (const int scene : {0, 1})
            QCOMPARE(pageDifference(*reader, pages[scene], {scene}), "");
        const ImageSeries& series = reader->series()[1];
        QCOMPARE(series.name, "B2");
        QVERIFY(series.axes == (Axes{{"DAPI", "GFP"}, 3, 2}));
        QVERIFY(series.calibration == (Calibration{0.25, 0.5, "µm", 2, 2.5}));
        QVERIFY(series.acquisition.channelColours == (Palette{{0, 0, 255}, {16, 255, 32}}));
        QVERIFY(reader->diagnostics().warnings.empty() && reader->diagnostics().notes.empty());
    }

    void viewsAndPhasesAreSeries() {
        const cv::Mat first = noisePixels({4, 4}, CV_8U, 1);
        const cv::Mat second = noisePixels({4, 4}, CV_8U, 2);
        const auto reader = opened(cziFile({{second, {}, {{'H', 1}}}, {first, {}, {{'H', 0}}}}));
        QCOMPARE(pageDifference(*reader, {first}), "");
        QCOMPARE(pageDifference(*reader, {second}, {1}), "");
        QCOMPARE(reader->series()[1].name, "H=2");
    }

    void theHigherTileIsOnTopAndGapsAreZero() {
        const cv::Mat low = noisePixels({8, 6}, CV_16U, 1);
        const cv::Mat high = noisePixels({8, 6}, CV_16U, 2);
        cv::Mat expected = cv::Mat::zeros(9, 13, CV_16U);
        low.copyTo(expected({0, 0, 8, 6}));
        high.copyTo(expected({5, 3, 8, 6}));
        MadeTile top{high, {2, -1}, {{'M', 1}}};
        const MadeTile bottom{low, {-3, -4}, {{'M', 0}}};
        QCOMPARE(pageDifference(*opened(cziFile({top, bottom})), {expected}), "");

        // The mask hides the two left columns of the top tile.
        top.attachment = "\x67\xEA\xE3\xCB\xFC\x5B\x2B\x49\xA1\x6A\xEC\xE3\x78\x03\x14\x48" + fields(22, 8, 6, 0, 1) +
                         std::string(6, 0x3F);
        expected({5, 3, 2, 6}) = 0;
        low({5, 3, 2, 3}).copyTo(expected({5, 3, 2, 3}));
        QCOMPARE(pageDifference(*opened(cziFile({top, bottom})), {expected}), "");
    }

    void aBoxDecodesOnlyItsTiles() {
        const cv::Mat sound = noisePixels({8, 8}, CV_8U, 1);
        const auto reader = opened(cziFile({{sound}, {sound, {8, 0}, {{'M', 1}}, 1, 5, "no zstd"}}));
        QVERIFY(samePixels(reader->read({.x = {0, 8}}).pixels(), sound));
        GYXEL_REFUSES(reader->read(), "cannot be decompressed");
    }

    void pyramidsByTwoAndByThree() {
        for (const int factor : {2, 3}) {
            const int side = 12 * factor * factor;
            const cv::Mat middle = noisePixels({side / factor, side / factor}, CV_8U, 2);
            const cv::Mat top = noisePixels({12, 12}, CV_8U, 3);
            const int split = middle.cols - 1;
            const auto reader =
                opened(cziFile({{top, {50, 60}, {}, factor * factor},
                                {middle.colRange(split, split + 1), {50 + split * factor, 60}, {}, factor},
                                {middle.colRange(0, split), {50, 60}, {}, factor},
                                {noisePixels({side, side}, CV_8U, 1), {50, 60}}},
                               cziDescription));
            QCOMPARE(reader->series().front().levels.size(), 3U);
            QCOMPARE(pageDifference(*reader, {middle}, {0, 1}), "");
            QCOMPARE(pageDifference(*reader, {top}, {0, 2}), "");
            QCOMPARE(reader->read({0, 1}).calibration().pixelWidth, 0.25 * factor);
        }
    }

    void pixelTypesPlainAndWithZstd() {
        for (const int type : {CV_8U, CV_16U, CV_32F, CV_8UC3, CV_16UC3}) {
            const cv::Mat pixels = noisePixels({7, 5}, type, type);
            const cv::Mat stored = pixels.channels() == 3 ? reversedColours(pixels) : pixels;
            const std::string stream = zstdStream(sampleBytes(stored));
            std::vector<std::pair<int, std::string>> forms{
                {0, ""}, {5, stream}, {6, "\1" + stream}, {6, padded("\3\1", 3) + stream}};
            if (pixels.depth() == CV_16U)
                forms.emplace_back(6, "\3\1\1" + zstdStream(lowBytesFirst(stored)));
            for (const auto& [compression, bytes] : forms)
                QCOMPARE(pageDifference(*opened(cziFile({{stored, {}, {}, 1, compression, bytes}})), {pixels}), "");
        }
        const cv::Mat withAlpha = noisePixels({7, 5}, CV_8UC4, 1);
        QCOMPARE(pageDifference(*opened(cziFile({{withAlpha}})), {reversedColours(withAlpha)}), "");
    }

    void jpegTilesKeepTheirColoursAlsoIfOneIsGrey() {
        const cv::Mat red(8, 8, CV_8UC3, cv::Scalar(200, 40, 10));
        const cv::Mat grey(8, 8, CV_8UC3, cv::Scalar::all(90));
        const Image image =
            opened(cziFile({{red, {}, {}, 1, 1, jpegStream(red)}, {grey, {8, 0}, {}, 1, 1, jpegStream(grey)}}))->read();
        cv::Mat expected;
        cv::hconcat(red, grey, expected);
        QVERIFY(cv::norm(image.pixels(), expected, cv::NORM_INF) <= 3);
    }

    void jpegXr() {
        constexpr int blueFirst = 0x0C;
        for (const auto& [type, format] :
             {std::pair{CV_8U, 0x08}, {CV_16U, 0x0B}, {CV_8UC3, blueFirst}, {CV_8UC3, 0x0D}, {CV_16UC3, 0x15}}) {
            const cv::Mat pixels = noisePixels({37, 21}, type, format);
            const std::string stream = encodeJpegXr(format == blueFirst ? reversedColours(pixels) : pixels, format);
            const auto fileWith = [](const cv::Mat& stated, const std::string& bytes) {
                return cziFile({{stated, {}, {}, 1, 4, bytes}});
            };
            QCOMPARE(pageDifference(*opened(fileWith(pixels, stream)), {pixels}), "");
            GYXEL_REFUSES(opened(fileWith(pixels, stream.substr(0, stream.size() - 20)))->read(),
                          "JPEG XR tile cannot");
            GYXEL_REFUSES(opened(fileWith(pixels.rowRange(0, 20), stream))->read(), "JPEG XR tile cannot");
            GYXEL_REFUSES(opened(fileWith(cv::Mat::zeros(pixels.size(), CV_32F), stream))->read(),
                          "another pixel type");
        }
    }

    void gapsInTheMetadataAreTold() {
        const cv::Mat pixels = noisePixels({4, 4}, CV_16U, 1);
        const auto sparse = opened(cziFile({{pixels, {}, {{'C', 0}, {'Z', 0}}},
                                            {pixels, {}, {{'C', 0}, {'Z', 1}}},
                                            {pixels, {}, {{'C', 1}, {'Z', 1}}}}));
        QCOMPARE(pageDifference(*sparse, {pixels, cv::Mat::zeros(4, 4, CV_16U), pixels, pixels}), "");
        QVERIFY(sparse->diagnostics().warnings.at(0).starts_with("Some planes were not acquired"));
        QVERIFY(opened(cziFile({{pixels}}, "<a>"))->diagnostics().warnings.at(0).starts_with("The file's XML"));
        const auto uneven = opened(
            cziFile({{pixels, {}, {{'T', 0}}}, {pixels, {}, {{'T', 1}}}, {pixels, {}, {{'T', 2}}}}, "", {0, 1, 60}));
        QVERIFY(!uneven->series().front().calibration.frameInterval);
        QCOMPARE(uneven->diagnostics().notes.size(), 1U);
    }

    void otherVariantsAreRefusedByName() {
        const cv::Mat pixels = noisePixels({4, 4}, CV_16U, 1);
        GYXEL_REFUSES(opened(cziFile({{pixels, {}, {}, 1, 2}})), "LZW");
        GYXEL_REFUSES(opened(cziFile({{pixels, {}, {}, 1, 1001}})), "compression 1001");
        GYXEL_REFUSES(opened(cziFile({{noisePixels({4, 4}, CV_32FC2, 1)}})), "complex");
        GYXEL_REFUSES(opened(cziFile({{pixels, {}, {}, 2}})), "reduced size");
        const std::string file = cziFile({{pixels, {}, {{'T', 0}}}});
        GYXEL_REFUSES(opened(patched(file, 80, fields(1))), "several files");
        GYXEL_REFUSES(opened(patched(file, firstDimension(file) + 16, fields(40))), "PALM");
        GYXEL_REFUSES(opened(patched(file, firstDimension(file) + 48, fields(9))), "line scan");
    }

    void liesAreRefused() {
        const cv::Mat pixels = noisePixels({4, 4}, CV_16U, 1);
        for (const int compression : {0, 5}) {
            const std::string file = cziFile({{pixels, {}, {}, 1, compression}});
            const std::string size = fields(8000, 0.0F, 8000);
            const std::string huge =
                patched(patched(file, firstDimension(file) + 8, size), firstDimension(file) + 28, size);
            GYXEL_REFUSES(opened(huge)->read(), "fewer pixels");
            GYXEL_REFUSES(opened(patched(file, file.find("ZISRAWDIRECTORY") + 32, fields(INT32_MAX))), "cut short");
            GYXEL_REFUSES(opened(patched(file, 84, bytesOf<std::uint64_t>(128))), "not where");
            GYXEL_REFUSES(opened(patched(file, 84, bytesOf<std::uint64_t>(0))), "not written to its end");
        }
        GYXEL_REFUSES(opened(cziFile({{pixels}, {pixels, {30000, 30000}}})), "far apart");
        GYXEL_REFUSES(opened(cziFile({{pixels}, {pixels, {}, {{'Z', 1 << 28}}}})), "planes are missing");
    }

    void survivesDamage() {
        const cv::Mat pixels = noisePixels({16, 16}, CV_8U, 1);
        const std::string file = cziFile({{pixels.rowRange(0, 4), {}, {{'T', 0}}},
                                          {pixels, {}, {{'T', 1}}, 1, 6, "\1" + zstdStream(sampleBytes(pixels))},
                                          {pixels({0, 0, 8, 2}), {}, {{'T', 0}}, 2},
                                          {pixels({0, 0, 8, 8}), {}, {{'T', 1}}, 2}},
                                         cziDescription, {0, 1});
        QCOMPARE(faultUnderDamage(file, file.size()), "");
        const std::string encoded = cziFile({{pixels, {}, {}, 1, 4, encodeJpegXr(pixels, 0x08)}});
        QCOMPARE(faultUnderDamage(encoded, encoded.size(), 200), "");
    }
};

GYXEL_SUITE(CziTest)
#include "czi_test.moc"

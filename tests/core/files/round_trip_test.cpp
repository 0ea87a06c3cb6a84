#include "core/base/error.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/cbor.h"
#include "core/files/bytes/deflate.h"
#include "core/files/formats/png_writer.h"
#include "core/files/table_json.h"
#include "tests/core/files/peers.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <nlohmann/json.hpp>

#include <cmath>

using namespace gyxel;
using namespace gyxel::test;

class RoundTripTest : public QObject {
    Q_OBJECT

    static cv::Mat noise(int type, cv::Size size = {23, 17}) {
        cv::Mat pixels(size, type);
        const int depth = CV_MAT_DEPTH(type);
        cv::theRNG().fill(pixels, cv::RNG::UNIFORM, depth >= CV_32S ? -90000 : 0, depth == CV_8U ? 256 : 65536);
        return pixels;
    }

    static std::vector<Image> imagesOfEveryKind() {
        std::vector<Image> images;
        for (const int depth : {CV_8U, CV_16U, CV_32S, CV_32F}) {
            for (const Kind kind : {Kind::Grey, Kind::Colour}) {
                const int type = CV_MAKETYPE(depth, kind == Kind::Colour ? 3 : 1);
                images.emplace_back(kind, std::vector{noise(type)(cv::Rect(2, 3, 11, 7))});
                images.emplace_back(kind, std::vector{noise(type), noise(type), noise(type)});
            }
        }
        for (const int type : {CV_8UC3, CV_16UC3})
            images.push_back(Image::colour(noise(type, {401, 250})));
        images.emplace_back(Kind::Grey, std::vector{noise(CV_32S, {401, 250}), noise(CV_32S, {401, 250})});
        const cv::Mat mask = blobMask({40, 30}, 2, 1);
        Palette inverted(256);
        for (int i = 0; i < 256; ++i)
            inverted[i].fill(static_cast<std::uint8_t>(255 - i));
        images.push_back(Image::mask(mask));
        images.push_back(Image::mask(mask).withPalette(inverted));
        images.push_back(Image::grey(mask).withPalette({{0, 0, 0}, {200, 10, 30}}));
        images.push_back(Image::colour(cv::Mat(2, 2, CV_8UC3, cv::Scalar::all(9))));
        images.push_back(Image::labels(numbersOf("0 1 70000", CV_32S)));
        images.push_back(
            Image::distance(numbersOf("0 3 4", CV_16U), {Metric::parse("3-4"), Border::Ignore, Support::Axis}));
        images.push_back(Image(Kind::Grey, {noise(CV_16U), noise(CV_16U), noise(CV_16U), noise(CV_16U)})
                             .withAxes({{"DAPI 细 🔬", "images=9\nunit=\\u0041"}, 2}));
        for (Image& image : images)
            image = image.withCalibration({0.3, 1.0 / 7, "µm"});
        return images;
    }

    static double sumOf(const cv::Mat& page) {
        cv::Mat exact;
        page.reshape(1).convertTo(exact, CV_64F);
        return cv::sum(exact)[0];
    }

    /// Writes every kind, and gives the lines that a peer should print of them.
    static std::string writeForPeers(const Scratch& scratch, std::vector<std::filesystem::path>& paths) {
        std::string lines;
        for (const Image& image : imagesOfEveryKind()) {
            writeValue(paths.emplace_back(scratch / (std::to_string(paths.size()) + ".tif")), image);
            double sum = 0;
            for (const cv::Mat& page : image.pages())
                sum += sumOf(page);
            lines += QString::number(sum, 'f', 2).toStdString() + " 0.30000 0.14286 micron\n";
        }
        return lines;
    }

private slots:
    void tiffAndPackingKeepEverything() {
        const Scratch scratch;
        for (const Image& image : imagesOfEveryKind()) {
            writeValue(scratch / "a.TIFF", image);
            const LoadedValue loaded = readValue(scratch / "a.TIFF");
            QVERIFY2(std::get<Image>(loaded.value) == image, describe(image).c_str());
            QVERIFY(loaded.notes.empty() && loaded.warnings.empty());
            QVERIFY(std::get<Image>(unpackValue(packValue(image))) == image);
        }
    }

    void pngKeepsWhatItCanHoldAndRefusesTheRest() {
        const Scratch scratch;
        for (const Image& image : imagesOfEveryKind()) {
            if (image.pageCount() > 1 || image.pixels().depth() > CV_16U) {
                GYXEL_REFUSES(writeValue(scratch / "no.png", image), "TIFF");
            } else {
                writeValue(scratch / "a.png", image);
                QVERIFY(readImage(scratch / "a.png") == image);
            }
        }
        QVERIFY(!std::filesystem::exists(scratch / "no.png"));
        const Image labels = Image::labels(numbersOf("0 1 300", CV_32S));
        writeValue(scratch / "a.png", labels);
        QVERIFY(readImage(scratch / "a.png") == labels);
    }

    void sixteenBitsStaySixteenBits() {
        const Scratch scratch;
        for (const char* name : {"a.png", "a.tif"}) {
            writeValue(scratch / name, Image::grey(numbersOf("0 1 255 256 65535", CV_16U)));
            QCOMPARE(listed(readImage(scratch / name).pixels()), "0 1 255 256 65535");
        }
    }

    void ninetyThousandLabelsNeedTiff() {
        cv::Mat_<int> labels(600, 600, 0);
        for (int i = 0; i < 90000; ++i)
            labels(i / 300 * 2, i % 300 * 2) = i + 1;
        const Scratch scratch;
        writeValue(scratch / "a.tif", Image::labels(labels));
        QVERIFY(readImage(scratch / "a.tif") == Image::labels(labels));
        GYXEL_REFUSES(writeValue(scratch / "a.png", Image::labels(labels)), ".tif");
    }

    void largePagesAreTheSameOnAnyThreads() {
        const Image image = Image::grey(noise(CV_8U, {2001, 1500}));
        const auto packedOn = [&](int count) {
            const WithThreads threads(count);
            return packValue(image);
        };
        QVERIFY(packedOn(1) == packedOn(2));
        // Unlike our reader, libdeflate verifies the checksum that the bands of a PNG share.
        const std::string png = writeToString([&](std::ostream& file) { writePng(image, file); });
        const ByteView view{png, ByteOrder::Big};
        std::string stream;
        for (std::size_t at = 8; at < png.size(); at += view.number(at, 4) + 12)
            stream += view.slice(at + 4, 4) == "IDAT" ? view.slice(at + 8, view.number(at, 4)) : "";
        std::string rows(std::size_t{2002} * 1500, '\0');
        QVERIFY(inflateBytes(stream, rows.data(), rows.size()));
        const Scratch scratch;
        writeValue(scratch / "large.tif", image);
        QVERIFY(readImage(scratch / "large.tif") == image);
    }

    void tablesAndGraphsAreKept() {
        const Table table({{"n", Column::Integers{-1, INT64_MAX}, ColumnRole::ObjectKey},
                           {"x", Column::Reals{std::nan(""), 2}, ColumnRole::None, "µm²"},
                           {"t", Column::Texts{"", "µ"}}},
                          Plot{Plot::Style::Bars, "n", "x"});
        const auto unpacked = std::get<Table>(unpackValue(packValue(table)));
        QVERIFY(unpacked == table && unpacked.column("n").role == ColumnRole::ObjectKey);
        QCOMPARE(unpacked.column("x").unit, "µm²");
        const Graph graph{{{1, 2, 3}, {4, 5, 1.5}}, {{{0, 1}}}, {9, 9}};
        QVERIFY(std::get<Graph>(unpackValue(packValue(graph))) == graph);
        const Scratch scratch;
        writeValue(scratch / "g.json", graph);
        QVERIFY(std::get<Graph>(readValue(scratch / "g.json").value) == graph);
        const std::string packed = packValue(table);
        for (std::size_t length = 0; length < packed.size(); ++length)
            GYXEL_REFUSES(unpackValue(packed.substr(0, length)), "the file is");
    }

    void aTablePackedByRelease1StillOpens() {
        const auto number = [](std::uint64_t value) {
            std::string bytes;
            for (int shift = 0; shift < 64; shift += 8)
                bytes += static_cast<char>(value >> shift);
            return bytes;
        };
        const auto text = [&](const std::string& letters) { return number(letters.size()) + letters; };
        const std::string fields = number(3) + text("n") + number(0) + number(1) + number(-7) + text("x") + number(1) +
                                   number(1) + number(0x3FF8'0000'0000'0000) + text("t") + number(2) + number(1) +
                                   text("µ") + number(2) + text("n") + text("x");
        const Table table({{"n", Column::Integers{-7}}, {"x", Column::Reals{1.5}}, {"t", Column::Texts{"µ"}}},
                          Plot{Plot::Style::Scatter, "n", "x"});
        QVERIFY(std::get<Table>(unpackValue("T" + number(fields.size()) + deflateBytes(fields))) == table);
        for (std::size_t length = 0; length < fields.size(); ++length)
            GYXEL_REFUSES(unpackValue("T" + number(length) + deflateBytes(fields.substr(0, length))), "cut short");
    }

    void cborKeepsEveryCellAndRefusesEndlessNesting() {
        const Table table({{"whole", Column::Reals{2, HUGE_VAL, -1e-300}},
                           {"\xB5", Column::Texts{"\xFF", std::string(1, '\0'), ""}}});
        QVERIFY(std::get<Table>(unpackValue(packValue(table))) == table);
        for (const Table& empty : {Table(), Table({{"x", Column::Reals()}, {"t", Column::Texts()}})})
            QVERIFY(std::get<Table>(unpackValue(packValue(empty))) == empty);
        for (const char opening : {'\x81', '\x9F', '\x7F', '\xA1', '\xC6'})
            GYXEL_REFUSES(fromCbor(std::string(1 << 20, opening)), "damaged");
        for (const char* json :
             {"1", "{}", R"({"columns": [{"name": "a"}]})", R"({"columns": [{"name": "a", "reals": ["x"]}]})",
              R"({"columns": [{"name": "a", "reals": [1]}, {"name": "b", "texts": []}]})"})
            GYXEL_REFUSES(tableFromJson(nlohmann::json::parse(json)), "damaged");
    }

    void anUnknownExtensionIsAWrongCall() {
        const Scratch scratch;
        QVERIFY_THROWS_EXCEPTION(UsageError, writeValue(scratch / "a.jpg", Image::mask(maskOf("#"))));
        GYXEL_REFUSES(writeValue(scratch / "a.tif", Table()), ".csv");
    }

    void tifffileAndPillowSeeTheSameValuesAndScale() {
        GYXEL_NEEDS_PEERS();
        const Scratch scratch;
        std::vector<std::filesystem::path> paths;
        const std::string expected = writeForPeers(scratch, paths);
        const cv::Mat deep = noise(CV_16U, {401, 500});
        writeValue(paths.emplace_back(scratch / "a.png"), Image::grey(deep));
        const std::string seen = runPeerScript("describe_files.py", paths).output;
        QVERIFY2(seen == expected + QString::number(sumOf(deep), 'f', 2).toStdString() + "\n",
                 (seen + "instead of\n" + expected).c_str());
    }

    void imageJSeesTheSameValuesAndScale() {
        GYXEL_NEEDS_IMAGEJ();
        const Scratch scratch;
        std::vector<std::filesystem::path> paths;
        const std::string expected = writeForPeers(scratch, paths);
        const std::string seen = runInImageJ("DescribeInImageJ.java", paths).output;
        QVERIFY2(seen == expected, (seen + "instead of\n" + expected).c_str());
    }
};

GYXEL_SUITE(RoundTripTest)
#include "round_trip_test.moc"

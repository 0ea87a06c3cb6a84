#include "core/files/atomic_file.h"
#include "core/files/reader/named_image.h"
#include "tests/core/files/peers.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class OpenOptionsTest : public QObject {
    Q_OBJECT

    static std::vector<cv::Mat> threeSlices() {
        return {numbersOf("1 2 3/4 5 6", CV_32S), numbersOf("7 8 9/10 11 12", CV_32S),
                numbersOf("0 0 0/0 0 1", CV_32S)};
    }

private slots:
    void optionsHaveOneSpelling() {
        QCOMPARE(OpenOptions::parse("volume, z=0:2,series=3,level=0,x=100:612").text(), "3,x=100:612,z=0:2,volume");
        QCOMPARE(OpenOptions::parse("raw=4X5x6:UInt16:512:big,stack").text(), "stack,raw=4x5x6:uint16:big:512");
        QCOMPARE(OpenOptions::parse("2", OpenOptions::parse("1,level=2")).text(), "2,level=2");
        QVERIFY(OpenOptions::parse("2").series == 1);
        QCOMPARE(OpenOptions::parse("raw=4x5:float64").raw->sampleBytes(), 8);
    }

    void wrongOptionsAreRefused() {
        for (const char* text :
             {"0", "series", "series=-1", "level=", "x=5", "x=5:5", "y=-1:3", "z=0:9999999999", "x=1.5:3", "volume=no",
              "volumes", "raw=4:uint8", "raw=4x0:uint8", "raw=4x4", "raw=4x4:uint8:-1", "raw=4x4:uint8:big:little"})
            GYXEL_REFUSES(OpenOptions::parse(text), std::string("'") + text + "' is not understood");
        GYXEL_REFUSES(OpenOptions::parse("raw=4x4:byte"), "use uint8, int8");
        GYXEL_REFUSES(OpenOptions::parse("2,series=3"), "twice");
    }

    void aPathThatExistsAsWrittenWins() {
        const Scratch scratch;
        writeValue(scratch / "no#1/a.tif", Image(Kind::Labels, threeSlices()));
        const Image box = readImage(scratch / "no#1/a.tif#x=1:3,y=1:2,z=1:3");
        QCOMPARE(listed(box.pixels(0)) + "/" + listed(box.pixels(1)), "11 12/0 1");
        QCOMPARE(bytesAfterReading(scratch / "no#1/a.tif#x=1:3,y=1:2,z=1:3"), 16U);
        GYXEL_REFUSES(readValue(scratch / "no#1/a.tif#2"), "no such series");
        writeBytes(scratch / "no#1/a.tif#2", "P2 1 1 255 42 ");
        QCOMPARE(listed(readImage(scratch / "no#1/a.tif#2").pixels()), "42");
        GYXEL_REFUSES(readValue(scratch / "no#1/a.tif#w=2"), "'w=2' is not understood");
        GYXEL_REFUSES(readValue(scratch / "well#b.tif"), "well#b.tif: cannot read");
        writeBytes(scratch / "t.csv", "a\n1\n");
        GYXEL_REFUSES(readValue(scratch / "t.csv#x=0:1"), "only to images");
    }

    void onlyOurOwnFilesAndTheOptionMakeAVolume() {
        const Scratch scratch;
        const Image pages(Kind::Distance, threeSlices(),
                          DistanceRule{.metric = Metric::parse("squared"), .dimensions = 3});
        const Image volume = pages.withAxes({.slices = 3, .isVolume = true});
        QVERIFY(std::get<Image>(unpackValue(packValue(volume))) == volume);
        for (const std::string name : {"a.tif", "a.ome.tif"}) {
            writeValue(scratch / name, volume);
            QVERIFY(readImage(scratch / name) == volume);
            QVERIFY(readImage(scratch / (name + "#z=0:2")).isVolume());
            QVERIFY(!readImage(scratch / (name + "#z=0:1")).isVolume());
            writeValue(scratch / name, pages);
            QVERIFY(readImage(scratch / name) == pages);
            QVERIFY(readImage(scratch / (name + "#volume")) == volume);
            GYXEL_REFUSES(readValue(scratch / (name + "#volume,z=1:2")), "two slices or more");
        }
        writeValue(scratch / "a.png", volume.page(0));
        QCOMPARE(readImage(scratch / "a.png").rule()->dimensions, 3);
        Graph graph{{}, {}, {3, 2}};
        graph.axes = volume.axes();
        QVERIFY(std::get<Graph>(unpackValue(packValue(graph))).axes.isVolume);
    }

    void theKindOfALargeImageIsFoundFromABoxIfThatSettlesIt() {
        const auto describeDamaged = [](const cv::Mat& pixels) {
            std::string file = packValue(Image::grey(pixels));
            file.replace(file.find("gyxel_kind"), 1, "_");
            file.replace(200, 100, 100, 'x'); // In the first strip.
            return describeNamedImage(*openNamedImage({.bytes = file}, {}), {});
        };
        cv::Mat pixels(2100, 2100, CV_8U, cv::Scalar(255));
        cv::randu(pixels.row(0), 0, 256);
        GYXEL_REFUSES(describeDamaged(pixels), "damaged");
        pixels.row(1050) = 7;
        const ImageSeries described = describeDamaged(pixels);
        QVERIFY(described.kind == Kind::Grey && described.levels.front() == pixels.size());
    }

    void otherFormatsAreRefusedByName() {
        const Scratch scratch;
        const auto read = [&](const char* name, std::string_view bytes) {
            writeBytes(scratch / name, bytes);
            return readValue(scratch / name);
        };
        GYXEL_REFUSES(read("a.OIB", "xxxx"), "Olympus OIB or OIF file cannot be read; convert it to OME-TIFF");
        GYXEL_REFUSES(read("nameless", "\x89HDF\r\nxxxx"), "HDF5");
        GYXEL_REFUSES(read("a.raw", "xxxx"), "#raw=");
        // The first page of these is a preview.
        const std::string tiff = packValue(Image::grey(numbersOf("1 2")));
        GYXEL_REFUSES(read("a.vsi", tiff), "Olympus VSI");
        GYXEL_REFUSES(read("a.nef", tiff), "camera raw");
    }
};

GYXEL_SUITE(OpenOptionsTest)
#include "open_options_test.moc"

#include "core/files/atomic_file.h"
#include "core/files/reader/image_format.h"
#include "core/files/value_file.h"
#include "tests/core/tomography/python_peers.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class WritersTest : public QObject {
    Q_OBJECT

    /// scripts/read_written.py knows this formula.
    static Image ramps(Kind kind, int depth, cv::Size size, const Axes& axes) {
        const int colours = kind == Kind::Colour ? 3 : 1;
        std::vector<cv::Mat> pages(axes.pageCount());
        for (int page = 0; page < axes.pageCount(); ++page) {
            cv::Mat1i values(size.height, size.width * colours);
            for (int y = 0; y < values.rows; ++y) {
                for (int i = 0; i < values.cols; ++i)
                    values(y, i) = (i / colours + 3 * y + 17 * page + 50 * (i % colours)) % 251;
            }
            cv::Mat(values).reshape(colours).convertTo(pages[page], depth);
        }
        return Image(kind, pages).withAxes(axes);
    }

    static Image stack() {
        return ramps(Kind::Grey, CV_16U, {601, 20}, {{"DAPI", "α \"GFP\""}, 3, 2})
            .withCalibration({0.5, 0.25, "µm", 2, 90})
            .withAcquisition({.channelColours = {{0, 0, 255}, {0, 255, 0}}});
    }

    static Image colour() { return ramps(Kind::Colour, CV_8U, {9, 530}, {}); }
    static Image read(const std::filesystem::path& path) { return std::get<Image>(readValue(path).value); }

private slots:
    void otherReadersSeeTheSameImage() {
        GYXEL_NEEDS_ARRAY_PEERS();
        const Scratch scratch;
        for (const std::string extension : {".npy", ".nrrd", ".ome.zarr"}) {
            writeValue(scratch / ("stack" + extension), stack());
            writeValue(scratch / ("colour" + extension), colour());
        }
        const std::string failure = scriptFailure("read_written.py", scratch.path());
        QVERIFY2(failure.empty(), failure.c_str());
    }

    void nrrdAndZarrKeepEverything() {
        const Scratch scratch;
        const Image labels = ramps(Kind::Labels, CV_32S, {6, 5}, {.slices = 4, .isVolume = true});
        for (const Image& image : {stack(), colour(), labels, ramps(Kind::Grey, CV_32F, {1, 1}, {}),
                                   ramps(Kind::Colour, CV_16U, {8, 5}, {.frames = 2}).withCalibration({3, 3, "Å"})}) {
            for (const char* name : {"image.nrrd", "image.zarr"}) {
                writeValue(scratch / name, image);
                QVERIFY2(read(scratch / name) == image, name);
                QVERIFY(readValue(scratch / name).warnings.empty());
            }
        }
    }

    void aPyramidOfLabelsInventsNoNumbers() {
        const Scratch scratch;
        const Image labels = ramps(Kind::Labels, CV_32S, {300, 4}, {});
        writeValue(scratch / "labels.zarr", labels);
        const Image half = read(scratch / "labels.zarr#level=1");
        QVERIFY(half.kind() == Kind::Labels && half.size() == cv::Size(150, 2));
        QCOMPARE(half.pixels().at<int>(1, 20), labels.pixels().at<int>(2, 40));
    }

    void aStoreReplacesOnlyAStore() {
        const Scratch scratch;
        writeBytes(scratch / "thesis.zarr/chapter.txt", "text");
        GYXEL_REFUSES(writeValue(scratch / "thesis.zarr", colour()), "no Zarr store");
        QVERIFY(exists(scratch / "thesis.zarr/chapter.txt"));
        writeValue(scratch / "image.zarr", stack());
        writeValue(scratch / "image.zarr/", ramps(Kind::Grey, CV_8U, {5, 5}, {}));
        QVERIFY(!exists(scratch / "image.zarr/1"));
        QCOMPARE(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 2);
    }
};

GYXEL_SUITE(WritersTest)
#include "writers_test.moc"

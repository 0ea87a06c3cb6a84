#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/tags/directory.h"
#include "tests/core/files/peers.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class FileAxesTest : public QObject {
    Q_OBJECT

    static Calibration spaced() { return {0.5, 0.5, "µm", 1.5, 30}; }

    /// Each page holds 100 × channel + 10 × slice + frame. Green and blue hold 1 and 2 more.
    static Image numbered(Kind kind, int type, const Axes& axes, const Calibration& calibration) {
        std::vector<cv::Mat> pages;
        for (int frame = 0; frame < axes.frames; ++frame) {
            for (int slice = 0; slice < axes.slices; ++slice) {
                for (int channel = 0; channel < axes.channelCount(); ++channel) {
                    const int number = 100 * channel + 10 * slice + frame;
                    pages.emplace_back(5, 6, type, cv::Scalar(number, number + 1, number + 2));
                }
            }
        }
        return Image(kind, pages).withAxes(axes).withCalibration(calibration);
    }

    /// Stacks, each with the line that another program should print of it.
    static std::vector<std::pair<Image, std::string>> stacks() {
        const Axes all{{"DAPI", "GFP"}, 4, 3};
        const std::string allLine =
            "2 4 3 1.5 30: 0 100 10 110 20 120 30 130 1 101 11 111 21 121 31 131 2 102 12 112 22 122 32 132";
        return {
            {numbered(Kind::Grey, CV_16U, all, spaced()), allLine},
            {numbered(Kind::Grey, CV_32F, all, spaced()), allLine},
            {numbered(Kind::Labels, CV_32S, all, spaced()), allLine},
            {numbered(Kind::Grey, CV_8U, {{}, 1, 3}, {.frameInterval = 0.25}), "1 1 3 1 0.25: 0 1 2"},
            {numbered(Kind::Grey, CV_8U, {{}, 3, 1}, {.pixelDepth = 2.5}), "1 3 1 2.5 0: 0 10 20"},
            {numbered(Kind::Grey, CV_8U, {{}, 2, 2}, {}), "1 2 2 1 0: 0 10 1 11"},
            {numbered(Kind::Colour, CV_8UC3, {{}, 2, 3}, spaced()), "1 2 3 1.5 30: 0 10 1 11 2 12"},
            {numbered(Kind::Colour, CV_16UC3, {{}, 2, 2}, spaced()), "3 2 2 1.5 30: 0 1 2 10 11 12 1 2 3 11 12 13"},
            {numbered(Kind::Colour, CV_32FC3, {{"a", "b"}, 1, 2}, spaced()),
             "6 1 2 1.5 30: 0 1 2 100 101 102 1 2 3 101 102 103"},
        };
    }

    /// Writes the stacks, and returns their lines.
    static std::string writeStacks(const Scratch& scratch, std::vector<std::filesystem::path>& paths) {
        std::string lines;
        for (const auto& [image, line] : stacks()) {
            writeValue(paths.emplace_back(scratch / (std::to_string(paths.size()) + ".tif")), image);
            lines += line + "\n";
        }
        return lines;
    }

private slots:
    void tiffAndPackingKeepTheAxes() {
        const Scratch scratch;
        for (const auto& [image, line] : stacks()) {
            writeValue(scratch / "a.tif", image);
            const LoadedValue loaded = readValue(scratch / "a.tif");
            QVERIFY2(std::get<Image>(loaded.value) == image && loaded.warnings.empty(), line.c_str());
            QVERIFY(std::get<Image>(unpackValue(packValue(image))) == image);
        }
        const Image page = numbered(Kind::Grey, CV_8U, {}, spaced());
        writeValue(scratch / "a.png", page);
        QVERIFY(readImage(scratch / "a.png") == page);
    }

    void aStackWithoutNewFactsIsDescribedAsInRelease1() {
        const std::string file = packValue(numbered(Kind::Grey, CV_8U, {{"a", "b"}, 2}, {0.5, 0.5, "µm"}));
        QCOMPARE(std::string(TagDirectory::first(file).text(Tag::Description)),
                 "ImageJ=1.11a\nimages=4\nchannels=2\nhyperstack=true\nmode=grayscale\nslices=2\nunit=micron\n"
                 "gyxel_kind=grey\ngyxel_type=uint8\ngyxel_pixel_width=0.5\ngyxel_pixel_height=0.5\n"
                 "gyxel_pixel_measure=\\u00B5m\ngyxel_channel_1=a\ngyxel_channel_2=b\n");
    }

    void hyperstacksFromImageJAndOmeGiveOneImageInEveryOrder() {
        GYXEL_NEEDS_PEERS();
        const Image expected = numbered(Kind::Grey, CV_16U, {{"1", "2"}, 4, 3}, spaced());
        int count = 0;
        for (const auto& file : std::filesystem::directory_iterator(stackFolder() / "axes")) {
            if (file.path().filename().string().starts_with("hyperstack")) {
                QVERIFY2(readImage(file) == expected && readValue(file).warnings.empty(), file.path().c_str());
                ++count;
            }
        }
        QCOMPARE(count, 8);
        QVERIFY(readImage(stackFolder() / "axes/frames.tif") == numbered(Kind::Grey, CV_16U, {{}, 1, 3}, {}));
        QVERIFY(readImage(stackFolder() / "axes/colour frames.ome.tif").axes() == (Axes{{}, 1, 3}));
    }

    void axesThatDoNotFitGiveSlicesAndAWarning() {
        GYXEL_NEEDS_PEERS();
        const LoadedValue loaded = readValue(stackFolder() / "axes/too few.tif");
        QVERIFY(std::get<Image>(loaded.value) == numbered(Kind::Grey, CV_16U, {{}, 4, 1}, {}));
        QVERIFY(join(loaded.warnings, " ").starts_with("The number of pages is 4, but the file's description gives 8"));
    }

    void tifffileSeesTheAxes() {
        GYXEL_NEEDS_PEERS();
        const Scratch scratch;
        std::vector<std::filesystem::path> paths;
        const std::string expected = writeStacks(scratch, paths);
        const std::string seen = runPeerScript("describe_axes.py", paths).output;
        QVERIFY2(seen == expected, (seen + "instead of\n" + expected).c_str());
    }

    void imageJSeesTheAxesAndItsCopyKeepsThem() {
        GYXEL_NEEDS_IMAGEJ();
        const Scratch scratch;
        std::vector<std::filesystem::path> paths;
        const std::string expected = writeStacks(scratch, paths);
        const std::string seen = runInImageJ("AxesInImageJ.java", paths).output;
        QVERIFY2(seen == expected, (seen + "instead of\n" + expected).c_str());
        QVERIFY(readImage(scratch / "0.tif.copy.tif").withPalette({}) ==
                numbered(Kind::Grey, CV_16U, {{"1", "2"}, 4, 3}, spaced()));
        QVERIFY(readImage(scratch / "3.tif.copy.tif") == stacks()[3].first);
    }

    void graphFilesKeepTheAxes() {
        Graph graph{{{1, 2, 3}, {4, 5, 1.5}}, {{{0, 1}, 23}}, {9, 9}};
        graph.axes = {{"DAPI", "\"G\"\nFP"}, 4, 3};
        graph.calibration = spaced();
        const Scratch scratch;
        writeValue(scratch / "g.json", graph);
        QVERIFY(std::get<Graph>(readValue(scratch / "g.json").value) == graph);
        QVERIFY(std::get<Graph>(unpackValue(packValue(graph))) == graph);

        const auto readWith = [&](const std::string& fields) {
            writeBytes(scratch / "g.json", R"({"format": "gyxel-graph", "version": 1, "width": 9, "height": 9, )" +
                                               fields + R"(, "vertices": [], "branches": []})");
            return std::get<Graph>(readValue(scratch / "g.json").value);
        };
        QVERIFY(readWith(R"("pages": 6)").axes == Axes::plain(6));
        GYXEL_REFUSES(readWith(R"("pages": 6, "frames": 4)"), "'pages'");
        GYXEL_REFUSES(readWith(R"("pages": 6, "channels": [1, 2])"), "'channels'");
        GYXEL_REFUSES(readWith(R"("pixel_depth": 0)"), "'pixel_depth'");
    }
};

GYXEL_SUITE(FileAxesTest)
#include "file_axes_test.moc"

#include "core/base/limits.h"
#include "core/files/atomic_file.h"
#include "core/files/reader/image_format.h"
#include "tests/core/files/peers.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>
#include <opencv2/imgproc.hpp>

#include <random>

using namespace gyxel;
using namespace gyxel::test;

class ImageReaderTest : public QObject {
    Q_OBJECT

    /// A folder of images, as a format whose series are its files 0.tif, 1.tif and so on.
    struct FolderReader : ImageReader {
        explicit FolderReader(const InputFile& folder) : ImageReader(folder) {
            for (int i = 0; exists(pathOf(i)); ++i)
                addSeries(openImage(mapFile(pathOf(i)))->series().front());
        }
        std::filesystem::path pathOf(int series) const { return file_.path / (std::to_string(series) + ".tif"); }
        Image readPart(const ImagePart& part) override {
            return openImage(mapFile(pathOf(part.series)))->read({0, part.level, part.x, part.y, part.z});
        }
    };

    static std::vector<std::filesystem::path> samples() {
        std::vector<std::filesystem::path> paths;
        for (const auto& folder : {sampleFolder(), stackFolder()}) {
            for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
                if (file.is_regular_file() && file.path().stem() != "vast")
                    paths.push_back(file);
            }
        }
        std::ranges::sort(paths);
        return paths;
    }

    static Image noiseStack(cv::Size size, int slices) {
        std::vector<cv::Mat> pages;
        for (int slice = 0; slice < slices; ++slice)
            cv::RNG(slice + 1).fill(pages.emplace_back(size, CV_16U), cv::RNG::UNIFORM, 0, 65536);
        return {Kind::Grey, pages};
    }

    /// Empty if the file is as it is described, and random boxes of it hold the values of the whole.
    static std::string faultsOf(const std::filesystem::path& path) {
        const auto reader = openImage(mapFile(path));
        const ImageSeries series = reader->series().front();
        const ReadDiagnostics early = reader->diagnostics();
        const Image whole = reader->read();
        const bool exact = whole.type() == series.type && whole.kind() == series.kind.value_or(Kind::Grey) &&
                           reader->diagnostics().notes == early.notes &&
                           reader->diagnostics().warnings == early.warnings;
        if (series.levels.front() != whole.size() || series.axes != whole.axes() ||
            series.calibration != whole.calibration() || (series.isExact && !exact) ||
            bytesAfterReading(path) < whole.byteCount())
            return path.string() + " is not as described\n";
        std::mt19937 random(1);
        const auto rangeIn = [&](int length) {
            const int start = static_cast<int>(random() % length);
            return cv::Range(start, start + 1 + static_cast<int>(random() % (length - start)));
        };
        for (int trial = 0; trial < 8; ++trial) {
            const ImagePart part{0, 0, rangeIn(whole.width()), rangeIn(whole.height()), rangeIn(series.axes.slices)};
            const Image box = reader->read(part);
            bool same = box.axes() == Axes{series.axes.channels, part.z.size(), series.axes.frames};
            for (int page = 0; same && page < box.pageCount(); ++page) {
                Position position = box.axes().positionOf(page);
                position.slice += part.z.start;
                cv::Mat expected = whole.pixels(series.axes.pageAt(position))(part.y, part.x);
                // A part is never reduced to grey, and its 64-bit integers may fit in int32 where those of the whole do
                // not.
                if (box.pixels().channels() > expected.channels())
                    cv::merge(std::vector{expected, expected, expected}, expected);
                cv::Mat actual;
                box.pixels(page).convertTo(actual, expected.depth());
                same = samePixels(actual, expected);
            }
            if (!same)
                return path.string() + " differs in a box\n";
        }
        return "";
    }

private slots:
    void everySampleIsAsDescribedAndItsBoxesAreThoseOfTheWhole() {
        GYXEL_NEEDS_PEERS();
        std::string faults;
        for (const auto& path : samples())
            faults += faultsOf(path);
        QVERIFY2(faults.empty(), faults.c_str());
        QVERIFY(samples().size() > 100);
    }

    void soIsEveryPublicFileWithoutAlpha() {
        GYXEL_NEEDS_DATA();
        std::string faults;
        int count = 0;
        for (const auto& file : std::filesystem::recursive_directory_iterator(dataFolder() / "formats")) {
            const auto isOfAlpha = [](const std::string& note) { return note.find("alpha") != std::string::npos; };
            if (looksLikeImage(file) && std::ranges::none_of(readValue(file).notes, isOfAlpha)) {
                faults += faultsOf(file);
                ++count;
            }
        }
        QVERIFY2(faults.empty() && count > 250, faults.c_str());
    }

    void allPartsOfATiffHaveOneKind() {
        GYXEL_NEEDS_PEERS();
        const auto kindOfCorner = [](const char* name) {
            return openImage(mapFile(sampleFolder() / name))->read({.x = {0, 1}, .y = {0, 1}}).kind();
        };
        QCOMPARE(kindOfCorner("grey/plain.tif"), Kind::Grey);
        QCOMPARE(kindOfCorner("grey/RGB.tif"), Kind::Colour);
        QCOMPARE(kindOfCorner("mask/fax.tif"), Kind::Mask);
    }

    void aBoxDecodesOnlyItsOwnStripsAndPages() {
        const Image stack = noiseStack({512, 1024}, 2);
        std::string file = packValue(stack);
        // Noise does not compress, so these bytes lie in the last strip of the first page, and in the second page.
        for (const std::size_t at : {file.size() * 7 / 16, file.size() * 9 / 16})
            file.replace(at, 100, 100, 'x');
        const auto reader = openImage({.bytes = file});
        QVERIFY(reader->series().front().isExact);
        GYXEL_SAME_VALUES(reader->read({0, 0, {7, 90}, {100, 700}, {0, 1}}).pixels(),
                          stack.pixels()({100, 700}, {7, 90}));
        GYXEL_REFUSES(reader->read({.z = {0, 1}}), "damaged");
        GYXEL_REFUSES(reader->read({.y = {0, 1}}), "damaged");
        GYXEL_SAME_VALUES(reader->read({.y = {0, 1}, .z = {0, 1}}).pixels(), stack.pixels().row(0));
    }

    void aBoxOfAnImageBeyondTheBudgetIsReadOnAnyThreads() {
        const Image image = noiseStack({2048, 2048}, 1);
        const std::string file = packValue(image);
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(4 << 20);
        const auto reader = openImage({.bytes = file});
        GYXEL_REFUSES(reader->read(), "memory budget");
        for (const int count : {1, 2}) {
            const WithThreads threads(count);
            GYXEL_SAME_VALUES(reader->read({0, 0, {900, 1400}, {3, 2047}}).pixels(),
                              image.pixels()({3, 2047}, {900, 1400}));
        }
    }

    void noFilterSeesBeyondAPageOfALargeStack() {
        const Image stack = noiseStack({301, 255}, 30);
        const std::string file = packValue(stack);
        const Image read = openImage({.bytes = file})->read();
        QVERIFY(read == stack);
        const auto blurred = [](const Image& image) {
            cv::Mat result;
            cv::blur(image.pixels(7), result, {3, 3});
            return result;
        };
        GYXEL_SAME_VALUES(blurred(read), blurred(stack));
    }

    void pyramidsHaveLevelsWithTheirOwnScale() {
        GYXEL_NEEDS_PEERS();
        for (const char* name : {"boxes/pyramid below.tif", "boxes/pyramid behind.tif"}) {
            const auto reader = openImage(mapFile(stackFolder() / name));
            QVERIFY(reader->series().front().levels == (std::vector<cv::Size>{{96, 64}, {48, 32}, {24, 16}}));
            const Image box = reader->read({0, 2, {17, 20}, {5, 6}, {1, 2}});
            QCOMPARE(sampleAt(box.pixels(), {1, 0}), sampleAt(reader->read().pixels(1), {4 * 18, 4 * 5}));
            QCOMPARE(box.calibration().pixelWidth, box.calibration().unit == "px" ? 1 : 2);
        }
        QCOMPARE(
            openImage(mapFile(stackFolder() / "boxes/pyramid below.tif"))->read({.level = 1}).calibration().pixelHeight,
            1);
    }

    void aPartThatTheFileDoesNotHaveIsRefused() {
        const Scratch scratch;
        writeValue(scratch / "a.tif", noiseStack({6, 5}, 2));
        const auto reader = openImage(mapFile(scratch / "a.tif"));
        GYXEL_REFUSES(reader->read({.series = 1}), "a.tif: there is no such series");
        GYXEL_REFUSES(reader->read({.level = -1}), "no such level");
        GYXEL_REFUSES(reader->read({.x = {2, 7}}), "x=2:7 is empty or outside the image; choose a range within 0:6");
        GYXEL_REFUSES(reader->read({.y = {-1, 3}}), "y=-1:3");
        GYXEL_REFUSES(reader->read({.z = {1, 1}}), "z=1:1");
        QCOMPARE(bytesAfterReading(scratch / "a.tif"), 120U);
        QCOMPARE(bytesAfterReading(scratch / "missing.tif"), 0U);
    }

    void aFormatMayBeAFolderOfSeveralSeries() {
        const Scratch folder;
        writeValue(folder / "0.tif", noiseStack({6, 5}, 2));
        const Image second = noiseStack({3, 9}, 1).withCalibration({2, 2, "nm"});
        writeValue(folder / "1.tif", second);
        QVERIFY(!openImage(mapFile(folder.path())));
        const std::array formats{
            ImageFormat{"folder",
                        {},
                        [](const InputFile& file) { return is_directory(file.path); },
                        [](const InputFile& file) { return std::make_unique<FolderReader>(file); }}};
        const auto reader = openImage(mapFile(folder.path()), formats);
        QCOMPARE(reader->series().size(), 2U);
        QVERIFY(reader->read({.series = 1}) == second);
    }
};

GYXEL_SUITE(ImageReaderTest)
#include "image_reader_test.moc"

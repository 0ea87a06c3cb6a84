// The variants of each format, as the scripts beside this file write them: whole, in part, and damaged.

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/reader/named_image.h"
#include "core/files/value_file.h"
#include "tests/core/files/fuzz_seeds.h"
#include "tests/core/tomography/python_peers.h"
#include "tests/harness/suite.h"

#include <fstream>
#include <random>

using namespace gyxel;
using namespace gyxel::test;

class VariantsTest : public QObject {
    Q_OBJECT

    struct Case {
        std::filesystem::path folder;
        std::string name;
        /// Frames, slices, channels, height, width and colours. Empty for a file that must be refused.
        std::string shape;
        std::string scale;
        std::string channels;
        /// Part of the one warning, or of the refusal.
        std::string words;
        double allowedError = 0;

        std::filesystem::path path() const { return folder / name; }
    };

    Scratch scratch_;
    std::vector<Case> cases_;

    void addRows(bool refused) const {
        QTest::addColumn<int>("index");
        for (int i = 0; i < std::ssize(cases_); ++i) {
            if (cases_[i].shape.empty() == refused)
                QTest::addRow("%d %s", i, cases_[i].name.c_str()) << i;
        }
    }

    static std::string scaleOf(const Calibration& scale) {
        const auto text = [](std::optional<double> size) { return size ? formatNumber(*size) : "-"; };
        return join({text(scale.pixelWidth), text(scale.pixelHeight), text(scale.pixelDepth), scale.unit,
                     text(scale.frameInterval)},
                    " ");
    }

    static std::string shapeOf(const Image& image) {
        std::vector<std::string> lengths;
        for (const int length : {image.axes().frames, image.axes().slices, image.axes().channelCount(), image.height(),
                                 image.width(), image.pixels().channels()})
            lengths.push_back(std::to_string(length));
        return join(lengths, " ");
    }

    static void overwrite(const std::filesystem::path& path, std::string_view bytes) {
        std::ofstream(path, std::ios::binary) << bytes;
    }

    static std::vector<std::filesystem::path> filesOf(const Case& each) {
        std::vector<std::filesystem::path> files;
        for (const auto& entry : std::filesystem::recursive_directory_iterator(each.folder)) {
            if (entry.is_regular_file())
                files.push_back(entry.path());
        }
        std::ranges::sort(files);
        return files;
    }

private slots:
    void initTestCase() {
        GYXEL_NEEDS_ARRAY_PEERS();
        const std::string failure = scriptFailure("write_files.py", scratch_.path());
        QVERIFY2(failure.empty(), failure.c_str());
        for (const std::string& line : splitText(readBytes(scratch_ / "cases.txt", 1 << 20), '\n')) {
            const auto cells = splitText(line, '\t');
            cases_.push_back({scratch_ / std::to_string(cases_.size()), cells[0], cells[1], cells[2], cells[3],
                              cells[4], *parseReal(cells[5])});
            keepSeed(cases_.back().folder, cases_.back().name);
        }
        setMemoryBudget(256 << 20);
    }

    void valuesAxesAndScaleAreRight_data() { addRows(false); }
    void valuesAxesAndScaleAreRight() {
        QFETCH(int, index);
        const Case& each = cases_[index];
        std::optional<LoadedValue> loaded;
        const std::string refusal = refusalOf([&] { loaded = readValue(each.path()); });
        QVERIFY2(loaded, refusal.c_str());
        const Image& image = std::get<Image>(loaded->value);
        QCOMPARE(shapeOf(image), each.shape);
        QCOMPARE(scaleOf(image.calibration()), each.scale);
        QCOMPARE(join(image.channels(), "|"), each.channels);
        const std::string warnings = join(loaded->warnings, "\n");
        QVERIFY2(loaded->warnings.size() == (each.words.empty() ? 0 : 1) &&
                     warnings.find(each.words) != std::string::npos,
                 warnings.c_str());
        std::string truth = readBytes(each.folder.string() + ".truth", 1 << 24);
        for (int page = 0; page < image.pageCount(); ++page) {
            cv::Mat values;
            image.pixels(page).convertTo(values, CV_64F);
            const cv::Mat right(values.size(), values.type(), &truth[page * values.total() * values.elemSize()]);
            QCOMPARE_LE(cv::norm(values, right, cv::NORM_INF), each.allowedError);
        }

        const FileName name = splitOptions(each.path());
        const auto reader = openNamedImage(mapFile(name.path), name.options);
        const ImageSeries& series = reader->series()[name.options.part().series];
        QVERIFY(series.type == image.type());
        QVERIFY(!series.isExact || series.kind.value_or(Kind::Grey) == image.kind());
        const std::string told = series.name + join(loaded->notes, "") + warnings + join(image.channels(), "");
        QVERIFY(told.find("Secretname") == std::string::npos);
    }

    void aBoxIsThatPartOfTheWhole_data() { addRows(false); }
    void aBoxIsThatPartOfTheWhole() {
        QFETCH(int, index);
        const FileName name = splitOptions(cases_[index].path());
        const auto reader = openNamedImage(mapFile(name.path), name.options);
        ImagePart part = name.options.part();
        const Image whole = reader->read(part);
        const int slice = whole.axes().slices / 2;
        part.x = {1, whole.width() - 2};
        part.y = {3, whole.height()};
        part.z = {slice, slice + 1};
        const Image box = reader->read(part);
        QCOMPARE(box.pageCount(), whole.pageCount() / whole.axes().slices);
        for (int page = 0; page < box.pageCount(); ++page) {
            Position position = box.axes().positionOf(page);
            position.slice = slice;
            QVERIFY(samePixels(box.pixels(page), whole.pixels(whole.axes().pageAt(position))(part.y, part.x)));
        }
    }

    void aBoxNeedsNoOtherChunksOrSlices() {
        for (const auto& [name, other] : {std::pair{"blosc.zarr", "blosc.zarr/0/0/0/1/0/0"},
                                          {"list.nhdr", "s08.raw"},
                                          {"natural#stack", "natural/rec11.tif"}}) {
            const Case& each = *std::ranges::find(cases_, name, &Case::name);
            const std::string bytes = readBytes(each.folder / other, 1 << 20);
            const FileName opened = splitOptions(each.path());
            const auto reader = openNamedImage(mapFile(opened.path), opened.options);
            overwrite(each.folder / other, "damaged");
            QCOMPARE(reader->read({.z = {0, 2}}).axes().slices, 2);
            GYXEL_REFUSES(reader->read(), std::filesystem::path(other).filename().string());
            overwrite(each.folder / other, bytes);
        }
    }

    void othersAreRefusedByName_data() { addRows(true); }
    void othersAreRefusedByName() {
        QFETCH(int, index);
        const std::string refusal = refusalOf([&] { readValue(cases_[index].path()); });
        const std::size_t afterPath = splitOptions(cases_[index].path()).path.string().size();
        QVERIFY2(refusal.find(cases_[index].words, afterPath) != std::string::npos, refusal.c_str());
        QVERIFY(refusal.find("Secretname") == std::string::npos);
    }

    /// A file that the image does not need may be cut without effect.
    void aFileCutShortGivesNoOtherImage_data() { addRows(false); }
    void aFileCutShortGivesNoOtherImage() {
        QFETCH(int, index);
        const Case& each = cases_[index];
        const Value intact = readValue(each.path()).value;
        const auto files = filesOf(each);
        for (const auto& file : std::set{files.front(), files[files.size() / 2], files.back()}) {
            // Nothing tells where samples that end their file began.
            if (each.name == "end.nhdr" || each.name == "header-1.mhd")
                continue;
            const std::string bytes = readBytes(file, 1 << 20);
            overwrite(file, bytes.substr(0, bytes.size() * 2 / 3));
            bool isSame = true;
            refusalOf([&] { isSame = std::get<Image>(readValue(each.path()).value) == std::get<Image>(intact); });
            overwrite(file, bytes);
            QVERIFY2(isSame, file.c_str());
        }
    }

    /// Anything but an image or a clear `Error` fails or ends the test. GYXEL_TEST_MUTATIONS asks for more rounds.
    void changedBytesGiveAnImageOrARefusal_data() { addRows(false); }
    void changedBytesGiveAnImageOrARefusal() {
        QFETCH(int, index);
        const Case& each = cases_[index];
        const auto files = filesOf(each);
        std::mt19937 random(index);
        for (int round = std::max(qEnvironmentVariableIntValue("GYXEL_TEST_MUTATIONS"), 12); round > 0; --round) {
            const auto& file = files[random() % files.size()];
            const std::string bytes = readBytes(file, 1 << 20);
            std::string changed = bytes;
            const std::size_t reach = std::min<std::size_t>(bytes.size(), round % 2 == 0 ? 2000 : 600);
            for (int i = 0; i <= round % 3; ++i)
                changed[random() % reach] = static_cast<char>(random() % 2 == 0 ? random() : '0' + random() % 10);
            overwrite(file, changed);
            const std::string refusal = refusalOf([&] { readValue(each.path()); });
            overwrite(file, bytes);
            QVERIFY2(refusal.empty() || refusal.find("; ") != std::string::npos, refusal.c_str());
            QVERIFY2(refusal.find("Secretname") == std::string::npos && refusal.find("internal") == std::string::npos &&
                         refusal.find("OpenCV") == std::string::npos,
                     refusal.c_str());
        }
    }
};

GYXEL_SUITE(VariantsTest)
#include "variants_test.moc"

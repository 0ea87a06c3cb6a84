#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/byte_view.h"
#include "tests/core/files/peers.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <random>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace gyxel;
using namespace gyxel::test;

class DamageTest : public QObject {
    Q_OBJECT

    static std::string bytesOf(const std::filesystem::path& path) { return readBytes(path, 1 << 24); }

    /// What `work` prints on standard error.
    static std::string standardErrorOf(const std::function<void()>& work) {
        const Scratch scratch;
        const int before = dup(STDERR_FILENO);
        const int log = open((scratch / "log").c_str(), O_WRONLY | O_CREAT, 0600);
        dup2(log, STDERR_FILENO);
        const auto restore = qScopeGuard([&] {
            dup2(before, STDERR_FILENO);
            close(before);
            close(log);
        });
        work();
        return bytesOf(scratch / "log");
    }

    /// The image in `bytes`, or else the refusal, which must be one line that starts with the file's name.
    std::optional<Image> attempt(std::string_view bytes) {
        const auto path = scratch_ / "damaged.tif";
        std::filesystem::remove(path);
        std::ofstream(path, std::ios::binary) << bytes;
        std::optional<Image> image;
        refusal_ = refusalOf([&] { image = readImage(path); });
        if (!image && (!refusal_.starts_with(path.string() + ": ") || refusal_.find("; ") == std::string::npos ||
                       refusal_.find('\n') != std::string::npos || refusal_.find("OpenCV") != std::string::npos))
            faults_ += "unclear: " + refusal_ + "\n";
        return image;
    }

    static std::vector<std::filesystem::path> samples() {
        std::vector<std::filesystem::path> paths;
        for (const auto& file : std::filesystem::recursive_directory_iterator(sampleFolder())) {
            if (file.is_regular_file() && file.path().stem() != "vast")
                paths.push_back(file);
        }
        std::ranges::sort(paths);
        return paths;
    }

    Scratch scratch_;
    std::string refusal_;
    std::string faults_;

private slots:
    void init() { faults_.clear(); }

    void aTruncatedFileIsNeverTakenAsWhole() {
        GYXEL_NEEDS_PEERS();
        const std::string printed = standardErrorOf([&] {
            for (const auto& path : samples()) {
                const std::string bytes = bytesOf(path);
                const Image whole = readImage(path);
                // A cut in the last number of a plain Netpbm file leaves a valid file.
                const std::size_t end = bytes.size() - (bytes.starts_with("P2") ? 8 : 0);
                for (std::size_t length = 0; length < end; length += length < 30 || length + 90 > end ? 1 : 83) {
                    if (const auto image = attempt(std::string_view(bytes).substr(0, length)); image && *image != whole)
                        faults_ += path.filename().string() + " cut at " + std::to_string(length) + "\n";
                }
            }
        });
        QVERIFY2(faults_.empty() && printed.empty(), (faults_ + printed).c_str());
    }

    void changedBytesGiveAnImageOrAClearRefusal() {
        GYXEL_NEEDS_PEERS();
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(8 << 20);
        std::mt19937 random(1);
        const std::string printed = standardErrorOf([&] {
            for (const auto& path : samples()) {
                const std::string whole = bytesOf(path);
                for (int trial = 0; trial < 100; ++trial) {
                    std::string bytes = whole;
                    const std::size_t at =
                        random() % (trial % 2 == 0 ? bytes.size() : std::min<std::size_t>(bytes.size(), 220));
                    bytes[at] = static_cast<char>(bytes[at] ^ (1 + random() % 255));
                    if (attempt(bytes) && whole.starts_with("\x89PNG"))
                        faults_ += "a change in " + path.filename().string() + " passed its checksum\n";
                }
            }
        });
        QVERIFY2(faults_.empty() && printed.empty(), (faults_ + printed).c_str());
    }

    void aChangeInDeflatedPixelsNeverPasses() {
        GYXEL_NEEDS_PEERS();
        const auto path = scratch_ / "deflated.tif";
        for (const std::string options :
             {"'u1'), predictor=2", "'u2'), predictor=2", "'u2'), predictor=2, byteorder='>'"}) {
            const std::string script =
                "import numpy, sys, tifffile\n"
                "tifffile.imwrite(sys.argv[1], (numpy.arange(1200).reshape(30, 40) ** 2 // 999 % 7).astype(" +
                options + ", compression='zlib')";
            QVERIFY(runProgram("/usr/bin/python3", {"-c", script.c_str(), path.c_str()}).succeeded);
            const std::string whole = bytesOf(path);
            const Image expected = readImage(path);
            QCOMPARE(sampleAt(expected.pixels(), {39, 29}), 1199 * 1199 / 999 % 7);
            // The strip comes last, and is longer than this.
            for (std::size_t bit = 0; bit < 800; ++bit) {
                std::string bytes = whole;
                bytes[whole.size() - 1 - bit / 8] ^= static_cast<char>(1 << bit % 8);
                const auto image = attempt(bytes);
                QVERIFY2(!image || *image == expected, options.c_str());
            }
        }
    }

    void emptyAndOversizedFilesNameTheCause() {
        for (const auto& [bytes, cause] :
             {std::pair("", "empty"), std::pair("hello", "known format (TIFF"),
              std::pair("P5 2000000 1 255 ", "limits"), std::pair("P5 40000 40000 255 ", "limits"),
              std::pair("P5 0 4 255 ", "no pixels")}) {
            QVERIFY(!attempt(bytes));
            QVERIFY2(refusal_.find(cause) != std::string::npos, refusal_.c_str());
        }
        QCOMPARE(faults_, "");
        GYXEL_REFUSES(readValue(scratch_ / "missing.png"), "missing.png: cannot read");
        GYXEL_REFUSES(readValue(scratch_.path()), "folder");
        QCOMPARE(mkfifo((scratch_ / "pipe").c_str(), 0600), 0);
        QVERIFY(!looksLikeImage(scratch_ / "pipe"));
        GYXEL_REFUSES(readValue(scratch_ / "pipe"), "device");
    }

    void aGifIsCheckedBeforeAnyFrameIsBuilt() {
        using namespace std::string_literals;
        const auto gif = [](const std::string& size, int frames) {
            std::string bytes = "GIF89a" + size + "\x80\0\0\0\0\0\xFF\xFF\xFF"s;
            for (int frame = 0; frame < frames; ++frame)
                bytes += ",\0\0\0\0"s + size + "\0\2\2\x4C\1\0"s;
            return bytes;
        };
        QCOMPARE(attempt(gif("\1\0\1\0"s, 3) + ';').value().pageCount(), 3);
        // Decoding would stop at the first frame, whose one pixel does not fill it.
        QVERIFY(!attempt(gif("\x10\x27\x10\x27", 2)));
        QVERIFY2(refusal_.find("cut short") != std::string::npos, refusal_.c_str());
        QVERIFY(!attempt(gif("\1\0\1\0"s, 70'000)));
        QVERIFY2(refusal_.find("65536 frames") != std::string::npos, refusal_.c_str());
    }

    void aJpegMayNotRepeatItsScansWithoutEnd() {
        using namespace std::string_literals;
        // One progressive block of mid-grey: its quantisation, its size, a table of one code, and its scans.
        const auto jpeg = [](int scans) {
            std::string bytes = "\xFF\xD8\xFF\xDB\0\x43\0"s + std::string(64, '\1') +
                                "\xFF\xC2\0\x0B\x08\0\x08\0\x08\1\1\x11\0"s + "\xFF\xC4\0\x14\0\1"s +
                                std::string(16, '\0');
            for (int scan = 0; scan < scans; ++scan)
                bytes += "\xFF\xDA\0\x08\1\1\0\0\0\0\x7F"s;
            return bytes + "\xFF\xD9";
        };
        QCOMPARE(sampleAt(attempt(jpeg(3)).value().pixels(), {}), 128);
        QVERIFY(!attempt(jpeg(600)));
        QVERIFY2(refusal_.find("500 scans") != std::string::npos, refusal_.c_str());
    }

    void thePagesOfATiffMayNotShareTheirListOfStrips() {
        constexpr int pages = 20;
        std::string bytes = "II" + numberBytes(42, 2) + numberBytes(1008, 4) + std::string(1000, '\0');
        // Each page has one tag: 500 offsets of 16 bits, from byte 8 on.
        for (int page = 1; page <= pages; ++page) {
            const std::size_t next = page < pages ? bytes.size() + 18 : 0;
            bytes += numberBytes(1, 2) + numberBytes(273, 2) + numberBytes(3, 2) + numberBytes(500, 4) +
                     numberBytes(8, 4) + numberBytes(next, 4);
        }
        QVERIFY(!attempt(bytes));
        QVERIFY2(refusal_.find("pages overlap") != std::string::npos, refusal_.c_str());
    }

    void aStackBeyondTheBudgetIsRefused() {
        const std::string stack = packValue(Image(Kind::Mask, std::vector(9, zeroPixels({512, 512}, CV_8U))));
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(2 << 20);
        QVERIFY(!attempt(stack));
        QVERIFY2(refusal_.find("memory budget") != std::string::npos, refusal_.c_str());
    }

    void aFailedWriteLeavesTheOldFile() {
        const Scratch folder;
        writeBytes(folder / "a.tif", "old");
        const Image image = Image::mask(randomMask({300, 300}, 0.5, 1));
        // To the writer, a limit on the size of files is a full disk.
        rlimit before{};
        getrlimit(RLIMIT_FSIZE, &before);
        const rlimit tight{1000, before.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tight);
        const std::string refusal = refusalOf([&] { writeValue(folder / "a.tif", image); });
        setrlimit(RLIMIT_FSIZE, &before);
        std::signal(SIGXFSZ, handler);
        QVERIFY2(refusal.find("a.tif: cannot write") != std::string::npos, refusal.c_str());

        std::filesystem::permissions(folder / "a.tif", std::filesystem::perms::owner_read);
        GYXEL_REFUSES(writeValue(folder / "a.tif", image), "read-only");
        GYXEL_REFUSES(writeValue(folder / "a.tif/b.tif", image), "cannot write");
        QCOMPARE(bytesOf(folder / "a.tif"), "old");
        QCOMPARE(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
    }

    void aWriteKeepsLinksAndPermissions() {
        namespace fs = std::filesystem;
        const Scratch folder;
        writeBytes(folder / "new/folder/real", "old");
        const auto secret = fs::perms::owner_read | fs::perms::owner_write;
        fs::permissions(folder / "new/folder/real", secret);
        fs::create_symlink("new/folder/real", folder / "link");
        writeBytes(folder / "link", "new");
        QVERIFY(fs::is_symlink(folder / "link"));
        QCOMPARE(bytesOf(folder / "new/folder/real"), "new");
        QVERIFY(fs::status(folder / "link").permissions() == secret);
        fs::create_symlink("loop", folder / "loop");
        GYXEL_REFUSES(writeBytes(folder / "loop", ""), "loop");
    }
};

GYXEL_SUITE(DamageTest)
#include "damage_test.moc"

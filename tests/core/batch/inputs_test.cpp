#include "core/base/limits.h"
#include "core/files/bytes/input_file.h"
#include "tests/core/batch/batch_fixture.h"

#include <QScopeGuard>

#include <fstream>

using namespace gyxel;
using namespace gyxel::test;

/// Inputs that are large, or that another program changes during a run.
class BatchInputsTest : public QObject {
    Q_OBJECT

private slots:
    void aFileIsNotDecodedBeforeThereIsMemoryForIt() {
        BatchFixture fixture;
        // They compress to almost nothing, so only their headers tell their size.
        for (const char* name : {"in/a.png", "in/b.png"})
            writeValue(fixture.at(name), Image::grey(zeroPixels({1000, 1000}, CV_8U)));
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(30 << 20);
        // The second task fails if, and only if, it has yet to read its file when the first ends.
        fixture.whileRunning = [&](Call&) {
            QTest::qSleep(200);
            std::filesystem::remove_all(fixture.at("in"));
        };
        QCOMPARE(fixture.run(fixture.request(), {.jobs = 2}).tally.done, 1U);
    }

    void aFileThatChangesWhileItIsReadIsRefused_data() {
        QTest::addColumn<int>("newSize");
        QTest::newRow("emptied") << 0;
        QTest::newRow("cut") << 5000;
        QTest::newRow("rewritten") << (4 << 20);
    }

    void aFileThatChangesWhileItIsReadIsRefused() {
        QFETCH(int, newSize);
        const BatchFixture fixture;
        const std::string path = fixture.at("a.tif");
        writeBytes(path, std::string(4 << 20, 'a'));
        std::filesystem::last_write_time(path, std::filesystem::last_write_time(path) - std::chrono::hours(1));
        const InputFile file = mapFile(path);
        const auto countLetters = [&] { return std::ranges::count(file.bytes, 'a'); };
        QCOMPARE(file.withPathInErrors(countLetters), 4 << 20);
        std::ofstream(path) << std::string(newSize, 'b');
        GYXEL_REFUSES(file.withPathInErrors(countLetters), "a.tif: the file changed");
        GYXEL_REFUSES(file.withPathInErrors([]() -> int { throw Error("it is damaged"); }), "the file changed");
        QCOMPARE(mapFile(path).withPathInErrors([] { return 1; }), 1);
    }

    void aFileThatIsReplacedWholeCanStillBeRead() {
        const BatchFixture fixture;
        writeBytes(fixture.at("a.tif"), std::string(2 << 20, 'a'));
        const InputFile file = mapFile(fixture.at("a.tif"));
        writeBytes(fixture.at("a.tif"), "b");
        QCOMPARE(file.withPathInErrors([&] { return std::ranges::count(file.bytes, 'a'); }), 2 << 20);
    }
};

GYXEL_SUITE(BatchInputsTest)
#include "inputs_test.moc"

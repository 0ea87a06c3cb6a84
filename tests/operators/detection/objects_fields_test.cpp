#include "tests/operators/detection/scenes.h"
#include "tests/reference/fields.h"

using namespace gyxel;
using namespace gyxel::test;

class ObjectsFieldsTest : public QObject {
    Q_OBJECT

    Detectors ops_;

private slots:
    void separateObjectsAreCountedOrWarnedOf() {
        // Settings were chosen on other seeds.
        constexpr int firstSeed = 20'000;
        constexpr int fields = 400;
        int exact = 0;
        int sound = 0;
        int soundWarned = 0;
        QStringList silent;
        for (int seed = firstSeed; seed < firstSeed + fields; ++seed) {
            const reference::Field field = reference::randomField(seed, seed % 4 == 0 ? 2048 : 512);
            const Outcome outcome = ops_.run("count_cells", {Image::grey(field.pixels)},
                                             {{"objects", field.hasDarkObjects ? "dark" : "bright"}});
            const double count = summaryCell(outcome, "count");
            const bool isWarned = !outcome.diagnostics.warnings.empty();
            exact += count == field.count ? 1 : 0;
            sound += field.isSaturated ? 0 : 1;
            soundWarned += isWarned && !field.isSaturated ? 1 : 0;
            if (count != field.count || (isWarned && !field.isSaturated))
                qInfo("%g found in %s. %s", count, field.recipe.c_str(), qPrintable(warningsOf(outcome)));
            if (std::abs(count - field.count) > 0.1 * field.count && !isWarned)
                silent << QString::fromStdString(field.recipe);
        }
        qInfo("%d of %d exact; %d of %d sound fields warned of", exact, fields, soundWarned, sound);
        QCOMPARE(silent, QStringList());
        QVERIFY(exact >= 0.98 * fields);
        QVERIFY(soundWarned < 0.02 * sound);
    }
};

GYXEL_SUITE(ObjectsFieldsTest)
#include "objects_fields_test.moc"

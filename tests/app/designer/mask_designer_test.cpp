#include "app/workbench/designer/background_table.h"
#include "app/workbench/designer/mask_designer.h"
#include "app/workbench/theme/theme.h"
#include "tests/app/harness/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSemaphore>
#include <QSignalSpy>
#include <QSpinBox>
#include <QTabWidget>
#include <QTableView>

using namespace gyxel;
using namespace gyxel::test;

class MaskDesignerTest : public QObject {
    Q_OBJECT

    static void retype(QWidget& field, const char* text) {
        field.setFocus();
        QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
        QTest::keyClick(&field, Qt::Key_Delete);
        QTest::keyClicks(&field, text);
    }

    static QString summaryOf(const MaskDesigner& designer) { return child<QLabel>(designer, "summary").text(); }

    /// A cell of a finished table; row −1 is the heading.
    static QString cell(const MaskDesigner& designer, const char* table, int row, int column) {
        const QTableView& view = child<BackgroundTable>(designer, table).view();
        if (!view.isEnabled() || column >= view.model()->columnCount())
            return {};
        return (row < 0 ? view.model()->headerData(column, Qt::Horizontal) : view.model()->index(row, column).data())
            .toString();
    }

    static void clickFirstFound(const MaskDesigner& designer) {
        const QTableView& view = child<BackgroundTable>(designer, "found").view();
        QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.visualRect(view.model()->index(0, 1)).center());
    }

private slots:
    void cleanup() { applyTheme(Theme::Light); }

    void showsAllAboutAMaskAndFitsASmallScreen() {
        MaskDesigner designer("squared");
        designer.show();
        QCOMPARE(designer.metric(), "5-7-11");
        QVERIFY(summaryOf(designer).startsWith("A distance and a norm"));
        QVERIFY(child<QLabel>(designer, "errors").text().contains("from −1.613 % to 1.980 %"));
        QTRY_COMPARE(cell(designer, "look_up", 1, 3), "17");
        QVERIFY(designer.width() <= 1366 && designer.height() <= 700);
        photograph(designer, "designer");
    }

    void followsEachEditOfTheGrid() {
        MaskDesigner designer("5-7-11");
        designer.show();
        retype(child<QSpinBox>(designer, "weight_c"), "9");
        QCOMPARE(child<QLineEdit>(designer, "spelling").text(), "5-7-9");
        QCOMPARE(child<QSpinBox>(designer, "weight_C").value(), 9);
        QVERIFY(summaryOf(designer).contains("2a ≤ c (10 > 9)"));
        QVERIFY(!child<QPushButton>(designer, "use").isEnabled());
        QTRY_VERIFY(child<BackgroundTable>(designer, "look_up").findChild<QLabel*>()->text().contains("Only a norm"));
        photograph(designer, "designer_broken");

        retype(child<QLineEdit>(designer, "spelling"), "14-20-31");
        QTest::keyClick(&child<QSpinBox>(designer, "weight_d"), Qt::Key_Up);
        QCOMPARE(designer.metric(), "14-20-31-44");
        QTRY_COMPARE(cell(designer, "look_up", -1, 5), "(4, 2) from 350");
        retype(child<QSpinBox>(designer, "weight_c"), "");
        QCOMPARE(designer.metric(), "14-20-0-44");
        QVERIFY(summaryOf(designer).contains("not a norm"));
    }

    void aWrongSpellingCannotBeChosen() {
        MaskDesigner designer("3-4");
        designer.show();
        const QSignalSpy chosen(&designer, &MaskDesigner::metricChosen);
        auto& spelling = child<QLineEdit>(designer, "spelling");
        for (const char* wrong : {"<b>", "oct-4-8", "65535-1/1", "1-65535/65535-1"}) {
            retype(spelling, wrong);
            QTest::keyClick(&spelling, Qt::Key_Return);
            QCOMPARE(chosen.count(), 0);
        }
        retype(spelling, "d4");
        QTest::keyClick(&spelling, Qt::Key_Return);
        QCOMPARE(chosen.value(0).value(0).toString(), "d4");
    }

    void aFoundMaskBecomesTheMetric() {
        MaskDesigner designer("3-4");
        designer.show();
        const QSignalSpy chosen(&designer, &MaskDesigner::metricChosen);
        child<QTabWidget>(designer, "tabs").setCurrentIndex(1);
        QTest::keyClick(&child<QComboBox>(designer, "size"), Qt::Key_End);
        QTest::keyClick(&child<QCheckBox>(designer, "lightened"), Qt::Key_Space);
        const QString best = "68-96-152-215-245-280-340-346-0-0-413";
        QTRY_COMPARE(cell(designer, "found", 0, 0), best);
        clickFirstFound(designer);
        QCOMPARE(child<QSpinBox>(designer, "weight_k").value(), 413);
        applyTheme(Theme::Dark);
        QCoreApplication::processEvents();
        photograph(designer, "designer_search_dark");
        QTest::mouseClick(&child<QPushButton>(designer, "use"), Qt::LeftButton);
        QCOMPARE(chosen.value(0).value(0).toString(), best);
        QVERIFY(!designer.isVisible());
    }

    void oblongPixelsFreeTheSecondOctant() {
        MaskDesigner designer("4-7/6");
        designer.show();
        QCOMPARE(child<QDoubleSpinBox>(designer, "aspect").value(), 1.5);
        retype(child<QSpinBox>(designer, "weight_A"), "5");
        QCOMPARE(designer.metric(), "4-7/5");
        child<QTabWidget>(designer, "tabs").setCurrentIndex(1);
        QTRY_VERIFY(cell(designer, "found", 0, 0).contains('/'));
        clickFirstFound(designer);
        QCOMPARE(designer.metric(), cell(designer, "found", 0, 0));
        photograph(designer, "designer_oblong");
        QTest::keyClick(&child<QCheckBox>(designer, "oblong"), Qt::Key_Space);
        QVERIFY(!designer.metric().contains('/'));
        QVERIFY(!child<QSpinBox>(designer, "weight_A").isEnabled());
    }

    void onlyTheLatestJobAnswersAndNoneBlocksTheWindow() {
        QSemaphore running;
        BackgroundTable job("table");
        job.compute([&](Progress& progress) -> Table {
            for (running.release();;)
                progress.check();
        });
        running.acquire();
        job.compute([](Progress&) { return Table({{"latest", Column::Integers{1}}}); });
        QTRY_COMPARE(job.currentWidget(), &job.view());
        QCOMPARE(job.view().model()->headerData(0, Qt::Horizontal).toString(), "latest");
    }
};

GYXEL_SUITE(MaskDesignerTest)
#include "mask_designer_test.moc"

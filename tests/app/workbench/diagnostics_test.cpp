#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/theme.h"
#include "core/chain/editing.h"
#include "core/operator/declare.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/suite.h"

#include <QLabel>
#include <QTextDocumentFragment>

using namespace gyxel;
using namespace gyxel::test;

/// What the workbench shows about a result: warnings, notes, readings and axes.
class DiagnosticsTest : public QObject {
    Q_OBJECT

    /// Its pages hold 10, 20, 30 and so on.
    static Image stackOf(const Axes& axes) {
        std::vector<cv::Mat> pages(axes.pageCount());
        for (int page = 0; page < axes.pageCount(); ++page)
            pages[page] = cv::Mat(6, 8, CV_8U, cv::Scalar(10 * (page + 1)));
        return Image::grey(pages.front()).withPages(pages, axes);
    }

    /// Applies an operator that reads its level from the first pixel, and warns if that is above `limit`.
    static Id inspect(Driver& user) {
        const auto run = [](Call& call) {
            const double level = sampleAt(call.pixels(), {});
            call.reading("level", level);
            call.note("The first pixel was used.");
            if (level > call.real("limit"))
                call.warn("The image is <b>saturated. Lower the exposure.");
            return results(call.image());
        };
        user.installed.add({.id = "inspect",
                            .inputs = {ports::image("image")},
                            .parameters = {parameters::real("level", 0).automatic(), parameters::real("limit", 15)},
                            .outputs = {ports::image("same")},
                            .run = run});
        user.document.reloadOperators();
        applyOperator(user.document, "inspect");
        user.settle();
        return user.document.selection().back();
    }

    static bool showsWarningSign(Driver& user, Id icon) {
        const QPoint corner = user.onCanvas(user.canvas.icons().item(icon).frame().topRight());
        const QImage drawn = user.canvas.viewport()->grab(QRect(corner - QPoint(12, 8), QSize(20, 16))).toImage();
        int yellow = 0;
        for (int y = 0; y < drawn.height(); ++y) {
            for (int x = 0; x < drawn.width(); ++x)
                yellow += drawn.pixelColor(x, y) == QColor(0xf5b81c) ? 1 : 0;
        }
        return yellow > 10;
    }

    static Id addLoaded(Driver& user, LoadedValue loaded) {
        Id node = Id::None;
        const auto source = std::make_shared<const Source>(std::move(loaded));
        user.document.change("Add", [&](Chain& chain) { node = addSource(chain, source, "scan"); });
        user.document.select({node});
        user.settle();
        return node;
    }

    static void saveAndReopen(Driver& user) {
        QVERIFY(user.window.files().saveAs(user.scratch / "saved.gxw"));
        user.command("new");
        user.drop(user.scratch / "saved.gxw");
    }

private slots:
    void aWarningMarksItsStepUntilItsCauseIsGone() {
        Driver user;
        user.drop(stackOf(Axes::plain(3)));
        const Id result = inspect(user);
        const Id step = user.chain().producerOf(result);
        const QString warning = "Warning: Pages 2, 3: The image is <b>saturated. Lower the exposure.";
        QCOMPARE(user.document.evaluator().stepStatus(step).phase, Phase::Done);
        QVERIFY(showsWarningSign(user, step));
        QVERIFY(user.canvas.icons().item(step).description().endsWith(warning));
        QCOMPARE(user.setting<QLabel>("step_warnings").text(), warning);
        QCOMPARE(user.setting<QLabel>("step_notes").text(), "The first pixel was used.");
        QVERIFY(user.setting<QLabel>("step_error").isHidden());
        photograph(user.window, "warning");
        applyTheme(Theme::Dark);
        photograph(user.window, "warning-dark");
        applyTheme(Theme::Light);

        user.set(result, "limit", 100.0);
        QVERIFY(!showsWarningSign(user, step));
        QVERIFY(user.setting<QLabel>("step_warnings").isHidden());
        QVERIFY(!user.setting<QLabel>("step_notes").isHidden());
    }

    void readingsThatDifferBetweenPagesShowAsARange() {
        Driver user;
        user.drop(stackOf(Axes::plain(12)));
        inspect(user);
        const auto& ranges = user.setting<QLabel>("reading_ranges");
        QVERIFY2(ranges.text().startsWith("level: 10 to 120 on 12 pages"), qPrintable(ranges.text()));
        QVERIFY(ranges.toolTip().contains("Page 7: level 70"));
        user.drop(stackOf(Axes::plain(1)));
        applyOperator(user.document, "inspect");
        user.settle();
        QVERIFY(user.setting<QLabel>("reading_ranges").isHidden());
    }

    void theWarningOfAFileStaysOnItsIconAfterSaving() {
        Driver user;
        const Id node = addLoaded(user, {.value = nucleiPicture(), .warnings = {"Half of the file is missing."}});
        saveAndReopen(user);
        QVERIFY(showsWarningSign(user, node));
        QVERIFY(user.canvas.icons().item(node).description().endsWith("Warning: Half of the file is missing."));
    }

    void axesDepthAndIntervalSurviveSavingAndAreShown() {
        const Value stack = withCalibration(stackOf({{"DAPI", "GFP"}, 4, 3}), {0.5, 0.5, "µm", 2.5, 30});
        Driver user;
        const Id node = addLoaded(user, {.value = stack});
        saveAndReopen(user);
        QVERIFY(user.valueOf(node) == stack);
        user.clickIcon(node);
        const QString facts =
            QTextDocumentFragment::fromHtml(user.setting<QLabel>("facts").text()).toPlainText().simplified();
        QCOMPARE(facts, "8×6×4 grey, 2c, 3t Samples uint8 Pixel 0.5 µm Channels DAPI, GFP Slices 4 Pixel depth 2.5 µm "
                        "Frames 3 Frame interval 30 s");
        photograph(user.window, "axes");
    }
};

GYXEL_SUITE(DiagnosticsTest)
#include "diagnostics_test.moc"

#include "app/workbench/document/transfer.h"
#include "app/workbench/panels/start_page.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/preferences.h"
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/limits.h"
#include "core/files/atomic_file.h"
#include "core/workspace/workspace_file.h"
#include "tests/app/workbench/driver.h"

#include "core/base/version.h"

#include <QAccessible>
#include <QDir>
#include <QMessageBox>
#include <QProcess>
#include <QScopeGuard>
#include <QTextBrowser>

#include <latch>

using namespace gyxel;
using namespace gyxel::test;

class TrustTest : public QObject {
    Q_OBJECT

    static std::function<void(QDialog&)> choosing(QMessageBox::StandardButton button) {
        return [button](QDialog& dialog) { dynamic_cast<QMessageBox&>(dialog).button(button)->click(); };
    }

private slots:
    void aWorkspaceReopensWholeWithoutItsFiles() {
        const Scratch elsewhere;
        Driver first;
        first.drop(nucleiPicture().withCalibration({0.5, 0.5, "µm"}));
        first.clickOperator("threshold");
        const Id map = first.clickOperator("distance");
        first.open(map);
        first.expectDialogs({Driver::naming(elsewhere / "côté 1")});
        first.press(Qt::CTRL | Qt::Key_S);
        QVERIFY(!first.window.isWindowModified());
        std::filesystem::remove(first.scratch / "dropped.tif");

        Driver second;
        second.drop(elsewhere / "côté 1.gxw");
        QVERIFY(second.imageOf(map) == first.imageOf(map));
        QVERIFY(second.chain().steps == first.chain().steps);
        QCOMPARE(second.window.findChildren<ImageEditor*>().size(), 2);
        QCOMPARE(WorkspaceFiles::recentFiles().value(0), pathText(elsewhere / "côté 1.gxw"));
    }

    void aWorkspaceOfFormat1OpensWhole() {
        const Image grey =
            Image(Kind::Grey, {numbersOf("0 300 300/0 300 65535", CV_16U), numbersOf("9 9 9/9 9 400", CV_16U)})
                .withCalibration({0.5, 0.25, "µm"})
                .withPalette({{0, 0, 0}, {0, 255, 0}})
                .withAxes({{"DAPI", "GFP"}});
        const std::vector<Value> sources{
            grey,
            Image::colour(numbersOf("1 2 3", CV_8UC3)),
            Image::labels(numbersOf("0 70000", CV_32S)),
            Image::grey(numbersOf("-0.5", CV_32F)),
            Image::distance(numbersOf("0 3", CV_16U), {Metric::parse("3-4"), Border::Ignore, Support::Axis}),
            Table({{"n", Column::Integers{1}}, {"x", Column::Reals{0.1}}, {"name", Column::Texts{"=côté"}}},
                  Plot{Plot::Style::Bars, "n", "x"}),
            Graph{.vertices = {{1, 2, 3}, {4, 2, 1.5}}, .branches = {{{0, 1}}}, .size = {8, 6}}};
        Driver user;
        user.drop(sourceFolder() / "tests" / "compatibility" / "format_1.gxw");
        for (std::size_t i = 0; i < sources.size(); ++i)
            QVERIFY(*user.chain().data.at(static_cast<Id>(i + 1)).source->value() == sources[i]);
        QVERIFY((user.chain().displayOf(Id{1}) == DisplaySettings{"fire", std::pair(0.0, 500.0)}));
        // 500 is drawn at the first pixel, the threshold is 350, and the workspace's macro takes the complement.
        const Image result = user.window.findChild<ImageEditor*>()->view().layers().overlay->image;
        QCOMPARE(drawn(result.pixels(0)) + " " + drawn(result.pixels(1)), ".##/##. ###/##.");
        QVERIFY(result.calibration() == grey.calibration());
        const ChainStep& first = user.chain().steps.begin()->second;
        QCOMPARE(first.name + first.exposed.at("level") + first.comments.at("step").beside, "Brightcut# Why.");
        QVERIFY(user.chain().steps.rbegin()->second.manual);
    }

    void aMissingOperatorIsKeptAndSavedBack() {
        Driver user;
        user.drop(nucleiPicture());
        const Id mask = user.clickOperator("threshold");
        Workspace chain = user.chain();
        chain.steps.begin()->second.operatorId = "from_a_plugin";
        writeBytes(user.scratch / "foreign.gxw", writeWorkspace(chain));
        user.expectDialogs({choosing(QMessageBox::Discard)});
        user.drop(user.scratch / "foreign.gxw");
        QVERIFY(user.canvas.icons().item(mask).description().contains("from_a_plugin"));
        QVERIFY(user.window.files().saveAs(user.scratch / "again.gxw"));
        QVERIFY(readWorkspace(readBytes(user.scratch / "again.gxw", 1 << 24)).steps == chain.steps);
    }

    void closingAsksAndAFailedSaveKeepsTheWork() {
        Driver user;
        user.drop(nucleiPicture());
        user.expectDialogs({choosing(QMessageBox::Cancel)});
        QVERIFY(!user.window.close());
        QVERIFY(!user.window.files().saveAs(user.scratch / "dropped.tif" / "below a file.gxw"));
        QVERIFY(user.message().contains("below a file.gxw") && user.window.isWindowModified());
        user.expectDialogs({choosing(QMessageBox::Save), Driver::naming(user.scratch / "kept.gxw")});
        QVERIFY(user.window.close());
        QCOMPARE(readWorkspace(readBytes(user.scratch / "kept.gxw", 1 << 24)).data.size(), 1U);
    }

    void workIsRecoveredAfterAKill() {
        Driver user;
        writeValue(user.scratch / "precious.tif", nucleiPicture(7));
        QProcess other;
        other.start(workbenchProgram(), {pathText(user.scratch / "precious.tif")});
        QTRY_VERIFY_WITH_TIMEOUT(!QDir(pathText(userDataFolder() / "recovery")).entryList({"*.gxw"}).isEmpty(),
                                 120'000);
        QVERIFY2(Recovery::orphans().empty(), "the copy of a running program is not on offer");
        other.kill();
        QVERIFY(other.waitForFinished());

        user.window.offerRecovery();
        user.settle();
        photograph(user.window, "recovery");
        Driver::click(*child<QWidget>(user.window, "message_bar").findChild<QPushButton*>());
        user.settle();
        QVERIFY(user.imageOf(user.chain().ids().at(0)) == nucleiPicture(7));
        QVERIFY(user.window.isWindowModified() && Recovery::orphans().empty());
    }

    void workOutlivesAFailureThatEndsTheProgram() {
        const QDir copies(pathText(userDataFolder() / "recovery"));
        const auto fail = [&] {
            Driver user;
            user.drop(nucleiPicture(8));
            if (QTest::qWaitFor([&] { return !copies.entryList({"*.gxw"}).isEmpty(); }, 120'000))
                throw Error("the end");
        };
        QVERIFY_THROWS_EXCEPTION(Error, fail());
        QCOMPARE(Recovery::orphans().size(), 1U);
        std::filesystem::remove(Recovery::orphans().front());
    }

    void aSavedFigureAsksBeforeItReplacesAFile() {
        Driver user;
        writeValue(user.scratch / "precious.png", nucleiPicture());
        user.drop(user.scratch / "precious.png");
        user.window.findChild<ImageEditor*>()->view().setFocus();
        bool asked = false;
        user.expectDialogs({[&](QDialog& dialog) {
            user.expectDialogs({[&](QDialog& question) {
                asked = true;
                choosing(QMessageBox::No)(question);
            }});
            Driver::naming(user.scratch / "precious")(dialog);
            dialog.reject();
        }});
        user.press(Qt::Key_X);
        QVERIFY(asked);
        QVERIFY(std::get<Image>(readValue(user.scratch / "precious.png").value) == nucleiPicture());
    }

    void filesThatWaitShowAndAreCancelledButDoNotHoldUpASave() {
        Driver user;
        user.drop(nucleiPicture());
        std::latch begun(1);
        std::latch released(1);
        user.document.fileTasks().read([&] {
            begun.count_down();
            released.wait();
            return std::function<void()>();
        });
        begun.wait();
        importFiles(user.document, {user.scratch / "dropped.tif"});
        const bool shows = QTest::qWaitFor([&] { return child<QWidget>(user.window, "activity").isVisible(); });
        const bool saves = user.window.files().saveAs(user.scratch / "meanwhile.gxw");
        Driver::click(child<QWidget>(user.window, "cancel_button"));
        released.count_down();
        user.settle();
        QVERIFY(shows && saves);
        QCOMPARE(user.chain().data.size(), 1U);
    }

    void noExportIsDroppedAndNoImportOutlivesItsWorkspace() {
        Driver user;
        const Id image = user.drop(nucleiPicture());
        std::latch released(1);
        user.document.fileTasks().save("slow", [&] { released.wait(); });
        exportNode(user.document, image, user.scratch / "kept.tif");
        user.document.cancel();
        importFiles(user.document, {user.scratch / "dropped.tif"});
        user.document.reset({});
        QTimer::singleShot(0, [&] { released.count_down(); });
        QVERIFY(user.window.close());
        QVERIFY(std::get<Image>(readValue(user.scratch / "kept.tif").value) == nucleiPicture());
        user.settle();
        QVERIFY(user.chain().empty());
    }

    void theStartPageGetsItsPicturesAfterAWorkspaceCutThemShort() {
        Driver user;
        StartPage page(user.document, {});
        page.show();
        user.document.reset({});
        page.hide();
        page.show();
        user.settle();
        QVERIFY(!child<QAbstractButton>(page, "task_count").icon().isNull());
    }

    void imagesJoinTheWorkspaceThatComesWithThem() {
        Driver user;
        writeValue(user.scratch / "first.png", nucleiPicture());
        importFiles(user.document, {user.scratch / "first.png", demoFolder() / "medial_axis.gxw"});
        user.settle();
        QVERIFY(!user.chain().steps.empty());
        QCOMPARE(user.chain().data.rbegin()->second.name, "first");
    }

    void undoKeepsWithinTheMemoryBudget() {
        Driver user;
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(4 << 20);
        std::vector<std::weak_ptr<const Source>> sources;
        for (int i = 0; i < 6; ++i) {
            const Id image = user.drop(Image::mask(randomMask({600, 600}, 0.5, i)));
            sources.push_back(user.chain().data.at(image).source);
            user.command("delete");
        }
        QCOMPARE(std::ranges::count_if(sources, [](const auto& source) { return !source.expired(); }), 2);
        user.command("undo");
        QCOMPARE(user.chain().data.size(), 1U);
        while (user.document.history().canUndo())
            user.command("undo");
    }

    void everyControlHasANameInBothThemes() {
        Driver user;
        const auto restore = qScopeGuard([] { chooseTheme("light"); });
        user.drop(demoFolder() / "count_cells.gxw");
        for (const char* theme : {"light", "dark"}) {
            chooseTheme(theme);
            user.settle();
            photograph(user.window, theme);
            QCOMPARE(qGray(user.canvas.grab().toImage().pixel(1, 1)) < 80, QString(theme) == "dark");
        }
        for (QWidget* widget : user.window.findChildren<QWidget*>()) {
            const QWidget* owner = widget->parentWidget();
            const bool isPart = qobject_cast<const QAbstractSpinBox*>(owner) || qobject_cast<const QComboBox*>(owner);
            if (!widget->isVisible() || !(widget->focusPolicy() & Qt::TabFocus) || widget->focusProxy() || isPart)
                continue;
            QVERIFY2(!QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty(),
                     qPrintable(widget->metaObject()->className() + (" " + widget->objectName())));
        }
    }

    void helpOpensOnTheSelectionAndOffline() {
        Driver user;
        user.drop(nucleiPicture());
        user.clickOperator("threshold");
        user.canvas.setFocus();
        user.press(Qt::Key_F1);
        auto& page = *child<QWidget>(user.window, "help_window").findChild<QTextBrowser*>();
        QVERIFY(page.toPlainText().contains(toQt(user.installed.get("threshold")->summary())));
        photograph(*page.window(), "help_operator");
        user.command("tour");
        QVERIFY(page.toPlainText().contains("medial axis", Qt::CaseInsensitive));
        photograph(*page.window(), "help_tour");
    }

    void aboutGivesTheVersionAndLeadsToTheLicences() {
        Driver user;
        QString text;
        user.expectDialogs({[&](QDialog& about) {
            text = dynamic_cast<QMessageBox&>(about).text();
            photograph(about, "about");
            child<QPushButton>(about, "licences").click();
        }});
        user.command("about");
        QVERIFY(text.contains("Gyxel " + toQt(version())));
        auto& help = child<QWidget>(user.window, "help_window");
        QVERIFY(help.findChild<QTextBrowser*>()->toPlainText().contains("Qt Charts"));
        photograph(help, "help_licences");
    }

    void theScreenshotFlagSavesTheWindowAndReportsBadFiles() {
        const Scratch folder;
        const QString shot = pathText(folder / "shot.png");
        QCOMPARE(
            QProcess::execute(workbenchProgram(), {pathText(demoFolder() / "medial_axis.gxw"), "--screenshot", shot}),
            0);
        const QImage window(shot);
        int onAxis = 0;
        for (int i = 0; i < window.width() * window.height(); ++i)
            onAxis += window.pixel(i % window.width(), i / window.width()) == axisColour;
        QVERIFY(onAxis > 100);
        QCOMPARE(QProcess::execute(workbenchProgram(), {pathText(folder / "absent.png"), "--screenshot", shot}), 1);
        QCOMPARE(QProcess::execute(workbenchProgram(), {shot, "--screenshot", shot}), 2);
    }
};

GYXEL_SUITE(TrustTest)
#include "trust_test.moc"

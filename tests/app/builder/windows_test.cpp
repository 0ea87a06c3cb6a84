#include "app/workbench/builder/editor/build_log.h"
#include "app/workbench/builder/plugins_dialog.h"
#include "app/workbench/theme/theme.h"
#include "core/files/atomic_file.h"
#include "plugins/host/project/project.h"
#include "tests/app/builder/builder_driver.h"

#include <algorithm>

using namespace gyxel;
using namespace gyxel::test;

class BuilderWindowsTest : public QObject {
    Q_OBJECT

    static std::filesystem::path openPython(BuilderDriver& driver) {
        auto source = writeProject(driver.fixture().place("mine"), starterManifest("mine", Language::Python));
        driver.builder().openProject(source.parent_path());
        return source;
    }

    static void selectRow(QTreeWidget& list, int row) {
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.topLevelItem(row)).center());
    }

private slots:
    void theDialogGivesReasonsAndBuildsAndRemovesAnExample() {
        BuilderDriver driver;
        driver.fixture().put("future", R"({"gyxel_plugin": 7})");
        driver.fixture().put("torn", "{");
        driver.builder().showPlugins();
        auto& dialog = driver.shown<PluginsDialog>();
        auto& list = child<QTreeWidget>(dialog, "plugin_list");
        selectRow(list, 0);
        QVERIFY(child<QLabel>(dialog, "plugin_problem").text().contains("version 7"));
        QVERIFY(!child<QPushButton>(dialog, "remove_plugin").isEnabled());

        const auto examples = child<QPushButton>(dialog, "examples").menu()->actions();
        (*std::ranges::find(examples, "Sauvola threshold (C)", &QAction::text))->trigger();
        QCOMPARE(driver.build(), "");
        QCOMPARE(list.topLevelItem(1)->text(0), "sauvola");
        QCOMPARE(list.topLevelItem(1)->text(2), "Loaded");
        selectRow(list, 2);
        photograph(dialog, "plugins_dialog");
        applyTheme(Theme::Dark);
        photograph(dialog, "plugins_dialog_dark");
        photograph(driver.shown<PluginEditor>(), "builder_editor_dark");
        applyTheme(Theme::Light);

        driver.shown<PluginEditor>().close();
        selectRow(list, 1);
        click(dialog, "edit_plugin");
        const auto source = driver.shown<CodePane>().file();
        click(dialog, "remove_plugin");
        QVERIFY(!driver.fixture().registry().find("sauvola") && exists(source));
        QCOMPARE(driver.changedIds(), (QStringList{"sauvola", "sauvola"}));
    }

    void aHangingTestCanBeStoppedAndClosedUpon() {
        BuilderDriver driver;
        openPython(driver);
        auto& editor = driver.shown<PluginEditor>();
        QTest::keyClicks(&driver.shown<CodePane>(), "\rprint('<b>stuck'); __import__('time').sleep(600)");
        click(editor, "build");
        QTRY_VERIFY_WITH_TIMEOUT(driver.shown<BuildLog>().toPlainText().contains("<b>stuck"), 30'000);
        QCOMPARE(driver.build(), "The build was stopped.");

        click(editor, "build");
        const QPointer gone(&editor);
        editor.close();
        QTRY_VERIFY(!gone);
        QVERIFY(!driver.fixture().registry().find("mine") && driver.changedIds().empty());
    }

    void neitherSideOfACrossedEditIsLost() {
        BuilderDriver driver;
        const auto source = openPython(driver);
        QTest::keyClicks(&driver.shown<CodePane>(), "typed here");
        writeBytes(source, "# typed elsewhere\n");
        pick(child<QComboBox>(driver.shown<PluginEditor>(), "files"), "test.json");
        QVERIFY(driver.shown<CodePane>().toPlainText().contains("cases"));
        GYXEL_HOLDS(textOfFile(source), "typed here");
        QCOMPARE(textOfFile(source.string() + ".other"), "# typed elsewhere\n");
    }

    void tabsIndentWholeLines() {
        CodePane code;
        code.setPlainText("a\n  b\nc");
        QTest::keyClick(&code, Qt::Key_Down, Qt::ShiftModifier);
        QTest::keyClick(&code, Qt::Key_Down, Qt::ShiftModifier);
        QTest::keyClick(&code, Qt::Key_Tab);
        QCOMPARE(code.toPlainText(), "    a\n      b\nc");
        QTest::keyClick(&code, Qt::Key_Backtab);
        QTest::keyClick(&code, Qt::Key_Backtab);
        QCOMPARE(code.toPlainText(), "a\nb\nc");
    }
};

GYXEL_SUITE(BuilderWindowsTest)
#include "windows_test.moc"

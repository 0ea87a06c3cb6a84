#include "app/workbench/macros/code_view.h"
#include "app/workbench/macros/completion.h"
#include "app/workbench/macros/macro_editor.h"
#include "app/workbench/theme/theme.h"
#include "core/base/text.h"
#include "core/operator/declare.h"
#include "operators/catalogue.h"
#include "tests/app/harness/widgets.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"

#include <QApplication>
#include <QLabel>
#include <QListWidget>
#include <QSignalSpy>
#include <QTextBlock>
#include <QToolButton>

using namespace gyxel;
using namespace gyxel::test;

class MacroEditorTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};
    const QString sample_ = "gyxel 1\n# Find the axis of each blob.\ninput image\nparam smallest = 20\n\n"
                            "mask = threshold(image, method=\"otsu\")\n"
                            "clean = area_threshold(mask, min_object=smallest)\n"
                            "map = distance(clean, metric=\"5-7-11\")\naxis = medial_axis(map)\noutput axis\n";

    static void open(MacroEditor& editor, const QString& text) {
        editor.setText(text);
        editor.resize(640, 440);
        editor.show();
        editor.setFocus();
        QVERIFY(QTest::qWaitForWindowActive(&editor));
    }

    static void press(MacroEditor& editor, const char* button) {
        QTest::mouseClick(&child<QToolButton>(editor, button), Qt::LeftButton);
    }

private slots:
    void completionFollowsThePlace() {
        const auto after = [&](const std::string& line) {
            const std::string above = "gyxel 1\ninput image\nparam least = 2\nmask, _ = oops(\n";
            return join(completeMacro(above + line, ops_.registry()).candidates, " ");
        };
        QCOMPARE(after("pa"), "param ");
        QVERIFY(after("a = thresh").starts_with("threshold( area_threshold("));
        QCOMPARE(after("a = distance("), "image mask");
        QCOMPARE(after("a = distance(mask, metric=d4, "), "border=");
        QCOMPARE(after("a = distance(mask, border="), "\"background\" \"ignore\" least");
        QCOMPARE(after("a = distance(mask, border=\"ig"), "\"ignore\"");
        QCOMPARE(after("output image, m"), "mask");
        QCOMPARE(after("# a = thr"), "");
    }

    void typingCompletesAndApplies() {
        MacroEditor editor(ops_.registry());
        open(editor, "gyxel 1\ninput mask\n");
        auto& code = child<CodeView>(editor, "code");
        QSignalSpy applied(&editor, &MacroEditor::applied);
        code.moveCursor(QTextCursor::End);
        QTest::keyClicks(&code, "map = euclidean_d");
        QTRY_VERIFY(QApplication::activePopupWidget());
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Return);
        QTRY_VERIFY(QApplication::activePopupWidget());
        QVERIFY(child<QLabel>(editor, "hint").text().startsWith("euclidean_distance(mask; border="));
        QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Tab);
        QTest::keyClicks(&code, ")");
        QTest::keyClick(&code, Qt::Key_Return);
        QTest::keyClicks(&code, "output map");
        QVERIFY(!QApplication::activePopupWidget() && editor.isModified());
        QCOMPARE(editor.text(), "gyxel 1\ninput mask\nmap = euclidean_distance(mask)\noutput map");
        press(editor, "apply");
        QCOMPARE(applied.size(), 1);
        QCOMPARE(applied[0][0].toString(), editor.text());
        QVERIFY(!editor.isModified());
    }

    void anErrorShowsAtItsLineAndCannotBeApplied() {
        applyTheme(Theme::Dark);
        MacroEditor editor(ops_.registry());
        open(editor, sample_);
        auto& code = child<CodeView>(editor, "code");
        QSignalSpy applied(&editor, &MacroEditor::applied);
        code.setTextCursor(code.cursorAt({8, 9}));
        QTest::keyClick(&code, Qt::Key_Delete);
        QTRY_COMPARE(code.markedError().line, 8);
        QVERIFY(child<QLabel>(editor, "error").text().endsWith("did you mean 'distance'?"));
        photograph(editor, "macro-editor-error");
        code.moveCursor(QTextCursor::Start);
        press(editor, "apply");
        QVERIFY(applied.isEmpty());
        QCOMPARE(code.textCursor(), code.cursorAt({8, 7}));
        applyTheme(Theme::Light);
        const auto commentColour = [&] {
            return code.document()->findBlockByNumber(1).layout()->formats().value(0).format.foreground().color();
        };
        QTRY_COMPARE(commentColour(), colourOf(Tone::Muted));
    }

    void aWarningStaysInViewWhileLaterLinesRun() {
        ops_.registry().add({.id = "doubt",
                             .inputs = {ports::image("image")},
                             .outputs = {ports::image("same")},
                             .run = [](Call& call) {
                                 call.warn("The mask is empty. Lower the level.");
                                 return results(call.image());
                             }});
        MacroEditor editor(ops_.registry());
        open(editor, "gyxel 1\ninput mask\nsame = doubt(mask)\nmap = distance(same)\noutput map\n");
        editor.setTrial([] { return MacroEditor::Trial{{share(Image::mask(blobMask({40, 30}, 2, 1)))}}; });
        press(editor, "run");
        QTRY_COMPARE(child<QListWidget>(editor, "values").count(), 2);
        QCOMPARE(child<QLabel>(editor, "warnings").text(), "Warning: Line 3: The mask is empty. Lower the level.");
        press(editor, "reset");
        QVERIFY(child<QLabel>(editor, "warnings").isHidden());
    }

    void steppingShowsEachValue() {
        MacroEditor editor(ops_.registry());
        open(editor, sample_);
        press(editor, "step");
        QVERIFY(child<QLabel>(editor, "hint").text().contains("select a value"));
        const Image blobs = Image::mask(blobMask({160, 120}, 7, 1));
        editor.setTrial([&] { return MacroEditor::Trial{{share(blobs)}}; });
        auto& values = child<QListWidget>(editor, "values");
        for (int steps = 1; steps <= 3; ++steps) {
            QTest::keyClick(&child<CodeView>(editor, "code"), Qt::Key_F10);
            QTRY_COMPARE(values.count(), steps);
        }
        photograph(editor, "macro-editor");
        press(editor, "run");
        QTRY_COMPARE(values.count(), 4);

        ValuePtr opened;
        connect(&editor, &MacroEditor::openRequested, [&](const QString&, const ValuePtr& value) { opened = value; });
        values.setCurrentRow(2);
        QTest::keyClick(&values, Qt::Key_Return);
        QVERIFY(opened &&
                *opened == Value(ops_.image("distance", {ops_.image("area_threshold", {blobs}, "min_object=20")})));

        editor.setText(QString(sample_).replace("medial_axis(map)", "medial_axis(mask)"));
        press(editor, "run");
        QTRY_COMPARE(child<CodeView>(editor, "code").markedError().line, 9);
        QCOMPARE(values.count(), 3);
    }

    void anEditCancelsAStepThatNeverEnds() {
        std::atomic<bool> working = false;
        Registry registry;
        registry.add({.id = "endless", .outputs = {ports::table("t")}, .run = [&](Call& call) -> std::vector<Value> {
                          for (working = true; !call.progress().cancelled();)
                              QTest::qSleep(1);
                          working = false;
                          throw Cancelled();
                      }});
        MacroEditor editor(registry);
        open(editor, "gyxel 1\nt = endless()\noutput t\n");
        press(editor, "step");
        QTRY_VERIFY(working);
        QTest::keyClicks(&child<CodeView>(editor, "code"), " ");
        QTRY_VERIFY(!working);
        QTest::qWait(20);
        QVERIFY(child<QLabel>(editor, "error").isHidden() && child<QToolButton>(editor, "step").isEnabled());
    }

    void aRecordingIsShownUncheckedAndAtItsEnd() {
        MacroEditor editor(ops_.registry());
        editor.setReadOnly(true);
        open(editor, "gyxel 1\ninput a\n");
        editor.setText("gyxel 1\ninput a\n" + QString("a = erode(a)\n").repeated(80));
        auto& code = child<CodeView>(editor, "code");
        QTest::keyClicks(&code, "x");
        QVERIFY(!editor.isModified() && child<QLabel>(editor, "error").isHidden());
        QVERIFY(code.cursorForPosition({5, 5}).blockNumber() > 40);
    }
};

GYXEL_SUITE(MacroEditorTest)
#include "macro_editor_test.moc"

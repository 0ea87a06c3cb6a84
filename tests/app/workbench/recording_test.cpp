#include "app/workbench/batch/batch_dialog.h"
#include "app/workbench/document/clipboard.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/panels/start_page.h"
#include "app/workbench/theme/strings.h"
#include "core/files/atomic_file.h"
#include "core/folding/folding.h"
#include "core/macro/macro_text.h"
#include "tests/app/workbench/driver.h"

#include <QMimeData>
#include <QPlainTextEdit>
#include <QSlider>

using namespace gyxel;
using namespace gyxel::test;

class RecordingTest : public QObject {
    Q_OBJECT

    static QString panelText(Driver& user) {
        return child<QWidget>(user.window, "recording").findChild<QPlainTextEdit*>()->toPlainText();
    }

    /// Tries the data as inputs of the operator until it gives a result, and gives that step.
    static Id runOnSomething(Driver& user, const Operator& op, const std::vector<Id>& data,
                             std::vector<Id> inputs = {}) {
        if (inputs.size() < op.inputs.size() && !op.inputs[inputs.size()].isOptional) {
            for (const Id node : data) {
                std::vector<Id> longer = inputs;
                longer.push_back(node);
                if (const Id step = runOnSomething(user, op, data, longer); step != Id::None)
                    return step;
            }
            return Id::None;
        }
        std::vector<ValuePtr> values(inputs.size());
        std::ranges::transform(inputs, values.begin(), [&](Id node) { return user.document.currentValueOf(node); });
        Progress progress;
        if (!refusalOf([&] { gyxel::invoke(op, values, {}, progress); }).empty())
            return Id::None;
        user.document.select(inputs);
        child<QAction>(user.window, ("operator_" + op.id).c_str()).trigger();
        user.settle();
        return user.document.selectedStep();
    }

private slots:
    void aRecordingHoldsEveryStepThatStandsAndReplaysOnADoubleClick() {
        Driver user;
        user.drop(nucleiPicture(1));
        user.press(Qt::CTRL | Qt::Key_R);
        ImageView& view = user.window.findChild<ImageEditor*>()->view();
        view.setFocus();
        user.press(Qt::Key_P);
        Driver::drag(view, {view.rect().center(), view.rect().center() + QPoint(40, 10)});
        user.clickOperator("threshold");
        auto& slider = *user.setting<QWidget>("level").findChild<QSlider*>();
        for (int move = 0; move < 3; ++move)
            slider.triggerAction(QSlider::SliderPageStepAdd);
        Driver::click(user.setting<QToolButton>("expose_level"));
        const Id mask = user.document.selection().back();
        user.clickOperator("dilate");
        QVERIFY(panelText(user).contains("dilate("));
        user.command("undo");
        user.clickIcon(mask);
        const Id map = user.clickOperator("distance");
        photograph(user.window, "recording");
        const Macro macro = readMacro(panelText(user).toStdString());
        QCOMPARE(macro.steps.size(), 3U);
        QCOMPARE(macro.steps[0].operatorId.text, "draw");
        QCOMPARE(macro.parameters.at(0).name.text, "level");
        QCOMPARE(macro.steps[1].settings.size(), user.installed.get("threshold")->parameters.size());
        QCOMPARE(writeStep(macro.steps[2]), R"(distance = distance(mask, metric="5-7-11", border="background"))");
        user.command("record");
        const Id icon = user.document.selection().back();

        const Id same = user.drop(nucleiPicture(1));
        const Id other = user.drop(nucleiPicture(2));
        user.clickIcon(same);
        user.doubleClickIcon(icon);
        QVERIFY(user.imageOf(user.chain().steps.at(icon).outputs[0]) == user.imageOf(map));
        user.clickIcon(other);
        user.doubleClickIcon(icon);
        const Id replayed = user.document.selection().back();
        QCOMPARE(user.stepOf(replayed).inputs, std::vector{other});
        QVERIFY(!(user.imageOf(replayed) == user.imageOf(map)));
    }

    void everyGestureLeavesTheSameLine() {
        Driver user;
        const Id source = user.drop(nucleiPicture());
        const auto byContextMenu = [&] {
            emit user.canvas.menuWanted({300, 200});
            child<QAction>(*QApplication::activePopupWidget(), "operator_threshold").trigger();
            QApplication::activePopupWidget()->close();
            user.window.activateWindow();
        };
        const auto byKeys = [&] {
            user.press(Qt::CTRL | Qt::Key_L);
            user.type("threshold");
            user.press(Qt::Key_Return);
        };
        const auto byDrag = [&] {
            QMimeData mime;
            mime.setData(operatorMimeType, "threshold");
            user.document.select({});
            QDragEnterEvent enter(user.middleOf(source), Qt::CopyAction, &mime, Qt::LeftButton, {});
            QDropEvent landing(user.middleOf(source), Qt::CopyAction, &mime, Qt::LeftButton, {});
            QApplication::sendEvent(user.canvas.viewport(), &enter);
            QApplication::sendEvent(user.canvas.viewport(), &landing);
        };
        const std::vector<std::function<void()>> gestures{
            [&] { user.clickOperator("threshold"); }, byKeys, byDrag, byContextMenu,
            [&] { child<QAction>(child<QMenu>(user.window, "operator_menu"), "operator_threshold").trigger(); }};
        user.command("record");
        QSet<QString> texts;
        for (const auto& gesture : gestures) {
            user.document.select({source});
            gesture();
            user.settle();
            texts << panelText(user);
            user.command("undo");
        }
        QCOMPARE(texts.size(), 1);
        QVERIFY(texts.begin()->contains("mask = threshold(image"));
    }

    void aPartFoldsIsEditedAndUnfolds() {
        Driver user;
        user.drop(nucleiPicture());
        const Id mask = user.clickOperator("threshold");
        const Id map = user.clickOperator("distance");
        const Id axis = user.clickOperator("medial_axis");
        const Image before = user.imageOf(axis);
        user.document.select({mask, map});
        user.expectDialogs({&QDialog::accept});
        user.command("fold");
        QCOMPARE(user.chain().steps.size(), 2U);
        QCOMPARE(user.stepOf(map).operatorId, "my_chain");
        QVERIFY(user.imageOf(axis) == before);

        user.command("edit_macro");
        auto& text = *user.window.findChild<QPlainTextEdit*>("code");
        text.setPlainText(text.toPlainText().replace("5-7-11", "3-4"));
        photograph(*text.window(), "macro_editor");
        Driver::click(child<QAbstractButton>(*text.window(), "apply"));
        user.settle();
        QVERIFY(text.window()->close());
        user.command("unfold");
        QCOMPARE(user.chain().steps.size(), 3U);
        QCOMPARE(user.imageOf(axis).rule()->metric.text(), "3-4");
    }

    void theBatchDialogOpensOnAChainOrItsMacro() {
        Driver user;
        user.drop(demoFolder() / "count_cells.gxw");
        user.command("batch");
        auto* dialog = user.window.findChild<BatchDialog*>();
        QVERIFY(dialog && dialog->findChild<QWidget*>("sensitivity"));
        photograph(*dialog, "batch");
        delete dialog;
        user.drop(demoFolder() / "medial_axis.gxw");
        QString text;
        user.expectDialogs({[&](QDialog& fold) {
            text = fold.findChild<QPlainTextEdit*>()->toPlainText();
            fold.accept();
        }});
        user.command("batch");
        QVERIFY(text.contains("input nuclei") && !text.contains("synthesize") && user.window.findChild<BatchDialog*>());
    }

    void everyOperatorReplaysToTheSameBytesInAFreshProcess() {
        Driver user;
        const Id grey = user.drop(nucleiPicture(3, 72, 56));
        std::vector<Id> data{grey};
        const auto derive = [&](const char* id, const std::vector<Id>& inputs) {
            user.document.select(inputs);
            applyOperator(user.document, id);
            user.settle();
            return data.emplace_back(user.document.selection().back());
        };
        const Id mask = derive("threshold", {grey});
        const Id labels = derive("label", {mask});
        const Id map = derive("distance", {mask});
        derive("medial_axis", {map});
        derive("polygonize", {derive("skeleton_graph", {derive("skeleton", {map})})});
        derive("measure", {labels});
        derive("overlay", {grey, labels});
        derive("element", {});
        derive("erode", {mask});
        derive("stack", {grey, mask});
        derive("outline_regions", {labels});
        const Id ones = derive("minimum", {mask});
        user.set(ones, "value", 1.0);
        const Id strokes = derive("add", {ones});
        user.set(strokes, "value", 1.0);
        derive("train_classifier", {grey, strokes});
        const Workspace base = user.chain();

        for (const OperatorPtr& op : user.installed.all()) {
            const Id step = runOnSomething(user, *op, data);
            QVERIFY2(step != Id::None, op->id.c_str());
            const std::vector<Id> outputs = user.chain().steps.at(step).outputs;
            const std::vector<Id> before = user.chain().ancestors(outputs[0]);
            std::set<Id> chosen(before.begin(), before.end());
            chosen.insert(step);
            const Folded folded = fold(user.chain(), partOf(user.chain(), chosen, user.installed),
                                       {outputs.begin(), outputs.end()}, user.installed);
            writeBytes(user.scratch / "replay.gxm", writeMacro(folded.macro));
            QStringList call{"apply", pathText(user.scratch / "replay.gxm")};
            if (!folded.inputs.empty())
                call << pathText(user.scratch / "dropped.tif");
            const auto fileOf = [&](const char* stem, Id output) {
                return user.scratch / (stem + std::to_string(static_cast<int>(output)) +
                                       std::string(nativeExtension(user.valueOf(output))));
            };
            for (const Id output : outputs)
                call << "-o" << pathText(fileOf("replayed", output));
            QCOMPARE(failureOfCli(call), "");
            for (const Id output : outputs) {
                writeValue(fileOf("clicked", output), user.valueOf(output));
                QVERIFY2(readBytes(fileOf("clicked", output), 1 << 28) ==
                             readBytes(fileOf("replayed", output), 1 << 28),
                         op->id.c_str());
            }
            user.document.change("Back", [&](Chain& chain) { chain = base; });
        }
    }
};

GYXEL_SUITE(RecordingTest)
#include "recording_test.moc"

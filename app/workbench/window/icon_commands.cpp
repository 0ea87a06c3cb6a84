#include "app/workbench/window/icon_commands.h"

#include "app/workbench/document/clipboard.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "core/workspace/layout.h"

#include <QApplication>
#include <QClipboard>

namespace gyxel {
namespace {

void addHistoryCommands(Commands& commands, Document& document) {
    QUndoStack& history = document.history();
    const auto moveInHistory = [&](void (QUndoStack::*step)()) {
        return [&, step] {
            document.endGesture();
            (history.*step)();
        };
    };
    QAction* undo =
        commands.add({"undo", Canvas::tr("&Undo"), moveInHistory(&QUndoStack::undo), {QKeySequence::Undo}, "undo"});
    QAction* redo = commands.add({"redo",
                                  Canvas::tr("&Redo"),
                                  moveInHistory(&QUndoStack::redo),
                                  {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y},
                                  "redo"});
    undo->setIconText(Canvas::tr("Undo"));
    redo->setIconText(Canvas::tr("Redo"));
    const auto follow = [&history, undo, redo] {
        undo->setEnabled(history.canUndo());
        redo->setEnabled(history.canRedo());
        undo->setText(Canvas::tr("&Undo %1").arg(menuText(history.undoText())));
        redo->setText(Canvas::tr("&Redo %1").arg(menuText(history.redoText())));
    };
    QObject::connect(&history, &QUndoStack::indexChanged, undo, follow);
    follow();
}

void addClipboardCommands(Commands& commands, Document& document, Canvas& canvas) {
    const auto any = [&] { return !document.selection().empty(); };
    const auto copy = [&] { QApplication::clipboard()->setMimeData(mimeDataFor(document, document.selection())); };
    const auto remove = [&] {
        const std::set<Id> selected(document.selection().begin(), document.selection().end());
        document.change(Canvas::tr("Delete"), [&](Chain& chain) { chain.remove(selected); });
    };
    const auto cut = [copy, remove] {
        copy();
        remove();
    };
    const auto paste = [&] {
        if (const QMimeData* mime = QApplication::clipboard()->mimeData())
            take(document, *mime);
    };
    commands.add({"cut", Canvas::tr("Cu&t"), cut, {QKeySequence::Cut}, nullptr, any, &canvas});
    commands.add({"copy", Canvas::tr("&Copy"), copy, {QKeySequence::Copy}, "copy", any, &canvas});
    commands.add({"paste", Canvas::tr("&Paste"), paste, {QKeySequence::Paste}});
    commands.add({"duplicate",
                  Canvas::tr("Dupl&icate"),
                  [&] { duplicateSelection(document); },
                  {Qt::CTRL | Qt::Key_D},
                  nullptr,
                  any});
    commands.add(
        {"delete", Canvas::tr("&Delete"), remove, {QKeySequence::Delete, Qt::Key_Backspace}, nullptr, any, &canvas});
    commands.add({"rename", Canvas::tr("Re&name"), [&] { canvas.renameSelected(); }, {Qt::Key_F2}, nullptr, any});
    commands.add({"select_all",
                  Canvas::tr("Select &all"),
                  [&] { document.select(document.chain().ids()); },
                  {QKeySequence::SelectAll},
                  nullptr,
                  {},
                  &canvas});
}

void addLayoutCommands(Commands& commands, Document& document, Canvas& canvas) {
    const auto tidy = [&] {
        // The longest lines that can be read without scrolling sideways.
        const auto fits = [&](int columns) {
            Workspace workspace = document.workspace();
            tidyUp(workspace, columns);
            return boundsOf(workspace).width <= canvas.readableWidth();
        };
        int columns = 16;
        while (columns > 3 && !fits(columns))
            --columns;
        document.change(Canvas::tr("Tidy up"), [&](Workspace& workspace) { tidyUp(workspace, columns); });
        canvas.fitReadably();
    };
    const auto stack = [&] {
        document.change(Canvas::tr("Stack"), [&](Workspace& workspace) { stackUp(workspace, document.selection()); });
    };
    const auto any = [&] { return !document.chain().empty(); };
    commands.add({"tidy", Canvas::tr("T&idy up"), tidy, {Qt::CTRL | Qt::Key_T}, "tidy", any});
    commands.add({"stack", Canvas::tr("&Stack"), stack, {}, "layers", [&] { return document.selection().size() > 1; }});
    const auto hasMinorOutputs = [&] {
        const Id step = document.selectedStep();
        return step != Id::None && !minorOutputs(document.workspace(), step).empty();
    };
    commands.add({"all_outputs",
                  Canvas::tr("Show or fold its minor res&ults"),
                  [&] { canvas.toggleOutputs(document.selectedStep()); },
                  {},
                  "more",
                  hasMinorOutputs});
    commands.add({"fit_canvas",
                  Canvas::tr("&Fit the chain"),
                  [&] { canvas.fitAll(); },
                  {Qt::CTRL | Qt::Key_0, Qt::Key_0},
                  "fit",
                  any,
                  &canvas});
    commands.add({"zoom_in",
                  Canvas::tr("Zoom &in"),
                  [&] { canvas.zoomBy(1.25); },
                  {QKeySequence::ZoomIn, Qt::Key_Plus, Qt::Key_Equal},
                  "zoom-in",
                  any,
                  &canvas});
    commands.add({"zoom_out",
                  Canvas::tr("Zoom &out"),
                  [&] { canvas.zoomBy(0.8); },
                  {QKeySequence::ZoomOut, Qt::Key_Minus},
                  "zoom-out",
                  any,
                  &canvas});
}

void addStepCommands(Commands& commands, Document& document) {
    const auto hasStep = [&] { return document.selectedStep() != Id::None; };
    const auto hasData = [&] { return !document.selectedData().empty(); };
    const auto view = [&](bool another) {
        return [&, another] { document.bus().publish(ViewWanted{document.selectedData().back(), another}); };
    };
    const auto switchManual = [&] {
        const Id step = document.selectedStep();
        document.change(Canvas::tr("Toggle manual mode"), [&](Chain& chain) { chain.steps.at(step).manual ^= true; });
    };
    commands.add({"view", Canvas::tr("&Show"), view(false), {}, "image", hasData});
    commands.add({"view_again",
                  Canvas::tr("Show in a &new window"),
                  view(true),
                  {Qt::CTRL | Qt::Key_Return},
                  "window",
                  hasData});
    commands.add({"run",
                  Canvas::tr("&Run"),
                  [&] { activateStep(document, document.selectedStep(), {}); },
                  {Qt::Key_F5},
                  "run",
                  hasStep});
    commands.add({"cancel",
                  Canvas::tr("&Cancel the computation"),
                  [&] { document.cancel(); },
                  {Qt::CTRL | Qt::Key_Period},
                  "stop",
                  [&] { return document.evaluator().busy() || document.fileTasks().count() > 0; }});
    commands.add({"attach",
                  Canvas::tr("&Attach the selected images"),
                  [&] { attach(document, document.selectedStep(), document.pickedData()); },
                  {},
                  "link",
                  [&] {
                      return document.selection().size() > 1 &&
                             document.chain().steps.contains(document.selection().back()) &&
                             !document.pickedData().empty();
                  }});
    commands.add({"detach",
                  Canvas::tr("&Detach its inputs"),
                  [&] { attach(document, document.selectedStep(), {}); },
                  {},
                  nullptr,
                  [&] {
                      const auto step = document.chain().steps.find(document.selectedStep());
                      return step != document.chain().steps.end() &&
                             std::ranges::any_of(step->second.inputs, [](Id in) { return in != Id::None; });
                  }});
    QAction* manual = commands.add({"manual", Canvas::tr("&Manual run"), switchManual, {}, nullptr, hasStep});
    manual->setCheckable(true);
    const auto follow = [&document, manual](const auto&) {
        const auto step = document.chain().steps.find(document.selectedStep());
        manual->setChecked(step != document.chain().steps.end() && step->second.manual);
    };
    document.listen<SelectionChanged>(manual, follow);
    document.listen<ChainChanged>(manual, follow);
}

} // namespace

void addIconCommands(Commands& commands, Document& document, Canvas& canvas) {
    addHistoryCommands(commands, document);
    addClipboardCommands(commands, document, canvas);
    addLayoutCommands(commands, document, canvas);
    addStepCommands(commands, document);
}

} // namespace gyxel

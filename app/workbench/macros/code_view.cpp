#include "app/workbench/macros/code_view.h"

#include "app/workbench/macros/completion.h"
#include "app/workbench/macros/highlighter.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QScrollBar>
#include <QStringListModel>
#include <QTextBlock>
#include <QTimer>

namespace gyxel {

CodeView::CodeView(const Registry& registry, QWidget* parent) : NumberedEdit(parent), registry_(registry) {
    setTabChangesFocus(true);
    setAccessibleName(tr("Text of the macro"));
    highlighter_ = new MacroHighlighter(document());

    candidates_ = new QStringListModel(this);
    completer_ = new QCompleter(candidates_, this);
    completer_->setWidget(this);
    completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    completer_->popup()->setFont(font());
    completer_->popup()->setAccessibleName(tr("Completions"));
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &CodeView::insertCompletion);
}

void CodeView::markError(TextPosition at) {
    error_ = at;
    showMarks();
}

void CodeView::markNextStep(int line) {
    nextStepLine_ = line;
    showMarks();
    if (line > 0) {
        setTextCursor(cursorAt({line, 1}));
        ensureCursorVisible();
    }
}

QTextCursor CodeView::cursorAt(TextPosition at) const {
    QTextCursor cursor(document()->findBlockByNumber(std::clamp(at.line, 1, blockCount()) - 1));
    cursor.setPosition(cursor.position() + offsetOfColumn(cursor.block().text(), at.column));
    return cursor;
}

QString CodeView::signatureAtCursor() const {
    const QTextCursor cursor = textCursor();
    const std::string line = cursor.block().text().left(cursor.positionInBlock()).toStdString();
    const OperatorPtr called = completeMacro(line, registry_).called;
    return called ? toQt(called->signature()) : QString();
}

void CodeView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const bool offering = completer_->popup()->isVisible();
    if (offering && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Tab || key == Qt::Key_Escape)) {
        event->ignore(); // The completer takes these.
        return;
    }
    const bool asked = key == Qt::Key_Space && event->modifiers().testFlag(Qt::ControlModifier);
    const int revision = document()->revision();
    // Shift+Enter would break the line on the screen alone.
    if ((key == Qt::Key_Return || key == Qt::Key_Enter) && event->modifiers() == Qt::ShiftModifier)
        event->setModifiers(Qt::NoModifier);
    if (!asked)
        QPlainTextEdit::keyPressEvent(event);
    const bool typed = document()->revision() != revision &&
                       (offering || (!event->text().isEmpty() && event->text().front().isPrint()));
    if (!isReadOnly() && (asked || typed))
        offerCompletions(asked);
    else if (key != Qt::Key_Shift)
        completer_->popup()->hide();
}

bool CodeView::focusNextPrevChild(bool next) {
    // While the list is open, Tab takes the completion.
    return !completer_->popup()->isVisible() && QPlainTextEdit::focusNextPrevChild(next);
}

MacroCompletion CodeView::completionAtCursor() const {
    return completeMacro(toPlainText().left(textCursor().position()).toStdString(), registry_);
}

void CodeView::offerCompletions(bool asked) {
    const MacroCompletion completion = completionAtCursor();
    const QString before = textCursor().block().text().left(textCursor().positionInBlock());
    QStringList words;
    for (const std::string& candidate : completion.candidates)
        words << toQt(candidate);
    // The list does not open by itself on a complete word, so that Enter still ends the line.
    const bool wanted = completion.replaced > 0 ? !words.contains(before.right(completion.replaced))
                                                : completion.called && !before.endsWith(',');
    if (words.isEmpty() || !(asked || wanted)) {
        completer_->popup()->hide();
        return;
    }
    candidates_->setStringList(words);
    QAbstractItemView* popup = completer_->popup();
    QTextCursor start = textCursor();
    start.movePosition(QTextCursor::Left, QTextCursor::MoveAnchor, completion.replaced);
    QRect place = cursorRect(start).translated(viewport()->pos());
    place.setWidth(popup->sizeHintForColumn(0) + 2 * popup->verticalScrollBar()->sizeHint().width());
    completer_->complete(place);
    popup->setCurrentIndex(popup->model()->index(0, 0));
}

void CodeView::insertCompletion(const QString& word) {
    QTextCursor cursor = textCursor();
    cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor, completionAtCursor().replaced);
    cursor.insertText(word);
    setTextCursor(cursor);
    if (word.endsWith('(') || word.endsWith('='))
        QTimer::singleShot(0, this, [this] { offerCompletions(false); });
}

void CodeView::showMarks() {
    QList<QTextEdit::ExtraSelection> marks;
    for (const auto& [line, tone] : {std::pair(nextStepLine_, Tone::Accent), std::pair(error_.line, Tone::Bad)}) {
        if (line == 0)
            continue;
        QTextEdit::ExtraSelection band{cursorAt({line, 1}), {}};
        band.format.setBackground(colourOf(tone, 36));
        band.format.setProperty(QTextFormat::FullWidthSelection, true);
        marks << band;
    }
    if (error_.line > 0) {
        QTextEdit::ExtraSelection word{cursorAt(error_), {}};
        word.cursor.movePosition(word.cursor.atBlockEnd() ? QTextCursor::Left : QTextCursor::EndOfWord,
                                 QTextCursor::KeepAnchor);
        word.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        word.format.setUnderlineColor(colourOf(Tone::Bad));
        marks << word;
    }
    setExtraSelections(marks);
    repaintNumbers();
}

void CodeView::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange && completer_) {
        highlighter_->rehighlight();
        showMarks();
    }
}

Tone CodeView::toneOfLine(int line) const {
    return line == error_.line ? Tone::Bad : line == nextStepLine_ ? Tone::Accent : Tone::Muted;
}

} // namespace gyxel

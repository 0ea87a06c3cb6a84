#include "app/workbench/macros/code_view.h"

#include "app/workbench/macros/completion.h"
#include "app/workbench/macros/highlighter.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QFontDatabase>
#include <QPainter>
#include <QScrollBar>
#include <QStringListModel>
#include <QTextBlock>
#include <QTimer>

namespace gyxel {

CodeView::CodeView(const Registry& registry, QWidget* parent) : QPlainTextEdit(parent), registry_(registry) {
    QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    fixed.setStyleHint(QFont::Monospace);
    fixed.setPointSizeF(font().pointSizeF());
    setFont(fixed);
    setTabChangesFocus(true);
    setAccessibleName(tr("Text of the macro"));
    highlighter_ = new MacroHighlighter(document());

    gutter_ = new QWidget(this);
    gutter_->installEventFilter(this);
    connect(this, &QPlainTextEdit::blockCountChanged, this, &CodeView::layOutGutter);
    connect(this, &QPlainTextEdit::updateRequest, gutter_, qOverload<>(&QWidget::update));
    layOutGutter();

    candidates_ = new QStringListModel(this);
    completer_ = new QCompleter(candidates_, this);
    completer_->setWidget(this);
    completer_->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    completer_->popup()->setFont(fixed);
    completer_->popup()->setAccessibleName(tr("Completions"));
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this, &CodeView::insertCompletion);
}

void CodeView::markFault(TextPosition at) {
    fault_ = at;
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

MacroCompletion CodeView::completionAtCursor() const {
    return completeMacro(toPlainText().left(textCursor().position()).toStdString(), registry_);
}

void CodeView::offerCompletions(bool asked) {
    const MacroCompletion completion = completionAtCursor();
    const QString before = textCursor().block().text().left(textCursor().positionInBlock());
    QStringList words;
    for (const std::string& candidate : completion.candidates)
        words << toQt(candidate);
    // Unasked, the list stays away from a word that is whole already, so that Enter still ends the line.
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
    for (const auto& [line, tone] : {std::pair(nextStepLine_, Tone::Accent), std::pair(fault_.line, Tone::Bad)}) {
        if (line == 0)
            continue;
        QColor wash = colourOf(tone);
        wash.setAlpha(36);
        QTextEdit::ExtraSelection band{cursorAt({line, 1}), {}};
        band.format.setBackground(wash);
        band.format.setProperty(QTextFormat::FullWidthSelection, true);
        marks << band;
    }
    if (fault_.line > 0) {
        QTextEdit::ExtraSelection word{cursorAt(fault_), {}};
        word.cursor.movePosition(word.cursor.atBlockEnd() ? QTextCursor::Left : QTextCursor::EndOfWord,
                                 QTextCursor::KeepAnchor);
        word.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        word.format.setUnderlineColor(colourOf(Tone::Bad));
        marks << word;
    }
    setExtraSelections(marks);
    gutter_->update();
}

void CodeView::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    layOutGutter();
}

void CodeView::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange && completer_) {
        highlighter_->rehighlight();
        showMarks();
    }
}

bool CodeView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == gutter_ && event->type() == QEvent::Paint)
        paintGutter();
    return QPlainTextEdit::eventFilter(watched, event);
}

void CodeView::layOutGutter() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10)) + "00");
    setViewportMargins(width, 0, 0, 0);
    gutter_->setGeometry(QRect(contentsRect().topLeft(), QSize(width, contentsRect().height())));
}

void CodeView::paintGutter() {
    QPainter painter(gutter_);
    painter.fillRect(gutter_->rect(), palette().alternateBase());
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const qreal top = blockBoundingGeometry(block).translated(contentOffset()).top();
        if (top > gutter_->height())
            break;
        const int line = block.blockNumber() + 1;
        const Tone tone = line == fault_.line ? Tone::Bad : line == nextStepLine_ ? Tone::Accent : Tone::Muted;
        QFont digits = font();
        digits.setBold(tone != Tone::Muted);
        painter.setFont(digits);
        painter.setPen(colourOf(tone));
        painter.drawText(QRectF(0, top, gutter_->width() - fontMetrics().averageCharWidth(), fontMetrics().height()),
                         Qt::AlignRight, QString::number(line));
    }
}

} // namespace gyxel

#include "app/workbench/builder/editor/code_pane.h"

#include "app/workbench/builder/editor/code_colours.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/encoding.h"
#include "core/files/atomic_file.h"

#include <QTextBlock>

#include <algorithm>

namespace gyxel {
namespace {

constexpr std::uint64_t editableBytes = 1 << 24;
constexpr int indentWidth = 4;

} // namespace

CodePane::CodePane(QWidget* parent) : NumberedEdit(parent), colours_(new CodeColours(document())) {
    setAccessibleName(tr("Code"));
    setLineWrapMode(NoWrap);
    setTabStopDistance(indentWidth * fontMetrics().horizontalAdvance(' '));
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &CodePane::markCurrentLine);
}

void CodePane::open(const std::filesystem::path& file) {
    known_ = readBytes(file, editableBytes);
    file_ = file;
    colours_->setExtension(file.extension().string());
    setPlainText(toQt(decodeText(known_)));
    document()->setModified(false);
}

bool CodePane::changedElsewhere() const {
    return std::filesystem::exists(file_) && readBytes(file_, editableBytes) != known_;
}

void CodePane::follow() {
    if (document()->isModified() || !changedElsewhere())
        return;
    const int line = textCursor().blockNumber() + 1;
    open(file_);
    goTo(line, 1);
}

std::optional<std::filesystem::path> CodePane::save() {
    std::optional<std::filesystem::path> kept;
    if (!document()->isModified())
        return kept;
    if (changedElsewhere()) {
        kept = file_.string() + ".other";
        writeBytes(*kept, readBytes(file_, editableBytes));
    }
    // toPlainText would turn a no-break space into an ordinary one.
    const std::string text = document()->toRawText().replace(QChar::ParagraphSeparator, '\n').toStdString();
    const auto mode = std::filesystem::status(file_);
    writeBytes(file_, text);
    if (exists(mode))
        permissions(file_, mode.permissions());
    known_ = text;
    document()->setModified(false);
    return kept;
}

void CodePane::goTo(int line, int column) {
    const QTextBlock block = document()->findBlockByNumber(std::clamp(line, 1, blockCount()) - 1);
    QTextCursor cursor(block);
    cursor.setPosition(block.position() + std::clamp(column, 1, block.length()) - 1);
    setTextCursor(cursor);
    centerCursor();
    setFocus();
}

void CodePane::keyPressEvent(QKeyEvent* event) {
    QTextCursor cursor = textCursor();
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        const QString before = cursor.block().text().left(cursor.positionInBlock());
        insertPlainText(
            "\n" + before.left(std::ranges::find_if_not(before, [](QChar c) { return c.isSpace(); }) - before.begin()));
        ensureCursorVisible();
    } else if (event->key() == Qt::Key_Backtab || (event->key() == Qt::Key_Tab && !event->modifiers())) {
        const int last = std::max(cursor.selectionStart(), cursor.selectionEnd() - 1);
        cursor.beginEditBlock();
        QTextBlock block = document()->findBlock(cursor.selectionStart());
        for (int lines = document()->findBlock(last).blockNumber() - block.blockNumber(); lines >= 0; --lines) {
            QTextCursor start(block);
            for (int space = 0; space < indentWidth; ++space) {
                if (event->key() == Qt::Key_Tab)
                    start.insertText(" ");
                else if (block.text().startsWith(' '))
                    start.deleteChar();
            }
            block = block.next();
        }
        cursor.endEditBlock();
    } else {
        QPlainTextEdit::keyPressEvent(event);
    }
}

void CodePane::changeEvent(QEvent* event) {
    QPlainTextEdit::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) {
        colours_->rehighlight();
        markCurrentLine();
    }
}

void CodePane::markCurrentLine() {
    QTextEdit::ExtraSelection line{textCursor()};
    line.cursor.clearSelection();
    line.format.setBackground(colourOf(Tone::Accent, 28));
    line.format.setProperty(QTextFormat::FullWidthSelection, true);
    setExtraSelections({line});
}

} // namespace gyxel

#include "app/workbench/theme/numbered_edit.h"

#include <QApplication>
#include <QFontDatabase>
#include <QPainter>
#include <QTextBlock>

namespace gyxel {

QFont codeFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    font.setStyleHint(QFont::Monospace);
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

NumberedEdit::NumberedEdit(QWidget* parent) : QPlainTextEdit(parent), gutter_(new QWidget(this)) {
    setFont(codeFont());
    gutter_->installEventFilter(this);
    connect(this, &QPlainTextEdit::blockCountChanged, gutter_, [this] { placeGutter(); });
    connect(this, &QPlainTextEdit::updateRequest, gutter_, qOverload<>(&QWidget::update));
    placeGutter();
}

void NumberedEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    placeGutter();
}

bool NumberedEdit::eventFilter(QObject* watched, QEvent* event) {
    if (watched == gutter_ && event->type() == QEvent::Paint)
        paintGutter();
    return QPlainTextEdit::eventFilter(watched, event);
}

void NumberedEdit::placeGutter() {
    const int width = fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10)) + "00");
    setViewportMargins(width, 0, 0, 0);
    gutter_->setGeometry(QRect(contentsRect().topLeft(), QSize(width, contentsRect().height())));
}

void NumberedEdit::paintGutter() {
    QPainter painter(gutter_);
    painter.fillRect(gutter_->rect(), palette().alternateBase());
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const qreal top = blockBoundingGeometry(block).translated(contentOffset()).top();
        if (top > gutter_->height())
            break;
        const int line = block.blockNumber() + 1;
        QFont digits = font();
        digits.setBold(toneOfLine(line) != Tone::Muted);
        painter.setFont(digits);
        painter.setPen(colourOf(toneOfLine(line)));
        painter.drawText(QRectF(0, top, gutter_->width() - fontMetrics().averageCharWidth(), fontMetrics().height()),
                         Qt::AlignRight, QString::number(line));
    }
}

} // namespace gyxel

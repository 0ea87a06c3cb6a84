#include "app/workbench/panels/message_bar.h"

#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"

#include <QAccessible>
#include <QBoxLayout>
#include <QDateTime>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

namespace gyxel {

MessageBar::MessageBar() : text_(new Note({}, std::nullopt)), choices_(new QHBoxLayout) {
    setObjectName("message_bar");
    text_->setObjectName("message");
    auto* close = new QToolButton;
    close->setIcon(iconNamed("close"));
    close->setAutoRaise(true);
    close->setAccessibleName(tr("Close the message"));
    connect(close, &QToolButton::clicked, this, &MessageBar::dismiss);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(14, 5, 6, 5);
    row->addWidget(text_, 1);
    row->addLayout(choices_);
    row->addWidget(close, 0, Qt::AlignTop);
    hide();
}

void MessageBar::showMessage(const QString& text, bool failure) {
    constexpr qint64 together = 1500;
    constexpr qsizetype mostLines = 4;
    const qint64 now = QDateTime::currentMSecsSinceEpoch();
    if (now - std::exchange(lastShown_, now) > together && choices_->isEmpty())
        dismiss();
    failure_ = failure_ || failure;
    lines_.removeAll(text);
    lines_.insert(failure ? 0 : lines_.size(), text);
    QString shown = lines_.mid(0, mostLines).join('\n');
    if (lines_.size() > mostLines)
        shown += "\n" + tr("… and %1 more.").arg(lines_.size() - mostLines);
    text_->setText(shown);
    setAccessibleName(shown);
    show();
    update();
    QAccessibleEvent alert(this, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
}

void MessageBar::offer(const QString& text, const std::vector<Choice>& choices) {
    showMessage(text, false);
    for (const Choice& choice : choices) {
        auto* button = new QPushButton(choice.title);
        choices_->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, act = choice.act] {
            dismiss();
            act();
        });
    }
}

void MessageBar::dismiss() {
    while (const std::unique_ptr<QLayoutItem> item{choices_->takeAt(0)}) {
        item->widget()->hide();
        item->widget()->deleteLater();
    }
    lines_.clear();
    failure_ = false;
    hide();
}

void MessageBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const Tone tone = failure_ ? Tone::Bad : Tone::Warning;
    painter.fillRect(0, 0, 4, height(), colourOf(tone));
    painter.fillRect(rect(), colourOf(tone, 36));
}

} // namespace gyxel

#include "app/workbench/window/activity.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QToolButton>

namespace gyxel {

QWidget* newActivityBox(Document& document, QAction* cancel) {
    auto* box = new QWidget;
    auto* title = new QLabel;
    auto* bar = new QProgressBar;
    auto* button = new QToolButton;
    box->setObjectName("activity");
    title->setTextFormat(Qt::PlainText);
    bar->setFixedSize(160, 12);
    bar->setTextVisible(false);
    bar->setAccessibleName(Document::tr("Progress"));
    button->setObjectName("cancel_button");
    button->setDefaultAction(cancel);
    button->setAutoRaise(true);
    button->setFixedHeight(title->sizeHint().height() + 2);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    auto* row = new QHBoxLayout(box);
    row->setContentsMargins({});
    row->addStretch();
    row->addWidget(title);
    row->addWidget(bar);
    row->addWidget(button);
    box->hide();

    auto* patience = new QTimer(box);
    patience->setSingleShot(true);
    patience->setInterval(300);
    QObject::connect(patience, &QTimer::timeout, box, &QWidget::show);
    document.listen<ActivityChanged>(box, [box, patience](const ActivityChanged& activity) {
        if (activity.busy)
            return patience->start();
        patience->stop();
        box->hide();
    });
    document.listen<StepChanged>(box, [&document, title, bar](const StepChanged&) {
        const Id step = document.evaluator().runningStep();
        const double fraction = document.evaluator().stepStatus(step).fraction;
        title->setText(document.titleOf(step));
        bar->setRange(0, fraction > 0 ? 100 : 0);
        bar->setValue(qRound(fraction * 100));
    });
    return box;
}

} // namespace gyxel

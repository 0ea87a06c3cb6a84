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

    auto* showDelay = new QTimer(box);
    showDelay->setSingleShot(true);
    showDelay->setInterval(300);
    QObject::connect(showDelay, &QTimer::timeout, box, &QWidget::show);
    const auto follow = [&document, box, showDelay, title, bar](const auto& /*message*/) {
        const Id step = document.evaluator().runningStep();
        const double fraction = document.evaluator().stepStatus(step).fraction;
        const int files = document.fileTasks().count();
        title->setText(step == Id::None && files > 0 ? Document::tr("Files left: %1").arg(files)
                                                     : document.titleOf(step));
        bar->setRange(0, fraction > 0 ? 100 : 0);
        bar->setValue(qRound(fraction * 100));
        if (!document.evaluator().busy() && files == 0) {
            showDelay->stop();
            box->hide();
        } else if (box->isHidden() && !showDelay->isActive()) {
            showDelay->start();
        }
    };
    document.listen<ActivityChanged>(box, follow);
    document.listen<StepChanged>(box, follow);
    document.listen<FileTasksChanged>(box, follow);
    return box;
}

} // namespace gyxel

#include "app/workbench/designer/conditions_panel.h"

#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/metrics/conditions.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTreeWidget>

#include <algorithm>

namespace gyxel {

ConditionsPanel::ConditionsPanel(QWidget* parent)
    : QWidget(parent), summary_(new Note), errors_(new Note({}, std::nullopt)), conditions_(new QTreeWidget) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    for (QLabel* label : {summary_, errors_}) {
        label->setAlignment(Qt::AlignTop);
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        label->setFixedHeight(2 * fontMetrics().lineSpacing() + 2);
        column->addWidget(label);
    }
    summary_->setObjectName("summary");
    QFont bold = font();
    bold.setBold(true);
    summary_->setFont(bold);
    errors_->setObjectName("errors");
    conditions_->setObjectName("conditions");
    conditions_->setAccessibleName(tr("Conditions of distance"));
    conditions_->setHeaderLabels({tr("Condition of distance"), tr("Here")});
    conditions_->header()->setSectionResizeMode(QHeaderView::Stretch);
    conditions_->setRootIsDecorated(false);
    conditions_->setSelectionMode(QAbstractItemView::NoSelection);
    column->addWidget(conditions_, 1);
}

void ConditionsPanel::showMask(const Metric& mask, double aspect) {
    if (const std::string broken = distance::distanceProblem(mask); !broken.empty())
        summary_->say(tr("Not a distance: %1.").arg(toQt(broken)), Tone::Bad);
    else if (const std::string irregular = distance::normProblem(mask); !irregular.empty())
        summary_->say(tr("A distance, but not a norm: %1.").arg(toQt(irregular)), Tone::Warning);
    else
        summary_->say(tr("A distance and a norm, with an exact medial axis."), Tone::Good);

    const distance::ScaleRange range = distance::scaleRange(distance::conesOf(mask.moves()), aspect);
    const auto percent = [](double error) { return QString::number(100 * error, 'f', 3).replace('-', u'−'); };
    const int a = mask.weight(1, 0);
    errors_->setText(tr("Error at scale %1: from %2 % to %3 %\nAt the best scale, %4: ±%5 %")
                         .arg(QString::number(a), percent(range.lowestError(a)), percent(range.highestError(a)),
                              QString::number(range.bestScale(), 'f', 4),
                              percent(range.worstError(range.bestScale()))));

    std::vector<distance::Inequality> conditions = distance::distanceConditions(mask);
    std::ranges::stable_sort(conditions, {}, &distance::Inequality::holds);
    conditions_->clear();
    for (const auto& [rule, figures, holds] : conditions) {
        auto* item = new QTreeWidgetItem(conditions_, {toQt(rule), (holds ? "✓  " : "✗  ") + toQt(figures)});
        item->setForeground(1, colourOf(holds ? Tone::Good : Tone::Bad));
    }
}

void ConditionsPanel::showProblem(const QString& problem) {
    summary_->say(problem, Tone::Bad);
}

} // namespace gyxel

#include "app/workbench/designer/mask_designer.h"

#include "app/workbench/designer/background_table.h"
#include "app/workbench/designer/ball_view.h"
#include "app/workbench/designer/conditions_panel.h"
#include "app/workbench/designer/error_chart.h"
#include "app/workbench/designer/search_panel.h"
#include "app/workbench/designer/weight_grid.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "operators/distance/axis_tables/look_up_tables.h"
#include "operators/distance/design/chamfer_error.h"
#include "operators/distance/metrics/ball.h"
#include "operators/distance/metrics/conditions.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTabWidget>

namespace gyxel {
namespace {

constexpr int tableRadius = 30;

/// The look-up tables. Each heading gives the vector and, unless it is a move of the mask, the first ball that needs
/// it.
Table headedLookUp(const Metric& mask, Progress& progress) {
    if (!distance::normProblem(mask).empty())
        throw Error(MaskDesigner::tr("Only a norm has an exact medial axis, and so a look-up table.").toStdString());
    const std::int64_t highest = std::int64_t{tableRadius} * std::min(mask.weight(1, 0), mask.weight(0, 1));
    const auto [tables, vectors] = distance::lookUpTables(mask, highest, distance::Entries::Least, progress);
    std::vector<Column> columns = tables.columns();
    columns[0].name = MaskDesigner::tr("Value").toStdString();
    for (std::size_t i = 0; i < vectors.rowCount(); ++i) {
        const auto cell = [&, &list = vectors](const char* name) { return toQt(list.column(name).text(i)); };
        const QString heading =
            cell("needed_from") == "0"
                ? QString("%3 (%1, %2)").arg(cell("x"), cell("y"), cell("name"))
                : MaskDesigner::tr("(%1, %2) from %3").arg(cell("x"), cell("y"), cell("needed_from"));
        columns[i + 1].name = heading.toStdString();
    }
    return Table(std::move(columns));
}

} // namespace

MaskDesigner::MaskDesigner(const QString& metric, QWidget* parent)
    : QDialog(parent), spelling_(new QLineEdit), oblong_(new QCheckBox(tr("&Oblong pixels"))), aspect_(new NumberField),
      grid_(new WeightGrid), conditions_(new ConditionsPanel), ball_(new BallView), errors_(new ErrorChart),
      lookUp_(new BackgroundTable(tr("Look-up table"))), search_(new SearchPanel),
      use_(new QPushButton(tr("&Use as metric"))) {
    setWindowTitle(tr("Mask designer"));
    spelling_->setObjectName("spelling");
    spelling_->setAccessibleName(tr("Mask"));
    oblong_->setObjectName("oblong");
    aspect_->setObjectName("aspect");
    aspect_->setAccessibleName(tr("Height of a pixel over its width"));
    aspect_->setPrefix(tr("height / width  "));
    aspect_->setDecimals(3);
    aspect_->setRange(0.05, 20);
    aspect_->setSingleStep(0.05);
    aspect_->setValue(1);
    aspect_->setKeyboardTracking(false);
    lookUp_->setObjectName("look_up");
    use_->setObjectName("use");
    layOut();

    connect(spelling_, &QLineEdit::textEdited, this, &MaskDesigner::adoptSpelling);
    connect(oblong_, &QCheckBox::clicked, this, &MaskDesigner::setOblong);
    connect(aspect_, &QDoubleSpinBox::valueChanged, this, [this] { adopt(mask_); });
    const auto adoptAndSpell = [this](const Metric& mask) {
        spelling_->setText(toQt(mask.text()));
        adopt(mask);
    };
    connect(grid_, &WeightGrid::edited, this, [this, adoptAndSpell] { adoptAndSpell(grid_->metric()); });
    connect(search_, &SearchPanel::maskPicked, this,
            [adoptAndSpell](const QString& text) { adoptAndSpell(Metric::parse(text.toStdString())); });
    connect(this, &QDialog::accepted, this, [this] { emit metricChosen(this->metric()); });

    adoptSpelling(metric);
    adoptAndSpell(mask_);
}

void MaskDesigner::layOut() {
    auto* label = new QLabel(tr("&Mask"));
    label->setBuddy(spelling_);
    auto* top = new QHBoxLayout;
    top->addWidget(label);
    top->addWidget(spelling_, 1);
    top->addSpacing(12);
    top->addWidget(oblong_);
    top->addWidget(aspect_);

    auto* hint = new QLabel(tr("Type a weight, or use the arrows. An empty point is left out."));
    hint->setForegroundRole(QPalette::PlaceholderText);
    hint->setWordWrap(true);
    auto* left = new QVBoxLayout;
    left->addWidget(grid_);
    left->addWidget(hint);
    left->addSpacing(8);
    left->addWidget(conditions_, 1);

    auto* lookUpPage = new QWidget;
    auto* lookUpColumn = new QVBoxLayout(lookUpPage);
    auto* reading =
        new QLabel(tr("A pixel is off the axis if a neighbour reaches the entry for its value (radii up to %1).")
                       .arg(tableRadius));
    reading->setWordWrap(true);
    lookUpColumn->addWidget(reading);
    lookUpColumn->addWidget(lookUp_, 1);
    auto* tabs = new QTabWidget;
    tabs->setObjectName("tabs");
    tabs->setAccessibleName(tr("Tables"));
    tabs->addTab(lookUpPage, tr("Look-up &table"));
    tabs->addTab(search_, tr("&Best masks"));
    auto* pictures = new QHBoxLayout;
    pictures->addWidget(ball_, 2);
    pictures->addWidget(errors_, 3);
    auto* right = new QVBoxLayout;
    right->addLayout(pictures, 1);
    right->addWidget(tabs, 1);

    auto* middle = new QHBoxLayout;
    middle->addLayout(left);
    middle->addSpacing(8);
    middle->addLayout(right, 1);
    auto* buttons = newDialogButtons(*this, QDialogButtonBox::NoButton);
    buttons->addButton(use_, QDialogButtonBox::AcceptRole);
    auto* whole = new QVBoxLayout(this);
    whole->addLayout(top);
    whole->addSpacing(4);
    whole->addLayout(middle, 1);
    whole->addWidget(buttons);
    use_->setDefault(true);
    resize(1120, 660);
}

QString MaskDesigner::metric() const {
    return toQt(mask_.text());
}

double MaskDesigner::aspect() const {
    return oblong_->isChecked() ? aspect_->value() : 1;
}

void MaskDesigner::adoptSpelling(const QString& text) {
    try {
        const Metric mask = Metric::parse(text.toStdString());
        if (mask.family() != Metric::Family::Chamfer)
            throw Error(
                tr("%1 is not a chamfer mask; write weights, as in 5-7-11").arg(toQt(mask.text())).toStdString());
        if (mask.isOblong()) {
            const QSignalBlocker blocker(aspect_);
            oblong_->setChecked(true);
            // If the weights are a rounding of the pixel height, that height is more precise and is kept.
            if (std::abs(aspect_->value() - distance::aspectOf(mask)) * mask.weight(1, 0) >= 1)
                aspect_->setValue(distance::aspectOf(mask));
        }
        adopt(mask);
    } catch (const Error& problem) {
        conditions_->showProblem(toQt(problem.what()));
        use_->setEnabled(false);
    }
}

void MaskDesigner::setOblong(bool oblong) {
    std::vector<ChamferMove> steps = mask_.moves();
    if (!oblong) {
        std::erase_if(steps, [](const ChamferMove& step) { return step.y > step.x; });
        for (const ChamferMove& step : std::vector(steps))
            steps.push_back({step.y, step.x, step.weight});
    }
    adopt(Metric::chamfer(steps));
    spelling_->setText(metric());
}

void MaskDesigner::adopt(const Metric& mask) {
    mask_ = mask;
    aspect_->setEnabled(oblong_->isChecked());
    grid_->setMetric(mask_, oblong_->isChecked());
    conditions_->showMask(mask_, aspect());
    ball_->showBall(mask_, aspect());
    errors_->showErrors(mask_, aspect());
    search_->setAspect(aspect());
    lookUp_->compute([mask](Progress& progress) { return headedLookUp(mask, progress); });
    use_->setEnabled(distance::distanceProblem(mask_).empty());
}

void MaskDesigner::changeEvent(QEvent* event) {
    QDialog::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        conditions_->showMask(mask_, aspect());
}

} // namespace gyxel

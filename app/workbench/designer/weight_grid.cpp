#include "app/workbench/designer/weight_grid.h"

#include "app/workbench/theme/number_fields.h"
#include "operators/distance/metrics/conditions.h"

#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>

#include <cmath>

namespace gyxel {
namespace {

constexpr int gridReach = 6;

/// A weight, where 0 shows as the bare letter of a point left out.
class WeightBox : public WholeNumberField {
public:
    /// What a step up from 0 gives.
    std::function<int()> suggestion;

    void stepBy(int steps) override {
        if (value() == 0 && steps > 0)
            setValue(suggestion());
        else
            QSpinBox::stepBy(steps);
    }

protected:
    QString textFromValue(int weight) const override { return weight == 0 ? QString() : QString::number(weight); }
    int valueFromText(const QString& text) const override { return text.toInt(); }
    QValidator::State validate(QString& text, int& position) const override {
        return text.isEmpty() && minimum() == 0 ? QValidator::Acceptable : WholeNumberField::validate(text, position);
    }
};

QLabel* gridMark(const QString& text) {
    auto* label = new QLabel(text);
    label->setAlignment(Qt::AlignCenter);
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

} // namespace

WeightGrid::WeightGrid(QWidget* parent) : QWidget(parent) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(3);
    for (const VisiblePoint& point : visiblePoints) {
        grid->addWidget(addField({point.x, point.y, 0}), gridReach - point.y, point.x + 1);
        if (point.x != point.y)
            grid->addWidget(addField({point.y, point.x, 0}), gridReach - point.x, point.y + 1);
    }
    for (int i = 0; i <= gridReach; ++i) {
        grid->addWidget(gridMark(QString::number(i)), gridReach - i, 0);
        grid->addWidget(gridMark(QString::number(i)), gridReach + 1, i + 1);
        for (int x = 0; x <= gridReach; ++x) {
            if (!grid->itemAtPosition(gridReach - i, x + 1))
                grid->addWidget(gridMark(x + i == 0 ? "●" : "·"), gridReach - i, x + 1);
        }
    }
}

QSpinBox* WeightGrid::addField(ChamferMove point) {
    const QChar letter(distance::letterOf(point));
    auto* box = new WeightBox;
    box->setObjectName(QString("weight_") + letter);
    box->setAccessibleName(tr("Weight %1, at (%2, %3)").arg(letter).arg(point.x).arg(point.y));
    box->setToolTip(box->accessibleName());
    box->setRange(point.x + point.y == 1 ? 1 : 0, maxChamferWeight);
    box->setButtonSymbols(QAbstractSpinBox::NoButtons);
    box->setAlignment(Qt::AlignRight);
    box->setFixedWidth(fontMetrics().horizontalAdvance("m 8888") + 12);
    box->suggestion = [this, point] {
        const Metric now = metric();
        return static_cast<int>(std::lround(std::hypot(point.x * now.weight(1, 0), point.y * now.weight(0, 1))));
    };
    auto* tag = gridMark(letter);
    tag->setAttribute(Qt::WA_TransparentForMouseEvents);
    auto* inside = new QHBoxLayout(box);
    inside->setContentsMargins(5, 0, 0, 0);
    inside->addWidget(tag, 0, Qt::AlignLeft);

    const Field field = fields_.emplace_back(Field{point, box});
    connect(box, &QSpinBox::valueChanged, this, [this, field](int weight) { setWeight(field, weight); });
    return box;
}

void WeightGrid::setWeight(const Field& field, int weight) {
    for (const auto& [point, box] : fields_) {
        if (!oblong_ && box != field.box && point.x == field.point.y && point.y == field.point.x) {
            const QSignalBlocker blocker(box);
            box->setValue(weight);
        }
    }
    emit edited();
}

Metric WeightGrid::metric() const {
    std::vector<ChamferMove> steps;
    steps.reserve(fields_.size());
    for (const auto& [point, box] : fields_)
        steps.push_back({point.x, point.y, box->value()});
    return Metric::chamfer(steps);
}

void WeightGrid::setMetric(const Metric& mask, bool oblong) {
    oblong_ = oblong;
    for (const auto& [point, box] : fields_) {
        const QSignalBlocker blocker(box);
        if (const int weight = mask.weight(point.x, point.y); weight != box->value())
            box->setValue(weight);
        box->setEnabled(oblong || point.y <= point.x);
    }
}

} // namespace gyxel

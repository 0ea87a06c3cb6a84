#pragma once

#include "core/values/metric.h"

#include <QWidget>

class QSpinBox;

namespace gyxel {

/// A quadrant of the 13×13 mask, with a field for the weight of each visible point.
class WeightGrid : public QWidget {
    Q_OBJECT

public:
    explicit WeightGrid(QWidget* parent = nullptr);

    Metric metric() const;
    /// Unless `oblong`, the points above the diagonal only mirror those below it. Emits nothing.
    void setMetric(const Metric& mask, bool oblong);

signals:
    void edited();

private:
    struct Field {
        ChamferMove point;
        QSpinBox* box;
    };

    QSpinBox* addField(ChamferMove point);
    void setWeight(const Field& field, int weight);

    std::vector<Field> fields_;
    bool oblong_ = false;
};

} // namespace gyxel

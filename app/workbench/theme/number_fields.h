#pragma once

#include <QSpinBox>

#include <optional>

// Qt's own fields drop a point or a comma that the locale does not use for decimals, so that 0.5 becomes 5. Use these.

namespace gyxel {

/// A number that is typed with a decimal point or comma.
std::optional<double> typedNumber(QString text);

/// Takes a decimal point or comma in every locale, and shows a number as a macro spells it.
class NumberField : public QDoubleSpinBox {
public:
    using QDoubleSpinBox::QDoubleSpinBox;

    QString textFromValue(double value) const override;
    double valueFromText(const QString& text) const override;
    QValidator::State validate(QString& text, int& position) const override;
    void fixup(QString& /*text*/) const override {}

private:
    std::optional<double> numberIn(QString text) const;
};

/// Lets a point or a comma be typed, and then does not accept the text.
class WholeNumberField : public QSpinBox {
public:
    using QSpinBox::QSpinBox;

    QValidator::State validate(QString& text, int& position) const override;
    void fixup(QString& /*text*/) const override {}
};

} // namespace gyxel

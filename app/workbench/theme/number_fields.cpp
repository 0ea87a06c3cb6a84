#include "app/workbench/theme/number_fields.h"

#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

namespace gyxel {
namespace {

QString withoutAffixes(QString text, const QString& prefix, const QString& suffix) {
    if (text.startsWith(prefix))
        text.remove(0, prefix.size());
    if (text.endsWith(suffix))
        text.chop(suffix.size());
    return text;
}

} // namespace

std::optional<double> typedNumber(QString text) {
    return parseReal(text.replace(',', '.').trimmed().toStdString());
}

QString NumberField::textFromValue(double value) const {
    return toQt(formatNumber(value, 10));
}

double NumberField::valueFromText(const QString& text) const {
    return numberIn(text).value_or(value());
}

QValidator::State NumberField::validate(QString& text, int& /*position*/) const {
    return numberIn(text) ? QValidator::Acceptable : QValidator::Intermediate;
}

std::optional<double> NumberField::numberIn(QString text) const {
    return typedNumber(withoutAffixes(std::move(text), prefix(), suffix()));
}

QValidator::State WholeNumberField::validate(QString& text, int& position) const {
    const QString typed = withoutAffixes(text, prefix(), suffix());
    return typed.contains('.') || typed.contains(',') ? QValidator::Intermediate : QSpinBox::validate(text, position);
}

} // namespace gyxel

#include "app/workbench/display/diagnostics_text.h"

#include "app/workbench/theme/strings.h"
#include "core/base/text.h"

#include <QCoreApplication>
#include <QStringList>

#include <algorithm>

namespace gyxel {
namespace {

class Texts {
    Q_DECLARE_TR_FUNCTIONS(Diagnostics)
};

QString firstLines(const QStringList& lines, qsizetype most) {
    return lines.mid(0, most).join('\n') +
           (lines.size() > most ? '\n' + Texts::tr("… and %1 more.").arg(lines.size() - most) : QString());
}

QString readingText(const Argument& value) {
    const auto* real = std::get_if<double>(&value);
    return toQt(real ? formatNumber(*real, 6) : toText(value));
}

bool varies(const Reading& reading) {
    return std::ranges::any_of(reading, [&](const auto& page) { return page.second != reading.begin()->second; });
}

} // namespace

QString warningText(const std::vector<std::string>& warnings) {
    QStringList lines;
    for (const std::string& warning : warnings)
        lines << Texts::tr("Warning: %1").arg(asSentence(warning));
    return firstLines(lines, 5);
}

QString readingRanges(const Readings& readings) {
    QStringList lines;
    for (const auto& [parameter, reading] : readings) {
        if (!varies(reading))
            continue;
        const auto [least, most] =
            std::ranges::minmax_element(reading, {}, [](const auto& page) { return parseReal(toText(page.second)); });
        const QString range = parseReal(toText(least->second))
                                  ? Texts::tr("%1 to %2").arg(readingText(least->second), readingText(most->second))
                                  : Texts::tr("several values");
        lines << Texts::tr("%1: %2 on %3 pages").arg(toQt(parameter), range, QString::number(reading.size()));
    }
    return lines.join('\n');
}

QString readingsByPage(const Readings& readings) {
    QStringList lines;
    for (const auto& [parameter, reading] : readings) {
        if (!varies(reading))
            continue;
        for (const auto& [page, value] : reading)
            lines << Texts::tr("Page %1: %2 %3").arg(QString::number(page + 1), toQt(parameter), readingText(value));
    }
    return firstLines(lines, 30);
}

} // namespace gyxel

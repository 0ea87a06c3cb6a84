#include "app/workbench/theme/labels.h"

#include <QEvent>
#include <QPainter>

namespace gyxel {

Note::Note(const QString& text, std::optional<Tone> tone, QWidget* parent) : QLabel(text, parent), tone_(tone) {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setForegroundRole(QPalette::WindowText);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    // A long word, such as a path, must not widen the panel.
    setMinimumWidth(1);
}

void Note::say(const QString& text) {
    setText(text);
    setHidden(text.isEmpty());
}

void Note::say(const QString& text, Tone tone) {
    tone_ = tone;
    say(text);
    update();
}

void Note::paintEvent(QPaintEvent* event) {
    if (tone_ && palette().color(QPalette::WindowText) != colourOf(*tone_)) {
        QPalette toned;
        toned.setColor(QPalette::WindowText, colourOf(*tone_));
        setPalette(toned);
    }
    const QRect room = contentsRect();
    if (wordWrap() || textFormat() != Qt::PlainText || fontMetrics().horizontalAdvance(text()) <= room.width())
        return QLabel::paintEvent(event);
    // A single line that is too long ends in "…", and not in half a letter.
    QPainter(this).drawText(room, static_cast<int>(alignment()),
                            fontMetrics().elidedText(text(), Qt::ElideRight, room.width()));
}

FactList::FactList() : Note({}, std::nullopt) {
    setTextFormat(Qt::RichText);
}

void FactList::setFacts(const Facts& facts) {
    facts_ = facts;
    writeTable();
    setHidden(facts.isEmpty());
}

void FactList::writeTable() {
    QString rows;
    for (const auto& [title, value] : std::as_const(facts_)) {
        rows += title.isEmpty() ? QString("<tr><td colspan=2>")
                                : "<tr><td style=\"color: " + colourOf(Tone::Muted).name() + "\">" +
                                      title.toHtmlEscaped() + "&nbsp;&nbsp;&nbsp;</td><td>";
        rows += value.toHtmlEscaped() + "</td></tr>";
    }
    setText("<table cellspacing=1>" + rows + "</table>");
}

void FactList::changeEvent(QEvent* event) {
    // The colour of the titles is written into the text.
    if (event->type() == QEvent::PaletteChange)
        writeTable();
    Note::changeEvent(event);
}

QLabel* newHeading(const QString& text, double scale) {
    auto* label = new Note(text, std::nullopt);
    QFont font = label->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * scale);
    label->setFont(font);
    return label;
}

} // namespace gyxel

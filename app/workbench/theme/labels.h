#pragma once

#include "app/workbench/theme/theme.h"

#include <QLabel>

#include <optional>

namespace gyxel {

/// A wrapping label that shows its text as typed, never as markup, in a tone that follows the theme.
class Note : public QLabel {
public:
    explicit Note(const QString& text = {}, std::optional<Tone> tone = Tone::Muted, QWidget* parent = nullptr);

    /// Shows `text`, or hides the label if that is empty.
    void say(const QString& text);
    void say(const QString& text, Tone tone);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::optional<Tone> tone_;
};

/// A list of facts in two columns: what each is, in the muted tone, and its value. Both show as typed.
class FactList : public Note {
public:
    /// A fact with no title spans both columns.
    using Facts = QList<std::pair<QString, QString>>;

    FactList();

    /// It hides while there are none.
    void setFacts(const Facts& facts);

protected:
    void changeEvent(QEvent* event) override;

private:
    void writeTable();

    Facts facts_;
};

/// A bold, plain-text label, `scale` times the usual size.
QLabel* newHeading(const QString& text, double scale = 1);

} // namespace gyxel

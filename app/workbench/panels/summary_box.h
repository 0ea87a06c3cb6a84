#pragma once

#include "app/workbench/panels/answer.h"
#include "core/summary/summary_text.h"

#include <QWidget>

class QLabel;
class QToolButton;

namespace gyxel {

class FactList;
class Note;

/// An answer in words: its sentence, its warnings and its further figures.
class SummaryBox : public QWidget {
    Q_OBJECT

public:
    explicit SummaryBox(Document& document);

    /// Reads the document again.
    void showAnswer(const Answer& answer);

private:
    void showFacts();
    void copy();

    Document& document_;
    Answer answer_;
    /// What `text_` was made from.
    std::vector<ValuePtr> values_;
    SummaryText text_;
    /// The opened image that lacks a scale, if the answer is in pixels.
    Id unscaled_ = Id::None;
    Note* origin_;
    QLabel* sentence_;
    Note* warnings_;
    FactList* facts_;
    QToolButton* more_;
    QToolButton* scale_;
};

} // namespace gyxel

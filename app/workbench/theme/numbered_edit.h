#pragma once

#include "app/workbench/theme/theme.h"

#include <QPlainTextEdit>

namespace gyxel {

/// An editor for code, with the number of each line beside it.
class NumberedEdit : public QPlainTextEdit {
public:
    explicit NumberedEdit(QWidget* parent = nullptr);

protected:
    /// The tone of a line's number, which counts from 1. Call `repaintNumbers` when it changes.
    virtual Tone toneOfLine(int /*line*/) const { return Tone::Muted; }

    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void repaintNumbers() { gutter_->update(); }

private:
    void placeGutter();
    void paintGutter();

    QWidget* gutter_;
};

/// The system's font of fixed pitch, at the size of the interface.
QFont codeFont();

} // namespace gyxel

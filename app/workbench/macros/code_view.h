#pragma once

#include "app/workbench/theme/numbered_edit.h"
#include "core/macro/macro.h"

class QCompleter;
class QStringListModel;
class QSyntaxHighlighter;

namespace gyxel {

class Registry;
struct MacroCompletion;

/// The text of a macro, with colours, line numbers, completion, and marks for an error and for the next step.
class CodeView : public NumberedEdit {
    Q_OBJECT

public:
    explicit CodeView(const Registry& registry, QWidget* parent = nullptr);

    /// Line 0 takes a mark away.
    void markError(TextPosition at);
    void markNextStep(int line);
    TextPosition markedError() const { return error_; }
    QTextCursor cursorAt(TextPosition at) const;
    /// The signature of the operator whose brackets hold the cursor, if any.
    QString signatureAtCursor() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;
    bool focusNextPrevChild(bool next) override;
    void changeEvent(QEvent* event) override;
    Tone toneOfLine(int line) const override;

private:
    MacroCompletion completionAtCursor() const;
    void offerCompletions(bool asked);
    void insertCompletion(const QString& word);
    void showMarks();

    const Registry& registry_;
    QSyntaxHighlighter* highlighter_ = nullptr;
    QStringListModel* candidates_ = nullptr;
    QCompleter* completer_ = nullptr;
    TextPosition error_;
    int nextStepLine_ = 0;
};

} // namespace gyxel

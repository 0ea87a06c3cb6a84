#pragma once

#include "core/macro/macro.h"

#include <QPlainTextEdit>

class QCompleter;
class QStringListModel;
class QSyntaxHighlighter;

namespace gyxel {

class Registry;
struct MacroCompletion;

/// The text of a macro, with colours, line numbers, completion, and marks for a fault and for the next step.
class CodeView : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit CodeView(const Registry& registry, QWidget* parent = nullptr);

    /// Line 0 takes a mark away.
    void markFault(TextPosition at);
    void markNextStep(int line);
    TextPosition markedFault() const { return fault_; }
    QTextCursor cursorAt(TextPosition at) const;
    /// The signature of the operator whose brackets hold the cursor, if any.
    QString signatureAtCursor() const;

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    MacroCompletion completionAtCursor() const;
    void offerCompletions(bool asked);
    void insertCompletion(const QString& word);
    void showMarks();
    void layOutGutter();
    void paintGutter();

    const Registry& registry_;
    QWidget* gutter_ = nullptr;
    QSyntaxHighlighter* highlighter_ = nullptr;
    QStringListModel* candidates_ = nullptr;
    QCompleter* completer_ = nullptr;
    TextPosition fault_;
    int nextStepLine_ = 0;
};

} // namespace gyxel

#pragma once

#include "core/macro/program.h"

#include <QTimer>
#include <QWidget>

class QListWidget;

namespace gyxel {

class CodeView;
class MacroStepper;
class Note;
struct Diagnostics;
struct SteppedValue;

/// Edits a macro: colours, completion (also on Ctrl+Space), errors at their line as one types, and a trial run that
/// shows the value of each step. It saves nothing itself.
class MacroEditor : public QWidget {
    Q_OBJECT

public:
    /// What stepping runs on. Inputs and settings that the macro does not have are ignored.
    struct Trial {
        std::vector<ValuePtr> inputs;
        Arguments arguments;
    };

    /// `registry` must outlive the editor.
    explicit MacroEditor(const Registry& registry, QWidget* parent = nullptr);

    /// The id that the macro has or will have, and its file if it has one: it may call the macros beside that.
    void setName(std::string id, std::filesystem::path file = {});
    void setText(const QString& text);
    QString text() const;
    /// Whether the text has been edited since it was set or applied.
    bool isModified() const;
    /// Shows the text alone, unchecked and scrolled to its end, as while a macro is recorded.
    void setReadOnly(bool readOnly);
    /// `ask` is called whenever stepping starts.
    void setTrial(std::function<Trial()> ask) { askTrial_ = std::move(ask); }

signals:
    /// The user has applied the text, and it has passed every check.
    void applied(const QString& text);
    /// The user wants to open the value of a step.
    void openRequested(const QString& name, const gyxel::ValuePtr& value);

private:
    QWidget* newButtonRow();
    void handleEdit();
    void showSignature();
    /// Returns whether the text has no errors.
    bool check();
    void showError(TextPosition at, const QString& message);
    void apply();
    void advance(bool toTheEnd);
    void restart();
    void addValues(int line, const std::vector<SteppedValue>& values, const Diagnostics& diagnostics);
    void showState();

    const Registry& registry_;
    std::string id_ = "macro";
    std::filesystem::path file_;
    std::function<Trial()> askTrial_;
    /// The text as it was last seen, and what it compiled to.
    QString seenText_;
    std::shared_ptr<const MacroProgram> program_;
    std::vector<std::pair<QString, ValuePtr>> shownValues_;
    /// Of all the steps that have run.
    std::vector<std::string> warningsSoFar_;

    CodeView* code_;
    MacroStepper* stepper_;
    Note* error_;
    Note* warnings_;
    Note* hint_;
    QListWidget* values_;
    QWidget* buttons_ = nullptr;
    QAction* step_ = nullptr;
    QAction* run_ = nullptr;
    QAction* reset_ = nullptr;
    QTimer checkDelay_;
};

} // namespace gyxel

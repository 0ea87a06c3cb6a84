#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/macros/macro_editor.h"

namespace gyxel {

/// Edits the macro of a step, in a window of its own that asks before edits are lost. If the step is deleted, Apply
/// adds the text as a new macro.
class MacroWindow : public MacroEditor {
    Q_OBJECT

public:
    /// `step` must call a macro.
    MacroWindow(Document& document, Id step, QWidget& owner);

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    /// The step's settings, and its inputs or, while it lacks one, the selection.
    Trial trial() const;
    void store(const QString& text);
    void keep(const QString& name, const ValuePtr& value);

    Document& document_;
    Id step_;
};

} // namespace gyxel

#pragma once

#include "app/workbench/document/document.h"
#include "core/folding/folding.h"

#include <QDialog>

class QCheckBox;
class QDialogButtonBox;
class QLineEdit;
class QPlainTextEdit;
class QTreeWidget;

namespace gyxel {

class Note;

/// Asks how a part of the canvas becomes a macro: its name, which results it gives, and which parameters it exposes.
class FoldDialog : public QDialog {
    Q_OBJECT

public:
    enum class Purpose {
        Replace, ///< The macro takes the part's place, so its name must be free and what the rest uses is kept.
        Save,
        Batch,
    };

    FoldDialog(const Document& document, std::set<Id> part, Purpose purpose, QWidget* parent);

    std::string macroId() const;
    /// Throws `Error`.
    Folded folded() const;

private:
    void listChoices();
    void preview();

    const Document& document_;
    std::set<Id> part_;
    Purpose purpose_;
    QLineEdit* name_;
    QLineEdit* help_;
    QTreeWidget* choices_;
    QPlainTextEdit* text_;
    QCheckBox* corrections_;
    Note* problem_;
    QDialogButtonBox* buttons_;
};

} // namespace gyxel

#include "app/workbench/controls/parameter_dialog.h"

#include "app/workbench/controls/parameter_box.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/labels.h"

#include <QAbstractSpinBox>
#include <QBoxLayout>

namespace gyxel {

std::optional<Arguments> askParameters(QWidget* parent, const QString& title, const QString& explanation,
                                       const std::vector<Parameter>& parameters, const Arguments& start) {
    QDialog dialog(parent);
    dialog.setWindowTitle(title);
    dialog.setMinimumWidth(320);
    auto* box = new ParameterBox(parameters);
    box->setArguments(start);
    auto* column = new QVBoxLayout(&dialog);
    column->addWidget(new Note(explanation));
    column->addWidget(box);
    column->addWidget(newDialogButtons(dialog));
    // What is typed replaces the first number, and is not put in front of it.
    if (auto* first = box->findChild<QAbstractSpinBox*>()) {
        first->setFocus();
        first->selectAll();
    }
    return dialog.exec() == QDialog::Accepted ? std::optional(box->arguments()) : std::nullopt;
}

} // namespace gyxel

#pragma once

#include "app/workbench/builder/wizard/parameter_draft.h"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLineEdit;
class QPlainTextEdit;

namespace gyxel {

/// The fields of one parameter; only those that its type has are shown.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    /// It edits `drafts` in place.
    explicit ParameterForm(std::vector<ParameterDraft>& drafts);

    /// Shows the draft at `index`, or nothing for -1.
    void edit(int index);

signals:
    void edited();

private:
    void connectFields();
    /// Applies `change` to the draft, unless it is this form that is filling its own fields.
    void change(const std::function<void(ParameterDraft&)>& change);
    void showDefault();

    std::vector<ParameterDraft>& drafts_;
    int index_ = -1;
    bool filling_ = false;
    QFormLayout* form_;
    QLineEdit* name_;
    QComboBox* type_;
    QPlainTextEdit* choices_;
    QLineEdit* minimum_;
    QLineEdit* maximum_;
    QLineEdit* typedDefault_;
    QComboBox* listedDefault_;
    QLineEdit* help_;
    QComboBox* rule_;
    QPlainTextEdit* ruleValues_;
};

} // namespace gyxel

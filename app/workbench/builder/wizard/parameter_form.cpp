#include "app/workbench/builder/wizard/parameter_form.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScopedValueRollback>

#include <algorithm>
#include <array>

namespace gyxel {
namespace {

/// The entries of the list of types: a type, and whether it is a slider.
constexpr std::array<std::pair<ParameterType, bool>, 7> offeredTypes{{{ParameterType::Integer, false},
                                                                      {ParameterType::Real, false},
                                                                      {ParameterType::Integer, true},
                                                                      {ParameterType::Real, true},
                                                                      {ParameterType::Choice, false},
                                                                      {ParameterType::Text, false},
                                                                      {ParameterType::Boolean, false}}};

template <class Field>
Field* addField(QFormLayout* form, const QString& label, const char* objectName) {
    auto* field = new Field;
    field->setObjectName(objectName);
    form->addRow(label, field);
    return field;
}

} // namespace

ParameterForm::ParameterForm(std::vector<ParameterDraft>& drafts)
    : drafts_(drafts), form_(new QFormLayout(this)), name_(addField<QLineEdit>(form_, tr("Name"), "parameter_name")),
      type_(addField<QComboBox>(form_, tr("Type"), "parameter_type")),
      choices_(addField<QPlainTextEdit>(form_, tr("Choices"), "parameter_choices")),
      minimum_(addField<QLineEdit>(form_, tr("Minimum"), "parameter_minimum")),
      maximum_(addField<QLineEdit>(form_, tr("Maximum"), "parameter_maximum")),
      typedDefault_(addField<QLineEdit>(form_, tr("Default"), "parameter_default")),
      listedDefault_(addField<QComboBox>(form_, tr("Default"), "parameter_listed_default")),
      help_(addField<QLineEdit>(form_, tr("Help"), "parameter_help")),
      rule_(addField<QComboBox>(form_, tr("Hidden"), "parameter_rule")),
      ruleValues_(addField<QPlainTextEdit>(form_, tr("Values"), "parameter_rule_values")) {
    form_->setContentsMargins({});
    type_->addItems({tr("Integer"), tr("Real"), tr("Integer slider"), tr("Real slider"), tr("Choice"), tr("Text"),
                     tr("Check box")});
    for (QLineEdit* limit : {minimum_, maximum_})
        limit->setPlaceholderText(tr("None"));
    for (QPlainTextEdit* list : {choices_, ruleValues_}) {
        list->setPlaceholderText(tr("One on each line"));
        list->setToolTip(list->placeholderText());
        list->setTabChangesFocus(true);
        list->setFixedHeight(4 * fontMetrics().lineSpacing() + 4);
        list->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    }
    for (QComboBox* list : {listedDefault_, rule_})
        list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connectFields();
}

void ParameterForm::connectFields() {
    for (const auto& field : {std::pair{name_, &ParameterDraft::name},
                              {minimum_, &ParameterDraft::minimum},
                              {maximum_, &ParameterDraft::maximum},
                              {typedDefault_, &ParameterDraft::defaultValue},
                              {help_, &ParameterDraft::help}}) {
        connect(field.first, &QLineEdit::textChanged, this, [this, member = field.second](const QString& text) {
            change([&](ParameterDraft& draft) { draft.*member = text; });
        });
    }
    connect(type_, &QComboBox::currentIndexChanged, this, [this](int entry) {
        change([&](ParameterDraft& draft) {
            draft.retype(offeredTypes.at(entry).first, offeredTypes.at(entry).second);
            edit(index_);
        });
    });
    connect(choices_, &QPlainTextEdit::textChanged, this, [this] {
        change([&](ParameterDraft& draft) {
            draft.choices = choices_->toPlainText();
            if (!draft.listedValues().contains(draft.defaultValue))
                draft.defaultValue = draft.listedValues().value(0);
            showDefault();
        });
    });
    connect(listedDefault_, &QComboBox::currentTextChanged, this,
            [this](const QString& text) { change([&](ParameterDraft& draft) { draft.defaultValue = text; }); });
    connect(rule_, &QComboBox::activated, this, [this] {
        change([&](ParameterDraft& draft) {
            draft.ruleKey = rule_->currentData().toInt();
            if (const auto other = std::ranges::find(drafts_, draft.ruleKey, &ParameterDraft::key);
                other != drafts_.end())
                draft.ruleValues = other->listedValues().value(0, other->defaultValue);
            edit(index_);
        });
    });
    connect(ruleValues_, &QPlainTextEdit::textChanged, this,
            [this] { change([&](ParameterDraft& draft) { draft.ruleValues = ruleValues_->toPlainText(); }); });
}

void ParameterForm::change(const std::function<void(ParameterDraft&)>& change) {
    if (filling_ || index_ < 0)
        return;
    change(drafts_.at(index_));
    emit edited();
}

void ParameterForm::showDefault() {
    const QScopedValueRollback filling(filling_, true);
    const ParameterDraft& draft = drafts_.at(index_);
    const bool listed = draft.type == ParameterType::Choice || draft.type == ParameterType::Boolean;
    typedDefault_->setText(draft.defaultValue);
    listedDefault_->clear();
    listedDefault_->addItems(draft.listedValues());
    listedDefault_->setCurrentText(draft.defaultValue);
    form_->setRowVisible(typedDefault_, !listed);
    form_->setRowVisible(listedDefault_, listed);
}

void ParameterForm::edit(int index) {
    const QScopedValueRollback filling(filling_, true);
    index_ = index;
    setVisible(index >= 0);
    if (index < 0)
        return;
    const ParameterDraft& draft = drafts_.at(index);
    name_->setText(draft.name);
    const auto offered = std::ranges::find(offeredTypes, std::pair{draft.type, draft.isSlider});
    type_->setCurrentIndex(static_cast<int>(offered - offeredTypes.begin()));
    choices_->setPlainText(draft.choices);
    minimum_->setText(draft.minimum);
    maximum_->setText(draft.maximum);
    help_->setText(draft.help);
    showDefault();
    rule_->clear();
    rule_->addItem(tr("Never"), 0);
    for (const ParameterDraft& other : drafts_) {
        if (other.key != draft.key)
            rule_->addItem(tr("Unless %1 is…").arg(other.name), other.key);
    }
    rule_->setCurrentIndex(std::max(0, rule_->findData(draft.ruleKey)));
    ruleValues_->setPlainText(draft.ruleValues);

    form_->setRowVisible(choices_, draft.type == ParameterType::Choice);
    form_->setRowVisible(minimum_, draft.isNumber());
    form_->setRowVisible(maximum_, draft.isNumber());
    form_->setRowVisible(ruleValues_, rule_->currentIndex() > 0);
}

} // namespace gyxel

#include "app/workbench/window/fold_dialog.h"

#include "app/workbench/document/own_macros.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/numbered_edit.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"
#include "core/summary/summary_text.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace gyxel {
namespace {

constexpr int iconRole = Qt::UserRole;
constexpr int parameterRole = Qt::UserRole + 1;

bool isCorrection(const Edit& edit) {
    return edit.operatorId() == "edit_labels";
}

/// Whether `node` is a table of objects from which no further one is made.
bool isFinalObjectTable(const Document& document, Id node) {
    const auto listsObjects = [&](Id icon) {
        const ValuePtr value = document.valueOf(icon);
        return as<Table>(value) && objectTableAmong({as<Table>(value)});
    };
    return listsObjects(node) && std::ranges::count_if(document.chain().downstream({node}), listsObjects) == 1;
}

} // namespace

FoldDialog::FoldDialog(const Document& document, std::set<Id> part, Purpose purpose, QWidget* parent)
    : QDialog(parent), document_(document), part_(std::move(part)), purpose_(purpose),
      name_(new QLineEdit(toQt(freeOperatorId(document, "my_chain")))), help_(new QLineEdit), choices_(new QTreeWidget),
      text_(new QPlainTextEdit),
      corrections_(new QCheckBox(tr("&Repeat the corrections by hand, at the same places in every image"))),
      problem_(new Note({}, Tone::Bad)), buttons_(newDialogButtons(*this)) {
    const auto index = static_cast<qsizetype>(purpose);
    setWindowTitle(QStringList{tr("Fold into a macro"), tr("Save as a macro"), tr("Run on a folder")}.at(index));
    name_->setObjectName("macro_name");
    name_->selectAll();
    help_->setPlaceholderText(tr("What it does, in a sentence"));
    choices_->setObjectName("choices");
    choices_->setAccessibleName(tr("Results and parameters"));
    choices_->setHeaderHidden(true);
    text_->setAccessibleName(tr("Text of the macro"));
    text_->setReadOnly(true);
    text_->setFont(codeFont());
    buttons_->button(QDialogButtonBox::Ok)
        ->setText(QStringList{tr("Fold"), tr("Save…"), tr("Choose files…")}.at(index));
    listChoices();

    auto* middle = new QHBoxLayout;
    middle->addWidget(choices_, 2);
    middle->addWidget(text_, 4);
    auto* form = new QFormLayout(this);
    form->addRow(tr("&Name"), name_);
    form->addRow(tr("&Help"), help_);
    form->addRow(middle);
    form->addRow(corrections_);
    form->addRow(problem_);
    form->addRow(buttons_);
    resize(860, 460);
    // Corrections belong to one picture, and would spoil the results of others.
    corrections_->setObjectName("repeat_corrections");
    corrections_->setChecked(purpose_ == Purpose::Replace);
    corrections_->setVisible(
        purpose_ != Purpose::Replace && std::ranges::any_of(document.chain().data, [this](const auto& node) {
            return part_.contains(node.first) && std::ranges::any_of(node.second.edits, isCorrection);
        }));

    connect(name_, &QLineEdit::textChanged, this, &FoldDialog::preview);
    connect(help_, &QLineEdit::textChanged, this, &FoldDialog::preview);
    connect(corrections_, &QCheckBox::toggled, this, &FoldDialog::preview);
    connect(choices_, &QTreeWidget::itemChanged, this, &FoldDialog::preview);
    preview();
}

void FoldDialog::listChoices() {
    const Chain& chain = document_.chain();
    const auto addGroup = [this](const QString& title) {
        auto* group = new QTreeWidgetItem(choices_, {title});
        QFont bold = font();
        bold.setBold(true);
        group->setFont(0, bold);
        group->setFlags(Qt::ItemIsEnabled);
        group->setExpanded(true);
        return group;
    };
    const auto addChoice = [](QTreeWidgetItem* group, const QString& title, Id icon, bool checked) {
        auto* item = new QTreeWidgetItem(group, {title});
        item->setData(0, iconRole, static_cast<int>(icon));
        item->setCheckState(0, checked ? Qt::Checked : Qt::Unchecked);
        return item;
    };
    QTreeWidgetItem* results = addGroup(tr("Outputs"));
    QTreeWidgetItem* parameters = addGroup(tr("Parameters to expose"));
    const std::set<Id> ends = endsOf(chain, part_);
    for (const Id icon : part_) {
        if (chain.data.contains(icon)) {
            addChoice(results, document_.titleOf(icon), icon,
                      ends.contains(icon) || (purpose_ == Purpose::Batch && isFinalObjectTable(document_, icon)))
                ->setDisabled(purpose_ == Purpose::Replace && ends.contains(icon));
        } else if (const OperatorPtr op = document_.operatorOf(icon)) {
            for (const Parameter& parameter : op->parameters) {
                const bool exposed = chain.steps.at(icon).exposed.contains(parameter.name);
                addChoice(parameters, document_.titleOf(icon) + ": " + toQt(parameter.name), icon, exposed)
                    ->setData(0, parameterRole, toQt(parameter.name));
            }
        }
    }
}

std::string FoldDialog::macroId() const {
    return identifierFrom(name_->text().toStdString(), {});
}

Folded FoldDialog::folded() const {
    Chain chain = document_.chain();
    if (!corrections_->isChecked()) {
        for (auto& [id, node] : chain.data)
            std::erase_if(node.edits, isCorrection);
    }
    const std::set<Id> part = partOf(chain, part_, document_.registry());
    std::set<Id> outputs;
    for (QTreeWidgetItemIterator item(choices_, QTreeWidgetItemIterator::NoChildren); *item; ++item) {
        const auto icon = static_cast<Id>((*item)->data(0, iconRole).toInt());
        const std::string parameter = (*item)->data(0, parameterRole).toString().toStdString();
        const bool checked = (*item)->checkState(0) == Qt::Checked;
        if (chain.data.contains(icon) && part.contains(icon) && checked)
            outputs.insert(icon);
        else if (chain.steps.contains(icon) && checked)
            chain.steps.at(icon).exposed.try_emplace(parameter, parameter);
        else if (chain.steps.contains(icon))
            chain.steps.at(icon).exposed.erase(parameter);
    }
    if (outputs.empty())
        throw Error(tr("The macro has no output; tick at least one result").toStdString());
    Folded result = fold(chain, part, outputs, document_.registry());
    if (!help_->text().simplified().isEmpty())
        result.macro.help = help_->text().simplified().toStdString();
    return result;
}

void FoldDialog::preview() {
    QString problem;
    const OperatorPtr existing = document_.registry().find(macroId());
    if (macroId().empty())
        problem = tr("Begin the name with a letter from a to z.");
    else if (existing && (purpose_ == Purpose::Replace || !macroOf(*existing)))
        problem = tr("An operator is already called %1; choose another name.").arg(toQt(macroId()));
    try {
        const Macro macro = folded().macro;
        text_->setPlainText(toQt(writeMacro(macro)));
        if (problem.isEmpty())
            macroOperator(macroId(), macro, document_.registry());
    } catch (const Error& error) {
        problem = asSentence(error.what());
    }
    problem_->say(problem);
    buttons_->button(QDialogButtonBox::Ok)->setEnabled(problem.isEmpty());
}

} // namespace gyxel

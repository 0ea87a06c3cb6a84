#include "app/workbench/panels/summary_box.h"

#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/panels/properties_box.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QToolButton>

namespace gyxel {
namespace {

constexpr std::size_t factsAtFirst = 4;

/// The image that the chain of `table` starts from, unless it has a scale or the table has no sizes.
Id unscaledImageBehind(const Document& document, Id table) {
    const ValuePtr rows = document.valueOf(table);
    if (!as<Table>(rows) || !as<Table>(rows)->find("unit"))
        return Id::None;
    Id first = Id::None;
    for (const Id node : document.chain().ancestors(table)) {
        const ValuePtr value = document.valueOf(node);
        if (const auto* image = as<Image>(value); image && image->calibration().hasScale())
            return Id::None;
        else if (image && (first == Id::None || node < first))
            first = node;
    }
    return first;
}

/// `sentence` such that a line breaks between its clauses, or at least not between a number and its unit.
QString withWholeClauses(const QString& sentence) {
    constexpr qsizetype shortClause = 23;
    QStringList clauses = sentence.split(", ");
    for (QString& clause : clauses) {
        if (clause.size() <= shortClause)
            clause.replace(' ', QChar::Nbsp);
        else if (const qsizetype last = clause.lastIndexOf(' '); last >= 0)
            clause[last] = QChar::Nbsp;
    }
    return clauses.join(", ");
}

QToolButton* newFlatButton(const char* name, const QString& text) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setText(text);
    button->setAutoRaise(true);
    return button;
}

} // namespace

SummaryBox::SummaryBox(Document& document)
    : document_(document), origin_(new Note), sentence_(newHeading({}, 1.45)), warnings_(new Note({}, Tone::Warning)),
      facts_(new FactList), more_(newFlatButton("more_facts", tr("More figures"))),
      scale_(newFlatButton("answer_scale", tr("Set scale…"))) {
    origin_->setObjectName("answer_origin");
    sentence_->setObjectName("answer_sentence");
    warnings_->setObjectName("answer_warnings");
    facts_->setObjectName("answer_facts");
    more_->setCheckable(true);
    more_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    more_->setIconSize({9, 9});
    scale_->setAutoRaise(false);
    scale_->setToolTip(tr("The image has no scale, so sizes are in pixels"));
    QToolButton* copier = newFlatButton("copy_answer", tr("Copy the summary"));
    copier->setIcon(iconNamed("copy"));
    copier->setToolTip(copier->text());
    auto* head = new QHBoxLayout;
    head->setSpacing(0);
    head->addWidget(origin_, 1);
    head->addWidget(scale_);
    head->addWidget(copier);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(12, 4, 8, 4);
    column->setSpacing(4);
    column->addLayout(head);
    column->addWidget(sentence_);
    column->addWidget(warnings_);
    column->addWidget(facts_);
    column->addWidget(more_, 0, Qt::AlignLeft);
    column->addStretch();
    showFacts();
    connect(more_, &QToolButton::toggled, this, &SummaryBox::showFacts);
    connect(copier, &QToolButton::clicked, this, &SummaryBox::copy);
    connect(scale_, &QToolButton::clicked, this, [this] { askScale(document_, unscaled_, window()); });
}

void SummaryBox::showAnswer(const Answer& answer) {
    const DataStatus status = document_.evaluator().dataStatus(answer.shown);
    std::vector<ValuePtr> values;
    for (const Id table : answer.tables) {
        if (const ValuePtr value = document_.valueOf(table); as<Table>(value) && (status.current || status.expected))
            values.push_back(value);
    }
    answer_ = answer;
    if (values != values_) {
        values_ = values;
        std::vector<const Table*> tables(values.size());
        std::ranges::transform(values, tables.begin(), [](const ValuePtr& value) { return as<Table>(value); });
        text_ = summaryText(tables, operatorNamingRows(document_, answer.shown));
        showFacts();
    }
    const QString title = document_.titleOf(answer.step == Id::None ? answer.shown : answer.step);
    origin_->setText(status.expected && !values.empty() ? tr("%1, computing…").arg(title) : title);
    sentence_->setText(!values.empty()   ? withWholeClauses(toQt(text_.sentence))
                       : status.expected ? tr("Computing…")
                                         : tr("No result"));
    sentence_->setEnabled(status.current);
    facts_->setEnabled(status.current);
    const StepStatus step = document_.evaluator().stepStatus(answer.step);
    if (step.phase == Phase::Failed)
        warnings_->say(asSentence(step.result->error), Tone::Bad);
    else if (status.current)
        warnings_->say(warningText(warningsBehind(document_, answer)), Tone::Warning);
    else if (!status.expected)
        warnings_->say(tr("A step has not run. Its icon on the canvas says why."), Tone::Muted);
    else if (values.empty())
        warnings_->say({});
    unscaled_ = unscaledImageBehind(document_, answer.shown);
    scale_->setVisible(unscaled_ != Id::None);
}

void SummaryBox::showFacts() {
    const bool hasMany = text_.facts.size() > factsAtFirst + 1;
    FactList::Facts facts;
    for (std::size_t i = 0; i < (hasMany && !more_->isChecked() ? factsAtFirst : text_.facts.size()); ++i)
        facts.emplace_back(toQt(text_.facts[i].title), toQt(text_.facts[i].value));
    facts_->setFacts(facts);
    more_->setArrowType(more_->isChecked() ? Qt::UpArrow : Qt::DownArrow);
    more_->setVisible(hasMany);
}

void SummaryBox::copy() {
    QStringList lines{toQt(text_.sentence)};
    for (const SummaryFact& fact : text_.facts)
        lines << toQt(fact.title + ": " + fact.value);
    for (const std::string& warning : warningsBehind(document_, answer_))
        lines << warningText({warning});
    QApplication::clipboard()->setText(lines.join('\n'));
    document_.announce(tr("Copied the summary."));
}

} // namespace gyxel

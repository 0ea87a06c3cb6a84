#include "app/workbench/designer/search_panel.h"

#include "app/workbench/designer/background_table.h"
#include "app/workbench/theme/number_fields.h"
#include "core/base/error.h"
#include "operators/distance/design/chamfer_search.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QTableView>

#include <utility>

namespace gyxel {
namespace {

template <class Value>
void addChoice(QComboBox& box, const QString& text, Value value) {
    box.addItem(text, QVariant::fromValue(value));
}

Table listedMasks(const distance::MaskSearch& search, Progress& progress) {
    const Table found = distance::searchMasks(search, progress);
    if (found.rowCount() == 0)
        throw Error(SearchPanel::tr("No mask of this size is a distance with so small an a.").toStdString());
    const auto headed = [&](const char* column, const QString& heading) {
        return Column{heading.toStdString(), found.column(column).cells};
    };
    return Table({headed("metric", SearchPanel::tr("Mask")), headed("error", SearchPanel::tr("Error, %")),
                  headed("scale", SearchPanel::tr("Scale")), headed("neighbours", SearchPanel::tr("Neighbours"))});
}

} // namespace

SearchPanel::SearchPanel(QWidget* parent)
    : QWidget(parent), size_(new QComboBox), criterion_(new QComboBox), rounding_(new QComboBox),
      largestA_(new WholeNumberField), lightened_(new QCheckBox(tr("&Lightened"))),
      found_(new BackgroundTable(tr("Best masks"))) {
    for (int side = 3; side <= 13; side += 2)
        size_->addItem(QString("%1×%1").arg(side), side);
    size_->setCurrentIndex(1);
    addChoice(*criterion_, tr("At scale a"), distance::Criterion::ScaleA);
    addChoice(*criterion_, tr("At the best scale"), distance::Criterion::BestScale);
    addChoice(*criterion_, tr("At a whole scale"), distance::Criterion::IntegerScale);
    addChoice(*rounding_, tr("Rounded or truncated"), distance::Rounding::Both);
    addChoice(*rounding_, tr("Rounded"), distance::Rounding::Rounded);
    addChoice(*rounding_, tr("Truncated"), distance::Rounding::Truncated);
    largestA_->setRange(1, 8000);
    largestA_->setValue(distance::MaskSearch().largestA);
    largestA_->setPrefix("a ≤ ");
    largestA_->setKeyboardTracking(false);
    found_->setObjectName("found");

    auto* settings = new QHBoxLayout;
    const auto add = [&](QWidget* control, const char* name, const QString& about) {
        control->setObjectName(name);
        control->setAccessibleName(about);
        control->setToolTip(about);
        settings->addWidget(control);
    };
    add(size_, "size", tr("Size of the mask"));
    add(criterion_, "criterion", tr("Scale at which the worst error is judged"));
    add(rounding_, "rounding", tr("How true lengths become weights"));
    add(largestA_, "largest_a", tr("Largest weight a to try"));
    add(lightened_, "lightened", tr("Leave out the points that a mask does not need"));
    settings->addStretch();
    auto* column = new QVBoxLayout(this);
    column->addLayout(settings);
    column->addWidget(found_);

    for (QComboBox* choice : {size_, criterion_, rounding_})
        connect(choice, &QComboBox::currentIndexChanged, this, &SearchPanel::search);
    connect(largestA_, &QSpinBox::valueChanged, this, &SearchPanel::search);
    connect(lightened_, &QCheckBox::toggled, this, &SearchPanel::search);
    const auto pick = [this] {
        for (const QModelIndex& mask : found_->view().selectionModel()->selectedRows())
            emit maskPicked(mask.data().toString());
    };
    connect(found_->view().selectionModel(), &QItemSelectionModel::selectionChanged, this, pick);
    connect(&found_->view(), &QTableView::clicked, this, pick);
}

void SearchPanel::setAspect(double aspect) {
    if (std::exchange(aspect_, aspect) != aspect)
        search();
}

void SearchPanel::search() {
    const distance::MaskSearch settings{.size = size_->currentData().toInt(),
                                        .criterion = criterion_->currentData().value<distance::Criterion>(),
                                        .rounding = rounding_->currentData().value<distance::Rounding>(),
                                        .lightened = lightened_->isChecked(),
                                        .aspect = aspect_,
                                        .largestA = largestA_->value(),
                                        .count = 50};
    found_->compute([settings](Progress& progress) { return listedMasks(settings, progress); });
}

} // namespace gyxel

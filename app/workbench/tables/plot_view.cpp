#include "app/workbench/tables/plot_view.h"

#include "app/workbench/theme/strings.h"
#include "core/summary/summary_text.h"

#include <QAbstractItemView>
#include <QBoxLayout>
#include <QComboBox>

namespace gyxel {
namespace {

/// A measure of shape, which tells most beside one of size.
QString secondMeasure(const QStringList& names) {
    for (const char* name : {"circularity", "sphericity", "length"}) {
        if (names.contains(name))
            return name;
    }
    return names.value(names.size() - 1);
}

} // namespace

PlotView::PlotView() : style_(new QComboBox), x_(new QComboBox), y_(new QComboBox), area_(new PlotArea) {
    style_->addItems({tr("Histogram"), tr("Scatter"), tr("Line"), tr("Bars")});
    auto* row = new QHBoxLayout;
    row->setContentsMargins(6, 4, 6, 2);
    row->setSpacing(4);
    for (const auto& [box, name, title] :
         {std::tuple(style_, "plot_style", tr("Kind of plot")), std::tuple(x_, "plot_x", tr("Horizontal column")),
          std::tuple(y_, "plot_y", tr("Vertical column"))}) {
        box->setObjectName(name);
        box->setAccessibleName(title);
        box->setToolTip(title);
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMaxVisibleItems(30);
        row->addWidget(box, 1);
        connect(box, &QComboBox::activated, this, &PlotView::replot);
    }
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(2);
    column->addLayout(row);
    column->addWidget(area_, 1);
}

void PlotView::setValue(ValuePtr value) {
    value_ = std::move(value);
    const auto* table = as<Table>(value_);
    if (!table)
        return replot();
    QStringList names;
    for (const Column& column : table->columns()) {
        if (column.isNumeric() || (table->plot() && table->plot()->x == column.name))
            names << toQt(column.name);
    }
    const QString x = x_->currentText();
    const QString y = y_->currentText();
    for (QComboBox* box : {x_, y_}) {
        box->clear();
        box->addItems(names);
        box->view()->setMinimumWidth(box->view()->sizeHintForColumn(0) + 24);
    }
    constexpr std::array suggested{PlotStyle::Bars, PlotStyle::Line, PlotStyle::Scatter};
    const Column* size = mainMeasureOf(*table);
    // Volumes span so many orders of size that nearly all would fall into the first bin.
    if (size && size->name == "volume" && table->find("equivalent_diameter"))
        size = table->find("equivalent_diameter");
    if (names.contains(x))
        plot(static_cast<PlotStyle>(style_->currentIndex()), x, y);
    else if (const auto& own = table->plot())
        plot(suggested.at(static_cast<std::size_t>(own->style)), toQt(own->x), toQt(own->y));
    else
        plot(PlotStyle::Histogram, size ? toQt(size->name) : names.value(1), secondMeasure(names));
}

void PlotView::plot(PlotStyle style, const QString& x, const QString& y) {
    style_->setCurrentIndex(static_cast<int>(style));
    x_->setCurrentText(x);
    y_->setCurrentText(y);
    replot();
}

void PlotView::plotLike(const PlotView& other) {
    // Until there is a table, the boxes hold only the names that `setValue` is to keep.
    if (!value_) {
        x_->addItem(other.x_->currentText());
        y_->addItem(other.y_->currentText());
    }
    if (x_->findText(other.x_->currentText()) >= 0)
        plot(static_cast<PlotStyle>(other.style_->currentIndex()), other.x_->currentText(), other.y_->currentText());
}

void PlotView::replot() {
    const auto style = static_cast<PlotStyle>(style_->currentIndex());
    y_->setVisible(style != PlotStyle::Histogram);
    const auto* table = as<Table>(value_);
    const Column* xs = table ? table->find(x_->currentText().toStdString()) : nullptr;
    const Column* ys = style == PlotStyle::Histogram || !table ? xs : table->find(y_->currentText().toStdString());
    area_->setData(xs && ys ? PlotData(style, *xs, *ys) : PlotData());
    emit replotted();
}

} // namespace gyxel

#include "app/workbench/window/series_chooser.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/files/reader/named_image.h"

#include <QBoxLayout>
#include <QListWidget>
#include <QPushButton>

namespace gyxel {
namespace {

constexpr QSize seriesPicture(144, 120);

} // namespace

SeriesChooser::SeriesChooser(const FileName& file, const std::vector<ImageSeries>& series, QWidget* parent)
    : QDialog(parent), file_(file), list_(new QListWidget) {
    setWindowTitle(tr("Choose series"));
    list_->setObjectName("series");
    list_->setAccessibleName(tr("Series"));
    list_->setViewMode(QListView::IconMode);
    list_->setMovement(QListView::Static);
    list_->setResizeMode(QListView::Adjust);
    list_->setSelectionMode(QAbstractItemView::ExtendedSelection);
    list_->setWordWrap(true);
    list_->setIconSize(seriesPicture);
    const QSize cell = seriesPicture + QSize(28, 16 + 3 * fontMetrics().lineSpacing());
    list_->setGridSize(cell);
    const QIcon blank = pictureIcon({}, seriesPicture);
    for (const ImageSeries& each : series) {
        const QString title = QString::number(list_->count() + 1) + (each.name.empty() ? "" : ": " + toQt(each.name));
        const QString sizes = toQt(describeSeries(each));
        const QString shortTitle = fontMetrics().elidedText(title.simplified(), Qt::ElideMiddle, seriesPicture.width());
        auto* item = new QListWidgetItem(blank, shortTitle + "\n" + sizes, list_);
        item->setToolTip(asPlainTip(title + "\n" + sizes));
        item->setSizeHint(cell - QSize(8, 6));
    }

    auto* buttons = newDialogButtons(*this, QDialogButtonBox::Open);
    QPushButton* all = buttons->addButton(tr("Select &all"), QDialogButtonBox::ResetRole);
    connect(all, &QPushButton::clicked, list_, &QListWidget::selectAll);
    connect(list_, &QListWidget::itemDoubleClicked, this, &QDialog::accept);
    connect(list_, &QListWidget::itemSelectionChanged, this, [this, buttons] {
        buttons->button(QDialogButtonBox::Open)->setEnabled(!list_->selectedItems().isEmpty());
    });
    list_->setCurrentRow(0);

    auto* column = new QVBoxLayout(this);
    column->addWidget(new Note(tr("%1 holds %2 series. Choose those to open.")
                                   .arg(pathText(file.path.filename()), QString::number(series.size())),
                               std::nullopt));
    column->addWidget(list_);
    column->addWidget(buttons);
    const int columns = std::clamp(list_->count(), 2, 4);
    resize(columns * cell.width() + 56, std::min((list_->count() + columns - 1) / columns, 3) * cell.height() + 100);
    drawThumbnails();
}

std::vector<FileName> SeriesChooser::chosen() const {
    std::vector<FileName> files;
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->isSelected())
            files.emplace_back(file_).options.series = row;
    }
    return files;
}

void SeriesChooser::drawThumbnails() {
    const auto draw = [this, file = file_, count = list_->count()](RunningTask& task) -> Continuation {
        const auto reader = openNamedImage(mapFile(file.path), file.options);
        for (int row = 0; reader && row < count; ++row) {
            task.progress.check();
            try {
                const QImage picture = thumbnailOf(readPreview(*reader, row, seriesPicture.width()), seriesPicture);
                task.send([this, row, picture] { list_->item(row)->setIcon(pictureIcon(picture, seriesPicture)); });
            } catch (const Error& error) {
                task.send([this, row, reason = asSentence(error.what())] {
                    list_->item(row)->setToolTip(asPlainTip(reason));
                });
            }
        }
        return {};
    };
    // Opening a series reports any failure.
    thumbnails_.start(draw, [](const std::string&) {});
}

} // namespace gyxel

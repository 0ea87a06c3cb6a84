#include "app/workbench/window/raw_dialog.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/limits.h"
#include "core/files/reader/named_image.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPushButton>
#include <QRegularExpression>

#include <climits>

namespace gyxel {
namespace {

constexpr QSize rawPreview(224, 224);

double bytesOfLayout(const RawLayout& layout) {
    return cv::Size2d(layout.size).area() * layout.slices * layout.sampleBytes() + static_cast<double>(layout.offset);
}

/// The first layout that fills the file: with the sizes in its name, such as 400x400x300, or else a cube or a square.
RawLayout proposedLayout(const QString& name, std::uint64_t fileBytes) {
    const auto stated = QRegularExpression(R"((\d{1,6})x(\d{1,6})(?:x(\d{1,6}))?)").match(name.toLower());
    const auto side = [&](int group) { return std::max(stated.captured(group).toInt(), 1); };
    RawLayout named = stated.hasMatch() ? RawLayout{{side(1), side(2)}, side(3)} : RawLayout{{512, 512}};
    const auto bytes = static_cast<double>(fileBytes);
    for (const int dimensions : stated.hasMatch() ? std::vector{0} : std::vector{3, 2}) {
        for (const char* type : {"uint8", "uint16", "float32"}) {
            RawLayout layout = named;
            layout.type = type;
            if (dimensions > 0) {
                const int root = cvRound(std::pow(bytes / layout.sampleBytes(), 1.0 / dimensions));
                layout.size = {root, root};
                layout.slices = dimensions == 3 ? root : 1;
            }
            if (bytesOfLayout(layout) == bytes)
                return layout;
        }
    }
    return named;
}

} // namespace

RawDialog::RawDialog(FileName file, std::uint64_t fileBytes, QWidget* parent)
    : QDialog(parent), file_(std::move(file)), fileBytes_(fileBytes), type_(new QComboBox), order_(new QComboBox),
      volume_(new QCheckBox(tr("Treat the slices as a &volume"))), preview_(new QLabel), fit_(new Note) {
    setWindowTitle(tr("Open raw data"));
    const QString name = pathText(file_.path.filename());
    const RawLayout proposed = proposedLayout(name, fileBytes);
    auto* form = new QFormLayout;
    const auto addNumber = [&](const char* id, const QString& label, int value, int minimum, std::int64_t maximum) {
        auto* field = new WholeNumberField;
        field->setObjectName(id);
        field->setRange(minimum, static_cast<int>(maximum));
        field->setValue(value);
        form->addRow(label, field);
        connect(field, &QSpinBox::valueChanged, this, &RawDialog::refresh);
        return field;
    };
    width_ = addNumber("width", tr("&Width"), proposed.size.width, 1, maxSide);
    height_ = addNumber("height", tr("&Height"), proposed.size.height, 1, maxSide);
    slices_ = addNumber("slices", tr("&Slices"), proposed.slices, 1, maxSide);
    type_->setObjectName("type");
    for (const std::string_view type : RawLayout::types)
        type_->addItem(toQt(type));
    type_->setCurrentText(toQt(proposed.type));
    form->addRow(tr("&Type"), type_);
    order_->setObjectName("order");
    order_->addItems({tr("Little-endian"), tr("Big-endian")});
    form->addRow(tr("&Byte order"), order_);
    offset_ = addNumber("offset", tr("Bytes to s&kip"), 0, 0, INT_MAX);
    volume_->setObjectName("volume");
    volume_->setChecked(file_.options.isVolume);
    form->addRow(volume_);
    for (QComboBox* box : {type_, order_})
        connect(box, &QComboBox::currentIndexChanged, this, &RawDialog::refresh);

    preview_->setObjectName("preview");
    preview_->setAccessibleName(tr("The middle slice"));
    preview_->setFrameShape(QFrame::StyledPanel);
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setFixedSize(rawPreview + QSize(2, 2));
    fit_->setObjectName("fit");
    fit_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    auto* buttons = newDialogButtons(*this, QDialogButtonBox::Open);
    open_ = buttons->button(QDialogButtonBox::Open);

    auto* row = new QHBoxLayout;
    row->setSpacing(16);
    row->addLayout(form, 1);
    row->addWidget(preview_, 0, Qt::AlignTop);
    auto* column = new QVBoxLayout(this);
    column->addWidget(new Note(tr("%1 has no header. Say how its samples are stored.").arg(name), std::nullopt));
    column->addLayout(row);
    column->addWidget(fit_);
    column->addWidget(buttons);
    refresh();
}

FileName RawDialog::chosen() const {
    FileName file = file_;
    file.options.raw = RawLayout{{width_->value(), height_->value()},
                                 slices_->value(),
                                 type_->currentText().toStdString(),
                                 order_->currentIndex() == 0 ? ByteOrder::Little : ByteOrder::Big,
                                 static_cast<std::uint64_t>(offset_->value())};
    file.options.isVolume = volume_->isChecked() && slices_->value() > 1;
    return file;
}

void RawDialog::refresh() {
    const FileName file = chosen();
    const double spare = static_cast<double>(fileBytes_) - bytesOfLayout(*file.options.raw);
    const QString difference = locale().toString(std::abs(spare), 'f', 0);
    if (spare == 0)
        fit_->say(tr("This fits the size of the file exactly."), Tone::Good);
    else if (spare > 0)
        fit_->say(tr("%1 bytes of the file are left over. Check the sizes and the type.").arg(difference),
                  Tone::Warning);
    else
        fit_->say(tr("The file is %1 bytes too short. Check the sizes and the type.").arg(difference), Tone::Bad);
    open_->setEnabled(spare >= 0);
    order_->setEnabled(file.options.raw->sampleBytes() > 1);
    volume_->setEnabled(slices_->value() > 1);
    const auto draw = [this, file](RunningTask&) -> Continuation {
        const auto reader = openNamedImage(mapFile(file.path), file.options);
        return [this, picture = thumbnailOf(readPreview(*reader, 0, rawPreview.width()), rawPreview)] {
            preview_->setPixmap(QPixmap::fromImage(picture));
        };
    };
    previews_.start(draw, [this](const std::string&) { preview_->setText(tr("No preview")); });
}

} // namespace gyxel

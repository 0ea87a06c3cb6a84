#include "app/workbench/editor/image_editor.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/editor/layer_box.h"
#include "app/workbench/loupe/figure.h"
#include "app/workbench/loupe/numbers.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QLabel>
#include <QPointer>
#include <QSlider>
#include <QToolBar>
#include <QToolButton>

namespace gyxel {

ImageEditor::ImageEditor(Document& document, Id node)
    : document_(document), node_(node), view_(new ImageView), pens_(new PenBox(document, node, *view_)),
      feed_(document, node, [this](Layers layers) { present(std::move(layers)); }), pixel_(new QLabel),
      zoom_(new QLabel) {
    corrections_ = new CorrectionBox(document, node, *view_, feed_, *pens_->toolActions().front());
    teaching_ = new TeachingBox(document, node, *view_, *pens_->toolActions().front());
    pages_ = makeSlider("page", tr("Page"), &LayerChoice::page);
    levels_ = makeSlider("level", tr("Level of detail"), &LayerChoice::level);
    pixel_->setObjectName("pixel");
    pixel_->setTextFormat(Qt::PlainText);
    pixel_->setMinimumWidth(1);
    auto* status = new QHBoxLayout;
    status->setContentsMargins(8, 3, 8, 3);
    status->addWidget(pixel_, 1);
    status->addSpacing(10);
    status->addWidget(zoom_);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeToolBar());
    column->addWidget(pens_);
    column->addWidget(corrections_);
    column->addWidget(teaching_);
    column->addWidget(view_, 1);
    column->addWidget(pages_.row);
    column->addWidget(levels_.row);
    column->addLayout(status);
    setFocusProxy(view_);

    connect(view_, &ImageView::currentChanged, this, &ImageEditor::showPixel);
    connect(view_, &ImageView::moved, this, &ImageEditor::announceView);
    connect(view_, &ImageView::clicked, this, [this](QPoint pixel) {
        document_.bus().publish(PixelPicked{node_, view_->layers().page, pixel, 1 + 8 / view_->viewport().zoom});
    });
    document.listen<DataChanged>(this, [this](const DataChanged&) { showState(); });
    document.listen<ViewMoved>(this, [this](const ViewMoved& message) {
        if (message.sender == this || !linked_->isChecked())
            return;
        if (LayerChoice choice = feed_.choice(); std::exchange(choice.page, message.page) != message.page)
            feed_.choose(choice);
        view_->setView(message.centre, message.zoom);
    });
    feed_.choose({});
}

QToolBar* ImageEditor::makeToolBar() {
    auto* bar = new QToolBar;
    bar->setIconSize({16, 16});
    bar->layout()->setSpacing(0);
    const auto add = [&](const char* icon, const QString& title, const QList<QKeySequence>& keys, const auto& act) {
        QAction* action = bar->addAction(iconNamed(icon), title);
        action->setObjectName(icon);
        action->setShortcuts(keys);
        connect(action, &QAction::triggered, this, act);
        return action;
    };
    add("zoom-out", tr("Zoom out"), {Qt::Key_Minus, QKeySequence::ZoomOut}, [this] { view_->zoomBy(0.5); });
    add("zoom-in", tr("Zoom in"), {Qt::Key_Plus, Qt::Key_Equal, QKeySequence::ZoomIn}, [this] { view_->zoomBy(2); });
    add("fit", tr("Fit the image"), {Qt::Key_0, Qt::CTRL | Qt::Key_0}, [this] {
        view_->fit();
        announceView();
    });
    add("numbers", tr("Zoom to the numbers"), {Qt::Key_N}, [this] { view_->zoomToNumbers(); });
    add("lens", tr("Lens"), {Qt::Key_L}, [this](bool on) { view_->setLens(on); })->setCheckable(true);
    bar->addSeparator();
    addDropDown(*bar, "layers", tr("Numbers and overlay"), [this] { return newLayerBox(document_, feed_); });
    addDropDown(*bar, "contrast", tr("Palette and contrast"), [this]() -> QWidget* {
        return view_->layers().base ? newDisplayBox(document_, feed_.base(), *view_)
                                    : new QLabel(tr("There is no image."));
    });
    linked_ = add("link", tr("Move with other linked editors"), {Qt::Key_K}, [this] { announceView(); });
    linked_->setCheckable(true);
    bar->addSeparator();
    bar->addActions(pens_->toolActions());
    bar->insertAction(pens_->toolActions().at(1), corrections_->action());
    bar->insertAction(pens_->toolActions().at(1), teaching_->action());
    bar->addSeparator();
    QAction* copy = add("copy", tr("Copy the numbers"), {QKeySequence::Copy}, [this] { copyNumbers(); });
    add("export", tr("Export this view as a figure…"), {Qt::Key_X}, [this] {
        const QPointer alive(this);
        const QString file = askFileToSave(window(), tr("Export figure"), tr("figure"),
                                           {{tr("PNG picture"), "png"}, {tr("SVG drawing"), "svg"}});
        if (alive && !file.isEmpty())
            exportFigure(toPath(file));
    });
    for (QAction* action : bar->actions()) {
        if (action->shortcut().isEmpty())
            continue;
        action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
        action->setToolTip(action->text() + " (" + action->shortcut().toString(QKeySequence::NativeText) + ")");
        view_->addAction(action);
    }
    // The bar must fit two editors side by side on a small screen, so this one is in the context menu alone.
    bar->removeAction(copy);
    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
    return bar;
}

void ImageEditor::addDropDown(QToolBar& bar, const char* icon, const QString& title,
                              const std::function<QWidget*()>& make) {
    auto* button = new QToolButton;
    button->setObjectName(icon);
    button->setIcon(iconNamed(icon));
    button->setToolTip(title);
    button->setAccessibleName(title);
    button->setFocusPolicy(Qt::TabFocus);
    bar.addWidget(button);
    connect(button, &QToolButton::clicked, this, [button, make] {
        auto* popup = new QFrame(button, Qt::Popup);
        popup->setObjectName("drop_down");
        popup->setAttribute(Qt::WA_DeleteOnClose);
        popup->setFrameShape(QFrame::StyledPanel);
        (new QVBoxLayout(popup))->addWidget(make());
        popup->layout()->setContentsMargins(2, 2, 2, 2);
        popup->move(button->mapToGlobal(button->rect().bottomLeft()));
        popup->show();
    });
}

ImageEditor::SliderRow ImageEditor::makeSlider(const char* name, const QString& title, int LayerChoice::* field) {
    const SliderRow made{new QWidget, new QSlider(Qt::Horizontal), new QLabel};
    made.slider->setObjectName(name);
    made.slider->setAccessibleName(title);
    made.caption->setTextFormat(Qt::PlainText);
    made.caption->setMinimumWidth(130);
    auto* row = new QHBoxLayout(made.row);
    row->setContentsMargins(8, 3, 8, 0);
    row->addWidget(new QLabel(title));
    row->addWidget(made.slider, 1);
    row->addWidget(made.caption);
    connect(made.slider, &QSlider::valueChanged, this, [this, field](int value) {
        LayerChoice choice = feed_.choice();
        choice.*field = value;
        feed_.choose(choice);
        announceView();
    });
    return made;
}

void ImageEditor::present(Layers layers) {
    const Layers& before = view_->layers();
    if (!layers.graph)
        tolerances_.clear();
    else if (!before.graph || before.graph->value() != layers.graph->value())
        tolerances_ = levelTolerances(std::get<Graph>(*layers.graph->value()));
    const bool otherMarks = !layers.marks.empty() && layers.marks != before.marks;
    view_->setLayers(std::move(layers));
    if (otherMarks)
        view_->reveal(view_->layers().marks.front().boundingRect());
    pens_->refresh();
    corrections_->refresh();
    teaching_->refresh();
    showSliders();
    showState();
}

void ImageEditor::showSliders() {
    const auto show = [](const SliderRow& row, int count, int value, const QString& caption) {
        const QSignalBlocker quiet(row.slider);
        row.row->setVisible(count > 1);
        row.slider->setRange(0, std::max(count - 1, 0));
        row.slider->setValue(value);
        row.caption->setText(caption);
    };
    const LayerChoice& choice = feed_.choice();
    const Axes axes = feed_.axes();
    QString page = tr("%1 of %2").arg(choice.page + 1).arg(axes.pageCount());
    if (axes.slices != axes.pageCount())
        page += ": " + toQt(axes.describePosition(choice.page));
    show(pages_, axes.pageCount(), choice.page, page);
    const auto count = static_cast<int>(tolerances_.size());
    const double tolerance = count == 0 ? 0 : tolerances_[std::min(choice.level, count - 1)];
    show(levels_, count, choice.level, tr("within %1 px").arg(toQt(formatNumber(tolerance, 3))));
}

void ImageEditor::showState() {
    const DataStatus status = document_.evaluator().dataStatus(node_);
    if (status.current || (status.expected && status.value))
        view_->setMessage({});
    else
        view_->setMessage(status.expected ? tr("Computing…") : tr("Out of date. Its icon on the canvas says why."));
}

void ImageEditor::showPixel() {
    const Layers& layers = view_->layers();
    const double zoom = view_->viewport().zoom;
    zoom_->setText(layers.size().empty() ? QString() : toQt(formatNumber(zoom, zoom < 100 ? 2 : 3)) + "×");
    const auto pixel = view_->currentPixel();
    const PicturePtr& numbers = layers.numbers ? layers.numbers : layers.base;
    QString text;
    if (pixel) {
        text = tr("x %1, y %2").arg(pixel->x()).arg(pixel->y());
        if (numbers)
            text += ":  " + describePixel(*numbers, *pixel);
        if (const auto& probe = view_->probe(); probe && probe->nearest)
            text += tr(", from (%1, %2)").arg(probe->nearest->x()).arg(probe->nearest->y());
    } else if (const ValuePtr value = document_.valueOf(node_)) {
        text = captionOf(*value);
        if (numbers && numbers->image.rule())
            text += ", " + toQt(numbers->image.rule()->metric.text());
        if (feed_.overlay() != Id::None && feed_.overlay() != node_)
            text += tr(", under '%1'").arg(document_.titleOf(feed_.overlay()));
        if (as<Regions>(value) && feed_.base() != Id::None)
            text += tr(", over '%1'").arg(document_.titleOf(feed_.base()));
    }
    pixel_->setText(text);
    view_->setAccessibleDescription(text);
}

void ImageEditor::announceView() {
    if (linked_->isChecked())
        document_.bus().publish(ViewMoved{this, view_->viewport().centre, view_->viewport().zoom, feed_.choice().page});
}

void ImageEditor::copyNumbers() {
    const Layers& layers = view_->layers();
    if (!layers.base)
        return;
    const QRect area = view_->numberedPixels();
    QApplication::clipboard()->setText(
        numbersAsText(*(layers.numbers ? layers.numbers : layers.base), area, layers.style));
    document_.announce(tr("Copied %1 × %2 numbers, from x %3, y %4 on.")
                           .arg(area.width())
                           .arg(area.height())
                           .arg(area.x())
                           .arg(area.y()));
}

void ImageEditor::exportFigure(const std::filesystem::path& file) {
    const std::string extension = lowerCase(file.extension().string());
    if (extension != ".png" && extension != ".svg")
        return document_.announce(
            tr("%1: a figure is a PNG or an SVG; end its name in .png or .svg.").arg(pathText(file)),
            Announcement::Severity::Failure);
    const QByteArray bytes =
        (extension == ".svg" ? figureAsSvg : figureAsPng)(view_->viewport(), view_->layers(), view_->hasScaleBar());
    document_.fileTasks().save(file, [file, bytes = bytes.toStdString()] { writeBytes(file, bytes); });
}

} // namespace gyxel

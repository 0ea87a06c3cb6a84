#include "app/workbench/editor/image_editor.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/editor/correction_box.h"
#include "app/workbench/editor/display_box.h"
#include "app/workbench/editor/editor_bar.h"
#include "app/workbench/editor/layer_box.h"
#include "app/workbench/editor/pen_box.h"
#include "app/workbench/editor/regions/region_box.h"
#include "app/workbench/editor/stack_box.h"
#include "app/workbench/editor/teaching_box.h"
#include "app/workbench/loupe/figure.h"
#include "app/workbench/loupe/marks.h"
#include "app/workbench/loupe/numbers.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/volume/volume_view.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QKeyEvent>
#include <QLabel>
#include <QMenu>
#include <QPointer>
#include <QStackedLayout>
#include <QToolButton>

namespace gyxel {

ImageEditor::ImageEditor(Document& document, Id node, bool pinned)
    : document_(document), view_(new ImageView), feed_(document, [this](Layers layers) { present(std::move(layers)); }),
      pens_(new PenBox(document, *view_, feed_)),
      corrections_(new CorrectionBox(document, *view_, feed_, *pens_->toolActions().front())),
      teaching_(new TeachingBox(document, *view_, feed_, *pens_->toolActions().front())),
      regions_(new RegionBox(document, *view_, feed_, *pens_->toolActions().front())),
      stack_(new StackBox(document, feed_)), views_(new QStackedLayout), threeViews_(new QToolButton),
      pixel_(new Note({}, std::nullopt)), zoom_(new QLabel) {
    addViewCommands();
    auto* middle = new QHBoxLayout;
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(makeToolBar(pinned));
    for (QWidget* strip : std::initializer_list<QWidget*>{pens_, corrections_, teaching_, regions_})
        column->addWidget(strip);
    column->addLayout(middle, 1);
    middle->addLayout(views_, 1);
    middle->addWidget(&regions_->list());
    views_->addWidget(view_);
    column->addWidget(stack_);
    column->addLayout(makeStatusRow());
    setFocusProxy(view_);
    view_->installEventFilter(this);

    patience_.setSingleShot(true);
    patience_.setInterval(300);
    connect(&patience_, &QTimer::timeout, this, &ImageEditor::showState);
    connect(view_, &ImageView::currentChanged, this, &ImageEditor::showPixel);
    connect(view_, &ImageView::moved, this, &ImageEditor::announceView);
    connect(view_, &ImageView::clicked, this, &ImageEditor::announcePick);
    connect(view_, &ImageView::strokingChanged, this, &ImageEditor::showVolume);
    connect(stack_, &StackBox::moved, this, &ImageEditor::announceView);
    document.listen<DataChanged>(this, [this](const DataChanged&) { showState(); });
    document.listen<ViewMoved>(this, [this](const ViewMoved& message) {
        if (message.sender == this || !linked_->isChecked())
            return;
        if (message.position != feed_.position())
            feed_.change([&](LayerChoice& choice) { choice.position = message.position; });
        view_->setView(message.centre, message.zoom);
    });
    feed_.choose({});
    feed_.setSubject(node);
}

VolumeView* ImageEditor::volumeView() const {
    return views_->currentWidget() == volume_ ? volume_ : nullptr;
}

QAction& ImageEditor::teachAction() const {
    return *teaching_->action();
}

QAction* ImageEditor::addCommand(const char* icon, const QString& title, const QList<QKeySequence>& keys,
                                 const std::function<void()>& act) {
    auto* action = new QAction(iconNamed(icon), title, this);
    action->setObjectName(icon);
    action->setShortcuts(keys);
    connect(action, &QAction::triggered, this, act);
    view_->addAction(action);
    return action;
}

void ImageEditor::addViewCommands() {
    const auto onView = [this](auto act) { return [this, act] { volumeView() ? act(*volume_) : act(*view_); }; };
    addCommand("zoom-out", tr("Zoom out"), {Qt::Key_Minus, QKeySequence::ZoomOut},
               onView([](auto& view) { view.zoomBy(0.5); }));
    addCommand("zoom-in", tr("Zoom in"), {Qt::Key_Plus, Qt::Key_Equal, QKeySequence::ZoomIn},
               onView([](auto& view) { view.zoomBy(2); }));
    addCommand("fit", tr("Fit the image"), {Qt::Key_0, Qt::CTRL | Qt::Key_0}, onView([this](auto& view) {
                   view.fit();
                   announceView();
               }));
    addCommand("numbers", tr("Zoom to the numbers"), {Qt::Key_N}, onView([](auto& view) { view.zoomToNumbers(); }));
    lens_ = addCommand("lens", tr("Lens"), {Qt::Key_L}, [this] {
        view_->setLens(lens_->isChecked());
        showVolume();
    });
    lens_->setCheckable(true);
    linked_ = addCommand("link", tr("Move with other linked views"), {Qt::Key_K}, [this] { announceView(); });
    linked_->setCheckable(true);
    addCommand("copy", tr("Copy the numbers"), {QKeySequence::Copy}, [this] { copyNumbers(); });
    addCommand("export", tr("Export this view as a figure…"), {Qt::Key_X}, [this] {
        const QPointer alive(this);
        std::vector<FileFormat> formats{{tr("PNG picture"), "png"}};
        if (!volumeView())
            formats.push_back({tr("SVG drawing"), "svg"});
        const QString file = askFileToSave(window(), tr("Export figure"), tr("figure"), formats);
        if (alive && !file.isEmpty())
            exportFigure(toPath(file));
    });
    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
}

QWidget* ImageEditor::makeToolBar(bool pinned) {
    auto* bar = new EditorBar;
    auto* menu = new QMenu(this);
    menu->addActions(view_->actions());
    const QList<QAction*> modes{regions_->action(), teaching_->action(), corrections_->action(), pens_->action()};
    bar->addAction(pens_->toolActions().front());
    for (QAction* mode : modes)
        bar->addNamedTool(mode);
    bar->addAction(pens_->toolActions().back());
    bar->addStretch();
    QToolButton* eye = bar->addButton("eye", tr("Hold to see the input alone (H, or F3 anywhere)"));
    connect(eye, &QToolButton::pressed, this, [this] { showInputAlone(true); });
    connect(eye, &QToolButton::released, this, [this] { showInputAlone(false); });
    bar->addDropDown("contrast", tr("Contrast and colours"), [this]() -> QWidget* {
        return view_->layers().base ? newDisplayBox(document_, feed_, *view_) : new QLabel(tr("There is no image."));
    });
    bar->addDropDown("layers", tr("Layers and numbers"), [this] { return newLayerBox(document_, feed_); });
    if (pinned)
        bar->addAction(linked_);
    else
        bar->addAction(addCommand("pin", tr("Pin a copy of this view beside it"), {}, [this] {
            if (feed_.subject() != Id::None)
                document_.bus().publish(ViewWanted{feed_.subject(), true});
        }));
    QToolButton* more = bar->addButton("more", tr("Lens, numbers, export and more"));
    connect(more, &QToolButton::clicked, menu,
            [more, menu] { menu->popup(more->mapToGlobal(more->rect().bottomLeft())); });
    view_->addActions(modes + pens_->toolActions());
    for (QAction* action : view_->actions()) {
        action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
        if (!action->shortcut().isEmpty())
            action->setToolTip(action->text() + " (" + action->shortcut().toString(QKeySequence::NativeText) + ")");
    }
    bar->setMinimumWidth(bar->sizeHint().width());
    return bar;
}

QLayout* ImageEditor::makeStatusRow() {
    pixel_->setObjectName("pixel");
    pixel_->setWordWrap(false);
    pixel_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    threeViews_->setObjectName("three_views");
    threeViews_->setText(tr("3D"));
    threeViews_->setToolTip(tr("Show three slices and a 3D view, or one slice alone"));
    threeViews_->setCheckable(true);
    threeViews_->setChecked(true);
    threeViews_->setFocusPolicy(Qt::TabFocus);
    connect(threeViews_, &QToolButton::clicked, this, [this] {
        prefersOneSlice_ = volumeView() != nullptr;
        if (!prefersOneSlice_)
            pens_->toolActions().front()->trigger();
        showVolume();
    });
    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 1, 2, 1);
    row->addWidget(pixel_, 1);
    row->addSpacing(8);
    row->addWidget(zoom_);
    row->addSpacing(4);
    row->addWidget(threeViews_);
    for (QAction* action : view_->actions().first(3)) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setAutoRaise(true);
        button->setFocusPolicy(Qt::TabFocus);
        row->addWidget(button);
    }
    return row;
}

void ImageEditor::present(Layers layers) {
    const auto marked = layers.marks != view_->layers().marks ? boundsOfSingleObject(layers.marks) : std::nullopt;
    view_->setLayers(std::move(layers));
    if (marked)
        view_->reveal(*marked);
    pens_->refresh();
    teaching_->refresh();
    regions_->refresh();
    showVolume();
    showState();
    corrections_->refresh();
}

void ImageEditor::showVolume() {
    const bool isVolume = feed_.axes().isVolume;
    const bool shows = isVolume && !prefersOneSlice_ && !view_->isStroking();
    threeViews_->setVisible(isVolume);
    threeViews_->setChecked(shows);
    stack_->refresh(view_->layers(), shows);
    if (shows && !volume_) {
        volume_ = new VolumeView;
        volume_->addActions(view_->actions());
        views_->addWidget(volume_);
        connect(volume_, &VolumeView::crosshairMoved, this, [this] {
            if (const int slice = volume_->crosshair().z; slice != feed_.position().slice)
                feed_.change([&](LayerChoice& choice) { choice.position.slice = slice; });
        });
        connect(volume_, &VolumeView::clicked, this,
                [this] { announcePick({volume_->crosshair().x, volume_->crosshair().y}); });
    }
    views_->setCurrentWidget(shows ? static_cast<QWidget*>(volume_) : view_);
    setFocusProxy(views_->currentWidget());
    zoom_->setVisible(!shows);
    if (!shows)
        return volume_ ? volume_->setLayers({}) : void();
    const LayerChoice& choice = feed_.choice();
    const Position at = feed_.position();
    const Id base = choice.inputAlone ? feed_.input() : feed_.base();
    volume_->setLens(lens_->isChecked());
    volume_->setLayers({.base = document_.valueOf(base),
                        .display = document_.workspace().displayOf(base),
                        .overlay = choice.inputAlone ? nullptr : feed_.usableValueOf(feed_.overlay()),
                        .numbers = feed_.usableValueOf(choice.numbers),
                        .style = choice.style,
                        .channel = at.channel,
                        .frame = at.frame});
    volume_->setCrosshair({volume_->crosshair().x, volume_->crosshair().y, at.slice});
    volume_->setMarks(view_->layers().marks);
}

void ImageEditor::showInputAlone(bool on) {
    if (on != feed_.choice().inputAlone)
        feed_.change([&](LayerChoice& choice) { choice.inputAlone = on; });
}

void ImageEditor::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_H && event->modifiers() == Qt::NoModifier)
        showInputAlone(true);
    else
        QWidget::keyPressEvent(event);
}

void ImageEditor::keyReleaseEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_H && !event->isAutoRepeat())
        showInputAlone(false);
    QWidget::keyReleaseEvent(event);
}

bool ImageEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    // The key may be released elsewhere.
    if (event->type() == QEvent::FocusOut)
        QTimer::singleShot(0, this, [this] { showInputAlone(false); });
    return false;
}

void ImageEditor::showState() {
    const Id subject = feed_.subject();
    const DataStatus status = document_.evaluator().dataStatus(subject);
    if (std::exchange(isWaiting_, status.expected) != status.expected && status.expected)
        patience_.start();
    const QString state = subject == Id::None    ? tr("Select an image or a result to see it here.")
                          : status.current       ? QString()
                          : !status.expected     ? tr("Out of date. Its icon on the canvas says why.")
                          : patience_.isActive() ? QString()
                                                 : tr("Computing…");
    const bool hides = view_->layers().size().empty() || (!status.expected && feed_.base() == subject);
    view_->setMessage(hides ? state : QString());
    view_->setBadge(feed_.choice().inputAlone ? tr("Input: %1").arg(document_.titleOf(feed_.input()))
                    : hides                   ? QString()
                                              : state);
    showPixel();
}

void ImageEditor::showPixel() {
    const Layers& layers = view_->layers();
    const double zoom = view_->viewport().zoom;
    zoom_->setText(layers.size().empty() ? QString() : toQt(formatNumber(zoom, zoom < 100 ? 2 : 3)) + "×");
    const auto pixel = view_->currentPixel();
    const PicturePtr& numbers = layers.numbered();
    QString text;
    if (pixel) {
        text = tr("x %1, y %2").arg(pixel->x()).arg(pixel->y());
        if (numbers)
            text += ":  " + describePixel(*numbers, *pixel);
        if (const auto& probe = view_->probe(); probe && probe->nearest)
            text += tr(", from (%1, %2)").arg(probe->nearest->x()).arg(probe->nearest->y());
        if (layers.overlay && layers.overlay->image.kind() == Kind::Labels) {
            if (const int label = layers.overlay->levels[0].at<int>(pixel->y(), pixel->x()); label != 0)
                text += tr(", object %1").arg(label);
        }
    } else if (const ValuePtr value = document_.valueOf(feed_.subject())) {
        text = document_.titleOf(feed_.subject()) + ": " + captionOf(*value);
        if (numbers && numbers->image.rule())
            text += ", " + toQt(numbers->image.rule()->metric.text());
        if (feed_.overlay() != Id::None && feed_.overlay() != feed_.subject())
            text += tr(", under '%1'").arg(document_.titleOf(feed_.overlay()));
        else if (feed_.base() != Id::None && feed_.base() != feed_.subject())
            text += tr(", over '%1'").arg(document_.titleOf(feed_.base()));
    }
    pixel_->setText(text);
    view_->setAccessibleDescription(text);
}

void ImageEditor::announceView() {
    if (linked_->isChecked())
        document_.bus().publish(ViewMoved{this, view_->viewport().centre, view_->viewport().zoom, feed_.position()});
}

void ImageEditor::announcePick(QPoint pixel) {
    const Id subject = feed_.subject();
    document_.bus().publish(
        PixelPicked{subject, feed_.pageIn(document_.valueOf(subject)), pixel, 1 + 8 / view_->viewport().zoom});
}

void ImageEditor::copyNumbers() {
    const Layers& layers = view_->layers();
    if (!layers.base)
        return;
    const QRect area = volumeView()
                           ? QRect(volume_->crosshair().x - 3, volume_->crosshair().y - 3, 7, 7) & rectOf(layers.size())
                           : view_->numberedPixels();
    QApplication::clipboard()->setText(numbersAsText(*layers.numbered(), area, layers.style));
    document_.announce(tr("Copied %1 × %2 numbers, from x %3, y %4 on.")
                           .arg(area.width())
                           .arg(area.height())
                           .arg(area.x())
                           .arg(area.y()));
}

void ImageEditor::exportFigure(const std::filesystem::path& file) {
    const std::string extension = lowerCase(file.extension().string());
    const auto refuse = [&](const QString& text) {
        document_.announce(text.arg(pathText(file)), Announcement::Severity::Failure);
    };
    if (volumeView() && extension != ".png")
        return refuse(tr("%1: the figure of a volume is a PNG; end its name in .png."));
    if (extension != ".png" && extension != ".svg")
        return refuse(tr("%1: a figure is a PNG or an SVG; end its name in .png or .svg."));
    const auto encode = extension == ".svg" ? figureAsSvg : figureAsPng;
    const QByteArray bytes =
        volumeView() ? pngOf(volume_->figure()) : encode(view_->viewport(), view_->layers(), view_->hasScaleBar());
    document_.fileTasks().save(file, [file, bytes = bytes.toStdString()] { writeBytes(file, bytes); });
}

} // namespace gyxel

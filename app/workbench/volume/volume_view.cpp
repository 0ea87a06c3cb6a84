#include "app/workbench/volume/volume_view.h"

#include "app/workbench/loupe/marks.h"
#include "app/workbench/loupe/numbers.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/volume/scene_view.h"
#include "core/base/text.h"

#include <QComboBox>
#include <QGridLayout>
#include <QPainter>
#include <QSlider>
#include <QToolButton>

namespace gyxel {
namespace {

QString axisName(int axis) {
    return {QChar('x' + axis)};
}

QString styleTitle(SceneStyle style) {
    switch (style) {
    case SceneStyle::Objects:
        return VolumeView::tr("Objects");
    case SceneStyle::Maximum:
        return VolumeView::tr("Maximum");
    case SceneStyle::Sum:
        return VolumeView::tr("Sum");
    case SceneStyle::Block:
        break;
    }
    return VolumeView::tr("Block");
}

QString describeVoxel(const VolumeContent& content, const cv::Vec3i& at) {
    const auto valueIn = [&](const Image& volume) {
        return describePixel({volume.withPixels(volume.pixels(at[2])({at[0], at[1], 1, 1})), 0}, {});
    };
    QStringList parts{QString("x %1, y %2, z %3").arg(at[0]).arg(at[1]).arg(at[2])};
    if (content.numbered()) {
        const bool isNamed = !content.numbers && !content.channelName.isEmpty();
        parts << (isNamed ? content.channelName + ":" : VolumeView::tr("value")) + " " + valueIn(*content.numbered());
    }
    if (content.overlay && content.overlay->kind() == Kind::Labels && sampleOfVoxel(*content.overlay, at) != 0)
        parts << VolumeView::tr("object %1").arg(valueIn(*content.overlay));
    if (content.overlay && content.overlay->rule() && sampleOfVoxel(*content.overlay, at) != 0)
        parts << VolumeView::tr("radius %1").arg(valueIn(*content.overlay));
    return parts.join("  ·  ");
}

QString describeVoxelSize(const Calibration& calibration) {
    const cv::Point3d voxel = calibration.voxelSize();
    if (!calibration.hasScale() && !calibration.pixelDepth)
        return {};
    const std::string sides =
        join({formatNumber(voxel.x, 4), formatNumber(voxel.y, 4), formatNumber(voxel.z, 4)}, " × ");
    return (calibration.pixelDepth ? VolumeView::tr("voxel %1 %2") : VolumeView::tr("voxel %1 %2 (depth not stated)"))
        .arg(toQt(sides), toQt(calibration.unit));
}

} // namespace

VolumeView::VolumeView(QWidget* parent)
    : QWidget(parent), grid_(new QGridLayout), scene_(new SceneView), styles_(new QComboBox), readout_(new Note) {
    setObjectName("volume_view");
    readout_->setObjectName("voxel_readout");
    readout_->setWordWrap(false);
    readout_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    readout_->setContentsMargins(8, 2, 8, 2);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(grid_, 1);
    column->addWidget(readout_);
    readout_->show();
    grid_->setHorizontalSpacing(4);
    grid_->setVerticalSpacing(0);
    for (const SliceAxes axes : orthogonalSlices)
        addSlice(axes);
    addScene();
    setFocusProxy(slices_.front().view);
    arrangePanes();
    refresh();
}

VolumeView::~VolumeView() {
    // The slices read `state_`, and get events until they are gone.
    for (const SlicePane& pane : slices_)
        pane.view->disconnect(this);
    qDeleteAll(panes_);
}

void VolumeView::addSlice(SliceAxes axes) {
    const QString plane = axisName(axes.across) + axisName(axes.down);
    const SlicePane pane = slices_.emplace_back(new SliceView(state_, axes), new QSlider(Qt::Horizontal), new QLabel);
    pane.view->setObjectName("slice_" + plane);
    pane.view->setAccessibleName(tr("Slice %1").arg(plane));
    pane.slider->setObjectName("position_" + axisName(axes.normal));
    pane.slider->setAccessibleName(tr("Position along %1").arg(axisName(axes.normal)));
    pane.position->setMinimumWidth(fontMetrics().horizontalAdvance("z 000"));
    QPixmap swatch(4, 14);
    swatch.fill(QColor(sliceColours.at(axes.normal)));
    auto* mark = new QLabel;
    mark->setPixmap(swatch);
    auto* header = new QHBoxLayout;
    header->addWidget(mark);
    header->addWidget(newHeading(plane.toUpper()));
    header->addWidget(pane.slider, 1);
    header->addWidget(pane.position);
    addPane(header, pane.view);

    connect(pane.slider, &QSlider::valueChanged, this,
            [this, axes](int slice) { moveCrosshair(axes.voxelAt(axes.placeOf(state_.crosshair), slice)); });
    connect(pane.view, &SliceView::crosshairWanted, this, &VolumeView::moveCrosshair);
    connect(pane.view, &SliceView::viewWanted, this, &VolumeView::setView);
    connect(pane.view, &SliceView::clicked, this, [this] {
        clicked_ = state_.crosshair;
        emit clicked();
    });
    connect(pane.view, &SliceView::pointed, this, [this](const std::optional<cv::Vec3i>& voxel) {
        if (std::exchange(state_.pointed, voxel) != voxel)
            refresh();
    });
    connect(pane.view, &SliceView::resized, this, [this] {
        if (isFitted_)
            fitSlices();
    });
}

void VolumeView::addScene() {
    styles_->setObjectName("scene_style");
    styles_->setAccessibleName(tr("What the 3D view shows"));
    styles_->setToolTip(tr("The objects; the maximum or the sum of the picture along each ray; or its faces."));
    auto* cuts = new QComboBox;
    cuts->setObjectName("cut_plane");
    cuts->setAccessibleName(tr("Cutting plane"));
    cuts->setToolTip(tr("Takes away what lies in front of a plane through the crosshair."));
    cuts->addItems({tr("No cut"), tr("Cut at x"), tr("Cut at y"), tr("Cut at z"), tr("Cut in front")});
    auto* header = new QHBoxLayout;
    header->addWidget(newHeading(tr("3D")));
    for (QComboBox* box : {styles_, cuts}) {
        box->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        box->setMaximumWidth(130);
        header->addWidget(box, 100);
    }
    header->addStretch(1);
    addPane(header, scene_);
    connect(styles_, &QComboBox::currentIndexChanged, this,
            [this] { scene_->setContent(state_.content, static_cast<SceneStyle>(styles_->currentData().toInt())); });
    connect(cuts, &QComboBox::currentIndexChanged, this,
            [this](int index) { scene_->setCutPlane(static_cast<CutPlane>(index)); });
    connect(scene_, &SceneView::picked, this, &VolumeView::moveCrosshair);
}

void VolumeView::addPane(QBoxLayout* header, QWidget* view) {
    QWidget* pane = panes_.emplace_back(new QWidget(this));
    pane->setMinimumSize(80, 70);
    auto* enlarge = new QToolButton;
    enlarge->setObjectName("enlarge_" + view->objectName());
    enlarge->setText(tr("Show this view alone"));
    enlarge->setToolTip(enlarge->text());
    enlarge->setIcon(iconNamed("fit"));
    enlarge->setAutoRaise(true);
    enlarge->setCheckable(true);
    connect(enlarge, &QToolButton::toggled, this, [this, pane](bool alone) {
        enlarged_ = alone ? pane : nullptr;
        arrangePanes();
    });
    header->addWidget(enlarge);
    header->setContentsMargins(6, 1, 0, 1);
    header->setSpacing(6);
    header->addStrut(styles_->sizeHint().height());
    auto* column = new QVBoxLayout(pane);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(header);
    column->addWidget(view, 1);
}

void VolumeView::arrangePanes() {
    // A low, wide window has more room for four panes in a row.
    const int columns = std::min(width() / 4, height() - 50) > std::min(width() / 2, height() / 2 - 40) * 1.35 ? 4 : 2;
    for (QWidget* pane : panes_)
        grid_->removeWidget(pane);
    // In a row, the 3D view needs more room for its two lists.
    QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    for (int i = 0; i < 4; ++i) {
        policy.setHorizontalStretch(columns == 4 && i == 3 ? 5 : 4);
        panes_[i]->setSizePolicy(policy);
        grid_->addWidget(panes_[i], i / columns, i % columns);
        panes_[i]->setVisible(!enlarged_ || enlarged_ == panes_[i]);
    }
}

void VolumeView::resizeEvent(QResizeEvent* /*event*/) {
    arrangePanes();
}

void VolumeView::setLayers(VolumeLayers layers) {
    if (layers == layers_)
        return;
    layers_ = std::move(layers);
    const auto before = std::exchange(state_.content, std::make_shared<const VolumeContent>(layers_));
    const VolumeContent& content = *state_.content;
    // While a result is computed again there may be nothing to show, and the view must outlast that.
    if (!content.empty() && std::exchange(lastExtent_, content.extent()) != content.extent()) {
        state_.crosshair = {content.size[0] / 2, content.size[1] / 2, content.size[2] / 2};
        fit();
    }
    state_.pointed.reset();
    offerStyles(*before);
    setCrosshair(state_.crosshair);
}

void VolumeView::offerStyles(const VolumeContent& before) {
    const std::vector<SceneStyle> styles = sceneStylesFor(*state_.content);
    const std::vector<SceneStyle> earlier = sceneStylesFor(before);
    const QSignalBlocker silent(styles_);
    if (!std::ranges::is_permutation(styles, earlier) || before.size != state_.content->size) {
        styles_->clear();
        for (const SceneStyle style : styles)
            styles_->addItem(styleTitle(style), static_cast<int>(style));
    }
    scene_->setContent(state_.content, styles.empty()
                                           ? std::nullopt
                                           : std::optional(static_cast<SceneStyle>(styles_->currentData().toInt())));
}

void VolumeView::setCrosshair(cv::Point3i voxel) {
    if (state_.content->empty())
        return refresh();
    const cv::Vec3i before = state_.crosshair;
    for (int axis = 0; axis < 3; ++axis)
        state_.crosshair[axis] = std::clamp(cv::Vec3i(voxel)[axis], 0, state_.content->size[axis] - 1);
    state_.pointed.reset();
    for (const SlicePane& pane : slices_) {
        const SliceAxes axes = pane.view->axes();
        const QPointF at = pane.view->viewport().transform().map(QPointF(axes.placeOf(state_.crosshair)));
        const auto keepInSight = [&](int axis, double place, int length) {
            if (!isFitted_ && before[axis] != state_.crosshair[axis] && (place < 0 || place > length))
                state_.centre[axis] = state_.crosshair[axis];
        };
        // The slice that is being dragged in must not move under the pointer.
        if (QGuiApplication::mouseButtons() == Qt::NoButton || !pane.view->underMouse()) {
            keepInSight(axes.across, at.x(), pane.view->width());
            keepInSight(axes.down, at.y(), pane.view->height());
        }
    }
    refresh();
}

void VolumeView::moveCrosshair(const cv::Vec3i& voxel) {
    const cv::Vec3i before = state_.crosshair;
    clicked_.reset();
    setCrosshair(voxel);
    if (state_.crosshair != before)
        emit crosshairMoved();
}

void VolumeView::setMarks(const std::vector<QPolygonF>& marks) {
    if (std::exchange(state_.marks, marks) == marks)
        return;
    refresh();
    const std::optional<QRectF> object = boundsOfSingleObject(marks);
    if (!object)
        return;
    // The same mark comes again whenever the user passes through its slice.
    const bool isNew = std::exchange(markedArea_, *object) != *object;
    // A click selects the row of its object, which leads to the object's middle slice. The user meant this voxel.
    if (clicked_ && object->adjusted(-1, -1, 1, 1).contains(QPointF((*clicked_)[0], (*clicked_)[1])))
        moveCrosshair(*std::exchange(clicked_, std::nullopt));
    else if (isNew)
        moveCrosshair({qRound(object->center().x()), qRound(object->center().y()), state_.crosshair[2]});
}

void VolumeView::setLens(bool on) {
    state_.lens = on;
    refresh();
}

double VolumeView::fittingZoom() const {
    const cv::Vec3d extent = state_.content->extent();
    double zoom = zoomForSide(*state_.content, 64);
    for (int i = 0; i < 3; ++i) {
        const SliceView& view = *slices_[i].view;
        if (!enlarged_ || enlarged_ == panes_[i])
            zoom = std::min({zoom, (view.width() - 12) / extent[view.axes().across],
                             (view.height() - 12) / extent[view.axes().down]});
    }
    return zoom;
}

void VolumeView::setView(cv::Vec3d centre, double zoom) {
    if (state_.content->empty())
        return;
    for (int axis = 0; axis < 3; ++axis)
        state_.centre[axis] = std::clamp(centre[axis], -0.5, state_.content->size[axis] - 0.5);
    state_.zoom = std::clamp(zoom, fittingZoom() / 2, zoomForSide(*state_.content, 160));
    isFitted_ = false;
    refresh();
}

void VolumeView::fitSlices() {
    if (!state_.content->empty())
        setView((cv::Vec3d(state_.content->size) - cv::Vec3d::all(1)) / 2, fittingZoom());
    isFitted_ = true;
}

void VolumeView::fit() {
    fitSlices();
    scene_->resetCamera();
}

void VolumeView::zoomBy(double factor) {
    const cv::Vec3d held = state_.crosshair;
    setView(held + (state_.centre - held) / factor, state_.zoom * factor);
}

void VolumeView::zoomToNumbers() {
    setView(state_.crosshair, zoomForSide(*state_.content, 40));
}

QImage VolumeView::figure() const {
    std::vector<QWidget*> views{scene_};
    for (const SlicePane& pane : slices_)
        views.push_back(pane.view);
    std::erase_if(views, [this](const QWidget* view) { return !view->isVisibleTo(this); });
    QRect all;
    for (const QWidget* view : views)
        all |= QRect(view->mapTo(this, QPoint()), view->size());
    QImage sheet(all.size() * devicePixelRatio(), QImage::Format_RGB32);
    sheet.setDevicePixelRatio(devicePixelRatio());
    sheet.fill(colourOf(Tone::Canvas));
    for (QWidget* view : views)
        QPainter(&sheet).drawPixmap(view->mapTo(this, QPoint()) - all.topLeft(), view->grab());
    return sheet;
}

void VolumeView::refresh() {
    const VolumeContent& content = *state_.content;
    for (const SlicePane& pane : slices_) {
        const int axis = pane.view->axes().normal;
        const QSignalBlocker silent(pane.slider);
        pane.slider->setRange(0, std::max(content.size[axis] - 1, 0));
        pane.slider->setValue(state_.crosshair[axis]);
        pane.position->setText(axisName(axis) + " " + QString::number(state_.crosshair[axis]));
        pane.view->update();
    }
    scene_->setCrosshair(state_.crosshair);
    QStringList parts{content.contains(state_.current()) ? describeVoxel(content, state_.current()) : QString(),
                      describeVoxelSize(content.calibration)};
    parts.removeAll(QString());
    readout_->setText(parts.join("  ·  "));
}

} // namespace gyxel

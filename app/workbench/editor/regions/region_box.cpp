#include "app/workbench/editor/regions/region_box.h"

#include "app/workbench/editor/regions/region_geometry.h"
#include "app/workbench/editor/regions/region_input.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "core/base/free_name.h"
#include "core/values/region_shapes.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QToolButton>

namespace gyxel {
namespace {

struct RegionTool {
    const char* icon;
    Region::Shape shape;
    const char* title;
    const char* hint;
};

constexpr std::array<RegionTool, 7> regionTools{{
    {"rectangle", Region::Shape::Rectangle, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Rectangle"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Drag from corner to corner.")},
    {"ellipse", Region::Shape::Ellipse, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Ellipse"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Drag across it.")},
    {"polygon", Region::Shape::Polygon, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Polygon"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Click each corner, the last one twice.")},
    {"freehand", Region::Shape::Polygon, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Freehand"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Draw around an area.")},
    {"line", Region::Shape::Line, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Line"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Drag from end to end.")},
    {"points", Region::Shape::Points, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Points"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Click each point.")},
    {"pointer", Region::Shape::Points, QT_TRANSLATE_NOOP("gyxel::RegionBox", "Select and move"),
     QT_TRANSLATE_NOOP("gyxel::RegionBox", "Drag a region or its handles.")},
}};

} // namespace

RegionBox::RegionBox(Document& document, ImageView& view, LayerFeed& feed, QAction& pointer)
    : ToolStrip(document, view, feed, pointer, {"regions", tr("Draw regions"), tr("Regions"), Qt::Key_G}),
      hint_(new Note), list_(new RegionList(document, feed)) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 8, 4);
    row->setSpacing(2);
    for (const RegionTool& each : regionTools) {
        const QKeySequence key(Qt::Key_1 + static_cast<int>(tools_->buttons().size()));
        QToolButton* button = newTool(QString("region_") + each.icon, tr(each.title), key);
        button->setIcon(iconNamed(each.icon));
        row->addWidget(button);
    }
    addKey(tr("Close the polygon"), {Qt::Key_Return, Qt::Key_Enter}, [this] { finishShape(); });
    addKey(tr("Select no region"), {Qt::Key_Escape}, [this] {
        reset();
        list_->select(-1);
    });
    addKey(tr("Delete the region"), {QKeySequence::Delete, Qt::Key_Backspace},
           [this] { list_->replaceSelected(tr("Delete a region"), std::nullopt); });
    hint_->setWordWrap(false);
    row->addSpacing(8);
    row->addWidget(hint_, 1);
    list_->hide();

    connect(tools_, &QButtonGroup::idClicked, this, &RegionBox::reset);
    connect(list_, &RegionList::changed, this, &RegionBox::showSketch);
    connect(&view, &ImageView::currentChanged, this, [this] {
        if (tool() == Tool::Polygon && !pixels_.isEmpty())
            showSketch();
    });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { refresh(); });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) { refresh(); });
}

RegionBox::Tool RegionBox::tool() const {
    return static_cast<Tool>(tools_->checkedId());
}

void RegionBox::refresh() {
    setPossible(document_.chain().contains(feed_.subject()));
    if (isOn())
        list_->refresh();
}

void RegionBox::switched() {
    refresh();
    reset();
    list_->setVisible(isOn());
}

void RegionBox::reset() {
    pixels_.clear();
    drag_.reset();
    hint_->setText(tr(regionTools.at(tools_->checkedId()).hint));
    showSketch();
}

double RegionBox::tolerance() const {
    return std::max(7 / view_.viewport().zoom, 0.75);
}

bool RegionBox::beginDrag(QPoint pixel) {
    if (const ListedRegion* listed = list_->selected()) {
        const bool dragsAreas = tool() == Tool::Rectangle || tool() == Tool::Ellipse || tool() == Tool::Freehand;
        const std::optional<int> handle = handleAt(listed->region, pixel, tolerance());
        if (handle || (dragsAreas && isInside(listed->region, pixel)))
            drag_ = {handle, pixel, pixel};
    }
    if (drag_ || tool() != Tool::Select)
        return drag_.has_value();
    const std::vector<ListedRegion>& regions = list_->regions();
    const Axes axes = feed_.axes();
    const cv::Point2d point(pixel.x(), pixel.y());
    const cv::Point2d reach(tolerance(), tolerance());
    // An outline wins over an inside, so that a region within another can be picked.
    int found = -1;
    bool foundOutline = false;
    for (int row = 0; row < std::ssize(regions); ++row) {
        const Region& region = regions[row].region;
        const cv::Rect2d box = boundsOf(region.paths);
        if (!point.inside({box.tl() - reach, box.br() + reach}) ||
            regionsOnPage(Regions{{region}}, axes, axes.pageAt(feed_.position())).empty())
            continue;
        const bool onOutline = isOnOutline(region, pixel, tolerance());
        if (onOutline || (!foundOutline && isInside(region, pixel)))
            found = row;
        foundOutline = foundOutline || onOutline;
    }
    list_->select(found);
    if (found >= 0)
        drag_ = {std::nullopt, pixel, pixel};
    return true;
}

void RegionBox::beginStroke(QPoint pixel) {
    if (pixels_.isEmpty() && beginDrag(pixel))
        return;
    const auto isNear = [&](QPoint corner) { return QLineF(corner, withinImage(pixel)).length() <= tolerance(); };
    if (!pixels_.isEmpty() && (isNear(pixels_.back()) || isNear(pixels_.front()))) {
        if (pixels_.size() >= 3)
            finishShape();
        return;
    }
    pixels_ << withinImage(pixel);
    showSketch();
}

void RegionBox::extendStroke(QPoint pixel) {
    if (drag_)
        drag_->to = withinImage(pixel);
    else if (pixels_.isEmpty() || tool() == Tool::Polygon)
        return;
    else if (tool() == Tool::Points || (tool() != Tool::Freehand && pixels_.size() == 2))
        pixels_.back() = withinImage(pixel);
    else
        pixels_ << withinImage(pixel);
    showSketch();
}

void RegionBox::endStroke() {
    if (const auto drag = std::exchange(drag_, std::nullopt)) {
        if (const ListedRegion* listed = list_->selected(); listed && drag->to != drag->from)
            list_->replaceSelected(drag->handle ? tr("Reshape a region") : tr("Move a region"),
                                   dragged(listed->region, drag->handle, drag->to - drag->from));
        showSketch();
    } else if (tool() != Tool::Polygon) {
        finishShape();
    }
}

void RegionBox::finishShape() {
    QPolygon pixels = std::exchange(pixels_, {});
    showSketch();
    if (pixels.isEmpty())
        return;
    if (tool() == Tool::Freehand)
        pixels = simplifiedStroke(pixels, std::max(1.5 / view_.viewport().zoom, 0.5));
    const Region::Shape shape = regionTools.at(tools_->checkedId()).shape;
    Region region = regionThrough(shape, pixels);
    const QRect box = pixels.boundingRect();
    // A click with a tool that needs a drag only ends the selection.
    const bool isClick = (std::max(box.width(), box.height()) - 1) * view_.viewport().zoom < 4;
    if (shape != Region::Shape::Points && (isClick || (shape == Region::Shape::Polygon && pixels.size() < 3)))
        return list_->select(-1);
    if (const ListedRegion* listed = list_->selected();
        listed && shape == Region::Shape::Points && listed->region.shape == shape) {
        Region grown = listed->region;
        grown.paths.back().push_back(region.paths.front().front());
        return list_->replaceSelected(tr("Add a point"), grown);
    }
    region.name = firstFreeName(std::string(name(shape)), " ", [this](const std::string& title) {
        return std::ranges::any_of(list_->regions(),
                                   [&](const ListedRegion& each) { return each.region.name == title; });
    });
    list_->selectLastOf(addDrawnRegion(document_, feed_, region));
}

void RegionBox::showSketch() {
    const ListedRegion* listed = list_->selected();
    if (!isOn() || (pixels_.isEmpty() && !listed))
        return view_.setSketch({});
    if (pixels_.isEmpty())
        return view_.setSketch(
            sketchOf(drag_ ? dragged(listed->region, drag_->handle, drag_->to - drag_->from) : listed->region));
    if (tool() != Tool::Polygon && tool() != Tool::Freehand)
        return view_.setSketch(sketchOf(regionThrough(regionTools.at(tools_->checkedId()).shape, pixels_)));
    Sketch open{{pixels_}, tool() == Tool::Polygon ? pixels_ : QPolygon()};
    if (const auto pointed = view_.currentPixel())
        open.lines.front() << *pointed;
    view_.setSketch(open);
}

} // namespace gyxel

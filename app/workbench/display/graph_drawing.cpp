#include "app/workbench/display/graph_drawing.h"

#include <QPainter>

#include <span>

namespace gyxel {

GraphDrawing::GraphDrawing(ValuePtr graphValue, int page, int level) : value_(std::move(graphValue)) {
    if (graph().tolerance)
        spines_ = spinesAt(graph(), level);
    std::size_t next = 0;
    for (std::size_t index = 0; index < graph().branches.size(); ++index) {
        const Branch& branch = graph().branches[index];
        Course course{static_cast<int>(index), {}, next};
        for (; next < spines_.size() && spines_[next].branch == course.branch; ++next)
            ++course.spineCount;
        if (branch.page != page || branch.vertices.empty())
            continue;
        QPointF low(INFINITY, INFINITY);
        QPointF high = -low;
        for (const int number : branch.vertices) {
            const Vertex& vertex = graph().vertices[number];
            low = {std::min(low.x(), vertex.x - vertex.radius), std::min(low.y(), vertex.y - vertex.radius)};
            high = {std::max(high.x(), vertex.x + vertex.radius), std::max(high.y(), vertex.y + vertex.radius)};
        }
        course.bounds = QRectF(low, high).adjusted(-1, -1, 1, 1);
        courses_.push_back(course);
    }
}

QPolygonF GraphDrawing::lineOf(const Course& course, const Viewport& view) const {
    QPolygonF line;
    const auto add = [&](int vertex) {
        line << view.toSurface({graph().vertices[vertex].x, graph().vertices[vertex].y});
    };
    const std::vector<int>& vertices = graph().branches[course.branch].vertices;
    for (std::size_t i = 0; i < course.spineCount; ++i)
        add(spines_[course.firstSpine + i].from);
    // A long branch runs from pixel to pixel, and needs only some of them. A short one may turn at each vertex.
    const auto stride = vertices.size() > 16 ? static_cast<std::size_t>(std::max(1.0, 3 / view.zoom)) : 1;
    for (std::size_t i = 0; course.spineCount == 0 && i + 1 < vertices.size(); i += stride)
        add(vertices[i]);
    add(vertices.back());
    return line;
}

void GraphDrawing::paintShapes(QPainter& painter, const Viewport& view, const Course& course, Parts parts) const {
    const std::span spines(spines_.data() + course.firstSpine, course.spineCount);
    for (const Spine& spine : spines) {
        if (!parts.outlines || spine.part == 0)
            continue;
        QColor ink(Colouring::ofLabel(spine.part));
        painter.setPen(QPen(ink, 0));
        ink.setAlpha(45);
        painter.setBrush(ink);
        painter.drawConvexPolygon(view.transform().map(polygonOf(gyxelOutline(graph(), spine))));
    }
    if (!parts.discs)
        return;
    const std::vector<int>& vertices = graph().branches[course.branch].vertices;
    std::vector<int> ends{vertices.back()};
    for (const Spine& spine : spines)
        ends.push_back(spine.from);
    if (spines.empty())
        ends.push_back(vertices.front());
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(QColor(56, 190, 255, 170), 0));
    for (const int vertex : ends)
        painter.drawPolygon(view.transform().map(polygonOf(discOutline(graph(), vertex))));
}

void GraphDrawing::paint(QPainter& painter, const Viewport& view, Parts parts) const {
    const QRectF visible = view.visibleArea();
    std::vector<const Course*> shown;
    std::size_t shapes = 0;
    for (const Course& course : courses_) {
        if (course.bounds.intersects(visible)) {
            shown.push_back(&course);
            shapes += std::max<std::size_t>(course.spineCount, 1);
        }
    }
    const bool few = shapes <= 500;
    painter.setRenderHint(QPainter::Antialiasing, few);
    if (few) {
        for (const Course* course : shown)
            paintShapes(painter, view, *course, parts);
    }
    for (const Course* course : shown) {
        const QColor ink(graph().tolerance ? axisColour : Colouring::ofLabel(course->branch + 1));
        const QPolygonF line = lineOf(*course, view);
        painter.setPen(QPen(ink, few ? 2 : 0));
        painter.drawPolyline(line);
        if (!few)
            continue;
        painter.setPen(QPen(ink, 5, Qt::SolidLine, Qt::RoundCap));
        painter.drawPoints(graph().tolerance ? line : QPolygonF({line.front(), line.back()}));
    }
}

} // namespace gyxel

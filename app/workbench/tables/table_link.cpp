#include "app/workbench/tables/table_link.h"

#include "app/workbench/display/pages.h"
#include "app/workbench/loupe/necks.h"
#include "app/workbench/tables/table_steps.h"
#include "operators/common/label.h"

#include <opencv2/imgproc.hpp>

namespace gyxel {
namespace {

QPolygonF courseOf(const Graph& graph, const Branch& branch) {
    QPolygonF line;
    for (const int vertex : branch.vertices)
        line << QPointF(graph.vertices[vertex].x, graph.vertices[vertex].y);
    return line;
}

std::unordered_map<int, cv::Rect> boxesOf(const cv::Mat& labels) {
    std::unordered_map<int, cv::Rect> boxes;
    for (int y = 0; y < labels.rows; ++y) {
        const int* row = labels.ptr<int>(y);
        for (int begin = 0, end = 0; begin < labels.cols; begin = end) {
            while (end < labels.cols && row[end] == row[begin])
                ++end;
            if (row[begin] != 0)
                boxes[row[begin]] |= cv::Rect(begin, y, end - begin, 1);
        }
    }
    return boxes;
}

/// The contours of the object `number`, which lies in `box`.
std::vector<QPolygonF> contoursOf(const cv::Mat& labels, int number, cv::Rect box) {
    cv::Mat object;
    cv::inRange(labels(box), number, number, object);
    std::vector<std::vector<cv::Point>> contours;
    cv::findContours(object, contours, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE, box.tl());
    std::vector<QPolygonF> outlines(contours.size());
    std::ranges::transform(contours, outlines.begin(), [](const auto& ring) { return closedRing(polygonOf(ring)); });
    return outlines;
}

} // namespace

TableLink::TableLink(const Document& document, Id table) : document_(document), node_(table) {
    refresh();
}

void TableLink::refresh() {
    const ValuePtr table = document_.currentValueOf(node_);
    const Id producer = document_.chain().producerOf(originalTableOf(document_, node_));
    const OperatorPtr op = as<Table>(table) ? document_.operatorOf(producer) : nullptr;
    const Id subject = op ? subjectOfTable(document_, node_) : Id::None;
    const ValuePtr value = subject != Id::None ? document_.currentValueOf(subject) : nullptr;
    if (table == table_ && subject == subject_ && value == value_)
        return;
    tasks_.cancel();
    objects_.clear();
    table_ = table;
    subject_ = subject;
    value_ = value;
    key_ = nullptr;
    if (!value)
        return;
    const auto& rows = std::get<Table>(*table);
    key_ = listsNecks(rows) ? nullptr : rows.find(as<Graph>(value) ? ColumnRole::BranchKey : ColumnRole::ObjectKey);
    isOfVolumes_ = axesOf(value).isVolume && !rows.find("slice");
    // The objects of a mask have no numbers that hold from slice to slice.
    if (isOfVolumes_ && as<Image>(value) && as<Image>(value)->kind() != Kind::Labels)
        key_ = nullptr;
    std::vector<ValuePtr> sources{value};
    for (const Id input : document_.chain().steps.at(producer).inputs)
        sources.push_back(input == Id::None ? nullptr : document_.currentValueOf(input));
    // A macro may have picked or projected pages on the way to its table.
    axes_ = op->isBuiltIn() && op->pages != Pages::Whole ? commonAxesOf(sources) : axesOf(value);
}

void TableLink::withObjects(int page, const std::function<void()>& then) {
    tasks_.cancel();
    if (!key_ || !as<Image>(value_) || objects_.contains(page))
        return then();
    tasks_.start([this, page, then, value = value_](RunningTask& task) -> Continuation {
        const ValuePtr objects = conform(pageOf(value, page), ports::labels("labels"));
        // A mask is labelled as `measure` labels it.
        const cv::Mat labels = asLabels(std::get<Image>(*objects).pixels(), Connectivity::Eight, task.progress);
        return [this, page, then, found = Objects{labels, boxesOf(labels)}] {
            objects_[page] = found;
            then();
        };
    });
}

int TableLink::subjectPageOf(std::size_t row) const {
    const auto& table = std::get<Table>(*table_);
    if (!isOfVolumes_)
        return correspondingPage(axes_, pageOfRow(table, row), axesOf(value_));
    const Axes axes = axesOf(value_);
    const Axes volumes = axes.withoutSlices();
    Position at = volumes.positionOf(correspondingPage(axes_.withoutSlices(), pageOfRow(table, row), volumes));
    if (const Column* z = table.find(ColumnRole::Z); z && std::isfinite(z->number(row)))
        at.slice =
            qRound(std::clamp(z->number(row) / firstCalibration({value_}).voxelSize().z, 0.0, axes.slices - 1.0));
    return axes.pageAt(at);
}

bool TableLink::mayLieOn(std::size_t row, int page) const {
    if (pageCountOf(value_) == 1)
        return true;
    if (!isOfVolumes_)
        return subjectPageOf(row) == page;
    const Axes axes = axesOf(value_);
    const Position own = axes.positionOf(subjectPageOf(row));
    return own.channel == axes.positionOf(page).channel && own.frame == axes.positionOf(page).frame;
}

std::optional<QPolygonF> TableLink::lineOf(std::size_t row) const {
    const auto& table = std::get<Table>(*table_);
    if (listsNecks(table)) {
        const QLineF neck = neckLine(table, row);
        return QPolygonF({neck.p1(), neck.p2()});
    }
    const auto* graph = as<Graph>(value_);
    if (!key_ || !graph)
        return std::nullopt;
    // Branches are in the order of their pages, and are numbered on each from 1.
    const auto first = isOfVolumes_ && !table.find(ColumnRole::Page)
                           ? graph->branches.begin()
                           : std::ranges::lower_bound(graph->branches, subjectPageOf(row), {}, &Branch::page);
    const double number = key_->number(row);
    if (!(number >= 1 && number <= static_cast<double>(graph->branches.end() - first)))
        return std::nullopt;
    return courseOf(*graph, first[static_cast<std::ptrdiff_t>(number) - 1]);
}

void TableLink::mark(const std::vector<std::size_t>& rows, const std::function<void(const ObjectMarked&)>& answer) {
    if (!value_ || rows.empty()) {
        tasks_.cancel();
        return answer({subject_});
    }
    const int page = subjectPageOf(rows.front());
    withObjects(page, [this, rows, page, answer] {
        ObjectMarked marks{subject_, page};
        const Objects* objects = objects_.contains(page) ? &objects_.at(page) : nullptr;
        std::vector<std::pair<int, cv::Rect>> boxes;
        for (std::size_t i = 0; i < rows.size() && marks.lines.size() + boxes.size() < mostMarks; ++i) {
            if (!mayLieOn(rows[i], page))
                continue;
            if (!objects) {
                if (const auto line = lineOf(rows[i]))
                    marks.lines.push_back(*line);
            } else if (const auto box = objects->boxes.find(cv::saturate_cast<int>(key_->number(rows[i])));
                       box != objects->boxes.end()) {
                boxes.emplace_back(*box);
            }
        }
        const auto outline = [marks, boxes, answer, labels = objects ? objects->labels : cv::Mat()]() -> Continuation {
            ObjectMarked all = marks;
            for (const auto& [number, box] : boxes)
                std::ranges::copy(contoursOf(labels, number, box), std::back_inserter(all.lines));
            return [answer, all] { answer(all); };
        };
        if (boxes.size() <= 20)
            outline()();
        else
            tasks_.start([outline](RunningTask&) { return outline(); });
    });
}

std::optional<std::size_t> TableLink::rowOfObjectAt(const PixelPicked& pick, int page) const {
    const cv::Mat& labels = objects_.at(page).labels;
    const cv::Point pixel(pick.pixel.x(), pick.pixel.y());
    if (!pixel.inside({{}, labels.size()}))
        return std::nullopt;
    // An object has a row for each channel that it was measured in: take that of the page in view.
    const auto& table = std::get<Table>(*table_);
    const int inView = correspondingPage(axesOf(document_.valueOf(pick.node)), pick.page, axes_);
    std::optional<std::size_t> found;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (key_->number(row) == labels.at<int>(pixel) && mayLieOn(row, page) &&
            (!found || pageOfRow(table, row) == inView))
            found = row;
    }
    return found;
}

std::optional<std::size_t> TableLink::rowOfLineNear(const PixelPicked& pick, int page) const {
    std::optional<std::size_t> nearest;
    double least = pick.tolerance;
    for (std::size_t row = 0; row < std::get<Table>(*table_).rowCount(); ++row) {
        const auto line = mayLieOn(row, page) ? lineOf(row) : std::nullopt;
        if (const double distance = line ? distanceToLine(pick.pixel, *line) : least; distance < least) {
            least = distance;
            nearest = row;
        }
    }
    return nearest;
}

void TableLink::findRow(const PixelPicked& pick, const std::function<void(std::optional<std::size_t>)>& answer) {
    if (!value_ || !document_.chain().areRelated(pick.node, subject_))
        return answer(std::nullopt);
    const int page = correspondingPage(axesOf(document_.valueOf(pick.node)), pick.page, axesOf(value_));
    withObjects(page, [this, pick, page, answer] {
        answer(key_ && as<Image>(value_) ? rowOfObjectAt(pick, page) : rowOfLineNear(pick, page));
    });
}

} // namespace gyxel

#include "app/workbench/tables/table_link.h"

#include "app/workbench/loupe/layers.h"
#include "operators/common/label.h"

#include <opencv2/imgproc.hpp>

#include <tuple>

namespace gyxel {
namespace {

double gapToSegment(QPointF point, const QLineF& segment) {
    const QPointF along = segment.p2() - segment.p1();
    const double squared = QPointF::dotProduct(along, along);
    const double share =
        squared == 0 ? 0 : std::clamp(QPointF::dotProduct(point - segment.p1(), along) / squared, 0.0, 1.0);
    return QLineF(point, segment.pointAt(share)).length();
}

QPolygonF courseOf(const Graph& graph, const Branch& branch) {
    QPolygonF line;
    for (const int vertex : branch.vertices)
        line << QPointF(graph.vertices[vertex].x, graph.vertices[vertex].y);
    return line;
}

/// The node on the port that the operator names as the subject of `table`.
Id subjectOf(const ChainStep& step, const Operator& op, Id table) {
    const auto output = static_cast<std::size_t>(std::ranges::find(step.outputs, table) - step.outputs.begin());
    if (output >= op.outputs.size())
        return Id::None;
    for (const auto& [ports, nodes] : {std::tie(op.outputs, step.outputs), std::tie(op.inputs, step.inputs)}) {
        for (std::size_t i = 0; i < std::min(ports.size(), nodes.size()); ++i) {
            if (ports[i].name == op.outputs[output].subject && nodes[i] != table)
                return nodes[i];
        }
    }
    return Id::None;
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

} // namespace

TableLink::TableLink(const Document& document, Id table) : document_(document), node_(table) {
    refresh();
}

void TableLink::refresh() {
    const ValuePtr table = document_.currentValueOf(node_);
    const Id producer = document_.chain().producerOf(node_);
    const OperatorPtr op = as<Table>(table) && producer != Id::None ? document_.operatorOf(producer) : nullptr;
    const Id subject = op ? subjectOf(document_.chain().steps.at(producer), *op, node_) : Id::None;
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
    return correspondingPage(axes_, pageOfRow(std::get<Table>(*table_), row), axesOf(value_));
}

std::vector<QPolygonF> TableLink::outlinesOf(std::size_t row) const {
    const auto& table = std::get<Table>(*table_);
    if (listsNecks(table)) {
        const QLineF neck = neckLine(table, row);
        return {QPolygonF({neck.p1(), neck.p2()})};
    }
    if (!key_)
        return {};
    if (const auto* graph = as<Graph>(value_))
        return row < graph->branches.size() ? std::vector{courseOf(*graph, graph->branches[row])}
                                            : std::vector<QPolygonF>();
    const Objects& objects = objects_.at(subjectPageOf(row));
    const auto found = objects.boxes.find(cv::saturate_cast<int>(key_->number(row)));
    if (found == objects.boxes.end())
        return {};
    const auto [number, box] = *found;
    cv::Mat object;
    cv::inRange(objects.labels(box), number, number, object);
    std::vector<std::vector<cv::Point>> contours;
    cv::findContours(object, contours, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE, box.tl());
    std::vector<QPolygonF> outlines;
    for (const auto& contour : contours) {
        QPolygonF& outline = outlines.emplace_back();
        for (const cv::Point& point : contour)
            outline << QPointF(point.x, point.y);
        outline << QPointF(outline.front());
    }
    return outlines;
}

void TableLink::mark(const std::vector<std::size_t>& rows, const std::function<void(const ObjectMarked&)>& answer) {
    if (!value_ || rows.empty()) {
        tasks_.cancel();
        return answer({subject_});
    }
    // More outlines than this slow down every repaint, and show nothing more.
    const std::vector<std::size_t> shown(rows.begin(), rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows), 5000));
    withObjects(subjectPageOf(shown.front()), [this, shown, answer] {
        ObjectMarked marks{subject_};
        marks.page = subjectPageOf(shown.front());
        for (const std::size_t row : shown) {
            if (subjectPageOf(row) == marks.page)
                std::ranges::copy(outlinesOf(row), std::back_inserter(marks.lines));
        }
        answer(marks);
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
        if (key_->number(row) == labels.at<int>(pixel) && subjectPageOf(row) == page &&
            (!found || pageOfRow(table, row) == inView))
            found = row;
    }
    return found;
}

std::optional<std::size_t> TableLink::rowOfLineNear(const PixelPicked& pick, int page) const {
    std::optional<std::size_t> nearest;
    double least = pick.tolerance;
    for (std::size_t row = 0; row < std::get<Table>(*table_).rowCount(); ++row) {
        for (const QPolygonF& line : subjectPageOf(row) == page ? outlinesOf(row) : std::vector<QPolygonF>()) {
            for (qsizetype i = 0; i < line.size(); ++i) {
                if (const double gap = gapToSegment(pick.pixel, {line[std::max<qsizetype>(i - 1, 0)], line[i]});
                    gap < least) {
                    least = gap;
                    nearest = row;
                }
            }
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

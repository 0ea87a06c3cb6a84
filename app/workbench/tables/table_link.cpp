#include "app/workbench/tables/table_link.h"

#include "app/workbench/loupe/layers.h"
#include "core/macro/macro_operator.h"
#include "operators/common/label.h"

#include <opencv2/imgproc.hpp>

#include <span>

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

int pageOfRow(const Table& table, std::size_t row) {
    const Column& first = table.columns().front();
    return first.name == "page" && first.isNumeric() ? static_cast<int>(first.number(row)) - 1 : 0;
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

TableLink::TableLink(const Document& document, Id table) : document_(document), table_(document.currentValueOf(table)) {
    const auto* rows = as<Table>(table_);
    const Id producer = document.chain().producerOf(table);
    if (!rows || producer == Id::None)
        return;
    const auto findKey = [&](std::initializer_list<const char*> names) -> const Column* {
        for (const char* name : names) {
            if (const Column* column = rows->find(name); column && column->isNumeric())
                return column;
        }
        return nullptr;
    };
    const Column* branches = findKey({"branch", "fibre"});
    key_ = listsNecks(*rows) ? nullptr : branches ? branches : findKey({"label", "pore"});
    if (!key_ && !listsNecks(*rows))
        return;
    const ChainStep& step = document.chain().steps.at(producer);
    const OperatorPtr op = document.operatorOf(producer);
    std::vector<Id> candidates = step.outputs;
    // A macro may measure something else than it was given.
    const bool takesObjects =
        op && !op->inputs.empty() &&
        std::ranges::count(std::array{PortType::Mask, PortType::Labels, PortType::Graph}, op->inputs[0].type) > 0;
    if (takesObjects && !macroOf(*op) && !step.inputs.empty())
        candidates.push_back(step.inputs.front());
    for (const Id candidate : candidates) {
        const ValuePtr value = document.currentValueOf(candidate);
        const auto* image = as<Image>(value);
        const bool isInput = std::ranges::count(step.outputs, candidate) == 0;
        if (branches ? as<Graph>(value) != nullptr : image && (image->kind() == Kind::Labels || isInput)) {
            subject_ = candidate;
            value_ = value;
            return;
        }
    }
}

const TableLink::Objects& TableLink::objectsOn(int page) {
    auto& [labels, boxes] = objects_[page];
    if (labels.empty()) {
        const Image whole = std::get<Image>(*value_);
        const ValuePtr objects =
            conform(share(whole.page(std::clamp(page, 0, whole.pageCount() - 1))), ports::labels("labels"));
        const auto& image = std::get<Image>(*objects);
        Progress progress;
        labels =
            image.kind() == Kind::Labels ? image.pixels() : label(image.pixels(), Connectivity::Eight, progress).labels;
        boxes = boxesOf(labels);
    }
    return objects_[page];
}

std::vector<QPolygonF> TableLink::outlinesOf(std::size_t row, int page) {
    if (!key_) {
        const QLineF neck = neckLine(std::get<Table>(*table_), row);
        return {QPolygonF({neck.p1(), neck.p2()})};
    }
    if (const auto* graph = as<Graph>(value_))
        return row < graph->branches.size() ? std::vector{courseOf(*graph, graph->branches[row])}
                                            : std::vector<QPolygonF>();
    const Objects& objects = objectsOn(page);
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

ObjectMarked TableLink::marksFor(const std::vector<std::size_t>& rows) {
    ObjectMarked marks{subject_};
    if (!value_ || rows.empty())
        return marks;
    const auto& table = std::get<Table>(*table_);
    marks.page = pageOfRow(table, rows.front());
    // More outlines than this slow every frame, and tell nothing.
    constexpr std::size_t most = 5000;
    for (const std::size_t row : std::span(rows).first(std::min(rows.size(), most))) {
        if (pageOfRow(table, row) == marks.page)
            std::ranges::copy(outlinesOf(row, marks.page), std::back_inserter(marks.lines));
    }
    return marks;
}

std::optional<std::size_t> TableLink::rowNumbered(std::int64_t number, int page) const {
    const auto& table = std::get<Table>(*table_);
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        if (key_->number(row) == static_cast<double>(number) && isOnPage(table, row, page))
            return row;
    }
    return std::nullopt;
}

std::optional<std::size_t> TableLink::rowAt(const PixelPicked& pick) {
    if (!value_ || !document_.chain().areRelated(pick.node, subject_))
        return std::nullopt;
    if (const auto* image = as<Image>(value_); image && key_) {
        const cv::Point pixel(pick.pixel.x(), pick.pixel.y());
        return pixel.inside({{}, image->size()}) ? rowNumbered(objectsOn(pick.page).labels.at<int>(pixel), pick.page)
                                                 : std::nullopt;
    }
    const auto& table = std::get<Table>(*table_);
    std::optional<std::size_t> nearest;
    double least = pick.slack;
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        for (const QPolygonF& line :
             isOnPage(table, row, pick.page) ? outlinesOf(row, pick.page) : std::vector<QPolygonF>()) {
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

} // namespace gyxel

#include "operators/measure/labels/relation.h"

#include <map>

namespace gyxel::measure {
namespace {

/// For each label of the children, 0 included, the number of pixels that it shares with each label of the parents.
using Overlaps = std::map<int, std::map<int, std::int64_t>>;

void addOverlaps(const cv::Mat& children, const cv::Mat& parents, Overlaps& overlaps) {
    for (int y = 0; y < children.rows; ++y) {
        const int* child = children.ptr<int>(y);
        const int* parent = parents.ptr<int>(y);
        for (int begin = 0, end = 0; begin < children.cols; begin = end) {
            while (end < children.cols && child[end] == child[begin] && parent[end] == parent[begin])
                ++end;
            overlaps[child[begin]][parent[begin]] += end - begin;
        }
    }
}

} // namespace

Relation relateObjects(const std::vector<cv::Mat>& children, const std::vector<cv::Mat>& parents, Progress& progress) {
    Overlaps overlaps;
    for (std::size_t slice = 0; slice < children.size(); ++slice) {
        progress.report(static_cast<double>(slice) / static_cast<double>(children.size()));
        addOverlaps(children[slice], parents[slice], overlaps);
    }
    Relation relation;
    std::map<int, std::int64_t> counts;
    for (const auto& [child, shared] : overlaps) {
        int best = 0;
        std::int64_t most = 0;
        std::int64_t all = 0;
        for (const auto& [parent, pixels] : shared) {
            counts.try_emplace(parent, 0);
            all += pixels;
            if (parent != 0 && pixels > most) {
                best = parent;
                most = pixels;
            }
        }
        if (child != 0) {
            relation.children.push_back({child, best, static_cast<double>(most) / static_cast<double>(all)});
            ++counts[best];
        }
    }
    counts.erase(0);
    for (const auto& [label, count] : counts)
        relation.parents.push_back({label, count});
    return relation;
}

} // namespace gyxel::measure

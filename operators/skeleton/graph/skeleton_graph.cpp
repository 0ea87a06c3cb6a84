#include "operators/skeleton/graph/skeleton_graph.h"

#include "core/base/limits.h"
#include "operators/skeleton/lines/map_reader.h"
#include "operators/skeleton/lines/scan.h"

#include <algorithm>

namespace gyxel::skeleton {
namespace {

class BranchTracer {
public:
    BranchTracer(const cv::Mat& skeleton, const Metric& metric, Progress& progress)
        : values_(skeleton), metric_(metric), progress_(progress), firstOfRow_(skeleton.rows + 1) {
        const BitPlane line = objectOf(skeleton, progress);
        double count = 0;
        line.forEach(progress, [&](cv::Point) { ++count; });
        checkMemory(count * (sizeof(Pixel) + sizeof(Vertex) + sizeof(int)), "the graph of this skeleton");
        line.forEach(progress, [&](cv::Point at) {
            const Neighbours set = line.around(at);
            const neighbours::Pattern& pattern = neighbours::patterns[set];
            const bool branches = pattern.degree > 2 || neighbours::closesBlock(set);
            pixels_.push_back({at, pattern.links, branches, branches || pattern.degree < 2});
            ++firstOfRow_[at.y + 1];
        });
        for (int y = 0; y < skeleton.rows; ++y)
            firstOfRow_[y + 1] += firstOfRow_[y];
        graph_.size = skeleton.size();
        graph_.metric = metric;
    }

    Graph trace() {
        for (Pixel& pixel : pixels_) {
            if (pixel.isNode && pixel.vertex < 0)
                makeNode(pixel);
        }
        for (Pixel& pixel : pixels_) {
            while (pixel.isNode && pixel.links != 0)
                followBranch(pixel);
            if (pixel.standsAlone)
                graph_.branches.push_back({.vertices = {pixel.vertex}});
        }
        for (Pixel& pixel : pixels_) {
            if (pixel.links != 0) {
                pixel.isNode = true;
                makeNode(pixel);
                followBranch(pixel);
            }
        }
        return std::move(graph_);
    }

private:
    struct Pixel {
        cv::Point at;
        /// The links that have not been followed yet.
        Neighbours links = 0;
        bool branches = false;
        /// Branches stop here.
        bool isNode = false;
        /// It is the first pixel of a node that no branch reaches.
        bool standsAlone = false;
        int vertex = -1;
    };

    Pixel& neighbourOf(const Pixel& pixel, int index) {
        const cv::Point at = pixel.at + neighbours::offset(index);
        return *std::ranges::lower_bound(pixels_.begin() + firstOfRow_[at.y], pixels_.begin() + firstOfRow_[at.y + 1],
                                         at.x, {}, [](const Pixel& other) { return other.at.x; });
    }

    static void unlink(Pixel& from, int index, Pixel& to) {
        from.links &= ~(1U << index);
        to.links &= ~neighbours::backFrom(index);
    }

    Vertex vertexOf(const Pixel& pixel) const {
        return {static_cast<double>(pixel.at.x), static_cast<double>(pixel.at.y), metric_.length(values_.at(pixel.at))};
    }

    int addVertex(const Vertex& vertex) {
        graph_.vertices.push_back(vertex);
        return static_cast<int>(graph_.vertices.size()) - 1;
    }

    /// Collects the cluster of branch points around `first`. It uses up only the links of a spanning tree, so a cycle
    /// within the cluster stays a branch.
    void makeNode(Pixel& first) {
        first.vertex = addVertex({});
        std::vector<Pixel*> cluster{&first};
        cv::Rect extent(first.at, cv::Size(1, 1));
        for (std::size_t i = 0; i < cluster.size() && first.branches; ++i) {
            for (Neighbours links = cluster[i]->links; links != 0; links &= links - 1) {
                const int index = std::countr_zero(links);
                Pixel& next = neighbourOf(*cluster[i], index);
                const cv::Rect wider = extent | cv::Rect(next.at, cv::Size(1, 1));
                if (!next.branches || next.vertex >= 0 || wider.width > 3 || wider.height > 3)
                    continue;
                extent = wider;
                next.vertex = first.vertex;
                unlink(*cluster[i], index, next);
                cluster.push_back(&next);
            }
        }
        Vertex sum;
        bool isLinked = false;
        for (const Pixel* pixel : cluster) {
            const Vertex own = vertexOf(*pixel);
            sum = {sum.x + own.x, sum.y + own.y, sum.radius + own.radius};
            isLinked = isLinked || pixel->links != 0;
        }
        const auto count = static_cast<double>(cluster.size());
        graph_.vertices.back() = {sum.x / count, sum.y / count, sum.radius / count};
        first.standsAlone = !isLinked;
    }

    void followBranch(Pixel& start) {
        progress_.check();
        Branch branch{.vertices = {start.vertex}};
        Pixel* pixel = &start;
        do {
            const int index = std::countr_zero(pixel->links);
            Pixel& next = neighbourOf(*pixel, index);
            unlink(*pixel, index, next);
            pixel = &next;
            // A loop that never leaves its cluster would have no extent without its two pixels.
            if (branch.vertices.size() == 1 && next.vertex == start.vertex)
                branch.vertices.insert(branch.vertices.end(), {addVertex(vertexOf(start)), addVertex(vertexOf(next))});
            branch.vertices.push_back(next.isNode ? next.vertex : addVertex(vertexOf(next)));
        } while (!pixel->isNode);
        graph_.branches.push_back(std::move(branch));
    }

    MapReader values_;
    const Metric& metric_;
    Progress& progress_;
    std::vector<Pixel> pixels_;
    std::vector<int> firstOfRow_;
    Graph graph_;
};

} // namespace

Graph skeletonGraph(const cv::Mat& skeleton, const Metric& metric, Progress& progress) {
    return BranchTracer(skeleton, metric, progress).trace();
}

} // namespace gyxel::skeleton

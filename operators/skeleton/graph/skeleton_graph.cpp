#include "operators/skeleton/graph/skeleton_graph.h"

#include "core/base/limits.h"
#include "operators/skeleton/lines/relief.h"
#include "operators/skeleton/lines/scan.h"

#include <algorithm>

namespace gyxel::skeleton {
namespace {

class BranchTracer {
public:
    BranchTracer(const cv::Mat& skeleton, const Metric& metric, Progress& progress)
        : relief_(skeleton), metric_(metric), progress_(progress), firstOfRow_(skeleton.rows + 1) {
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
        /// Those not yet followed.
        Neighbours links = 0;
        bool branches = false;
        /// Branches stop here.
        bool isNode = false;
        /// It is the first pixel of a node that no branch reaches.
        bool standsAlone = false;
        int vertex = -1;
    };

    Pixel& neighbourOf(const Pixel& pixel, int place) {
        const cv::Point at = pixel.at + neighbours::offset(place);
        return *std::ranges::lower_bound(pixels_.begin() + firstOfRow_[at.y], pixels_.begin() + firstOfRow_[at.y + 1],
                                         at.x, {}, [](const Pixel& other) { return other.at.x; });
    }

    static void unlink(Pixel& from, int place, Pixel& to) {
        from.links &= ~(1U << place);
        to.links &= ~neighbours::backFrom(place);
    }

    Vertex vertexOf(const Pixel& pixel) const {
        return {static_cast<double>(pixel.at.x), static_cast<double>(pixel.at.y), metric_.length(relief_.at(pixel.at))};
    }

    int addVertex(const Vertex& vertex) {
        graph_.vertices.push_back(vertex);
        return static_cast<int>(graph_.vertices.size()) - 1;
    }

    /// Gathers the clump of branch points around `first`. It takes in only the links of a tree, so a cycle within the
    /// clump stays a branch.
    void makeNode(Pixel& first) {
        first.vertex = addVertex({});
        std::vector<Pixel*> clump{&first};
        cv::Rect extent(first.at, cv::Size(1, 1));
        for (std::size_t i = 0; i < clump.size() && first.branches; ++i) {
            for (Neighbours links = clump[i]->links; links != 0; links &= links - 1) {
                const int place = std::countr_zero(links);
                Pixel& next = neighbourOf(*clump[i], place);
                const cv::Rect wider = extent | cv::Rect(next.at, cv::Size(1, 1));
                if (!next.branches || next.vertex >= 0 || wider.width > 3 || wider.height > 3)
                    continue;
                extent = wider;
                next.vertex = first.vertex;
                unlink(*clump[i], place, next);
                clump.push_back(&next);
            }
        }
        Vertex sum;
        bool isLinked = false;
        for (const Pixel* pixel : clump) {
            const Vertex own = vertexOf(*pixel);
            sum = {sum.x + own.x, sum.y + own.y, sum.radius + own.radius};
            isLinked = isLinked || pixel->links != 0;
        }
        const auto count = static_cast<double>(clump.size());
        graph_.vertices.back() = {sum.x / count, sum.y / count, sum.radius / count};
        first.standsAlone = !isLinked;
    }

    void followBranch(Pixel& start) {
        progress_.check();
        Branch branch{.vertices = {start.vertex}};
        Pixel* pixel = &start;
        do {
            const int place = std::countr_zero(pixel->links);
            Pixel& next = neighbourOf(*pixel, place);
            unlink(*pixel, place, next);
            pixel = &next;
            // A loop that never leaves its clump would have no extent without its two pixels.
            if (branch.vertices.size() == 1 && next.vertex == start.vertex)
                branch.vertices.insert(branch.vertices.end(), {addVertex(vertexOf(start)), addVertex(vertexOf(next))});
            branch.vertices.push_back(next.isNode ? next.vertex : addVertex(vertexOf(next)));
        } while (!pixel->isNode);
        graph_.branches.push_back(std::move(branch));
    }

    Relief relief_;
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

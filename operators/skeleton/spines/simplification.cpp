#include "operators/skeleton/spines/simplification.h"

#include "operators/skeleton/graph/branch_measures.h"
#include "operators/skeleton/spines/polygons.h"
#include "operators/skeleton/spines/spine_space.h"

#include <functional>
#include <map>

namespace gyxel::skeleton {
namespace {

using SpineTest = std::function<bool(const Vertex&, const Vertex&)>;

bool discsOverlap(const Vertex& a, const Vertex& b) {
    const cv::Point3d between = placeOf(a) - placeOf(b);
    return a.radius * a.radius + b.radius * b.radius >= between.dot(between);
}

/// The vertex that replaces the spine b–c: where its neighbours intersect if they form a clear corner in a plane,
/// else its middle.
Vertex replacementVertex(const Vertex& a, const Vertex& b, const Vertex& c, const Vertex& d, const Graph& graph) {
    Vertex meeting{(b.x + c.x) / 2, (b.y + c.y) / 2, (b.radius + c.radius) / 2, std::max(b.deviation, c.deviation),
                   (b.z + c.z) / 2};
    const cv::Point2d in = centreOf(b) - centreOf(a);
    const cv::Point2d out = centreOf(d) - centreOf(c);
    const cv::Point2d spine = centreOf(c) - centreOf(b);
    if (graph.axes.isVolume || std::abs(in.cross(out)) <= 0.5 * cv::norm(in) * cv::norm(out))
        return meeting;
    const cv::Point2d corner = centreOf(b) + in * (spine.cross(out) / in.cross(out));
    if (cv::norm(corner - centreOf(meeting)) <= std::min(cv::norm(spine), meeting.radius) &&
        cv::Rect2d(-0.5, -0.5, graph.size.width, graph.size.height).contains(corner)) {
        meeting.x = corner.x;
        meeting.y = corner.y;
    }
    return meeting;
}

/// Shrinks each inner spine that passes `shouldShrink` to a vertex. With `onlyAlone`, its neighbours must not pass.
void shrinkSpines(Graph& graph, Branch& branch, const SpineTest& shouldShrink, bool onlyAlone) {
    const std::vector<int> chain = branch.vertices;
    if (chain.size() < 4)
        return;
    const auto vertex = [&](std::size_t i) { return graph.vertices[chain[i]]; };
    const std::size_t fewest = chain.front() == chain.back() ? 5 : 0;
    std::vector<int>& kept = branch.vertices;
    kept.resize(1);
    for (std::size_t i = 1; i < chain.size(); ++i) {
        if (i + 2 >= chain.size() || kept.size() + chain.size() - i <= fewest ||
            !shouldShrink(vertex(i), vertex(i + 1)) ||
            (onlyAlone && (shouldShrink(vertex(i - 1), vertex(i)) || shouldShrink(vertex(i + 1), vertex(i + 2))))) {
            kept.push_back(chain[i]);
            continue;
        }
        const Vertex before = graph.vertices[kept.back()];
        const Vertex meeting = replacementVertex(before, vertex(i), vertex(i + 1), vertex(i + 2), graph);
        if (meeting.deviation >= Vertex::lasting ||
            distanceToSpine(meeting, before, vertex(i + 2)) > *graph.tolerance) {
            kept.push_back(static_cast<int>(graph.vertices.size()));
            graph.vertices.push_back(meeting);
        }
        ++i;
    }
}

/// A branch as seen from one of its two ends.
class Arm {
public:
    Arm(Graph& graph, Branch& branch, bool fromBack) : graph_(&graph), branch_(&branch), fromBack_(fromBack) {}

    std::size_t spineCount() const { return branch_->vertices.size() - 1; }
    int index(std::size_t i) const { return branch_->vertices[fromBack_ ? spineCount() - i : i]; }
    const Vertex& vertex(std::size_t i) const { return graph_->vertices[index(i)]; }

    /// The first vertex that a tolerance one third larger would keep too. A rotated image is likely to have it as well.
    std::size_t firstStable() const {
        std::size_t i = 1;
        while (i < spineCount() && vertex(i).deviation <= *graph_->tolerance * 4 / 3)
            ++i;
        return i;
    }

    void makeLinks(std::size_t count) const {
        for (std::size_t i = 0; i < count; ++i)
            branch_->roles[fromBack_ ? spineCount() - 1 - i : i] = SpineRole::Link;
    }

    void dropFirstSpine() const {
        branch_->vertices.erase(fromBack_ ? branch_->vertices.end() - 1 : branch_->vertices.begin());
    }

private:
    Graph* graph_;
    Branch* branch_;
    bool fromBack_;
};

void linkCrossing(const std::vector<Arm>& arms, const std::vector<int>& degrees, const SpineTest& isShort) {
    // Only a file made by hand has junctions of more arms; they are not compared pair by pair.
    constexpr std::size_t maxArms = 64;
    for (const Arm& arm : arms) {
        const std::size_t stable = arm.firstStable();
        const auto overlapsOwn = [&](const Arm& other) {
            return &other != &arm && discsOverlap(arm.vertex(stable), other.vertex(other.firstStable()));
        };
        std::size_t links = arms.size() <= maxArms && std::ranges::any_of(arms, overlapsOwn) ? stable : 0;
        while (links < stable && discsOverlap(arm.vertex(0), arm.vertex(links + 1)))
            ++links;
        // The last spine stays a part, since no other spine would cover the disc at the end.
        if (links == arm.spineCount() && degrees[arm.index(links)] == 1)
            --links;
        arm.makeLinks(std::max<std::size_t>(links, isShort(arm.vertex(0), arm.vertex(1)) ? 1 : 0));
    }
}

/// If a component has only links, they become parts again.
void keepPartsInEveryComponent(Graph& graph) {
    const GraphComponents components = componentsOf(graph);
    std::vector<bool> hasPart(components.cycles.size());
    for (std::size_t i = 0; i < graph.branches.size(); ++i) {
        if (std::ranges::count(graph.branches[i].roles, SpineRole::Part) > 0)
            hasPart[components.ofBranch[i]] = true;
    }
    for (std::size_t i = 0; i < graph.branches.size(); ++i) {
        if (!hasPart[components.ofBranch[i]])
            std::ranges::fill(graph.branches[i].roles, SpineRole::Part);
    }
}

} // namespace

Graph simplifySpines(const Graph& polygons, double shortLength, Progress& progress) {
    const SpineTest isShort = [&](const Vertex& a, const Vertex& b) {
        return cv::norm(placeOf(a) - placeOf(b)) <= shortLength;
    };
    Graph graph = polygons;
    std::vector<int> degrees = vertexDegrees(graph);
    for (Branch& branch : graph.branches) {
        progress.check();
        for (const Arm arm : {Arm(graph, branch, false), Arm(graph, branch, true)}) {
            // The dropped disc must be the smaller one, or the shape would lose a wide end.
            if (arm.spineCount() > 1 && degrees[arm.index(0)] == 1 && isShort(arm.vertex(0), arm.vertex(1)) &&
                arm.vertex(0).radius <= arm.vertex(1).radius + *graph.tolerance)
                arm.dropFirstSpine();
        }
        shrinkSpines(graph, branch, isShort, false);
        shrinkSpines(graph, branch, discsOverlap, true);
        branch.roles.assign(branch.vertices.size() - 1, SpineRole::Part);
    }
    progress.report(0.5);

    degrees = vertexDegrees(graph);
    std::map<int, std::vector<Arm>> junctions;
    for (Branch& branch : graph.branches) {
        for (const Arm arm : {Arm(graph, branch, false), Arm(graph, branch, true)}) {
            if (arm.spineCount() > 0 && degrees[arm.index(0)] > 2)
                junctions[arm.index(0)].push_back(arm);
        }
    }
    for (const auto& [vertex, arms] : junctions)
        linkCrossing(arms, degrees, isShort);
    keepPartsInEveryComponent(graph);
    return withoutUnusedVertices(std::move(graph));
}

} // namespace gyxel::skeleton

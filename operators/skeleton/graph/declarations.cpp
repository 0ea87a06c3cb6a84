#include "core/operator/declare.h"
#include "operators/skeleton/family.h"
#include "operators/skeleton/graph/branch_measures.h"
#include "operators/skeleton/graph/skeleton_graph.h"
#include "operators/skeleton/lines/inputs.h"

namespace gyxel::skeleton {
namespace {

std::vector<Value> runSkeletonGraph(Call& call) {
    const RawDistances input = skeletonInput(call, 0);
    if (call.image().kind() != Kind::Distance)
        call.warn("The input has no distance values, so every radius is 1 and mean_width is not the object's "
                  "width. To measure widths, run distance and then skeleton on the original mask.");
    Graph graph = skeletonGraph(input.pixels, input.metric, call.progress());
    graph.calibration = call.image().calibration();
    Table branches = branchTable(graph);
    return results(std::move(graph), std::move(branches));
}

} // namespace

void declareGraph(Registry& registry) {
    registry.add({
        .id = "skeleton_graph",
        .help = "Turns a skeleton into branches between ends and junctions, and measures each. Lengths follow a "
                "smoothed path, so they do not depend on the direction. A cluster of branch points is one junction, "
                "and a ring is one closed branch.",
        .source = "Thiel 1994, §7.2.1",
        .aliases = {"Analyze Skeleton"},
        .inputs = {ports::image("skeleton")},
        .outputs = {ports::graph("graph"), ports::table("branches").rowsOf("graph")},
        .run = runSkeletonGraph,
    });
}

} // namespace gyxel::skeleton

#include "core/operator/declare.h"
#include "operators/common/columns.h"
#include "operators/morphology/convex/one_scan.h"
#include "operators/morphology/family.h"

#include <numeric>

namespace gyxel::morphology {
namespace {

constexpr Choice<ScanForm> forms[]{{"vector", ScanForm::Vector}, {"sequential", ScanForm::Sequential}};

std::vector<Value> runDecomposeElement(Call& call) {
    const std::vector<XuShape> shapes = decomposeConvex(Element::fromMask(call.pixels()));
    const DiscTables tables(shapes);
    Column::Integers levels(tables.top() + 1);
    std::iota(levels.begin(), levels.end(), 0);
    std::vector<Column> columns{{"level", levels}};
    for (const auto& [letter, rows] : {std::pair('i', &tables.construction), {'m', &tables.transform}}) {
        for (std::size_t k = 0; k < rows->size(); ++k)
            columns.push_back(
                {std::string{letter, "1234r"[k]}, Column::Integers((*rows)[k].begin(), (*rows)[k].end())});
    }
    return results(Table({countingColumn("step", shapes.size(), ColumnRole::None),
                          columnOf("shape", shapes, &XuShape::name), columnOf("cells", shapes, &XuShape::cells)}),
                   Table(columns));
}

std::vector<Value> runPseudoDistance(Call& call) {
    const Element element = Element::fromMask(call.pixels(1));
    const DiscTables tables(decomposeConvex(element));
    const cv::Mat map = pseudoDistance(call.pixels(0), tables, call.choice("form", forms), call.progress());
    return results(Image::grey(map), Image::mask(erosionFromLevels(map, tables.top(), element)));
}

} // namespace

void declareConvex(Registry& registry) {
    registry.add({
        .id = "pseudo_distance",
        .title = "Pseudo-distance",
        .help =
            "Measures in one scan how much of a convex element fits in a mask. The element is built from nested discs. "
            "Each pixel gets the level of the largest disc that fits with its last pixel there. The second output is "
            "the erosion: the top level, moved to the element's origin. Pixels outside the image are background.",
        .source = "Normand, Déforges, Le Callet and Chiron 2003, §3.3 and §3.4",
        .aliases = {"Generalised Distance Transform", "Single Scan Erosion"},
        .inputs = {ports::mask("mask"), ports::mask("element")},
        .parameters =
            {parameters::choice("form", forms).about("Which of the two algorithms runs. Both give the same map.")},
        .outputs = {ports::grey("levels"), ports::mask("eroded")},
        .run = runPseudoDistance,
    });
    registry.add({
        .id = "decompose_element",
        .help = "Writes a convex element as a Minkowski sum of Xu's 13 small shapes. The second table holds Normand's "
                "construction tables (i) and transform tables (m), for the left, upper left, upper and upper right "
                "neighbours (1 to 4) and for runs (r).",
        .source = "Xu 1991; Normand, Déforges, Le Callet and Chiron 2003",
        .aliases = {"Strel Decomposition"},
        .inputs = {ports::mask("element")},
        .outputs = {ports::table("shapes"), ports::table("tables")},
        .run = runDecomposeElement,
    });
}

} // namespace gyxel::morphology

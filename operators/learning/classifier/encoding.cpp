#include "operators/learning/classifier/encoding.h"

#include "core/files/bytes/byte_view.h"
#include "core/files/models/model_file.h"
#include "operators/learning/classifier/planes.h"

#include <algorithm>

namespace gyxel::learning {
namespace {

template <class Number>
void put(std::string& bytes, Number number) {
    for (std::size_t i = 0; i < sizeof(Number); ++i)
        bytes += static_cast<char>(static_cast<std::uint64_t>(number) >> 8 * i);
}

void putNode(std::string& bytes, const Forest& forest, std::uint32_t index) {
    const TreeNode& node = forest.nodes[index];
    put(bytes, node.feature);
    put(bytes, node.subtracted);
    put(bytes, static_cast<std::uint8_t>(node.threshold));
    for (const int side : {0, 1}) {
        put(bytes, node.vote[side]);
        if (node.vote[side] == 0)
            putNode(bytes, forest, node.next[side]);
    }
}

void expect(bool holds) {
    if (!holds)
        refuseDamaged("the model contradicts itself");
}

std::uint32_t takeNode(ByteCursor& fields, Forest& forest, std::size_t featureCount, int depth) {
    const auto index = static_cast<std::uint32_t>(forest.nodes.size());
    TreeNode node{fields.get<std::uint16_t>(), fields.get<std::uint16_t>(), fields.get<std::int8_t>(),
                  static_cast<std::uint8_t>(forest.roots.size())};
    expect(depth < Forest::maxDepth && node.feature <= featureCount && node.subtracted <= featureCount);
    forest.nodes.emplace_back();
    for (const int side : {0, 1}) {
        node.vote[side] = fields.get<std::uint8_t>();
        expect(node.vote[side] <= forest.classCount);
        if (node.vote[side] == 0)
            node.next[side] = takeNode(fields, forest, featureCount, depth + 1);
    }
    forest.nodes[index] = node;
    return index;
}

} // namespace

Model encodeClassifier(const Classifier& classifier) {
    const auto& [input, examples, forest, evidence] = classifier;
    std::string bytes;
    for (const int field : {input.channels, int{input.isColour}, int{input.isVolume}})
        put(bytes, static_cast<std::uint8_t>(field));
    put(bytes, static_cast<std::uint32_t>(examples.classes.size()));
    bytes.append(examples.classes.begin(), examples.classes.end());
    bytes.append(examples.features.begin(), examples.features.end());
    put(bytes, static_cast<std::uint8_t>(forest.roots.size()));
    for (const std::uint32_t root : forest.roots)
        putNode(bytes, forest, root);
    put(bytes, evidence.edgePixels);
    put(bytes, evidence.missedByWatershed);
    put(bytes, evidence.missedBySplit);
    put(bytes, static_cast<std::uint32_t>(evidence.sizes.size()));
    for (const std::uint32_t size : evidence.sizes)
        put(bytes, size);
    return modelOfContents(bytes);
}

Classifier decodeClassifier(const Model& model) {
    ByteCursor fields{{contentsOfModel(*model.bytes)}};
    Classifier classifier;
    auto& [input, examples, forest, evidence] = classifier;
    input = {fields.get<std::uint8_t>(), fields.get<std::uint8_t>() != 0, fields.get<std::uint8_t>() != 0};
    expect(input.channels >= 1 && input.channels <= maxChannels);
    const std::size_t featureCount = input.featureGroups().size();

    const std::string_view classes = fields.take(fields.get<std::uint32_t>());
    const std::string_view features = fields.take(classes.size() * featureCount);
    examples = {{classes.begin(), classes.end()}, {features.begin(), features.end()}};
    forest.classCount = static_cast<int>(examples.distinctClasses().size());
    expect(forest.classCount >= 2 && classes.find('\0') == std::string_view::npos);

    const auto trees = fields.get<std::uint8_t>();
    expect(trees > 0);
    while (forest.roots.size() < trees)
        forest.roots.push_back(takeNode(fields, forest, featureCount, 0));

    evidence.edgePixels = fields.get<std::uint32_t>();
    evidence.missedByWatershed = fields.get<std::uint32_t>();
    evidence.missedBySplit = fields.get<std::uint32_t>();
    for (auto left = fields.get<std::uint32_t>(); left > 0; --left)
        evidence.sizes.push_back(fields.get<std::uint32_t>());
    expect(fields.atEnd());
    return classifier;
}

} // namespace gyxel::learning

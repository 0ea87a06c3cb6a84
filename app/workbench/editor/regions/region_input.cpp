#include "app/workbench/editor/regions/region_input.h"

#include "app/workbench/document/region_edits.h"
#include "app/workbench/editor/subjects.h"
#include "core/values/region_shapes.h"

namespace gyxel {

std::optional<RegionInput> regionInputFor(const Document& document, const LayerFeed& feed) {
    const Chain& chain = document.chain();
    const bool isSelected =
        !document.selection().empty() && mainResultOf(document, document.selection().back()) == feed.subject();
    std::vector<Id> steps{isSelected ? document.selectedStep() : chain.producerOf(feed.subject())};
    const int width = sizeOf(document.valueOf(feed.base())).width;
    for (std::size_t next = 0; next < steps.size(); ++next) {
        const OperatorPtr op = document.operatorOf(steps[next]);
        if (!op || movesPixels(*op))
            continue;
        const std::vector<Id>& inputs = chain.steps.at(steps[next]).inputs;
        if (const auto port = regionPortOf(*op); port && *port < inputs.size()) {
            const bool isFree = inputs[*port] == Id::None || holdsEditableRegions(document, inputs[*port]);
            if (isFree && sizeOf(document.valueOf(inputs.front())).width == width)
                return RegionInput{steps[next], *port, inputs[*port]};
        }
        for (const Id input : inputs) {
            if (const Id earlier = chain.producerOf(input); std::ranges::count(steps, earlier) == 0)
                steps.push_back(earlier);
        }
    }
    return std::nullopt;
}

Id addDrawnRegion(Document& document, LayerFeed& feed, const Region& region) {
    const bool isArea = enclosesArea(region);
    const std::optional<RegionInput> input = isArea ? regionInputFor(document, feed) : std::nullopt;
    Id node = input ? input->regions : Id::None;
    for (const Id shown : feed.regions()) {
        // Regions that another step uses must not change for the sake of this one.
        const bool isTaken = input && document.chain().downstream({shown}).size() > 1;
        if (node == Id::None && !isTaken && holdsEditableRegions(document, shown) &&
            std::ranges::any_of(editableRegions(document, shown).items, enclosesArea) == isArea)
            node = shown;
    }
    const auto add = [&](Chain& chain) {
        node = appendRegion(chain, node, region);
        if (input)
            chain.connect(node, input->step, input->port);
    };
    if (!document.change(Document::tr("Draw a region"), add))
        return Id::None;
    if (std::ranges::count(feed.choice().regions, node) == 0)
        feed.change([&](LayerChoice& choice) { choice.regions.push_back(node); });
    if (input && input->regions == Id::None)
        document.announce(Document::tr("%1 now works inside the region.").arg(document.titleOf(input->step)));
    // The next operator then takes both.
    if (isArea && document.chain().downstream({node}).size() == 1 && !holdsRegions(document, feed.subject()))
        document.select({feed.subject(), node});
    return node;
}

} // namespace gyxel

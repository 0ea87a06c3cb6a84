#include "core/files/nikon/nd2_loops.h"

#include <algorithm>
#include <cmath>

namespace gyxel {
namespace {

enum class Nd2LoopKind { None = 0, Time = 1, Positions = 2, Depth = 4, Channels = 6, Phases = 8 };

struct Nd2Loop {
    Nd2LoopKind kind = Nd2LoopKind::None;
    int count = 0;
    const Nd2Node* node = nullptr;
};

/// Some files of version 2 wrap them in a list of one entry.
const Nd2Node& loopParameters(const Nd2Node& loop) {
    const Nd2Node& parameters = loop["uLoopPars"];
    const bool isWrapped = parameters.children.size() == 1 && !parameters.children.front()["uiCount"].name.empty();
    return isWrapped ? parameters.children.front() : parameters;
}

/// The entries of `list` that the user left switched on.
std::vector<const Nd2Node*> enabledEntries(const Nd2Node& list, const Nd2Node& flags) {
    std::vector<const Nd2Node*> entries;
    for (std::size_t i = 0; i < list.children.size(); ++i) {
        if (flags.isSet(i))
            entries.push_back(&list.children[i]);
    }
    return entries;
}

/// Old files have a list for each coordinate in place of a list of points.
std::vector<const Nd2Node*> stagePositions(const Nd2Node& loop) {
    const Nd2Node& points = loopParameters(loop)["Points"];
    return enabledEntries(points.children.empty() ? loopParameters(loop)["dPosX"] : points, loop["pItemValid"]);
}

Nd2Loop describeNd2Loop(const Nd2Node& node) {
    const double code = node["eType"].number.value_or(0);
    const auto kind = static_cast<Nd2LoopKind>(code == 0 ? 0 : statedLength(code));
    const Nd2Node& parameters = loopParameters(node);
    double count = parameters["uiCount"].number.value_or(0);
    if (kind == Nd2LoopKind::Phases) {
        count = 0;
        for (const Nd2Node* phase : enabledEntries(parameters["pPeriod"], parameters["pPeriodValid"]))
            count += (*phase)["uiCount"].number.value_or(0);
    } else if (const auto positions = stagePositions(node); kind == Nd2LoopKind::Positions && !positions.empty()) {
        count = static_cast<double>(positions.size());
    }
    return {kind == Nd2LoopKind::Phases ? Nd2LoopKind::Time : kind, count == 0 ? 0 : statedLength(count), &node};
}

/// One loop for each level, from the outermost. Of several at one level, the longest of the first kind counts.
void collectNd2Loops(const Nd2Node& node, std::size_t level, std::vector<Nd2Loop>& loops) {
    const Nd2Loop loop = describeNd2Loop(node);
    // The channels lie within each exposure.
    if (loop.kind != Nd2LoopKind::Channels) {
        if (loop.kind == Nd2LoopKind::None || loop.count == 0)
            return;
        if (level == loops.size())
            loops.push_back(loop);
        else if (loops[level].kind == loop.kind && loops[level].count < loop.count)
            loops[level] = loop;
        ++level;
    }
    for (const Nd2Node& inner : node["ppNextLevelEx"].children)
        collectNd2Loops(inner, level, loops);
}

double nd2SliceSpacing(const Nd2Node& parameters) {
    const auto value = [&](std::string_view name) { return parameters[name].number.value_or(0); };
    if (value("dZStep") != 0 || value("uiCount") < 2)
        return std::abs(value("dZStep"));
    return std::abs(value("dZHigh") - value("dZLow")) / (value("uiCount") - 1);
}

} // namespace

Nd2Loops readNd2Loops(const Nd2Node& experiment, int exposures, ReadDiagnostics& diagnostics) {
    std::vector<Nd2Loop> loops;
    collectNd2Loops(experiment, 0, loops);
    if (loops.empty())
        return {.frames = {exposures, 1}};

    Nd2Loops result;
    int used = 1;
    bool wasStopped = false;
    for (std::size_t level = loops.size(); level-- > 0;) {
        const Nd2Loop& loop = loops[level];
        const StoredAxis axis{std::min(loop.count, exposures / used), static_cast<std::uint64_t>(used)};
        wasStopped = wasStopped || axis.length < loop.count;
        used *= axis.length;
        if (axis.length == 1)
            continue;
        if (loop.kind == Nd2LoopKind::Depth && result.slices.length == 1) {
            result.slices = axis;
            result.sliceSpacing = nd2SliceSpacing(loopParameters(*loop.node));
        } else if (loop.kind == Nd2LoopKind::Time && result.frames.length == 1) {
            result.frames = axis;
        } else {
            result.others.push_back(axis);
            result.positionNames.clear();
            for (const Nd2Node* position :
                 result.others.size() == 1 ? stagePositions(*loop.node) : std::vector<const Nd2Node*>())
                result.positionNames.push_back((*position)["dPosName"].text);
        }
    }
    const std::string kept = "the first " + std::to_string(used) + " of its " + std::to_string(exposures);
    if (exposures / used >= 2)
        refuseUnsupported("an ND2 file whose loops explain only " + kept + " exposures");
    if (used < exposures)
        diagnostics.warn("The last round of the experiment is not complete, so only " + kept +
                         " exposures were read; export the others from NIS-Elements if you need them.");
    else if (wasStopped)
        diagnostics.note("The experiment was stopped before its planned end.");
    return result;
}

} // namespace gyxel

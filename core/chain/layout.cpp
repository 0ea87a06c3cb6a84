#include "core/chain/layout.h"

#include <algorithm>

namespace gyxel {
namespace {

using namespace layout;

constexpr int headroom = stepHeight + gap;
constexpr int lineGap = 36;

cv::Rect boundsOfAll(const Chain& chain, const std::set<Id>& ids) {
    cv::Rect bounds;
    for (const Id id : ids)
        bounds |= boundsOf(chain, id);
    return bounds;
}

std::set<Id> allBut(const Chain& chain, const std::set<Id>& group) {
    std::set<Id> others;
    std::ranges::set_difference(chain.ids(), group, std::inserter(others, others.end()));
    return others;
}

/// Where a new line would start.
Place nextLine(const Chain& chain, const std::set<Id>& group) {
    const cv::Rect taken = boundsOfAll(chain, allBut(chain, group));
    return taken.empty() ? Place{}
                         : Place{taken.x - (taken.x % columnPitch == indent ? indent : 0), taken.br().y + lineGap};
}

/// Arranges a step with its outputs, or a source, from `corner` down. Gives the height taken.
int arrangeColumn(Chain& chain, Id head, Place corner, const std::set<Id>* only = nullptr) {
    int y = corner.y + headroom;
    const bool isStep = chain.steps.contains(head);
    if (isStep)
        chain.placeOf(head) = corner;
    for (const Id datum : isStep ? chain.steps.at(head).outputs : std::vector{head}) {
        if (datum == Id::None || (only && !only->contains(datum)))
            continue;
        chain.placeOf(datum) = {corner.x + indent, y};
        y += datumHeight + gap;
    }
    return y - gap - corner.y;
}

/// Steps and sources by depth, for each connected part.
using Columns = std::vector<std::vector<Id>>;

std::vector<Columns> partsOf(const Chain& chain) {
    std::map<Id, Id> head;
    std::map<Id, std::size_t> depth;
    std::map<Id, Id> joined;
    const auto root = [&](Id id) {
        while (joined.contains(id))
            id = joined[id];
        return id;
    };
    for (const auto& [id, step] : chain.steps) {
        for (const Id output : step.outputs)
            head[output] = id;
    }
    for (const auto& entry : chain.data) {
        if (head.emplace(entry.first, entry.first).second)
            depth[entry.first] = 0;
    }
    for (const Id id : chain.order()) {
        std::size_t& own = depth[id];
        for (const Id input : chain.steps.at(id).inputs) {
            if (input == Id::None)
                continue;
            own = std::max(own, depth[head[input]] + 1);
            if (const Id a = root(id), b = root(head[input]); a != b)
                joined[std::max(a, b)] = std::min(a, b);
        }
    }
    std::map<Id, Columns> parts;
    for (const auto& [id, column] : depth) {
        Columns& part = parts[root(id)];
        part.resize(std::max(part.size(), column + 1));
        part[column].push_back(id);
    }
    std::vector<Columns> ordered(parts.size());
    std::ranges::transform(parts, ordered.begin(), [](const auto& entry) { return entry.second; });
    return ordered;
}

/// Keeps wires from crossing: a step follows the height of its first input.
int heightOfInput(const Chain& chain, Id head) {
    if (const auto step = chain.steps.find(head); step != chain.steps.end()) {
        for (const Id input : step->second.inputs) {
            if (input != Id::None)
                return chain.placeOf(input).y;
        }
    }
    return 0;
}

} // namespace

cv::Rect boundsOf(const Chain& chain, Id id) {
    const Place place = chain.placeOf(id);
    return chain.steps.contains(id) ? cv::Rect(place.x, place.y, stepWidth, stepHeight)
                                    : cv::Rect(place.x, place.y, datumWidth, datumHeight);
}

void placeGroup(Chain& chain, const std::set<Id>& group, std::optional<Place> corner) {
    const cv::Rect before = boundsOfAll(chain, group);
    const Place wanted = corner.value_or(nextLine(chain, group));
    cv::Rect after(wanted.x, wanted.y, before.width, before.height);
    std::vector<cv::Rect> obstacles;
    for (const Id other : allBut(chain, group))
        obstacles.push_back(boundsOf(chain, other));
    std::ranges::sort(obstacles, {}, &cv::Rect::y);
    for (const cv::Rect& obstacle : obstacles) {
        if (!(obstacle & after).empty())
            after.y = obstacle.br().y + lineGap;
    }
    for (const Id id : group) {
        chain.placeOf(id).x += after.x - before.x;
        chain.placeOf(id).y += after.y - before.y;
    }
}

void placeStep(Chain& chain, Id step, const std::set<Id>& fresh) {
    std::set<Id> group = fresh;
    group.insert(step);
    std::optional<Place> corner;
    for (const Id input : chain.steps.at(step).inputs) {
        if (input == Id::None)
            continue;
        const Place from = chain.placeOf(input);
        if (const int x = from.x - indent + columnPitch; !corner || x > corner->x)
            corner = Place{x, from.y - headroom};
    }
    if (corner && corner->x - nextLine(chain, group).x >= columnsPerLine * columnPitch)
        corner.reset();
    arrangeColumn(chain, step, {}, &fresh);
    placeGroup(chain, group, corner);
}

void placeSource(Chain& chain, Id datum) {
    arrangeColumn(chain, datum, nextLine(chain, {datum}));
}

void tidyUp(Chain& chain, int columnsPerLine) {
    int top = 0;
    for (Columns& part : partsOf(chain)) {
        int bottom = top;
        int column = 0;
        for (std::vector<Id>& heads : part) {
            if (column == columnsPerLine) {
                column = 0;
                top = bottom;
            }
            std::ranges::stable_sort(heads, {}, [&](Id head) { return heightOfInput(chain, head); });
            int y = top;
            for (const Id head : heads)
                y += arrangeColumn(chain, head, {column * columnPitch, y}) + lineGap;
            bottom = std::max(bottom, y);
            ++column;
        }
        top = bottom;
    }
}

void stackUp(Chain& chain, const std::vector<Id>& icons) {
    for (std::size_t i = 1; i < icons.size(); ++i) {
        const Place below = chain.placeOf(icons[i - 1]);
        chain.placeOf(icons[i]) = {below.x + gap, below.y + 2 * gap};
    }
}

} // namespace gyxel

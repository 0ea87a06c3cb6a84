#include "operators/skeleton/lines/false_holes.h"

namespace gyxel::skeleton {
namespace {

/// The runs of `room` that hold a bit of `seeds`, which lie in it.
BitPlane::Word runsThrough(BitPlane::Word seeds, BitPlane::Word room) {
    // The carry of an addition fills upwards; downwards takes doubling shifts.
    seeds |= ((seeds + room) ^ room) & room;
    for (int shift = 1; shift < 64; shift *= 2) {
        seeds |= seeds >> shift & room;
        room &= room >> shift;
    }
    return seeds;
}

/// The pixels of a word of `dry` that have a direct neighbour in neither `dry` nor `line`.
BitPlane::Word shoreOf(const BitPlane& dry, const BitPlane& line, int y, int index) {
    const BitPlane::Word* own = dry.row(y) + index;
    const BitPlane::Word* wall = line.row(y) + index;
    return *own &
           ~((dry.row(y - 1)[index] | line.row(y - 1)[index]) & (dry.row(y + 1)[index] | line.row(y + 1)[index]) &
             (BitPlane::westOf(own) | BitPlane::westOf(wall)) & (BitPlane::eastOf(own) | BitPlane::eastOf(wall)));
}

} // namespace

// The background floods the object, with the line for a dam; what stays dry is a false hole.
void fillFalseHoles(BitPlane& line, BitPlane object, const Progress& progress) {
    BitPlane& dry = object;
    const int height = line.size().height;
    const int words = line.wordCount();
    for (int y = 0; y < height; ++y) {
        for (int index = 0; index < words; ++index)
            dry.row(y)[index] &= ~line.row(y)[index];
    }

    // A sweep down and a sweep up, 64 pixels at a time, leave only holes and winding pockets.
    const auto flood = [&](int y, int index) {
        BitPlane::Word& word = dry.row(y)[index];
        if (word != 0)
            word &= ~runsThrough(shoreOf(dry, line, y, index), word);
    };
    for (int y = 0; y < height; ++y) {
        for (int index = 0; index < words; ++index)
            flood(y, index);
    }
    for (int y = height - 1; y >= 0; --y) {
        for (int index = words - 1; index >= 0; --index)
            flood(y, index);
    }

    std::vector<cv::Point> wet;
    dry.forEach(progress, [&](cv::Point start) {
        if (neighbours::holds(dry.around(start) | line.around(start), neighbours::direct))
            return;
        for (wet.push_back(start); !wet.empty();) {
            const cv::Point at = wet.back();
            wet.pop_back();
            dry.remove(at);
            for (Neighbours next = dry.around(at) & neighbours::direct; next != 0; next &= next - 1)
                wet.push_back(at + neighbours::offset(std::countr_zero(next)));
        }
    });
    dry.forEach(progress, [&](cv::Point at) { line.add(at); });
}

} // namespace gyxel::skeleton

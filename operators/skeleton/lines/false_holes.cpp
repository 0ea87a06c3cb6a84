#include "operators/skeleton/lines/steps.h"

namespace gyxel::skeleton {
namespace {

/// The runs of set bits in `room` that contain a bit of `seeds`, which is a subset of `room`.
BitPlane::Word runsThrough(BitPlane::Word seeds, BitPlane::Word room) {
    // The carry of an addition fills upwards; downwards takes doubling shifts.
    seeds |= ((seeds + room) ^ room) & room;
    for (int shift = 1; shift < 64; shift *= 2) {
        seeds |= seeds >> shift & room;
        room &= room >> shift;
    }
    return seeds;
}

/// The pixels of a word of `unreached` that have a direct neighbour in neither `unreached` nor `line`.
BitPlane::Word floodFrontOf(const BitPlane& unreached, const BitPlane& line, int y, int index) {
    const BitPlane::Word* own = unreached.row(y) + index;
    const BitPlane::Word* wall = line.row(y) + index;
    return *own &
           ~((unreached.row(y - 1)[index] | line.row(y - 1)[index]) &
             (unreached.row(y + 1)[index] | line.row(y + 1)[index]) & (BitPlane::westOf(own) | BitPlane::westOf(wall)) &
             (BitPlane::eastOf(own) | BitPlane::eastOf(wall)));
}

} // namespace

// Floods the object from the background without crossing the line. What is not reached is a false hole.
void fillFalseHoles(BitPlane& line, BitPlane object, const Progress& progress) {
    BitPlane& unreached = object;
    const int height = line.size().height;
    const int words = line.wordCount();
    for (int y = 0; y < height; ++y) {
        for (int index = 0; index < words; ++index)
            unreached.row(y)[index] &= ~line.row(y)[index];
    }

    // A sweep down and a sweep up, 64 pixels at a time, leave only holes and winding pockets.
    const auto flood = [&](int y, int index) {
        BitPlane::Word& word = unreached.row(y)[index];
        if (word != 0)
            word &= ~runsThrough(floodFrontOf(unreached, line, y, index), word);
    };
    for (int y = 0; y < height; ++y) {
        for (int index = 0; index < words; ++index)
            flood(y, index);
    }
    for (int y = height - 1; y >= 0; --y) {
        for (int index = words - 1; index >= 0; --index)
            flood(y, index);
    }

    std::vector<cv::Point> pending;
    unreached.forEach(progress, [&](cv::Point start) {
        if (neighbours::holds(unreached.around(start) | line.around(start), neighbours::direct))
            return;
        for (pending.push_back(start); !pending.empty();) {
            const cv::Point at = pending.back();
            pending.pop_back();
            unreached.remove(at);
            for (Neighbours next = unreached.around(at) & neighbours::direct; next != 0; next &= next - 1)
                pending.push_back(at + neighbours::offset(std::countr_zero(next)));
        }
    });
    unreached.forEach(progress, [&](cv::Point at) { line.add(at); });
}

} // namespace gyxel::skeleton

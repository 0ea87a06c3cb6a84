#include "operators/learning/classifier/class_maps.h"

#include "core/base/parallel.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel::learning {

std::string nameOfClass(int number) {
    constexpr std::array names{"background", "object", "edge"};
    return number <= edgeClass ? names.at(number - 1) : "class " + std::to_string(number);
}

bool ClassMaps::has(int number) const {
    return std::ranges::binary_search(classes, number);
}

Voxels ClassMaps::probability(int number, int depth, double full) const {
    if (!has(number))
        return Voxels::zeros(valid.extent(), depth);
    const Voxels& score = scores[std::ranges::lower_bound(classes, number) - classes.begin()];
    Voxels result = Voxels::uninitialised(valid.extent(), depth);
    forEachIndex(0, valid.extent().depth, [&](int z) {
        score.slice(z).convertTo(result.slice(z), depth, full / certain);
        result.slice(z).setTo(0, ~valid.slice(z));
    });
    return result;
}

Voxels ClassMaps::likeliest() const {
    Voxels result = Voxels::uninitialised(valid.extent(), CV_32S);
    forEachIndex(0, valid.extent().depth, [&](int z) {
        cv::Mat best = scores.front().slice(z).clone();
        cv::Mat1b numbers(best.size(), static_cast<std::uint8_t>(classes.front()));
        for (std::size_t i = 1; i < classes.size(); ++i) {
            numbers.setTo(classes[i], scores[i].slice(z) > best);
            cv::max(best, scores[i].slice(z), best);
        }
        numbers.setTo(0, ~valid.slice(z));
        numbers.convertTo(result.slice(z), CV_32S);
    });
    return result;
}

} // namespace gyxel::learning

#pragma once

#include "core/values/model.h"
#include "operators/learning/classifier/class_maps.h"
#include "operators/learning/classifier/scene.h"
#include "operators/learning/network/network.h"

#include <mutex>

namespace gyxel::learning {

/// The values that a network was trained to expect.
enum class NetworkScaling {
    Percentiles, ///< Each channel from 0 at its 1st percentile to 1 at its 99.8th.
    Range,       ///< From 0 to 1 over the range of the sample type.
    None,
};

/// An ONNX network that gives a map for each class, or one map for the objects. Any thread may use it.
class UserNetwork {
public:
    /// Throws an `Error` that names what cannot be run.
    UserNetwork(const Model& model, NetworkScaling scaling);

    const std::vector<int>& classes() const { return classes_; }
    /// Slice by slice. Maps that are no probabilities are taken for logits.
    ClassMaps predict(const Scene& scene, Call& call);

private:
    NetworkGeometry geometry_;
    NetworkScaling scaling_;
    Network network_;
    std::vector<int> classes_;
    std::mutex guard_;
};

} // namespace gyxel::learning

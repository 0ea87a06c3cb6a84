#pragma once

#include "operators/learning/classifier/scene.h"

namespace gyxel::learning {

inline constexpr int maxChannels = 64;

/// uint8; 255 within the region, where every channel holds a finite number.
Voxels validVoxels(const Scene& scene);

/// A float32 copy of each channel, and of a colour channel its red, green and blue, unless it is `madeGrey`.
std::vector<Voxels> floatPlanes(const Scene& scene, bool madeGrey);

/// The values of evenly spread valid voxels of a float32 plane; of all, unless there are very many.
class ValueSample {
public:
    /// With `despeckled`, each is the median of a pixel and its four neighbours.
    ValueSample(const Voxels& plane, const Voxels& valid, bool despeckled = false);

    /// 0 if there are no values.
    double quantile(double share) const;
    /// About the deviation of the noise between neighbours.
    double noise() const { return noise_; }

private:
    std::vector<float> values_;
    double noise_ = 0;
};

/// The value that becomes 0, and the difference that becomes 1.
struct Scaling {
    double zero = 0;
    double span = 1;
};

/// Scales `plane` in place, after it has put `filling` wherever `valid` is 0.
void rescale(Voxels& plane, const Voxels& valid, Scaling scaling, double filling);

/// The planes from which the features are computed: each grey channel, or of each colour channel its brightness and
/// two differences of colours. Each has its median at 0 and a span of about 1, so that neither a gain nor an offset
/// changes it. Noise alone stays small, and what is not valid is 0. `asColour` says which the model takes.
std::vector<Voxels> normalisedPlanes(const Scene& scene, const Voxels& valid, bool asColour);

} // namespace gyxel::learning

#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace gyxel {

/// What a distance or a neighbourhood makes of the pixels outside the frame.
enum class Border { Background, Ignore };

std::string_view name(Border border);

/// Which neighbours join the pixels of an object. The background takes the other connectivity.
enum class Connectivity { Eight, Four };

/// One move of a chamfer mask, in the quadrant x ≥ 0, y ≥ 0. The mask is symmetric about both axes.
struct ChamferMove {
    int x = 0;
    int y = 0;
    int weight = 0;

    bool operator==(const ChamferMove&) const = default;
};

/// A point of the first octant that a chamfer mask may weigh, under Thiel's letter.
struct VisiblePoint {
    char letter;
    int x;
    int y;
};

/// In the order in which a metric's spelling lists their weights.
inline constexpr std::array<VisiblePoint, 13> visiblePoints{{{'a', 1, 0},
                                                             {'b', 1, 1},
                                                             {'c', 2, 1},
                                                             {'d', 3, 1},
                                                             {'e', 3, 2},
                                                             {'f', 4, 1},
                                                             {'g', 4, 3},
                                                             {'h', 5, 1},
                                                             {'i', 5, 2},
                                                             {'j', 5, 3},
                                                             {'k', 6, 1},
                                                             {'l', 5, 4},
                                                             {'m', 6, 5}}};
/// The points that a 3D chamfer mask may weigh, in the order of its spelling. Each stands for all its mirror images.
inline constexpr std::array<std::array<int, 3>, 6> visiblePoints3d{
    {{1, 0, 0}, {1, 1, 0}, {1, 1, 1}, {2, 1, 0}, {2, 1, 1}, {2, 2, 1}}};
inline constexpr int maxChamferWeight = 65535;

/// A way to measure distance between pixels, as a value that a distance image carries along. It may break the
/// conditions of a distance, so that it can be studied; `requireDistance` tells.
class Metric {
public:
    enum class Family {
        Chamfer,   ///< d4, d8 and weighted masks.
        Squared,   ///< The squared Euclidean distance.
        Euclidean, ///< Values that are lengths in the unit of the image's calibration.
        Octagonal, ///< The count of moves to 4 or 8 neighbours, in a repeating sequence.
        Chamfer3d, ///< A weighted mask for volumes.
    };

    /// Reads `d4`, `d8`, `squared`, `euclidean`, weights a-b-c… as in `5-7-11`, weights a-b-c…/A-C… for oblong pixels
    /// as in `3-5/4`, a sequence as in `oct-4-8`, or a 3D mask as in `3d-3-4-5`. Throws `UsageError`.
    static Metric parse(std::string_view text);
    /// The mask with these moves, which are visible points or their mirror images. Throws `UsageError`.
    static Metric chamfer(const std::vector<ChamferMove>& moves);

    /// The canonical spelling, which `parse` reads back.
    const std::string& text() const { return text_; }
    Family family() const { return family_; }
    /// The moves of a chamfer mask, (1, 0) first; empty for the other families.
    const std::vector<ChamferMove>& moves() const { return moves_; }
    /// The weight of the move (x, y); 0 if the mask leaves it out.
    int weight(int x, int y) const;
    /// Whether some move weighs other than its mirror image about the diagonal.
    bool isOblong() const;
    /// One period of an octagonal sequence; empty for the other families.
    const std::vector<Connectivity>& sequence() const { return sequence_; }

    /// The weight of each of `visiblePoints3d`, 0 where it is left out. All 0 for the other families.
    const std::array<int, 6>& weights3d() const { return weights3d_; }

    /// The length in pixel widths that a raw value stands for: 11 is 2.2 under 5-7-11.
    double length(double raw) const;

    bool operator==(const Metric& other) const { return text_ == other.text_; }

private:
    Metric() = default;

    std::string text_;
    Family family_ = Family::Chamfer;
    std::vector<ChamferMove> moves_;
    std::vector<Connectivity> sequence_;
    std::array<int, 6> weights3d_{};
};

} // namespace gyxel

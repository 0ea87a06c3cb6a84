#include "operators/measure/volume_fibres/mask_probe.h"

#include <algorithm>
#include <numbers>

namespace gyxel::measure {

Vertex MaskProbe::vertexAt(cv::Point3d point, double radius) const {
    return {.x = std::clamp(point.x, -0.5, extent_.width - 0.5),
            .y = std::clamp(point.y / shape_.y, -0.5, extent_.height - 0.5),
            .radius = radius,
            .z = std::clamp(point.z / shape_.z, -0.5, extent_.depth - 0.5)};
}

bool MaskProbe::contains(cv::Point3d point) const {
    return extent_.contains(
        {cvFloor(point.x + 0.5), cvFloor(point.y / shape_.y + 0.5), cvFloor(point.z / shape_.z + 0.5)});
}

double MaskProbe::valueAt(cv::Point3d point) const {
    const auto between = [](double place, int count, const auto& valueOf) {
        place = std::clamp<double>(place, 0, count - 1);
        const auto low = static_cast<int>(place);
        const double first = valueOf(low);
        return first + (place - low) * (valueOf(std::min(low + 1, count - 1)) - first);
    };
    return between(point.z / shape_.z, extent_.depth, [&](int z) {
        return between(point.y / shape_.y, extent_.height, [&](int y) {
            const auto* row = mask_.row<std::uint8_t>(y, z);
            return between(point.x, extent_.width, [&](int x) { return row[x] != 0 ? 1.0 : 0.0; });
        });
    });
}

MaskProbe::Ray MaskProbe::cast(cv::Point3d from, cv::Point3d direction, double limit) const {
    // Half a voxel, whatever its shape.
    const double step = 0.5 / cv::norm(cv::Point3d(direction.x, direction.y / shape_.y, direction.z / shape_.z));
    double before = valueAt(from);
    for (int count = 1; (count - 1) * step < limit; ++count) {
        const cv::Point3d point = from + direction * (count * step);
        const double value = valueAt(point);
        if (value < 0.5)
            return {.length = step * (count - (before > 0.5 ? (0.5 - value) / (before - value) : 1)),
                    .findsEdge = true};
        if (!contains(point))
            return {.length = step * (count - 0.5), .meetsBorder = true};
        before = value;
    }
    return {.length = limit};
}

FibreSection MaskProbe::sectionAt(cv::Point3d point, cv::Point3d tangent, double ballRadius) const {
    constexpr int rayCount = 16;
    const cv::Point3d across =
        unitVector(tangent.cross(std::abs(tangent.z) < 0.7 ? cv::Point3d(0, 0, 1) : cv::Point3d(1, 0, 0)));
    const cv::Point3d up = tangent.cross(across);
    FibreSection section{.centre = point, .ballRadius = ballRadius};
    std::array<double, rayCount> lengths{};
    double squares = 0;
    cv::Point3d moment;
    for (int i = 0; i < rayCount; ++i) {
        const double angle = 2 * std::numbers::pi * (i + 0.5) / rayCount;
        const cv::Point3d direction = across * std::cos(angle) + up * std::sin(angle);
        const Ray ray = cast(point, direction, 4 * ballRadius + 4);
        section.meetsBorder |= ray.meetsBorder;
        section.isClosed &= ray.findsEdge;
        lengths[i] = ray.length;
        squares += ray.length * ray.length;
        moment += direction * (ray.length * ray.length * ray.length);
    }
    std::ranges::sort(lengths);
    section.medianRadius = (lengths[rayCount / 2 - 1] + lengths[rayCount / 2]) / 2;
    section.width = 2 * std::sqrt(squares / rayCount);
    if (squares > 0)
        section.centre += moment * (2 / (3 * squares));
    return section;
}

} // namespace gyxel::measure

#include "core/files/strided/strided_plane.h"

#include "core/files/reader/pixel_rules.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace gyxel {
namespace {

/// Calls `action(Stored{}, Held{})` with the C++ type of a stored sample, and with one that holds its value.
template <class Action>
auto visitStoredType(StoredType type, const Action& action) {
    switch (type) {
    case StoredType::UInt8:
        return action(std::uint8_t{}, std::uint8_t{});
    case StoredType::Int8:
        return action(std::int8_t{}, std::int32_t{});
    case StoredType::UInt16:
        return action(std::uint16_t{}, std::uint16_t{});
    case StoredType::Int16:
        return action(std::int16_t{}, std::int32_t{});
    case StoredType::UInt32:
        return action(std::uint32_t{}, double{});
    case StoredType::Int32:
        return action(std::int32_t{}, std::int32_t{});
    case StoredType::UInt64:
        return action(std::uint64_t{}, double{});
    case StoredType::Int64:
        return action(std::int64_t{}, double{});
    case StoredType::Float16:
        return action(cv::float16_t{}, float{});
    case StoredType::Float32:
        return action(float{}, float{});
    case StoredType::Float64:
        break;
    }
    return action(double{}, double{});
}

template <class Stored, class Held>
void copySamples(const char* source, std::uint64_t sourceStep, bool swapsBytes, Held* target, int targetStep,
                 int count) {
    if (std::is_same_v<Stored, Held> && !swapsBytes && sourceStep == sizeof(Stored) && targetStep == 1) {
        std::memcpy(target, source, count * sizeof(Held));
        return;
    }
    for (int i = 0; i < count; ++i) {
        std::array<char, sizeof(Stored)> bytes{};
        std::memcpy(bytes.data(), source + i * sourceStep, bytes.size());
        if (swapsBytes)
            std::ranges::reverse(bytes);
        // The unary plus makes a number of a signed byte.
        target[i * targetStep] = static_cast<Held>(+std::bit_cast<Stored>(bytes));
    }
}

} // namespace

int bytesPerSample(StoredType type) {
    return visitStoredType(type, [](auto stored, auto) { return static_cast<int>(sizeof(stored)); });
}

SampleType typeAfterReading(StoredType type) {
    const int depth = visitStoredType(type, []<class Held>(auto, Held) -> int { return cv::DataType<Held>::depth; });
    return static_cast<SampleType>(depth != CV_64F ? depth : type == StoredType::Float64 ? CV_32F : CV_32S);
}

cv::Mat readBox(const StridedPlane& plane, cv::Rect box, ReadDiagnostics& diagnostics) {
    const std::uint64_t lastRow = plane.bytes.items(0, box.br().y - 1, plane.rowStep).bytes.size();
    const std::uint64_t lastColumn = plane.bytes.items(0, box.br().x - 1, plane.pixelStep).bytes.size();
    plane.bytes.slice(std::ranges::max(plane.offsets), lastRow + lastColumn + bytesPerSample(plane.type));
    const int samples = static_cast<int>(plane.offsets.size());
    const bool swapsBytes = (plane.bytes.order == ByteOrder::Big) != (std::endian::native == std::endian::big);
    const cv::Mat pixels = visitStoredType(plane.type, [&]<class Stored, class Held>(Stored, Held) {
        cv::Mat held = newPixels(box.size(), CV_MAKETYPE(cv::DataType<Held>::depth, samples));
        for (int y = 0; y < box.height; ++y) {
            const char* row = plane.bytes.bytes.data() + (box.y + y) * plane.rowStep + box.x * plane.pixelStep;
            for (int i = 0; i < samples; ++i)
                copySamples<Stored>(row + plane.offsets[i], plane.pixelStep, swapsBytes, held.ptr<Held>(y) + i, samples,
                                    box.width);
        }
        return held;
    });
    return pixels.depth() == CV_64F ? narrowed(pixels, plane.type != StoredType::Float64, diagnostics) : pixels;
}

} // namespace gyxel

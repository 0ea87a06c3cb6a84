#pragma once

// The layout of ImageJ's .roi files, version 228. Numbers have their highest byte first. A header is followed by the
// coordinates, and then by a second header, which tells where the texts are. Texts are UTF-16.

namespace gyxel::roi {

inline constexpr int headerSize = 64;

/// Offsets in the header.
inline constexpr int versionAt = 4;
inline constexpr int typeAt = 6;
inline constexpr int topAt = 8;
inline constexpr int leftAt = 10;
inline constexpr int bottomAt = 12;
inline constexpr int rightAt = 14;
inline constexpr int countAt = 16;
/// Four floats: the ends of a line, or the corner and size of a sub-pixel box. Or else a count beyond 16 bits.
inline constexpr int floatsAt = 18;
inline constexpr int strokeWidthAt = 34;
inline constexpr int compositeSizeAt = 36;
inline constexpr int optionsAt = 50;
inline constexpr int cornerDiameterAt = 54;
inline constexpr int pageAt = 56;
inline constexpr int secondHeaderAt = 60;

/// Offsets in the second header. That of a text is followed by its length.
inline constexpr int channelAt = 4;
inline constexpr int sliceAt = 8;
inline constexpr int frameAt = 12;
inline constexpr int nameAt = 16;
inline constexpr int propertiesAt = 40;
inline constexpr int pointCountersAt = 48;

/// Bits of the options.
inline constexpr unsigned splineOption = 1;
inline constexpr unsigned subPixelOption = 128;

/// What a coordinate of 16 bits can stand for.
inline constexpr int leastShort = -5000;
inline constexpr int greatestShort = 60535;

enum class Type { Polygon, Rectangle, Oval, Line, FreeLine, Polyline, None, Freehand, Traced, Angle, Point };

/// A composite shape is a list of floats: each segment's kind, and then its points.
enum class Segment { Move, Line, Quadratic, Cubic, Close };

} // namespace gyxel::roi

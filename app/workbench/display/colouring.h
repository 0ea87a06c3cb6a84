#pragma once

#include "app/workbench/display/picture.h"
#include "core/workspace/workspace.h"

#include <QColor>

namespace gyxel {

/// Behind labels, distances and graphs.
inline constexpr QRgb emptyGround = 0xff0d1117;
/// For what the user points at or has selected.
inline constexpr QRgb markColour = 0xffffe14a;

struct NamedPalette {
    /// As a workspace stores it.
    std::string id;
    QString title;
};

/// The first, with the empty id, stands for the image's own palette or that of its kind.
std::vector<NamedPalette> palettes();

/// A composite has at most so many channels.
inline constexpr int mostCompositeChannels = 7;
/// Whether the channels of `image` can show at once, each in its colour. They do unless a palette is chosen.
bool allowsComposite(const Image& image);
/// The name of a channel, or its number.
QString channelTitle(const Axes& axes, int channel);
/// The user's choice, or else the instrument's, or else a usual one.
QRgb colourOfChannel(const Image& image, const DisplaySettings& display, int channel);

/// Turns the samples of a picture into colours.
class Colouring {
public:
    /// With a `tint`, the palette runs from black to that colour.
    Colouring(const Picture& picture, const DisplaySettings& display, std::optional<QRgb> tint = std::nullopt);

    /// The values at the two ends of the palette.
    std::pair<double, double> range() const { return range_; }

    QRgb operator()(double sample) const {
        if (zeroIsBackground_ && sample == 0)
            return background_;
        return byLabel_ ? ofLabel(static_cast<std::int64_t>(sample)) : table_[level(sample)];
    }
    QRgb operator()(double red, double green, double blue) const { return qRgb(level(red), level(green), level(blue)); }

    /// Labels that follow each other get colours far apart.
    static QRgb ofLabel(std::int64_t label);

private:
    int level(double sample) const {
        const double scaled = (sample - range_.first) * scale_;
        return scaled > 0 ? static_cast<int>(std::min(scaled + 0.5, 255.0)) : 0;
    }

    std::array<QRgb, 256> table_{};
    std::pair<double, double> range_;
    double scale_ = 1;
    QRgb background_ = emptyGround;
    bool zeroIsBackground_ = false;
    bool byLabel_ = false;
};

/// `over` on `under`, with an opacity of `share` 256ths.
inline QRgb tinted(QRgb under, QRgb over, unsigned share) {
    const QRgb redAndBlue = ((under & 0xff00ff) * (256 - share) + (over & 0xff00ff) * share) >> 8 & 0xff00ff;
    const QRgb green = ((under & 0x00ff00) * (256 - share) + (over & 0x00ff00) * share) >> 8 & 0x00ff00;
    return 0xff000000 | redAndBlue | green;
}

/// The sum of two colours, with each of red, green and blue at most 255.
inline QRgb addedLight(QRgb one, QRgb other) {
    const QRgb low = (one & 0x7f7f7f) + (other & 0x7f7f7f);
    const QRgb carries = ((one & other) | ((one | other) & low)) & 0x808080;
    return 0xff000000 | (low ^ ((one ^ other) & 0x808080)) | (carries >> 7) * 0xff;
}

/// Black or white, whichever reads better on `ground`.
QColor inkOn(QRgb ground);

} // namespace gyxel

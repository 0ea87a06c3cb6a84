#include "app/workbench/display/colouring.h"

#include "app/workbench/theme/strings.h"

#include <QCoreApplication>

#include <cmath>

namespace gyxel {
namespace {

std::vector<QRgb> stopsOf(const std::string& palette) {
    if (palette == "inverted")
        return {0xffffff, 0x000000};
    if (palette == "depth")
        return {0x1d3a78, 0x1f6fa3, 0x2aa3a6, 0x86d0a0, 0xeaf6d5};
    if (palette == "fire")
        return {0x000000, 0x5a1378, 0xc9304a, 0xf98a1c, 0xfff7b8};
    if (palette == "ember")
        return {0xff5a3c, 0xffa62b, 0xfff3a6};
    if (palette == "objects")
        return {0x4a4fc4, 0x2b8fc9, 0x22b89a, 0x8fd44a, 0xfde84a};
    if (palette == "green")
        return {0x000000, 0x22d34f, 0xe6ffe9};
    return {0x000000, 0xffffff};
}

std::vector<QRgb> stopsFor(const Picture& picture, const DisplaySettings& display) {
    if (!display.palette.empty())
        return stopsOf(display.palette);
    std::vector<QRgb> own;
    for (const auto& [red, green, blue] : picture.image.palette())
        own.push_back(qRgb(red, green, blue));
    if (own.size() > 1)
        return own;
    return stopsOf(picture.image.kind() != Kind::Distance ? "grey" : isThin(picture.image) ? "ember" : "depth");
}

} // namespace

std::vector<NamedPalette> palettes() {
    return {{"", QCoreApplication::translate("Palette", "Automatic")},
            {"grey", QCoreApplication::translate("Palette", "Grey")},
            {"inverted", QCoreApplication::translate("Palette", "Inverted grey")},
            {"depth", QCoreApplication::translate("Palette", "Depth")},
            {"fire", QCoreApplication::translate("Palette", "Fire")},
            {"ember", QCoreApplication::translate("Palette", "Ember")},
            {"green", QCoreApplication::translate("Palette", "Green")},
            {"objects", QCoreApplication::translate("Palette", "Objects by value, on black")},
            {"labels", QCoreApplication::translate("Palette", "A colour for each value")}};
}

bool allowsComposite(const Image& image) {
    const int channels = image.axes().channelCount();
    return image.kind() == Kind::Grey && channels > 1 && channels <= mostCompositeChannels;
}

QString channelTitle(const Axes& axes, int channel) {
    const bool isNamed = channel < std::ssize(axes.channels) && !axes.channels[channel].empty();
    return isNamed ? toQt(axes.channels[channel]).simplified()
                   : QCoreApplication::translate("Palette", "Channel %1").arg(channel + 1);
}

QRgb colourOfChannel(const Image& image, const DisplaySettings& display, int channel) {
    if (const auto chosen = display.channel(channel).colour)
        return 0xff000000 | *chosen;
    // Some files give every channel the same colour, or black, where none was set.
    const Palette& recorded = image.acquisition().channelColours;
    if (channel < std::ssize(recorded) && std::ranges::count(recorded, recorded.front()) < std::ssize(recorded)) {
        if (const auto [red, green, blue] = recorded[channel]; red + green + blue > 0)
            return qRgb(red, green, blue);
    }
    constexpr std::array<QRgb, mostCompositeChannels> usual{0xffff0000, 0xff00ff00, 0xff0050ff, 0xffffffff,
                                                            0xff00ffff, 0xffff00ff, 0xffffff00};
    // Magenta and green can be told apart by more people than red and green.
    if (image.axes().channelCount() == 2)
        return channel == 0 ? usual[5] : usual[1];
    return usual.at(channel % mostCompositeChannels);
}

Colouring::Colouring(const Picture& picture, const DisplaySettings& display, std::optional<QRgb> tint) {
    const Kind kind = picture.image.kind();
    const bool measured = kind == Kind::Distance || kind == Kind::Labels;
    range_ = display.contrastOf(picture.channel()).value_or(picture.usualRange);
    scale_ = range_.second > range_.first ? 255 / (range_.second - range_.first) : 1;
    byLabel_ = display.palette == "labels" || (kind == Kind::Labels && display.palette.empty());
    zeroIsBackground_ = byLabel_ || display.palette == "objects" || (measured && display.palette != "inverted");

    const std::vector<QRgb> stops = tint ? std::vector<QRgb>{0, *tint} : stopsFor(picture, display);
    for (std::size_t i = 0; i < table_.size(); ++i) {
        const double along = static_cast<double>(i * (stops.size() - 1)) / 255;
        const auto stop = std::min(static_cast<std::size_t>(along), stops.size() - 2);
        const auto mix = [&](int (*channel)(QRgb)) {
            return qRound(std::lerp(channel(stops[stop]), channel(stops[stop + 1]), along - static_cast<double>(stop)));
        };
        table_[i] = qRgb(mix(qRed), mix(qGreen), mix(qBlue));
    }
}

QRgb Colouring::ofLabel(std::int64_t label) {
    static const auto wheel = [] {
        constexpr double goldenTurn = 0.61803398875;
        std::array<QRgb, 256> colours{};
        for (int i = 0; i < 256; ++i) {
            const QRgb pure =
                QColor::fromHsv(qRound(std::fmod(i * goldenTurn, 1) * 359), 130 + i % 3 * 40, 250 - i % 2 * 35).rgb();
            // Dark blues and reds are made lighter, or their outlines would not show on a dark picture.
            constexpr int leastGrey = 130;
            const int grey = std::min(qGray(pure), leastGrey);
            colours[i] = tinted(pure, 0xffffff, 256 * (leastGrey - grey) / (255 - grey));
        }
        return colours;
    }();
    return wheel[label & 255];
}

QColor inkOn(QRgb ground) {
    const auto linear = [](int channel) { return std::pow(channel / 255.0, 2.2); };
    const double luminance =
        0.2126 * linear(qRed(ground)) + 0.7152 * linear(qGreen(ground)) + 0.0722 * linear(qBlue(ground));
    // Here the two contrast ratios meet, at 4.58 to 1.
    return luminance > 0.179 ? Qt::black : Qt::white;
}

} // namespace gyxel

#include "app/workbench/theme/theme.h"

#include "app/workbench/theme/icons.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolTip>

#include <array>

namespace gyxel {
namespace {

QColor toneIn(Theme theme, Tone tone) {
    constexpr std::array<QRgb, 8> light{0x2563c9, 0x1a7f4b, 0xa35f00, 0xc62f36, 0x626b78, 0xcdd2da, 0xeceff3, 0xffffff};
    constexpr std::array<QRgb, 8> dark{0x6ba3ff, 0x4cc38a, 0xf0b24a, 0xff7b80, 0x9aa3b0, 0x444b56, 0x1a1d22, 0x2c313a};
    return (theme == Theme::Dark ? dark : light).at(static_cast<std::size_t>(tone));
}

/// Fusion draws outlines and the buttons of docks darker than the window, where a dark theme loses them.
class OutlinedFusion : public QProxyStyle {
public:
    OutlinedFusion() : QProxyStyle("Fusion") {}

    QIcon standardIcon(StandardPixmap icon, const QStyleOption* option, const QWidget* widget) const override {
        if (icon == SP_TitleBarCloseButton || icon == SP_DockWidgetCloseButton)
            return iconNamed("close");
        return icon == SP_TitleBarNormalButton ? iconNamed("window") : QProxyStyle::standardIcon(icon, option, widget);
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override {
        return metric == PM_DockWidgetTitleBarButtonMargin ? 4 : QProxyStyle::pixelMetric(metric, option, widget);
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* more) const override {
        return hint == SH_DialogButtonBox_ButtonsHaveIcons ? 0 : QProxyStyle::styleHint(hint, option, widget, more);
    }

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        // Fusion only darkens the tool that is chosen, which is hard to see.
        if (element == PE_PanelButtonTool && option->state & State_On) {
            const Tone tone = option->state & State_Enabled ? Tone::Accent : Tone::Line;
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(colourOf(tone));
            painter->setBrush(colourOf(tone, 48));
            painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), 3, 3);
            return painter->restore();
        }
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element != PE_IndicatorCheckBox || currentTheme() != Theme::Dark)
            return;
        painter->save();
        painter->setPen(colourOf(option->state & State_Enabled ? Tone::Muted : Tone::Line));
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
};

} // namespace

void applyTheme(Theme theme) {
    const bool dark = theme == Theme::Dark;
    const QColor window = dark ? 0x24282f : 0xf6f7f9;
    const QColor text = dark ? 0xe6e9ee : 0x1d2430;
    QPalette palette(dark ? QColor(0x343a44) : QColor(0xf9fafb), window);
    palette.setColor(QPalette::Base, dark ? 0x1d2026 : 0xffffff);
    palette.setColor(QPalette::AlternateBase, dark ? 0x252930 : 0xf3f5f8);
    palette.setColor(QPalette::Mid, toneIn(theme, Tone::Line));
    palette.setColor(QPalette::Highlight, dark ? QColor(0x3873d6) : toneIn(theme, Tone::Accent));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, toneIn(theme, Tone::Accent));
    palette.setColor(QPalette::PlaceholderText, toneIn(theme, Tone::Muted));
    palette.setColor(QPalette::ToolTipBase, toneIn(theme, Tone::Card));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, dark ? 0x6d7580 : 0x9aa1ac);
    }
    palette.setColor(QPalette::Disabled, QPalette::Base, window);
    palette.setColor(QPalette::Disabled, QPalette::Highlight, toneIn(theme, Tone::Line));
    if (!qApp->property("fusion").toBool()) {
        QApplication::setStyle(new OutlinedFusion);
        qApp->setProperty("fusion", true);
    }
    QApplication::setPalette(palette);
    QToolTip::setPalette(palette);
}

Theme currentTheme() {
    return QApplication::palette().color(QPalette::Window).lightness() < 128 ? Theme::Dark : Theme::Light;
}

QColor colourOf(Tone tone, int alpha) {
    QColor colour = toneIn(currentTheme(), tone);
    colour.setAlpha(alpha);
    return colour;
}

} // namespace gyxel

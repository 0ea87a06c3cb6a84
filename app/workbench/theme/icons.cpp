#include "app/workbench/theme/icons.h"

#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/folders.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QSvgRenderer>

namespace gyxel {
namespace {

class TintedIcon : public QIconEngine {
public:
    explicit TintedIcon(QString name) : name_(std::move(name)) {}

    QIconEngine* clone() const override { return new TintedIcon(name_); }

    void paint(QPainter* painter, const QRect& area, QIcon::Mode mode, QIcon::State state) override {
        const double scale = painter->device()->devicePixelRatio() * std::max(1.0, painter->worldTransform().m11());
        painter->drawPixmap(area, pixmap(area.size() * scale, mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor ink =
            QApplication::palette().color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
                                          mode == QIcon::Selected ? QPalette::HighlightedText : QPalette::Text);
        const int side = std::min(size.width(), size.height());
        const QString key = name_ + ink.name() + QString::number(side);
        QPixmap picture;
        if (side <= 0 || QPixmapCache::find(key, &picture))
            return picture;
        picture = QPixmap(side, side);
        picture.fill(Qt::transparent);
        if (QFile file(pathText(shareFolder() / "icons") + "/" + name_ + ".svg"); file.open(QIODevice::ReadOnly)) {
            QPainter painter(&picture);
            QSvgRenderer(file.readAll().replace("currentColor", ink.name().toLatin1())).render(&painter);
        }
        QPixmapCache::insert(key, picture);
        return picture;
    }

private:
    QString name_;
};

} // namespace

QIcon iconNamed(const QString& name) {
    return QIcon(new TintedIcon(name));
}

QIcon pictureIcon(const QImage& picture, QSize size) {
    QPixmap sheet(size);
    sheet.fill(picture.isNull() ? colourOf(Tone::Line) : QColor(Qt::transparent));
    QRect place({}, picture.size().scaled(size, Qt::KeepAspectRatio));
    place.moveCenter(sheet.rect().center());
    QPainter(&sheet).drawImage(place, picture);
    QIcon icon(sheet);
    icon.addPixmap(sheet, QIcon::Selected);
    return icon;
}

} // namespace gyxel

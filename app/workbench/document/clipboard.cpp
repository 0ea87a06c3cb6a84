#include "app/workbench/document/clipboard.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "core/chain/editing.h"
#include "core/chain/workspace.h"
#include "core/files/csv.h"

#include <QMimeData>
#include <QUrl>

namespace gyxel {
namespace {

constexpr const char* iconsMimeType = "application/x-gyxel-workspace";

/// Packs its icons only when someone takes them, so that copying is instant.
class IconsMimeData : public QMimeData {
public:
    IconsMimeData(Chain icons, ValuePtr single, Look look)
        : part(std::move(icons)), single_(std::move(single)), look_(std::move(look)) {}

    QStringList formats() const override {
        QStringList types{iconsMimeType};
        if (std::get_if<Image>(single_.get()))
            types << "application/x-qt-image";
        if (std::get_if<Table>(single_.get()))
            types << "text/plain";
        return types;
    }

    Chain part;

protected:
    QVariant retrieveData(const QString& format, QMetaType /*type*/) const override {
        if (format == iconsMimeType)
            return QByteArray::fromStdString(writeWorkspace(part));
        if (const auto* image = std::get_if<Image>(single_.get()); image && format == "application/x-qt-image")
            return thumbnailOf(Picture(*image, 0), look_, {image->width(), image->height()});
        if (const auto* table = std::get_if<Table>(single_.get()); table && format == "text/plain")
            return toQt(toCsv(*table));
        return {};
    }

private:
    ValuePtr single_;
    Look look_;
};

} // namespace

QMimeData* mimeDataFor(const Document& document, const std::vector<Id>& icons) {
    const auto valueOf = [&](Id datum) { return document.currentValueOf(datum); };
    const Chain part = extract(document.chain(), {icons.begin(), icons.end()}, valueOf);
    const bool single = icons.size() == 1 && document.chain().data.contains(icons[0]);
    return new IconsMimeData(withCalledMacros(part, document.registry()), single ? valueOf(icons[0]) : nullptr,
                             single ? document.chain().data.at(icons[0]).look : Look{});
}

bool canTake(const QMimeData& mime) {
    return mime.hasFormat(iconsMimeType) || mime.hasFormat(operatorMimeType) || mime.hasImage() ||
           std::ranges::any_of(mime.urls(), &QUrl::isLocalFile);
}

void take(Document& document, const QMimeData& mime, std::optional<Place> place) {
    std::vector<std::filesystem::path> files;
    for (const QUrl& url : mime.urls()) {
        if (url.isLocalFile())
            files.push_back(toPath(url.toLocalFile()));
    }
    if (const auto* own = dynamic_cast<const IconsMimeData*>(&mime)) {
        addIcons(document, Document::tr("Paste"), own->part, place);
    } else if (mime.hasFormat(iconsMimeType)) {
        document.fileTasks().read([&document, bytes = mime.data(iconsMimeType), place]() -> Continuation {
            return [&document, part = readWorkspace(bytes.toStdString()), place] {
                addIcons(document, Document::tr("Paste"), part, place);
            };
        });
    } else if (mime.hasFormat(operatorMimeType)) {
        applyOperator(document, mime.data(operatorMimeType).toStdString(), place);
    } else if (!files.empty()) {
        importFiles(document, files, place);
    } else if (mime.hasImage()) {
        importPicture(document, mime.imageData().value<QImage>(), place);
    } else {
        document.announce(Document::tr("The clipboard holds no image, file or icons."));
    }
}

} // namespace gyxel

#include "app/workbench/document/transfer.h"

#include "app/startup/startup.h"
#include "app/workbench/display/thumbnail.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "core/chain/editing.h"
#include "core/chain/layout.h"
#include "core/chain/workspace.h"
#include "core/files/csv.h"
#include "core/macro/macro_file.h"

#include <QMimeData>
#include <QTemporaryDir>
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

void embedMacro(Chain& chain, const Operator& op) {
    const auto program = macroOf(op);
    if (!program || program->path.parent_path() == stockMacroFolder())
        return;
    chain.macros.emplace(op.id, program->text);
    for (const ProgramStep& step : program->steps) {
        if (!chain.macros.contains(step.op->id))
            embedMacro(chain, *step.op);
    }
}

void addIcons(Document& document, const QString& title, const Chain& part, std::optional<Place> place) {
    std::vector<Id> added;
    document.change(title, [&](Chain& chain) {
        for (const auto& entry : insert(chain, part, place))
            added.push_back(entry.second);
    });
    document.select(added);
    document.bus().publish(RevealWanted{added});
}

Chain macroIcon(const std::filesystem::path& file, const Registry& registry) {
    Operator op = loadMacro(file, registry);
    const OperatorPtr namesake = registry.find(op.id);
    if (namesake && (!macroOf(*namesake) || macroOf(*namesake)->text != macroOf(op)->text))
        op.id += "_macro";
    Chain part;
    embedMacro(part, op);
    addStep(part, op, {});
    return part;
}

/// What one call of `importFiles` has added so far.
struct Arrivals {
    std::vector<Id> sources;
    std::optional<Place> place;
};

void addArrival(Document& document, const std::shared_ptr<const Source>& source, const std::filesystem::path& file,
                Arrivals& arrivals) {
    const std::string name = file.empty() ? "pasted" : file.stem().string();
    document.change(Document::tr("Open %1").arg(toQt(name)), [&](Chain& chain) {
        arrivals.sources.push_back(addSource(chain, source, name));
        if (arrivals.place)
            placeGroup(chain, {arrivals.sources.back()}, arrivals.place);
    });
    for (const std::string& notice : source->notices())
        document.announce(toQt(name) + ": " + toQt(notice), Announcement::Weight::Notice);
    document.select(arrivals.sources);
    document.bus().publish(RevealWanted{{arrivals.sources.back()}});
    document.bus().publish(FileOpened{file, arrivals.sources.back(), arrivals.sources.size() == 1});
}

std::vector<std::filesystem::path> imagesIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> images;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.is_regular_file() && looksLikeImage(entry.path()))
            images.push_back(entry.path());
    }
    std::ranges::sort(images);
    constexpr std::size_t mostIcons = 200;
    if (images.empty() || images.size() > mostIcons)
        throw Error(folder.string() + (images.empty()
                                           ? ": the folder holds no images; open another"
                                           : ": the folder holds too many images for the canvas; open one, and "
                                             "run its chain on the folder from the Macro menu"));
    return images;
}

void takePicture(Document& document, const QImage& picture, std::optional<Place> place) {
    // Through a file, so that the rules for alpha and for grey stored as colour are those of every other image.
    document.runErrand([&document, picture, place]() -> std::function<void()> {
        const QTemporaryDir folder;
        picture.save(folder.filePath("pasted.png"), "PNG", 90);
        const auto source = std::make_shared<const Source>(readValue(toPath(folder.filePath("pasted.png"))));
        return [&document, source, place] {
            Arrivals arrivals{{}, place};
            addArrival(document, source, {}, arrivals);
        };
    });
}

} // namespace

void importFiles(Document& document, const std::vector<std::filesystem::path>& files, std::optional<Place> place) {
    const auto arrivals = std::make_shared<Arrivals>(Arrivals{{}, place});
    for (const std::filesystem::path& file : files) {
        if (lowerCase(file.extension().string()) == ".gxw") {
            document.bus().publish(WorkspaceWanted{file});
            continue;
        }
        document.runErrand([&document, file, arrivals]() -> std::function<void()> {
            if (std::error_code ignored; is_directory(file, ignored))
                return
                    [&document, images = imagesIn(file), arrivals] { importFiles(document, images, arrivals->place); };
            if (lowerCase(file.extension().string()) == ".gxm") {
                return [&document, part = macroIcon(file, document.installed()), arrivals] {
                    addIcons(document, Document::tr("Open macro"), part, arrivals->place);
                };
            }
            const auto source = std::make_shared<const Source>(readValue(file), file.filename().string());
            return [&document, source, file, arrivals] { addArrival(document, source, file, *arrivals); };
        });
    }
}

void exportDatum(Document& document, Id datum, const std::filesystem::path& file) {
    const ValuePtr value = document.currentValueOf(datum);
    if (!value) {
        document.announce(
            Document::tr("'%1' is not up to date; run its chain, then export it.").arg(document.titleOf(datum)),
            Announcement::Weight::Failure);
        return;
    }
    document.runErrand([&document, value, file]() -> std::function<void()> {
        writeValue(file, *value);
        return [&document, file] { document.announce(Document::tr("Saved %1").arg(pathText(file))); };
    });
}

Chain withCalledMacros(Chain chain, const Registry& registry) {
    for (const auto& [id, step] : chain.steps) {
        if (const OperatorPtr op = registry.find(step.operatorId))
            embedMacro(chain, *op);
    }
    return chain;
}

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
        document.runErrand([&document, bytes = mime.data(iconsMimeType), place]() -> std::function<void()> {
            return [&document, part = readWorkspace(bytes.toStdString()), place] {
                addIcons(document, Document::tr("Paste"), part, place);
            };
        });
    } else if (mime.hasFormat(operatorMimeType)) {
        applyOperator(document, mime.data(operatorMimeType).toStdString(), place);
    } else if (!files.empty()) {
        importFiles(document, files, place);
    } else if (mime.hasImage()) {
        takePicture(document, mime.imageData().value<QImage>(), place);
    } else {
        document.announce(Document::tr("The clipboard holds no image, file or icons."));
    }
}

} // namespace gyxel

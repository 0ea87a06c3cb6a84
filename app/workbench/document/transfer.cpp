#include "app/workbench/document/transfer.h"

#include "app/startup/startup.h"
#include "app/workbench/theme/strings.h"
#include "core/base/text.h"
#include "core/chain/editing.h"
#include "core/chain/layout.h"
#include "core/macro/macro_file.h"

#include <QImage>
#include <QTemporaryDir>

namespace gyxel {
namespace {

bool isWorkspace(const std::filesystem::path& file) {
    return lowerCase(file.extension().string()) == ".gxw";
}

Chain macroIcon(const std::filesystem::path& file, const Registry& registry) {
    const Operator op = loadMacro(file, registry);
    Chain part;
    embedMacro(part, op, stockMacroFolder());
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

} // namespace

void addIcons(Document& document, const QString& title, const Chain& part, std::optional<Place> place) {
    std::vector<Id> added;
    document.change(title, [&](Chain& chain) {
        for (const auto& entry : insert(chain, withoutClashes(part, chain, document.registry()), place))
            added.push_back(entry.second);
    });
    document.select(added);
    document.bus().publish(RevealWanted{added});
}

void importPicture(Document& document, const QImage& picture, std::optional<Place> place) {
    // Through a file, so that the rules for alpha and for grey stored as colour are those of every other image.
    document.fileTasks().read([&document, picture, place]() -> Continuation {
        const QTemporaryDir folder;
        picture.save(folder.filePath("pasted.png"), "PNG", 90);
        const auto source = std::make_shared<const Source>(readValue(toPath(folder.filePath("pasted.png"))));
        return [&document, source, place] {
            Arrivals arrivals{{}, place};
            addArrival(document, source, {}, arrivals);
        };
    });
}

void importFiles(Document& document, std::vector<std::filesystem::path> files, std::optional<Place> place) {
    std::ranges::stable_partition(files, isWorkspace);
    const auto arrivals = std::make_shared<Arrivals>(Arrivals{{}, place});
    for (const std::filesystem::path& file : files) {
        if (isWorkspace(file)) {
            document.bus().publish(WorkspaceWanted{file});
            continue;
        }
        document.fileTasks().read([&document, file, arrivals]() -> Continuation {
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
    document.fileTasks().save(file, [file, value] { writeValue(file, *value); });
}

Chain withCalledMacros(Chain chain, const Registry& registry) {
    for (const auto& [id, step] : chain.steps) {
        if (const OperatorPtr op = registry.find(step.operatorId))
            embedMacro(chain, *op, stockMacroFolder());
    }
    return chain;
}

} // namespace gyxel

#include "app/workbench/document/transfer.h"

#include "app/startup/startup.h"
#include "app/workbench/display/diagnostics_text.h"
#include "app/workbench/theme/strings.h"
#include "core/base/limits.h"
#include "core/chain/editing.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/named_image.h"
#include "core/macro/macro_file.h"
#include "core/review/batch_manifest.h"
#include "core/workspace/icons.h"
#include "core/workspace/layout.h"

#include <QImage>
#include <QTemporaryDir>

namespace gyxel {
namespace {

bool isWorkspace(const std::filesystem::path& file) {
    return hasExtension(file, {".gxw"});
}

Workspace macroIcon(const std::filesystem::path& file, const Registry& registry) {
    const Operator op = loadMacro(file, registry);
    Workspace part;
    embedMacro(part, op, stockMacroFolder());
    addStep(part, op, {});
    return part;
}

/// What one call of `importFiles` has added so far.
struct Import {
    std::vector<Id> sources;
    std::optional<cv::Point> position;
};

/// The name of a file or folder without its extension, and with the number of the series that was chosen.
std::string sourceName(const FileName& file) {
    const std::string stem = (file.path.has_filename() ? file.path : file.path.parent_path()).stem().string();
    return toQt(stem).toStdString() + (file.options.series ? "_" + std::to_string(*file.options.series + 1) : "");
}

/// Whether the part that `file` names is better seen as an overview. Some formats can only be read whole.
bool needsOverview(const ImageReader& reader, const FileName& file) {
    const ImagePart part = reader.resolve(file.options.part());
    const bool hasPyramid = reader.series()[part.series].levels.size() > 1;
    const double mostPixels = hasPyramid ? 1 << 26 : 1 << 28;
    return !hasExtension(file.path, {".png", ".jpg", ".jpeg", ".gif", ".bmp", ".pbm", ".pgm", ".ppm", ".pnm"}) &&
           (1.0 * part.x.size() * part.y.size() > mostPixels ||
            byteCountOf(reader, file.options) > static_cast<double>(memoryBudget()) / 2);
}

/// Empty if the file can be read as it is named.
Continuation askForOptions(Document& document, const FileName& file, std::optional<cv::Point> position) {
    const InputFile input = peekFile(file.path);
    const auto reader = openNamedImage(input, file.options);
    if (reader && reader->series().size() > 1 && !file.options.series)
        return [&document, wanted = SeriesWanted{file, reader->series(), position}] { document.bus().publish(wanted); };
    if (reader && needsOverview(*reader, file))
        return [&document, wanted = OverviewWanted{file}] { document.bus().publish(wanted); };
    if (!reader && hasRawExtension(file.path) && !input.bytes.empty())
        return [&document, wanted = RawLayoutWanted{file, input.bytes.size(), position}] {
            document.bus().publish(wanted);
        };
    return {};
}

void addImported(Document& document, const std::shared_ptr<const Source>& source, const std::filesystem::path& file,
                 Import& batch) {
    const std::string name = file.empty() ? "pasted" : sourceName(splitOptions(file));
    Id node = Id::None;
    const auto add = [&](Workspace& workspace) {
        node = addSource(workspace, source, name);
        placeNewIcons(workspace);
        if (batch.position)
            placeGroup(workspace, {node}, batch.position);
    };
    if (!document.change(Document::tr("Open %1").arg(toQt(name)), add))
        return;
    batch.sources.push_back(node);
    for (const std::string& warning : source->warnings())
        document.announce(toQt(name) + ": " + warningText({warning}), Announcement::Severity::Note);
    for (const std::string& note : source->notes())
        document.announce(toQt(name) + ": " + toQt(note), Announcement::Severity::Note);
    document.select(batch.sources);
    document.bus().publish(RevealWanted{{node}});
    document.bus().publish(FileOpened{file, node, batch.sources.size() == 1});
}

std::vector<std::filesystem::path> imagesIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> images;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        if (entry.is_regular_file() ? looksLikeImage(entry.path()) : isImageFolder(entry.path()))
            images.push_back(entry.path());
    }
    std::ranges::sort(images);
    constexpr std::size_t mostIcons = 200;
    if (images.empty() || images.size() > mostIcons)
        throw Error(folder.string() + (images.empty() ? ": the folder contains no images; open another"
                                                      : ": the folder contains too many images for the canvas; open it "
                                                        "as a stack from the File menu, or open one image and "
                                                        "run its chain on the folder from the Macro menu"));
    return images;
}

} // namespace

void addIcons(Document& document, const QString& title, Workspace part, std::optional<cv::Point> position) {
    std::vector<Id> added;
    document.change(title, [&](Workspace& workspace) {
        renameClashingMacros(part, workspace, document.registry());
        for (const auto& entry : insert(workspace, std::move(part), position))
            added.push_back(entry.second);
    });
    document.selectAndReveal(added);
}

void importPicture(Document& document, const QImage& picture, std::optional<cv::Point> position) {
    // Through a file, so that the rules for alpha and for grey stored as colour are those of every other image.
    document.fileTasks().read([&document, picture, position]() -> Continuation {
        if (picture.isNull())
            throw Error("the image on the clipboard is damaged, or larger than the memory budget; save it as a file "
                        "and open that");
        checkImageSize(picture.width(), picture.height(), std::max(picture.depth() / 8, 1));
        const QTemporaryDir folder;
        if (!folder.isValid() || !picture.save(folder.filePath("pasted.png"), "PNG", 90))
            throw Error("the pasted image cannot be stored in " + QDir::tempPath().toStdString() +
                        "; free some space there, or set TMPDIR to another folder");
        const auto source = std::make_shared<const Source>(readValue(toPath(folder.filePath("pasted.png"))));
        return [&document, source, position] {
            Import batch{{}, position};
            addImported(document, source, {}, batch);
        };
    });
}

void importFiles(Document& document, std::vector<std::filesystem::path> files, std::optional<cv::Point> position) {
    std::ranges::stable_partition(files, isWorkspace);
    const auto batch = std::make_shared<Import>(Import{{}, position});
    for (const std::filesystem::path& file : files) {
        if (isWorkspace(file)) {
            document.bus().publish(WorkspaceWanted{file});
            continue;
        }
        document.fileTasks().read([&document, file, batch]() -> Continuation {
            if (const auto folder = file.filename() == "manifest.json" ? file.parent_path() : file; holdsBatch(folder))
                return [&document, folder] { document.bus().publish(ReviewWanted{folder}); };
            if (std::error_code ignored; is_directory(file, ignored) && !isImageFolder(file))
                return [&document, images = imagesIn(file), batch] { importFiles(document, images, batch->position); };
            if (hasExtension(file, {".gxm"})) {
                return [&document, part = macroIcon(file, document.installed()), batch] {
                    addIcons(document, Document::tr("Open macro"), part, batch->position);
                };
            }
            if (Continuation question = askForOptions(document, splitOptions(file), batch->position))
                return question;
            const auto source = std::make_shared<const Source>(readValue(file), absolute(file));
            return [&document, source, file, batch] { addImported(document, source, file, *batch); };
        });
    }
}

void exportNode(Document& document, Id node, const std::filesystem::path& file) {
    const ValuePtr value = document.currentValueOf(node);
    if (!value) {
        document.announce(
            Document::tr("'%1' is not up to date; run its chain, then export it.").arg(document.titleOf(node)),
            Announcement::Severity::Failure);
        return;
    }
    document.fileTasks().save(file, [file, value] { writeValue(file, *value); });
}

Workspace withCalledMacros(Workspace workspace, const Registry& registry) {
    for (const auto& [id, step] : workspace.steps) {
        if (const OperatorPtr op = registry.find(step.operatorId))
            embedMacro(workspace, *op, stockMacroFolder());
    }
    return workspace;
}

} // namespace gyxel

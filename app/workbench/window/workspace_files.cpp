#include "app/workbench/window/workspace_files.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/controls/parameter_dialog.h"
#include "app/workbench/controls/user_settings.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/panels/message_bar.h"
#include "app/workbench/panels/start_page.h"
#include "app/workbench/slides/linked_files.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/modal_task.h"
#include "app/workbench/window/raw_dialog.h"
#include "app/workbench/window/series_chooser.h"
#include "app/workbench/window/viewers.h"
#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/chain/editing.h"
#include "core/files/atomic_file.h"
#include "core/files/reader/image_format.h"
#include "core/workspace/workspace_file.h"

#include <QDateTime>
#include <QFileInfo>
#include <QMessageBox>

namespace gyxel {
namespace {

Workspace readWorkspaceFile(const std::filesystem::path& file, LinkedFiles& links) {
    const std::string bytes = readBytes(file, memoryBudget());
    try {
        return readWorkspace(bytes, [&](const SourceLink& link) { return links.open(link); });
    } catch (const LinkedFiles::Missing&) {
        return {}; // `links` knows which.
    } catch (const Error& error) {
        throw Error(file.string() + ": " + error.what());
    }
}

/// Shows `dialog` without waiting for it, and imports what `chosen` gives once it is accepted.
void importWhenAccepted(QDialog* dialog, Document& document, std::optional<cv::Point> position,
                        const std::function<std::vector<FileName>()>& chosen) {
    QObject::connect(dialog, &QDialog::accepted, &document, [&document, position, chosen] {
        std::vector<std::filesystem::path> files;
        for (const FileName& file : chosen())
            files.emplace_back(file.text());
        importFiles(document, files, position);
    });
    QObject::connect(dialog, &QDialog::finished, dialog, &QObject::deleteLater);
    dialog->open();
}

} // namespace

WorkspaceFiles::WorkspaceFiles(Document& document, Viewers& viewers, QWidget& window)
    : document_(document), viewers_(viewers), window_(window), recovery_(document) {
    document.listen<WorkspaceWanted>(this, [this](const WorkspaceWanted& message) {
        std::error_code ignored;
        openWorkspace(message.file,
                      equivalent(message.file.parent_path(), demoFolder(), ignored) ? OpenedAs::Demo : OpenedAs::File);
    });
    document.listen<FileOpened>(this, [this](const FileOpened& message) {
        if (!message.file.empty())
            remember(pathText(message.file));
        if (message.isFirst)
            viewers_.show(message.node, false);
    });
    document.listen<SeriesWanted>(this, [this](const SeriesWanted& message) {
        auto* chooser = new SeriesChooser(message.file, message.series, &window_);
        connect(chooser, &QDialog::rejected, this, &WorkspaceFiles::openingCancelled);
        importWhenAccepted(chooser, document_, message.position, [chooser] { return chooser->chosen(); });
    });
    document.listen<RawLayoutWanted>(this, [this](const RawLayoutWanted& message) {
        auto* dialog = new RawDialog(message.file, message.fileBytes, &window_);
        connect(dialog, &QDialog::rejected, this, &WorkspaceFiles::openingCancelled);
        importWhenAccepted(dialog, document_, message.position, [dialog] { return std::vector{dialog->chosen()}; });
    });
    connect(&viewers, &Viewers::exportWanted, this, &WorkspaceFiles::exportValue);
}

void WorkspaceFiles::addCommands(Commands& commands) {
    const auto startAfresh = [this] {
        if (!mayDiscard())
            return;
        file_.clear();
        demo_.clear();
        document_.reset({});
    };
    const auto hasWork = [this] { return !document_.chain().empty(); };
    commands.add({"new", tr("&New workspace"), startAfresh, {QKeySequence::New}});
    commands.add(
        {"new_image", tr("New &image…"), [this] { newImage(); }, {Qt::CTRL | Qt::SHIFT | Qt::Key_N}, "new-image"});
    commands.add({"open", tr("&Open…"), [this] { open(askFilesToOpen(&window_)); }, {QKeySequence::Open}, "open"});
    const auto openStack = [this] {
        const QString folder = askFolder(&window_, tr("Open a folder as one image"));
        if (!folder.isEmpty())
            open({isImageFolder(toPath(folder)) ? folder : folder + "#stack"});
    };
    commands.add({"open_stack", tr("Open a &folder as one image…"), openStack});
    commands.add({"save", tr("&Save"), [this] { save(false); }, {QKeySequence::Save}, "save", hasWork});
    commands.add(
        {"save_as", tr("Save &as…"), [this] { save(true); }, {Qt::CTRL | Qt::SHIFT | Qt::Key_S}, nullptr, hasWork});
    commands.add({"export",
                  tr("&Export the selected result…"),
                  [this] { exportValue(document_.selectedData().back()); },
                  {Qt::CTRL | Qt::Key_E},
                  "export",
                  [this] { return !document_.selectedData().empty(); }});
}

void WorkspaceFiles::open(const QStringList& files) {
    std::vector<std::filesystem::path> paths;
    for (const QString& file : files)
        paths.push_back(toPath(file));
    importFiles(document_, paths);
}

void WorkspaceFiles::openWorkspace(const std::filesystem::path& file, OpenedAs openedAs) {
    if (!mayDiscard())
        return;
    Workspace workspace;
    LinkedFiles links(file);
    for (bool isRead = false; !isRead;) {
        if (!runModalTask(document_, [&] { workspace = readWorkspaceFile(file, links); }))
            return;
        isRead = !links.lacksFile();
        if (!isRead && !links.askForFile(window_))
            return;
    }
    for (const auto& [id, step] : workspace.steps) {
        if (const OperatorPtr op = document_.installed().find(step.operatorId);
            op && !workspace.macros.contains(op->id))
            completeStep(workspace, id, *op);
    }
    file_ = openedAs == OpenedAs::File ? absolute(file) : std::filesystem::path();
    demo_ = openedAs == OpenedAs::Demo ? tr("%1 (demo)").arg(toQt(titleOf(file.stem().string()))) : QString();
    document_.reset(workspace);
    if (links.hasMoved())
        document_.markSaved(nullptr);
    for (const auto& [id, node] : workspace.data) {
        if (node.source && node.source->link() && !node.source->warnings().empty())
            document_.announce(toQt(node.source->warnings().back()), Announcement::Severity::Note);
    }
    if (openedAs == OpenedAs::File)
        remember(pathText(file));
    if (openedAs == OpenedAs::Recovery) {
        recovery_.adopt(file);
        document_.markSaved(nullptr);
    }
    viewers_.restore(workspace.shown);
}

bool WorkspaceFiles::save(bool askName) {
    if (!askName && !file_.empty())
        return saveAs(file_);
    const QString suggested = file_.empty() ? tr("workspace") : pathText(file_);
    const QString file = askFileToSave(&window_, tr("Save workspace"), suggested, {{tr("Gyxel workspace"), "gxw"}});
    return !file.isEmpty() && saveAs(toPath(file));
}

bool WorkspaceFiles::saveAs(const std::filesystem::path& file) {
    const auto saved = document_.snapshot();
    Workspace whole = withCalledMacros(*saved, document_.registry());
    whole.shown = viewers_.shown();
    if (!runModalTask(document_, [&] { writeBytes(file, writeWorkspace(whole)); }))
        return false;
    file_ = file;
    document_.markSaved(saved);
    remember(pathText(file));
    document_.announce(tr("Saved %1").arg(pathText(file)));
    return true;
}

bool WorkspaceFiles::mayDiscard() {
    if (!document_.isModified() || document_.chain().empty())
        return true;
    QMessageBox question(QMessageBox::Warning, tr("Unsaved work"), tr("Save the changes to '%1'?").arg(name()),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    question.setTextFormat(Qt::PlainText);
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save(false));
}

void WorkspaceFiles::offerRecovery(MessageBar& bar) {
    const std::vector<std::filesystem::path> orphans = Recovery::orphans();
    if (orphans.empty())
        return;
    const std::filesystem::path& newest = orphans.front();
    const QString when = QLocale().toString(QFileInfo(pathText(newest)).lastModified(), QLocale::ShortFormat);
    const auto discard = [this, newest, &bar] {
        if (QFile::remove(pathText(newest)))
            offerRecovery(bar);
    };
    bar.offer(
        tr("Gyxel did not close properly, and kept your unsaved work of %1.").arg(when),
        {{tr("Recover"), [this, newest] { openWorkspace(newest, OpenedAs::Recovery); }}, {tr("Discard"), discard}});
}

void WorkspaceFiles::exportValue(Id node) {
    const ValuePtr value = document_.valueOf(node);
    // Without a value there is no format to offer, and `exportNode` only says so.
    if (!value)
        return exportNode(document_, node, {});
    using Formats = std::vector<FileFormat>;
    const Formats formats = match(
        *value,
        [](const Image& image) {
            Formats all{
                {tr("TIFF, which keeps everything"), "tif"},  {tr("OME-TIFF"), "ome.tif"}, {tr("PNG"), "png"},
                {tr("OME-Zarr, with a pyramid"), "ome.zarr"}, {tr("NRRD"), "nrrd"},        {tr("NumPy array"), "npy"}};
            if (image.isVolume() && (image.kind() == Kind::Mask || image.kind() == Kind::Labels))
                all.insert(all.end(), {{tr("STL surface"), "stl"}, {tr("PLY surface, which keeps labels"), "ply"}});
            return all;
        },
        [](const Table&) { return Formats{{tr("CSV table"), "csv"}}; },
        [](const Graph&) { return Formats{{tr("JSON graph"), "json"}, {tr("SVG drawing"), "svg"}}; },
        [](const Regions&) {
            return Formats{{tr("GeoJSON, for QuPath"), "geojson"},
                           {tr("ImageJ ROI set"), "zip"},
                           {tr("ImageJ ROI, for one shape"), "roi"}};
        },
        [](const Model& model) {
            return Formats{model.format == Model::Format::Onnx ? FileFormat{tr("ONNX network"), "onnx"}
                                                               : FileFormat{tr("Gyxel model"), "gxmodel"}};
        });
    const QString name = document_.titleOf(node);
    if (const QString file =
            askFileToSave(&window_, tr("Export '%1'").arg(name), QString(name).replace('/', '-'), formats);
        !file.isEmpty())
        exportNode(document_, node, toPath(file));
}

void WorkspaceFiles::newImage() {
    const OperatorPtr op = document_.registry().get("new_image");
    const auto arguments = askParameters(&window_, tr("New image"), toQt(op->help), op->parameters);
    Id image = Id::None;
    const auto add = [&](Chain& chain) {
        image = chain.add(DataNode{.name = freeName(chain, op->outputs[0].name), .edits = {{op->id, *arguments}}});
    };
    if (!arguments || !document_.change(tr("New image"), add))
        return;
    document_.selectAndReveal({image});
    viewers_.show(image, false);
}

QString WorkspaceFiles::name() const {
    return !file_.empty() ? pathText(file_.stem()) : demo_.isEmpty() ? tr("Untitled") : demo_;
}

QStringList WorkspaceFiles::recentFiles() {
    return userSettings().value("recent").toStringList();
}

void WorkspaceFiles::remember(const QString& file) {
    QStringList recent = recentFiles();
    recent.prepend(QFileInfo(file).absoluteFilePath());
    recent.removeDuplicates();
    userSettings().setValue("recent", recent.mid(0, 10));
    emit recentChanged();
}

} // namespace gyxel

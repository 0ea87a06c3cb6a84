#include "app/workbench/window/batch_reviews.h"

#include "app/startup/startup.h"
#include "app/workbench/batch/batch_dialog.h"
#include "app/workbench/batch/gallery.h"
#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/theme/strings.h"
#include "core/chain/editing.h"
#include "core/workspace/icons.h"

#include <QDockWidget>
#include <QMainWindow>

namespace gyxel {
namespace {

/// One for each input of the batch's operator, and null for one that was left out. Throws `Error`.
std::vector<std::shared_ptr<const Source>> readBatchInputs(const BatchReview& review, const ManifestEntry& entry) {
    if (!review.op)
        throw Error("the batch ran " + review.manifest.operatorId +
                    ", which needs an operator that is missing here; install its plugin, and open the batch again");
    std::vector<std::shared_ptr<const Source>> sources;
    for (const Port& port : review.op->inputs) {
        const auto input = entry.inputs.find(port.name);
        if (input == entry.inputs.end()) {
            sources.emplace_back();
            continue;
        }
        const std::optional<std::string> path = locateInput(review.manifest, input->second);
        if (!path)
            throw Error(input->second.path + ": this file was moved or changed after the batch ran; put it back, or "
                                             "run the batch again");
        sources.push_back(std::make_shared<const Source>(readValue(*path), std::filesystem::absolute(*path)));
    }
    return sources;
}

/// The image file that the selection was made from, if it was opened whole in this session.
std::filesystem::path fileOfSelection(const Document& document) {
    const std::vector<Id> selected = document.selectedData();
    if (selected.empty())
        return {};
    std::vector<Id> nodes = document.chain().ancestors(selected.back());
    nodes.push_back(selected.back());
    for (const Id node : nodes) {
        const auto& source = document.chain().data.at(node).source;
        std::error_code ignored;
        if (source && as<Image>(source->value()) && source->path().is_absolute() && exists(source->path(), ignored))
            return source->path();
    }
    return {};
}

std::string nameOfInput(const Source& source) {
    return toQt(std::filesystem::path(source.file()).stem().string()).toStdString();
}

} // namespace

BatchReviews::BatchReviews(Document& document, QMainWindow& window) : document_(document), window_(window) {
    document.listen<WorkspaceReplaced>(this, [this](const WorkspaceReplaced&) { step_ = Id::None; });
    document.listen<ReviewWanted>(this, [this](const ReviewWanted& message) { openFolder(message.folder); });
}

void BatchReviews::askForFolder() {
    const QString folder = askFolder(&window_, tr("The folder with the results of a batch"));
    if (!folder.isEmpty())
        openFolder(toPath(folder));
}

void BatchReviews::follow(BatchDialog& dialog) {
    if (const std::filesystem::path file = fileOfSelection(document_); !file.empty())
        dialog.proposeFolder(pathText(file.parent_path()));
    auto* gallery = dialog.findChild<Gallery*>();
    connect(gallery, &Gallery::fileChosen, this, [this, gallery, &dialog](std::size_t file) {
        showGallery(gallery->review());
        openFile(gallery->review(), file);
        dialog.close();
    });
}

void BatchReviews::openFolder(const std::filesystem::path& folder) {
    document_.fileTasks().read([this, folder, &installed = document_.installed()]() -> Continuation {
        BatchManifest manifest = readBatchManifest(folder);
        OperatorPtr op = operatorOfBatch(manifest, installed);
        Progress progress;
        return [reviews = QPointer(this), review = std::make_shared<const BatchReview>(
                                              reviewBatch(std::move(manifest), std::move(op), progress))] {
            if (!reviews)
                return;
            reviews->showGallery(review);
            const QRect whole = reviews->window_.geometry();
            reviews->dock_->setFloating(true);
            reviews->dock_->setGeometry(whole.adjusted(whole.width() / 8, 90, -whole.width() / 8, -40));
            reviews->dock_->show();
            reviews->dock_->raise();
        };
    });
}

void BatchReviews::showGallery(const BatchReviewPtr& review) {
    if (!dock_) {
        gallery_ = new Gallery;
        dock_ = new QDockWidget(tr("Review"), &window_);
        dock_->setObjectName("review_panel");
        dock_->setAllowedAreas(Qt::LeftDockWidgetArea | Qt::RightDockWidgetArea);
        dock_->setWidget(gallery_);
        dock_->hide();
        if (auto* operators = window_.findChild<QDockWidget*>("operator_panel")) {
            window_.addDockWidget(Qt::LeftDockWidgetArea, dock_);
            window_.tabifyDockWidget(operators, dock_);
        }
        connect(gallery_, &Gallery::fileChosen, this, [this](std::size_t file) { openFile(gallery_->review(), file); });
    }
    gallery_->setReview(review);
}

void BatchReviews::dockGallery() {
    if (dock_->isVisible() && !dock_->isFloating())
        return;
    dock_->setFloating(false);
    dock_->show();
    dock_->raise();
    window_.resizeDocks({dock_}, {250}, Qt::Horizontal);
    gallery_->setFocus();
}

void BatchReviews::openFile(const BatchReviewPtr& review, std::size_t file) {
    dockGallery();
    gallery_->showFile(file);
    document_.fileTasks().read([reviews = QPointer(this), review, file]() -> Continuation {
        return [reviews, review, file, sources = readBatchInputs(*review, review->manifest.entries[file])] {
            if (reviews)
                reviews->putIntoChain(*review, file, sources);
        };
    });
}

bool BatchReviews::mayReuseStep(const BatchReview& review,
                                const std::vector<std::shared_ptr<const Source>>& sources) const {
    const Chain& chain = document_.chain();
    if (operatorOfStep_ != review.op || !chain.steps.contains(step_) || chain.steps.at(step_) != stepAsMade_)
        return false;
    const auto isEdited = [&](Id icon) { return chain.data.contains(icon) && !chain.data.at(icon).edits.empty(); };
    const auto isWired = [](Id input) { return input != Id::None; };
    std::set<Id> inputs(stepAsMade_.inputs.begin(), stepAsMade_.inputs.end());
    inputs.erase(Id::None);
    inputs.insert(step_);
    return std::ranges::equal(stepAsMade_.inputs, sources, {}, isWired,
                              [](const auto& each) { return each != nullptr; }) &&
           std::ranges::none_of(chain.downstream(inputs), isEdited);
}

void BatchReviews::putIntoChain(const BatchReview& review, std::size_t file,
                                const std::vector<std::shared_ptr<const Source>>& sources) {
    Id step = mayReuseStep(review, sources) ? step_ : Id::None;
    const auto open = [&](Workspace& workspace) {
        const Arguments arguments = review.op->complete(review.manifest.argumentsOf(review.manifest.entries[file]));
        if (step != Id::None) {
            workspace.steps.at(step).arguments = arguments;
            for (std::size_t port = 0; port < sources.size(); ++port) {
                if (!sources[port])
                    continue;
                DataNode& input = workspace.data.at(stepAsMade_.inputs[port]);
                input.name.clear();
                input = {freeName(workspace, nameOfInput(*sources[port])), sources[port]};
            }
            return;
        }
        Workspace part;
        std::vector<Id> inputs(sources.size());
        std::ranges::transform(sources, inputs.begin(), [&](const auto& source) {
            return source ? addSource(part, source, nameOfInput(*source)) : Id::None;
        });
        embedMacro(part, *review.op, stockMacroFolder());
        const Id added = addStep(part, *review.op, inputs, arguments);
        renameClashingMacros(part, workspace, document_.registry());
        step = insert(workspace, std::move(part), std::nullopt).at(added);
    };
    if (!document_.change(tr("Open %1").arg(toQt(review.files[file].title)), open))
        return;
    step_ = step;
    stepAsMade_ = document_.chain().steps.at(step);
    operatorOfStep_ = review.op;
    document_.selectAndReveal({step});
}

} // namespace gyxel

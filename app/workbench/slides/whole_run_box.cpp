#include "app/workbench/slides/whole_run_box.h"

#include "app/workbench/batch/path_field.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/summary/summary_text.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QProgressBar>
#include <QPushButton>

namespace gyxel {
namespace {

/// The summary of the whole in words, if the chain gives one.
QString answerOf(const MergeReport& merged, const std::string& operatorId) {
    const auto summary =
        std::ranges::find(merged.tables, "summary", [](const auto& file) { return file.stem().string(); });
    if (summary == merged.tables.end())
        return {};
    const LoadedValue loaded = readValue(*summary);
    return toQt(summaryText({as<Table>(loaded.value)}, operatorId).sentence);
}

} // namespace

WholeRunBox::WholeRunBox(Document& document, FileName file, const SlideFile& slide)
    : document_(document), file_(std::move(file)),
      folder_(new PathField("results_folder", tr("Folder for the results"), false)), size_(new WholeNumberField),
      overlap_(new WholeNumberField), outlines_(new QCheckBox(tr("Save outlines for QuPath"))), run_(new QPushButton),
      runRest_(new QPushButton), bar_(new QProgressBar), status_(new Note), warnings_(new Note) {
    folder_->setPaths({pathText(file_.path.parent_path() / plainNameOf(file_)) + "_results"});
    size_->setObjectName("tile_size");
    size_->setRange(32, 16384);
    size_->setSingleStep(256);
    size_->setValue(slide.isVolume() ? 256 : slide.axes().slices > 16 ? 512 : 2048);
    size_->setSuffix(tr(" px"));
    size_->setToolTip(tr("Smaller tiles need less memory, and larger ones less time."));
    overlap_->setObjectName("tile_overlap");
    overlap_->setRange(-1, 8192);
    overlap_->setValue(-1);
    overlap_->setSpecialValueText(tr("Auto"));
    overlap_->setSuffix(tr(" px"));
    overlap_->setToolTip(tr("How far a tile sees beyond its edges. It must exceed the size of the largest object."));
    outlines_->setObjectName("save_outlines");
    run_->setObjectName("run_whole_file");
    runRest_->setObjectName("run_without");
    status_->setObjectName("whole_status");
    warnings_->setObjectName("whole_warnings");
    for (QWidget* later : std::initializer_list<QWidget*>{runRest_, status_, warnings_})
        later->hide();

    auto* form = new QFormLayout(this);
    form->setContentsMargins({});
    form->addRow(folder_);
    form->addRow(tr("Tiles"), size_);
    form->addRow(tr("Overlap"), overlap_);
    for (QWidget* row : std::initializer_list<QWidget*>{outlines_, run_, bar_, status_, warnings_, runRest_})
        form->addRow(row);

    connect(run_, &QPushButton::clicked, this, [this] {
        if (isRunning())
            tasks_.requestStop();
        else
            start();
    });
    connect(runRest_, &QPushButton::clicked, this, [this] { start(refused_); });
    connect(folder_, &PathField::chosen, this, &WholeRunBox::resultsChanged);
    tasks_.onCountChanged([this] { follow(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { follow(); });
    follow();
}

std::filesystem::path WholeRunBox::folder() const {
    return toPath(folder_->paths().value(0));
}

void WholeRunBox::follow() {
    const Id part = partLinkedTo(document_.chain(), file_);
    run_->setText(isRunning() ? tr("Stop") : tr("Run on the whole file"));
    run_->setIcon(iconNamed(isRunning() ? "stop" : "run"));
    run_->setEnabled(isRunning() || (part != Id::None && document_.chain().downstream({part}).size() > 1));
    bar_->setVisible(isRunning());
    for (QWidget* field : std::initializer_list<QWidget*>{folder_, size_, overlap_, outlines_})
        field->setEnabled(!isRunning());
}

void WholeRunBox::start(const std::vector<std::string>& leftOut) {
    runRest_->hide();
    warnings_->say({});
    BatchRequest request;
    try {
        if (folder().empty())
            throw Error("there is no folder for the results; choose one");
        TileSettings tiles(document_.registry(), size_->value());
        tiles.overlap = overlap_->value() < 0 ? std::nullopt : std::optional(overlap_->value());
        tiles.savesOutlines = outlines_->isChecked();
        tiles.leftOut = leftOut;
        request = wholeFileRequest(document_, file_, folder(), std::move(tiles));
    } catch (const Error& error) {
        showFailure(error.what());
        return;
    }
    bar_->setRange(0, 0);
    status_->say(tr("Looking at a sample of the image…"), Tone::Muted);
    const Id last = document_.chain().order().back();
    const auto work = [this, request,
                       id = document_.chain().steps.at(last).operatorId](RunningTask& task) -> Continuation {
        QStringList failures;
        QStringList warnings;
        const auto listen = [&](const TaskReport& news) {
            if (!news.failure.empty())
                failures.append(asSentence(news.failure));
            for (const std::string& warning : news.warnings)
                warnings.append(toQt(warning.substr(news.name.size() + 2)).replace("--overlap", tr("the overlap to")));
            task.send([this, tally = news.tally] { showProgress(tally); });
        };
        const BatchReport report = runBatch(planBatch(request), {threadCount(), true, {}, listen}, task.progress);
        const QString answer = failures.isEmpty() ? answerOf(report.merged, id) : QString();
        return [this, report, failures, warnings, answer] { showEnd(report, failures, warnings, answer); };
    };
    tasks_.start(work, [this](const std::string& message) { showFailure(message); });
}

void WholeRunBox::showProgress(const BatchTally& tally) {
    const bool hasAllTiles = tally.finished() == tally.total;
    bar_->setRange(0, hasAllTiles ? 0 : static_cast<int>(tally.total));
    bar_->setValue(static_cast<int>(tally.finished()));
    const QString left = tally.secondsLeft ? tr(", %1 left").arg(toQt(formatDuration(*tally.secondsLeft))) : QString();
    status_->say(hasAllTiles ? tr("Putting the tiles together…")
                             : tr("%1 of %2 tiles").arg(tally.finished()).arg(tally.total) + left,
                 Tone::Muted);
}

void WholeRunBox::showEnd(const BatchReport& report, const QStringList& failures, const QStringList& warnings,
                          const QString& answer) {
    if (report.cancelled)
        status_->say(tr("Stopped. The next run goes on from here."), Tone::Muted);
    else if (!failures.isEmpty())
        status_->say(failures.join('\n'), Tone::Bad);
    else
        status_->say(answer.isEmpty() ? tr("Done. The results are in the folder.") : answer, Tone::Good);
    warnings_->say(warnings.join('\n'), Tone::Warning);
    emit resultsChanged();
}

void WholeRunBox::showFailure(const std::string& message) {
    constexpr std::string_view option = "--leave-out ";
    const std::size_t names = message.rfind(option);
    if (names == std::string::npos) {
        status_->say(asSentence(message), Tone::Bad);
        return;
    }
    refused_ = splitText(message.substr(names + option.size()), ',');
    status_->say(asSentence(message.substr(0, message.rfind(';'))), Tone::Bad);
    runRest_->setText(tr("Run without %1").arg(toQt(join(refused_, ", "))));
    runRest_->show();
}

} // namespace gyxel

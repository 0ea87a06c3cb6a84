#include "app/workbench/window/task_runner.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/picture_question.h"
#include "app/workbench/window/task_pictures.h"
#include "core/chain/editing.h"

#include <QRegularExpression>

namespace gyxel {
namespace {

constexpr QSize optionPicture = PictureQuestion::pictureSize;

std::size_t likelyNuclearChannel(const std::vector<std::string>& names) {
    static const QRegularExpression stain("dapi|hoechst|h3[34]|draq|nucle|dna|h2b|405",
                                          QRegularExpression::CaseInsensitiveOption);
    const auto found = std::ranges::find_if(names, [](const std::string& name) { return toQt(name).contains(stain); });
    return found == names.end() ? 0 : static_cast<std::size_t>(found - names.begin());
}

} // namespace

TaskRunner::TaskRunner(Document& document, QWidget& window) : document_(document), window_(window) {
    document.listen<TaskWanted>(this, [this](const TaskWanted& wanted) { start(wanted); });
    document.listen<WorkspaceReplaced>(this, [this](const WorkspaceReplaced&) { abandon(); });
    document.listen<Announcement>(this, [this](const Announcement& message) {
        if (message.severity == Announcement::Severity::Failure)
            abandon();
    });
    document.listen<FileOpened>(this, [this](const FileOpened& opened) {
        const auto wanted = std::exchange(awaited_, std::nullopt);
        if (!wanted || splitOptions(opened.file).path != splitOptions(wanted->file).path)
            return;
        const ValuePtr value = document_.chain().data.at(opened.node).source->value();
        if (as<Image>(value))
            askChannel({wanted->task, opened.node, value});
        else
            document_.announce(
                tr("'%1' is not an image. Choose an image for this task.").arg(document_.titleOf(opened.node)),
                Announcement::Severity::Note);
    });
}

void TaskRunner::addCommands(Commands& commands) {
    for (const Task& task : allTasks())
        commands.add({task.name, task.title + "…", [this, task] { start({task}); }});
}

void TaskRunner::start(const TaskWanted& wanted) {
    if (wanted.onSample)
        return finish({wanted.task});
    const std::filesystem::path file =
        wanted.file.empty() ? toPath(askImageToOpen(&window_, tr("%1: choose an image").arg(wanted.task.title)))
                            : wanted.file;
    if (file.empty())
        return;
    awaited_ = TaskWanted{wanted.task, false, file};
    importFiles(document_, {file});
}

void TaskRunner::askChannel(const Plan& plan) {
    const Image& image = *as<Image>(plan.image);
    // A classifier learns from all channels.
    if (image.axes().channelCount() == 1 || plan.task.job == Task::Job::Teach)
        return askSlices(plan);
    std::vector<PictureQuestion::Option> options;
    for (int channel = 0; channel < image.axes().channelCount(); ++channel) {
        Plan next = plan;
        next.channel = channel;
        const QString number = QString::number(channel + 1);
        const QString name = toQt(image.channels()[channel]);
        options.push_back({name.isEmpty() || name == number ? tr("Channel %1").arg(number) : number + ": " + name,
                           [image, channel] { return channelPicture(image, channel, optionPicture); },
                           [this, next] { askSlices(next); }});
    }
    const bool counts = plan.task.job == Task::Job::Count;
    new PictureQuestion(counts                              ? tr("Which channel holds the nuclei?")
                        : plan.task.job == Task::Job::Pores ? tr("Which channel shows the pores?")
                                                            : tr("Which channel shows the fibres?"),
                        tr("Click its picture."), options, counts ? likelyNuclearChannel(image.channels()) : 0,
                        &window_);
}

void TaskRunner::askSlices(const Plan& plan) {
    const Image& image = *as<Image>(plan.image);
    if (image.axes().slices == 1 || image.isVolume() || plan.task.job == Task::Job::Teach)
        return askPores(plan);
    const int channel = plan.channel.value_or(0);
    const auto choosing = [&](Plan::Slices slices) {
        Plan next = plan;
        next.slices = slices;
        return [this, next] { askPores(next); };
    };
    std::vector<PictureQuestion::Option> options{
        {tr("One volume, in 3D"), [image, channel] { return slicesPicture(image, channel, true, optionPicture); },
         choosing(Plan::Slices::Volume)},
        {tr("Separate images"), [image, channel] { return slicesPicture(image, channel, false, optionPicture); },
         choosing(Plan::Slices::AsTheyAre)}};
    if (plan.task.job != Task::Job::Pores)
        options.push_back({tr("Their maximum projection"),
                           [image, channel] { return projectionPicture(image, channel, optionPicture); },
                           choosing(Plan::Slices::Projection)});
    new PictureQuestion(tr("How should the %1 slices be measured?").arg(image.axes().slices),
                        tr("In a volume, an object that reaches through several slices counts once."), options, 0,
                        &window_);
}

void TaskRunner::askPores(const Plan& plan) {
    if (plan.task.job != Task::Job::Pores)
        return finish(plan);
    std::vector<PictureQuestion::Option> options;
    for (const bool isBright : {false, true}) {
        Plan next = plan;
        next.hasBrightPores = isBright;
        options.push_back({isBright ? tr("The bright parts") : tr("The dark parts"),
                           [image = *as<Image>(plan.image), channel = plan.channel.value_or(0), isBright] {
                               return phasePicture(image, channel, isBright, optionPicture);
                           },
                           [this, next] { finish(next); }});
    }
    const bool isMask = as<Image>(plan.image)->kind() == Kind::Mask;
    new PictureQuestion(tr("Which parts are the pores?"), tr("Click the picture in which the pores are blue."), options,
                        isMask ? 1 : 0, &window_);
}

Id TaskRunner::addSteps(Chain& chain, const Plan& plan) const {
    Id node = plan.node;
    Id step = Id::None;
    const auto add = [&](const char* id, const Arguments& arguments = {}) {
        step = addStep(chain, *document_.registry().get(id), node == Id::None ? std::vector<Id>() : std::vector{node},
                       arguments);
        node = chain.steps.at(step).outputs.front();
    };
    if (!plan.image) {
        add("synthesize", plan.task.sample);
        std::set<Id> truth = chain.outputsOf(step);
        truth.erase(node);
        chain.remove(truth);
        chain.data.at(node).name = freeName(chain, plan.task.sampleName);
    }
    if (plan.channel)
        add("channel", {{"channel", std::to_string(*plan.channel + 1)}});
    if (plan.slices != Plan::Slices::AsTheyAre)
        add(plan.slices == Plan::Slices::Volume ? "as_volume" : "project");
    const auto* image = as<Image>(plan.image);
    switch (plan.task.job) {
    case Task::Job::Teach:
        return node;
    case Task::Job::Count:
        add("count_nuclei");
        break;
    case Task::Job::Fibres:
        add("measure_fibres");
        break;
    case Task::Job::Pores: {
        Arguments arguments{{"objects", std::string(plan.hasBrightPores ? "bright" : "dark")}};
        // An image of two values is segmented already, and cleaning it would change its porosity.
        if (image &&
            servesAsMask(image->page(image->axes().pageAt({plan.channel.value_or(0), image->axes().slices / 2, 0}))))
            arguments.insert({{"denoise", std::int64_t{0}}, {"smallest", std::int64_t{0}}});
        add("analyse_pores", arguments);
    }
    }
    return step;
}

void TaskRunner::finish(const Plan& plan) {
    if (plan.image && !document_.chain().contains(plan.node))
        return;
    Id result = Id::None;
    if (!document_.change(plan.task.title, [&](Chain& chain) { result = addSteps(chain, plan); }))
        return;
    document_.selectAndReveal({result});
    if (plan.task.job == Task::Job::Teach)
        emit teachingWanted();
}

} // namespace gyxel

#include "app/workbench/levels/level_feed.h"

#include "app/workbench/document/wiring.h"
#include "app/workbench/levels/level_source.h"
#include "app/workbench/theme/strings.h"

#include <QPointer>

namespace gyxel {
namespace {

/// Belongs to the document, so that a parameter box can go without waiting for its task.
class HistogramTasks : public QObject {
public:
    static TaskQueue& of(Document& document) {
        constexpr const char* name = "histogram_tasks";
        auto* tasks = static_cast<HistogramTasks*>(document.findChild<QObject*>(name, Qt::FindDirectChildrenOnly));
        if (!tasks) {
            tasks = new HistogramTasks;
            tasks->setObjectName(name);
            tasks->setParent(&document);
        }
        return tasks->queue_;
    }

private:
    TaskQueue queue_{TaskPolicy::Queued, postToInterface};
};

/// Keeps the histogram of one level up to date.
class LevelFeed : public QObject {
public:
    LevelFeed(Document& document, Id step, const Parameter& parameter, NumberControl& control)
        : QObject(&control), document_(document), step_(step), op_(document.operatorOf(step)), parameter_(parameter),
          control_(control) {
        // A parameter that is a difference of values gets their range, but their histogram would mislead.
        if (parameter.name != "contrast")
            control.setHistogram({}, NumberControl::Side::Neither);
        document.listen<ActivityChanged>(this, [this](const ActivityChanged&) { refresh(); });
        document.listen<StepChanged>(this, [this](const StepChanged& message) {
            if (message.step == step_)
                refresh();
        });
        refresh();
    }

    ~LevelFeed() override { progress_->cancel(); }

private:
    void refresh() {
        const auto inputs = currentInputs(document_, step_);
        if (!inputs || document_.operatorOf(step_) != op_)
            return;
        const Arguments& arguments = document_.chain().steps.at(step_).arguments;
        Arguments others = arguments;
        std::erase_if(others, [this](const auto& given) {
            const Parameter* other = op_->findParameter(given.first);
            return !other || isLevel(*other) ||
                   (parameter_.condition && parameter_.condition->parameter == other->name);
        });
        // What has to be computed waits for the step itself, which the user wants first.
        const bool mustWait =
            !parameter_.sliderFollowsInput &&
            (document_.evaluator().busy() || document_.evaluator().stepStatus(step_).phase == Phase::OutOfDate);
        if (mustWait || (*inputs == inputs_ && others == others_))
            return;
        inputs_ = *inputs;
        others_ = others;
        start(arguments);
    }

    void start(const Arguments& arguments) {
        std::exchange(progress_, std::make_shared<Progress>())->cancel();
        const auto show = [feed = QPointer(this), progress = progress_](const Histogram& histogram,
                                                                        NumberControl::Side side) {
            if (!feed || progress->cancelled())
                return;
            if (feed->control_.histogramBar().isHidden())
                feed->control_.setInputRange(histogram.low, histogram.high, histogram.whole);
            else
                feed->control_.setHistogram(histogram, side);
        };
        const auto work = [show, op = op_, name = parameter_.name, inputs = inputs_, arguments,
                           progress = progress_](RunningTask&) -> Continuation {
            progress->check();
            const LevelSource source = findLevelSource(*op, name, inputs, arguments, *progress);
            return [show, histogram = histogramOf(source, *progress), side = source.side] { show(histogram, side); };
        };
        // The step fails in the same way, and says why.
        HistogramTasks::of(document_).start(work,
                                            [show](const std::string&) { show({}, NumberControl::Side::Neither); });
    }

    Document& document_;
    Id step_;
    OperatorPtr op_;
    Parameter parameter_;
    NumberControl& control_;
    /// What the histogram was last asked for with.
    std::vector<ValuePtr> inputs_;
    Arguments others_;
    std::shared_ptr<Progress> progress_ = std::make_shared<Progress>();
};

} // namespace

void feedLevelSliders(Document& document, Id step, QWidget& parameters) {
    const OperatorPtr op = document.operatorOf(step);
    if (!op)
        return;
    for (const Parameter& parameter : op->parameters) {
        auto* control = parameters.findChild<NumberControl*>(toQt(parameter.name));
        if (control && isLevel(parameter) && hasLevelSource(*op, parameter.name))
            new LevelFeed(document, step, parameter, *control);
    }
}

} // namespace gyxel

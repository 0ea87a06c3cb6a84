#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "operators/catalogue.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>

#include <algorithm>
#include <climits>
#include <future>
#include <map>
#include <span>

using namespace gyxel;
using namespace gyxel::test;

/// Tries every operator on every kind of value. Each row of a test is one operator.
class CatalogueTest : public QObject {
    Q_OBJECT

    struct Sample {
        std::string name;
        Value value;
    };

    /// The values of a run, or else its refusal.
    struct Answer {
        std::vector<Value> values;
        std::string refusal;

        bool operator==(const Answer&) const = default;
    };

    static Image deepCopy(const Image& image) {
        std::vector<cv::Mat> pages = image.pages();
        for (cv::Mat& page : pages)
            page = page.clone();
        return image.withPages(pages);
    }

    /// The same image, as a view into pixels that would change any result that looked at them.
    static Image asView(const Image& image) {
        cv::Mat larger(image.size() + cv::Size(9, 6), image.pixels().type(), cv::Scalar::all(255));
        cv::Mat view = larger({{4, 3}, image.size()});
        image.pixels().copyTo(view);
        return image.withPixels(view);
    }

    /// Every kind and sample type, with values where `mask` has objects.
    std::vector<Sample> kindsOf(const std::string& shape, const cv::Mat& mask) const {
        std::vector<Sample> samples{{"mask", Image::mask(mask)}};
        for (const int depth : {CV_8U, CV_16U, CV_32S, CV_32F}) {
            for (const int channels : {1, 3}) {
                cv::Mat noise(mask.size(), CV_MAKETYPE(depth, channels));
                cv::RNG(7).fill(noise, cv::RNG::UNIFORM, depth < CV_32S ? 1 : -1e9,
                                depth == CV_8U    ? 256
                                : depth == CV_16U ? 65536
                                                  : 2e9);
                noise.setTo(cv::Scalar::all(0), ~mask);
                const Image image = channels == 1 ? Image::grey(noise) : Image::colour(noise);
                samples.push_back({std::string(name(image.kind())) + " " + std::string(name(image.type())), image});
            }
        }
        const Image map = ops_.image("distance", {Image::mask(mask)});
        samples.push_back({"labels", ops_.image("label", {Image::mask(mask)})});
        samples.push_back({"distances", map});
        samples.push_back({"squared distances", ops_.image("distance", {Image::mask(mask)}, "metric=squared")});
        samples.push_back({"lengths", ops_.image("euclidean_distance", {Image::mask(mask)})});
        samples.push_back({"axis", ops_.image("medial_axis", {map})});
        const Image skeleton = ops_.image("skeleton", {map});
        samples.push_back({"skeleton", skeleton});
        const Value graph = ops_.run("skeleton_graph", {skeleton}).front();
        samples.push_back({"graph", graph});
        samples.push_back({"polygons", ops_.run("polygonize", {graph}).front()});
        for (Sample& sample : samples)
            sample.name += ", " + shape;
        return samples;
    }

    /// A small classifier of images with the channels of `image`.
    Value modelFor(const Image& image) const {
        cv::Mat1b strokes(image.size());
        cv::RNG(3).fill(strokes, cv::RNG::UNIFORM, 0, 4);
        const Image marks(Kind::Grey, std::vector<cv::Mat>(image.pageCount(), strokes));
        return ops_.run("train_classifier", {image, marks}, "trees=2").front();
    }

    /// `value` goes to every port that can take it, and other ports get a plain value of their own type.
    std::vector<ValuePtr> inputsFor(const Operator& op, const Value& value, bool withOptional) const {
        std::vector<ValuePtr> inputs;
        for (const Port& port : op.inputs) {
            const auto suits = [&](const Sample& sample) {
                return refusalOf([&] { conform(share(sample.value), port); }).empty();
            };
            if (withOptional || !port.isOptional)
                inputs.push_back(share(
                    op.inputs.size() == 1 || suits({"", value}) ? value : std::ranges::find_if(usual_, suits)->value));
        }
        return inputs;
    }

    Answer attempt(const Operator& op, const std::vector<ValuePtr>& inputs, const Arguments& arguments,
                   Progress& progress) {
        Answer answer;
        try {
            for (const ValuePtr& value : gyxel::invoke(op, inputs, arguments, progress).values)
                answer.values.push_back(*value);
        } catch (const Error& failure) {
            answer.refusal = failure.what();
            if (answer.refusal.find("; ") == std::string::npos || answer.refusal.find('\n') != std::string::npos)
                fault("refuses without a remedy: " + answer.refusal);
        } catch (const Cancelled&) {
            answer.refusal = "cancelled";
        } catch (const std::exception& failure) {
            fault("fails: " + describe(failure));
        }
        for (const Value& value : answer.values) {
            const auto* image = as<Image>(value);
            if (image && image->kind() == Kind::Mask && !samePixels(image->pixels(), nonZero(image->pixels())))
                fault("gives a mask that holds more than 0 and 255");
        }
        return answer;
    }

    Answer attempt(const Operator& op, const std::vector<ValuePtr>& inputs, int threads = 2) {
        const WithThreads limit(threads);
        Progress progress;
        // Noise as strokes is hundreds of classes, on which a whole forest takes long.
        return attempt(op, inputs, op.findParameter("trees") ? Arguments{{"trees", std::int64_t{2}}} : Arguments{},
                       progress);
    }

    /// Says whether the operator gave a result.
    bool checkOn(const Operator& op, const Value& value, bool withOptional) {
        const auto* image = as<Image>(value);
        const Value before = image ? Value(deepCopy(*image)) : value;
        const std::vector<ValuePtr> inputs = inputsFor(op, value, withOptional);
        const Answer answer = attempt(op, inputs);
        if (value != before)
            fault("changes its input");
        if (attempt(op, inputs, 1) != answer)
            fault("depends on the number of threads");
        if (image && image->pageCount() == 1 && image->height() < largeSide &&
            attempt(op, inputsFor(op, asView(*image), withOptional)) != answer)
            fault("depends on what lies around a view");
        return answer.refusal.empty();
    }

    static std::vector<Argument> extremesOf(const Parameter& parameter) {
        std::vector<Argument> extremes;
        if (parameter.type == ParameterType::Choice)
            extremes.assign(parameter.choices.begin(), parameter.choices.end());
        else if (parameter.type == ParameterType::Boolean)
            extremes = {true, false};
        else if (parameter.type == ParameterType::Integer)
            extremes = {parameter.minimum.value_or(INT_MIN), parameter.maximum.value_or(INT_MAX)};
        else if (parameter.type == ParameterType::Real)
            extremes = {parameter.minimum.value_or(-1e308), parameter.maximum.value_or(1e308)};
        else if (parameter.type != ParameterType::Metric)
            extremes = {std::string(), std::string("/"), std::string("x y/\xFF")};
        else
            extremes = {std::string("d4"), std::string("d8"), std::string("squared"), std::string("14-20-31-44")};
        return extremes;
    }

    /// What an operator makes of `given` at its default settings. `shrunk` is the size of its input over its result's.
    static Calibration expectedCalibration(const std::string& id, Calibration given, cv::Size2d shrunk) {
        if (id == "transpose" || id == "rotate")
            std::swap(given.pixelWidth, given.pixelHeight);
        if (id == "reslice")
            std::swap(given.pixelHeight, *given.pixelDepth);
        if (id == "resize" || id == "pyramid") {
            given.pixelWidth *= id == "resize" ? shrunk.width : 2;
            given.pixelHeight *= id == "resize" ? shrunk.height : 2;
        }
        if (id == "calibrate")
            given.pixelWidth = given.pixelHeight = 1;
        return given;
    }

    /// Likewise for the axes. An operator that is not named here must keep them.
    static Axes expectedAxes(const std::string& id, Axes given, int height) {
        if (id == "page" || id == "channel" || id == "channels" || id == "classify" || id == "find_objects")
            given.channels.clear();
        if (id == "page" || id == "slice" || id == "project")
            given.slices = 1;
        if (id == "page" || id == "frame")
            given.frames = 1;
        if (id == "as_volume")
            given.isVolume = true;
        if (id == "reslice")
            given.slices = height;
        if (id == "stack")
            given.frames *= 2;
        return given;
    }

    /// Says whether the operator gave a result.
    bool checkCalibrationAndAxes(const Operator& op, const Value& page, const Calibration& given, const Axes& axes) {
        const Value input = withCalibration(stackPages(std::vector(axes.pageCount(), page), axes), given);
        std::vector<ValuePtr> inputs = inputsFor(op, input, false);
        if (std::ranges::none_of(inputs, [&](const ValuePtr& each) { return *each == input; }) ||
            (*inputs.front() != input && !as<Regions>(inputs.front())))
            return false;
        const Image* image = as<Image>(input);
        if (image && as<Model>(inputs.back()))
            inputs.back() = share(modelFor(*image));
        const auto check = [&](const Calibration& calibration, Axes kept, cv::Size2d size) {
            // The channels of its probabilities are the classes.
            if (op.id == "classify")
                kept.channels.clear();
            const cv::Size2d before = image ? cv::Size2d(image->size()) : size;
            const cv::Size2d shrunk(before.width / size.width, before.height / size.height);
            if (calibration != expectedCalibration(op.id, given, shrunk))
                fault("gives another calibration");
            if (axes.pageCount() > 1 && kept != expectedAxes(op.id, axes, static_cast<int>(before.height)))
                fault("gives other axes: " + kept.describe());
        };
        const Answer answer = attempt(op, inputs);
        for (const Value& value : answer.values) {
            match(
                value, [&](const Image& result) { check(result.calibration(), result.axes(), result.size()); },
                [](const Table&) {}, [&](const Graph& result) { check(result.calibration, result.axes, result.size); },
                [](const Regions&) {}, [](const Model&) {});
        }
        return answer.refusal.empty();
    }

    void fault(const std::string& what) { faults_.try_emplace(what, what + " (" + trying_ + ")\n"); }
    std::string faults() const {
        std::string all;
        for (const auto& [what, line] : faults_)
            all += line;
        return all;
    }

    /// With GYXEL_TEST_SHARD=K/N, every Nth operator from the Kth.
    void addOperatorRows() {
        QTest::addColumn<QString>("id");
        const QStringList shard = qEnvironmentVariable("GYXEL_TEST_SHARD", "1/1").split('/');
        const std::vector<OperatorPtr> all = ops_.registry().all();
        for (std::size_t i = shard.front().toUInt() - 1; i < all.size(); i += shard.back().toUInt())
            QTest::newRow(all[i]->id.c_str()) << QString::fromStdString(all[i]->id);
    }
    OperatorPtr current() { return ops_.registry().get(QTest::currentDataTag()); }

    /// Tall enough to be cut into bands for several threads.
    static constexpr int largeSide = 260;

    Operators ops_{registerBuiltInOperators};
    std::vector<Sample> usual_;
    std::vector<Sample> all_;
    std::string trying_;
    std::map<std::string, std::string> faults_;

private slots:
    void initTestCase() {
        const cv::Mat blobs = blobMask({37, 29}, 2.5, 1);
        usual_ = kindsOf("blobs", blobs);
        usual_.push_back({"table", Table({{"label", Column::Integers{1, 2}}, {"area", Column::Reals{2.5, 4}}})});
        usual_.push_back({"regions", ops_.run("new_region", {}, "shape=ellipse").front()});
        usual_.push_back({"model", modelFor(Image::mask(blobs))});
        all_ = usual_;
        for (const auto& [shape, mask] : std::map<std::string, cv::Mat>{{"1×1", maskOf("#")},
                                                                        {"1×N", maskOf("##.###..#")},
                                                                        {"N×1", maskOf("#/./#/#")},
                                                                        {"empty", cv::Mat(6, 7, CV_8U, cv::Scalar(0))},
                                                                        {"full", cv::Mat(6, 7, CV_8U, cv::Scalar(255))},
                                                                        {"tall", blobMask({24, largeSide}, 3, 2)}})
            std::ranges::copy(kindsOf(shape, mask), std::back_inserter(all_));
        const std::vector<Sample> second = kindsOf("second page", blobMask(blobs.size(), 1.5, 3));
        for (std::size_t i = 0; i < second.size(); ++i) {
            if (const auto* image = as<Image>(second[i].value))
                all_.push_back(
                    {second[i].name,
                     image->withPages({std::get<Image>(usual_[i].value).pixels(), image->pixels()}, Axes::plain(2))});
        }
        const Image volume = ops_.image("as_volume", {ops_.image("stack", {Image::mask(blobMask({13, 11}, 1.5, 4)),
                                                                           Image::mask(blobMask({13, 11}, 2, 5))})});
        const Image solidMap = ops_.image("distance", {volume});
        all_.insert(all_.end(), {{"mask volume", volume},
                                 {"empty volume", ops_.image("xor", {volume, volume})},
                                 {"label volume", ops_.image("label", {volume})},
                                 {"distance volume", solidMap},
                                 {"slice of a distance volume", solidMap.page(0)},
                                 {"grey volume of oblong voxels",
                                  ops_.image("convert", {solidMap}).withCalibration({0.5, 0.25, "µm", 2})},
                                 {"colour volume", ops_.image("overlay", {solidMap, volume})}});
        cv::Mat_<float> holed(blobs.size());
        cv::RNG(5).fill(holed, cv::RNG::UNIFORM, 0, 9);
        holed(3, 4) = NAN;
        holed(20, 7) = INFINITY;
        holed(9, 30) = -INFINITY;
        all_.push_back({"NaN and infinities", Image::grey(holed)});
        all_.push_back({"only NaN", Image::grey(cv::Mat_<float>(5, 5, NAN))});
        all_.push_back({"highest label", Image::labels(numbersOf("0 2147483647/1 0", CV_32S))});
        all_.push_back({"table with no rows", Table({{"area", Column::Reals()}})});
    }
    void init() { faults_.clear(); }

    void givesAResultOrAClearRefusal_data() { addOperatorRows(); }
    void givesAResultOrAClearRefusal() {
        const OperatorPtr op = current();
        bool ran = false;
        for (const Sample& sample : std::span(all_).first(op->inputs.empty() ? 1 : all_.size())) {
            trying_ = sample.name;
            ran = checkOn(*op, sample.value, false) || ran;
            if (std::ranges::any_of(op->inputs, &Port::isOptional))
                ran = checkOn(*op, sample.value, true) || ran;
        }
        QVERIFY2(faults_.empty(), faults().c_str());
        QVERIFY2(ran, "it refused every sample");
    }

    void keepsTheCalibrationAndTheAxes_data() { addOperatorRows(); }
    void keepsTheCalibrationAndTheAxes() {
        const OperatorPtr op = current();
        const Calibration square{0.5, 0.5, "µm", 3, 7};
        const Calibration oblong{0.5, 0.25, "µm", 3, 7};
        const Axes hyperstack{{"DAPI", "GFP"}, 3, 2};
        // Where `invoke` alone hands these on, one stack shows that as well as many.
        const bool leftToInvoke = op->pages == Pages::Each && !op->pagesFor && op->scale == Scale::Inherited;
        bool ranOnStack = false;
        std::vector<Sample> samples = usual_;
        samples.push_back({"a convex element", Image::mask(maskOf("###/###/###"))});
        for (const Sample& sample : samples) {
            if (op->inputs.empty() || (!as<Image>(sample.value) && !as<Graph>(sample.value)))
                continue;
            trying_ = sample.name;
            checkCalibrationAndAxes(*op, sample.value, oblong, {});
            if (!ranOnStack || !leftToInvoke)
                ranOnStack = checkCalibrationAndAxes(*op, sample.value, square, hyperstack) || ranOnStack;
        }
        QVERIFY2(faults_.empty(), faults().c_str());
        QVERIFY2(ranOnStack || op->inputs.empty() || op->inputs.front().type == PortType::Table ||
                     op->inputs.front().isOptional,
                 "it refused every hyperstack");
    }

    /// Work that an extreme value makes long is cancelled, so an operator that never looks up hangs this test.
    void survivesTheEndsOfEachRange_data() { addOperatorRows(); }
    void survivesTheEndsOfEachRange() {
        const OperatorPtr op = current();
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(16 << 20);
        const auto accepted = std::ranges::find_if(usual_, [&](const Sample& sample) {
            return attempt(*op, inputsFor(*op, sample.value, false)).refusal.empty();
        });
        const auto inputs = inputsFor(*op, (accepted == usual_.end() ? usual_.front() : *accepted).value, false);
        for (const Parameter& parameter : op->parameters) {
            QVERIFY2(!parameter.help.empty(), parameter.name.c_str());
            for (const Argument& extreme : extremesOf(parameter)) {
                trying_ = parameter.name + "=" + toText(extreme);
                Arguments arguments{{parameter.name, extreme}};
                if (parameter.condition)
                    arguments[parameter.condition->parameter] = parameter.condition->values.front();
                Progress progress;
                auto run = std::async(std::launch::async, [&] { attempt(*op, inputs, arguments, progress); });
                if (run.wait_for(std::chrono::milliseconds(100)) == std::future_status::timeout)
                    progress.cancel();
                run.get();
            }
        }
        QVERIFY2(faults_.empty(), faults().c_str());
    }
};

GYXEL_SUITE(CatalogueTest)
#include "catalogue_test.moc"

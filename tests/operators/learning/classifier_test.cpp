#include "tests/reference/classifier.h"

#include "core/files/atomic_file.h"
#include "core/files/models/model_file.h"
#include "core/files/value_file.h"
#include "core/macro/macro_file.h"
#include "operators/catalogue.h"
#include "operators/learning/classifier/encoding.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/harness/volumes.h"
#include "tests/reference/measures.h"
#include "tests/reference/nuclei.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::learning;
using namespace gyxel::reference;
using namespace gyxel::test;

class ClassifierTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};
    const KnownNuclei taught_ = fieldOfNuclei({200, 170}, 20, 1);
    const KnownNuclei other_ = fieldOfNuclei({231, 190}, 20, 2);
    const Image strokes_ = Image::grey(strokesOnRows(taught_.labels, 7, true));
    const Value model_ = train({Image::grey(taught_.light), strokes_});
    Scratch scratch_;

    Value train(const std::vector<Value>& inputs, std::string_view arguments = "") const {
        return ops_.run("train_classifier", inputs, arguments).front();
    }

    Outcome outcomeOf(const std::string& id, const std::vector<ValuePtr>& inputs, const Arguments& arguments = {}) {
        Progress progress;
        return gyxel::invoke(*ops_.registry().get(id), inputs, arguments, progress);
    }

    double f1Of(const Image& image, const Value& model, const cv::Mat& truth) const {
        ObjectMatches matches;
        matches.add(ops_.image("find_objects", {image, model}).pixels(), truth, 0.5);
        return matches.f1();
    }

    static cv::Mat noiseOf(cv::Size size, double deviation, int seed) {
        cv::Mat noise(size, CV_32F);
        cv::RNG(seed).fill(noise, cv::RNG::NORMAL, 0, deviation);
        return noise;
    }

    /// As bright as its surroundings, and rough where `mask` is set, so that no threshold finds it.
    static Image roughWithin(const cv::Mat& mask, int seed) {
        cv::Mat pixels = noiseOf(mask.size(), 2, seed);
        noiseOf(mask.size(), 25, seed + 1).copyTo(pixels, mask);
        return Image::grey(pixels + 100);
    }

    static Image strokesOn(const cv::Mat& mask) { return Image::grey(strokesOnRows(cv::Mat1i(mask), 9, false)); }

    Value opened(const std::string& bytes) {
        writeBytes(scratch_ / "a.gxmodel", bytes);
        return readValue(scratch_ / "a.gxmodel").value;
    }

private slots:
    void initTestCase() {
        for (const char* name : {"count_objects.gxm", "analyse_pores.gxm", "measure_fibres.gxm"})
            ops_.registry().add(loadMacro(sourceFolder() / "resources/macros" / name, ops_.registry()));
    }

    void findsTheObjectsOfAnotherImageAtAnyBrightness() {
        for (const auto& [depth, gain, offset] :
             {std::tuple(CV_32F, 1.0, 0.0), {CV_8U, 40, 20}, {CV_16U, 9000, 30000}}) {
            cv::Mat pixels;
            other_.light.convertTo(pixels, depth, gain, offset);
            QVERIFY(f1Of(Image::grey(pixels), model_, other_.labels) > 0.95);
            QVERIFY(
                outcomeOf("find_objects", {share(Image::grey(pixels)), share(model_)}).diagnostics.warnings.empty());
        }
    }

    void anEmptyFieldHasNoObjectsAndALoneObjectItsSize() {
        cv::Mat field = noiseOf({500, 400}, 0.03, 1);
        QCOMPARE(cv::countNonZero(ops_.image("find_objects", {Image::grey(field), model_}).pixels()), 0);
        const cv::Mat disc = discMask(field.size(), {300, 120}, 10);
        cv::Mat light;
        disc.convertTo(light, CV_32F, 0.8 / 255);
        cv::GaussianBlur(light, light, {}, 1);
        QCOMPARE(f1Of(Image::grey(field + light), model_, cv::Mat1i(disc / 255)), 1.0);
    }

    void theSameSeedGivesTheSameBytes() {
        const WithThreads one(1);
        QVERIFY(train({Image::grey(taught_.light), strokes_}) == model_);
        QVERIFY(train({Image::grey(taught_.light), strokes_}, "seed=2") != model_);
    }

    void furtherClassesKeepTheirNumbersAndAreNoObjects() {
        const cv::Mat left = discMask({160, 90}, {40, 45}, 25);
        const cv::Mat right = discMask({160, 90}, {120, 45}, 25);
        cv::Mat pixels = noiseOf(left.size(), 0.03, 1);
        cv::add(pixels, 1, pixels, left);
        cv::add(pixels, -1, pixels, right);
        cv::Mat truth(left.size(), CV_8U, cv::Scalar(1));
        truth.setTo(2, left).setTo(7, right);
        const Value model = train({Image::grey(pixels), Image::grey(truth & randomMask(truth.size(), 0.05, 1))});
        const auto results = ops_.run("classify", {Image::grey(pixels), model});
        QVERIFY(cv::countNonZero(std::get<Image>(results[0]).pixels() != cv::Mat1i(truth)) < 100);
        const auto& shares = std::get<Image>(results[1]);
        QCOMPARE(shares.channels(), (std::vector<std::string>{"background", "object", "class 7"}));
        QVERIFY(cv::norm(shares.pixels(0) + shares.pixels(1) + shares.pixels(2) - 1, cv::NORM_INF) < 1e-6);
        QCOMPARE(f1Of(Image::grey(pixels), model, cv::Mat1i(left / 255)), 1.0);
    }

    void anEarlierModelAddsItsExamples() {
        const Image dark = Image::grey(1 - taught_.light);
        const Value both = train({dark, strokes_, model_});
        QVERIFY(f1Of(Image::grey(1 - other_.light), model_, other_.labels) < 0.5);
        QVERIFY(f1Of(Image::grey(1 - other_.light), both, other_.labels) > 0.9);
        QVERIFY(f1Of(Image::grey(other_.light), both, other_.labels) > 0.9);
        const Value ofStack = train({Image(Kind::Grey, {taught_.light, dark.pixels()}),
                                     Image(Kind::Grey, {strokes_.pixels(), strokes_.pixels()})});
        QVERIFY(decodeClassifier(std::get<Model>(ofStack)).forest == decodeClassifier(std::get<Model>(both)).forest);
    }

    void channelsAndColoursAreUsedTogether() {
        // Objects are where both channels are bright.
        const auto scene = [](int seed) {
            std::vector<cv::Mat> planes(3);
            for (int i = 0; i < 3; ++i)
                planes[i] = cv::Mat1f(blobMask({120, 100}, 6, seed + i)) + noiseOf({120, 100}, 10, seed + i);
            return std::pair(planes, cv::Mat((planes[0] > 128) & (planes[1] > 128)));
        };
        const auto imageOf = [](const std::vector<cv::Mat>& planes, bool isColour) {
            cv::Mat colour;
            cv::merge(planes, colour);
            return isColour ? Image::colour(colour) : Image(Kind::Grey, planes).withAxes({{"a", "b", "c"}});
        };
        const auto [planes, mask] = scene(1);
        for (const bool isColour : {false, true}) {
            const Value model = train({imageOf(planes, isColour), strokesOn(mask)});
            const Image classes = ops_.image("classify", {imageOf(planes, isColour), model});
            QCOMPARE(classes.pageCount(), 1);
            QVERIFY(cv::countNonZero((classes.pixels() == 2) != mask) < 600);
            const std::vector<Value> counted = ops_.run("count_objects", {imageOf(planes, isColour), model});
            QCOMPARE(std::get<Table>(counted[4]).rowCount(), 1);
            if (isColour)
                QCOMPARE(outcomeOf("classify", {share(Image::grey(mask)), share(model)}).diagnostics.warnings.size(),
                         1);
            else
                GYXEL_REFUSES(ops_.run("classify", {Image::grey(mask), model}), "taught on 3 channels");
        }
    }

    void whatLiesOutsideTheRegionOrIsNoNumberTakesNoPart() {
        cv::Mat region(other_.light.size(), CV_8U, cv::Scalar(0));
        region.colRange(0, 140) = 255;
        const Image labels = ops_.image("find_objects", {Image::grey(other_.light), model_, Image::mask(region)});
        QVERIFY(cv::countNonZero(labels.pixels()) > 1000);
        QCOMPARE(cv::countNonZero(labels.pixels().colRange(140, region.cols)), 0);
        cv::Mat changed = other_.light.clone();
        changed.setTo(1e6, ~region);
        QVERIFY(ops_.image("find_objects", {Image::grey(changed), model_, Image::mask(region)}) == labels);
        changed.setTo(NAN, ~region);
        QVERIFY(ops_.image("find_objects", {Image::grey(changed), model_}) == labels);
    }

    void countsTheBallsOfAVolumeWithOblongVoxels() {
        // Two of the four touch. The slices are two pixels apart.
        const std::vector<cv::Point3d> centres{{14, 14, 12}, {29, 14, 14}, {52, 22, 26}, {20, 38, 28}};
        const auto isInBall = [&](cv::Point3i at) {
            return std::ranges::any_of(centres, [&](cv::Point3d centre) {
                return cv::norm(cv::Point3d(at.x, at.y, 2 * at.z) - centre) < 8.5;
            });
        };
        cv::RNG random(1);
        const auto scan = [&](double gain) {
            const auto light = [&](cv::Point3i at) { return gain * ((isInBall(at) ? 1 : 0) + random.gaussian(0.2)); };
            return withVoxelSize(volumeOf(Kind::Grey, CV_32F, {68, 52, 21}, light), {1, 1, 2});
        };
        const Image strokes = volumeOf(Kind::Grey, CV_8U, {68, 52, 21}, [&](cv::Point3i at) {
            return at.z % 3 != 0 || at.y % 4 != 2 ? 0 : isInBall(at) ? 2 : 1;
        });
        const Value model = train({scan(1), strokes});
        const Image labels = ops_.image("find_objects", {scan(50), model});
        QVERIFY(labels.isVolume());
        std::map<double, int> voxels;
        forEachVoxel(sizeOf(labels), [&](cv::Point3i at) { ++voxels[voxelAt(labels, at)]; });
        QCOMPARE(voxels.size(), 5);
        for (int ball = 1; ball <= 4; ++ball)
            QVERIFY(std::abs(voxels[ball] / (4 * CV_PI / 3 * std::pow(8.5, 3) / 2) - 1) < 0.15);
        QCOMPARE(axesOf(share(ops_.run("classify", {scan(1), model})[1])),
                 (Axes{{"background", "object"}, 21, 1, true}));
        GYXEL_REFUSES(ops_.run("classify", {scan(1).page(0), model}), "taught on a volume");
        const Image ofPlanes = ops_.image("classify", {scan(1), train({scan(1).page(6), strokes.page(6)})});
        QVERIFY(ofPlanes.isVolume());
        QCOMPARE(voxelAt(ofPlanes, {52, 22, 13}), 2);
        QCOMPARE(voxelAt(ofPlanes, {52, 22, 3}), 1);
    }

    void unusableStrokesAreRefused() {
        const Image image = Image::grey(taught_.light);
        GYXEL_REFUSES(train({image, Image::grey(strokes_.pixels() * 0)}), "mark no pixel");
        GYXEL_REFUSES(train({image, Image::grey(cv::min(strokes_.pixels(), 1))}), "draw on some objects too");
        GYXEL_REFUSES(train({strokes_, image}), "whole numbers from 0 to 255");
        GYXEL_REFUSES(train({Image::grey(other_.light), strokes_}), "size");
        GYXEL_REFUSES(train({Image(Kind::Grey, {taught_.light, taught_.light}), strokes_}), "for each slice and frame");
    }

    void aModelFileOpensAsItWasSavedOrIsRefused() {
        writeValue(scratch_ / "saved.gxmodel", model_);
        QVERIFY(readValue(scratch_ / "saved.gxmodel").value == model_);
        QVERIFY(unpackValue(packValue(model_)) == model_);
        QVERIFY(Value(encodeClassifier(decodeClassifier(std::get<Model>(model_)))) == model_);
        const std::string& sound = *std::get<Model>(model_).bytes;
        const auto flipped = [&](std::size_t at) {
            return std::string(sound).replace(at, 1, 1, static_cast<char>(sound[at] ^ 2));
        };
        GYXEL_REFUSES(opened(""), "not a Gyxel model");
        GYXEL_REFUSES(opened(sound.substr(0, sound.size() - 1)), "cut short");
        GYXEL_REFUSES(opened(flipped(8)), "version 3");
        GYXEL_REFUSES(opened(flipped(sound.size() / 2)), "checksum");
        std::filesystem::resize_file(scratch_ / "saved.gxmodel", maxModelBytes + 1);
        GYXEL_REFUSES(readValue(scratch_ / "saved.gxmodel"), "the limit is 512");
    }

    /// If this fails, users' stored models would see other features than they learnt. Raise the version of the format.
    void theFeaturesAreThoseOfAStoredModel() {
        const Value stored = readValue(sourceFolder() / "tests/fuzz/seeds/model/tiny.gxmodel").value;
        const Image image = Image::grey(cv::repeat(numbersOf("0 0 90 200 200 90 0 0"), 3, 1));
        const Value fresh = train({image, Image::grey(numbersOf("1 0 3 2 0 3 0 1/0 0 0 0 0 0 0 0/0 0 0 0 0 0 0 0"))});
        QVERIFY(decodeClassifier(std::get<Model>(stored)).examples ==
                decodeClassifier(std::get<Model>(fresh)).examples);
    }

    void aForgedModelIsRefusedOrRuns() {
        const Image tiny = Image::grey(numbersOf("0 0 9 9/0 0 9 9"));
        const Value model = train({tiny, Image::grey(numbersOf("1 0 3 2/0 0 0 0"))}, "trees=2");
        const std::string contents(contentsOfModel(*std::get<Model>(model).bytes));
        int refused = 0;
        for (std::size_t at = 0; at < contents.size(); ++at) {
            for (const char byte : {'\0', '\xff'}) {
                const Model forged = modelOfContents(std::string(contents).replace(at, 1, 1, byte));
                refused += refusalOf([&] { ops_.run("find_objects", {tiny, forged}); }).empty() ? 0 : 1;
            }
        }
        QVERIFY(refused > 20);
    }

    void theStockMacrosTakeAModel() {
        const std::vector<Value> counted = ops_.run("count_objects", {Image::grey(other_.light), model_});
        double count = 0;
        cv::minMaxIdx(other_.labels, nullptr, &count);
        QVERIFY(std::abs(std::get<Table>(counted[4]).column("count").number(0) - count) <= 2);
        QCOMPARE(std::get<Table>(counted[4]).column("warning").text(0), "");

        const cv::Mat pores = blobMask({180, 160}, 7, 5);
        const Value rough = train({roughWithin(pores, 1), strokesOn(pores)});
        const Outcome section = outcomeOf("analyse_pores", {share(roughWithin(pores, 3)), nullptr, share(rough)});
        QVERIFY(std::abs(std::get<Table>(*section.values[6]).column("covered").number(0) - cv::mean(pores)[0] / 255) <
                0.03);

        cv::Mat bands(160, 240, CV_8U, cv::Scalar(0));
        KnownFibre{{120, 45}, 10, 180, 16}.draw(bands);
        KnownFibre{{120, 115}, -8, 180, 16}.draw(bands);
        const Value banded = train({roughWithin(bands, 1), strokesOn(bands)});
        const Outcome mat = outcomeOf("measure_fibres", {share(roughWithin(bands, 3)), nullptr, share(banded)});
        const auto& fibres = std::get<Table>(*mat.values[0]);
        QCOMPARE(fibres.rowCount(), 2);
        QVERIFY(std::abs(fibres.column("width").number(0) - 16) < 1.5);
        QVERIFY(mat.diagnostics.warnings.empty());
        QVERIFY(ops_.image("redraw_objects", {strokes_}) == strokes_);
    }

    void findsRealBacteria() {
        GYXEL_NEEDS_DATA();
        ValuePtr model;
        for (const MarkedPicture& picture : markedPictures(dataFolder() / "objects/phase_bacteria/train"))
            model = outcomeOf("train_classifier",
                              {share(Image::grey(picture.pixels)), share(Image::grey(picture.strokes)), model})
                        .values[0];
        ObjectMatches matches;
        for (const OutlinedPicture& picture : testPictures(dataFolder(), "phase_bacteria"))
            matches.add(ops_.image("find_objects", {Image::grey(picture.pixels), *model}).pixels(), picture.labels,
                        0.5);
        QVERIFY(matches.f1() > 0.55);
    }
};

GYXEL_SUITE(ClassifierTest)
#include "classifier_test.moc"

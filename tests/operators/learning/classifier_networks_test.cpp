#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "operators/catalogue.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::test;

class ClassifierNetworksTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};
    Scratch scratch_;

    // The fields of Protocol Buffers.
    static std::string varint(std::uint64_t value) {
        return value < 128 ? std::string(1, static_cast<char>(value))
                           : static_cast<char>(value | 128) + varint(value >> 7);
    }
    static std::string whole(int field, std::uint64_t value) { return varint(field << 3) + varint(value); }
    static std::string part(int field, const std::string& bytes) {
        return varint(field << 3 | 2) + varint(bytes.size()) + bytes;
    }

    /// A side of 0 is left open.
    static std::string tensorNamed(const std::string& name, int channels, int side) {
        std::string shape;
        for (const int length : {1, channels, side, side})
            shape += part(1, length > 0 ? whole(1, length) : part(2, "open"));
        return part(1, name) + part(2, part(1, whole(1, 1) + part(2, shape)));
    }

    struct Layers {
        /// For each map, the weight of the sum over 3×3 pixels of each channel.
        std::vector<std::vector<float>> weights{{1}};
        std::string last = "Sigmoid";
        int side = 0;
        int stride = 1;
        std::string moreOfWeights;
    };

    static std::string onnxOf(const Layers& layers) {
        const auto maps = static_cast<int>(layers.weights.size());
        const auto channels = static_cast<int>(layers.weights.front().size());
        std::vector<float> kernel;
        for (const std::vector<float>& map : layers.weights) {
            for (const float weight : map)
                kernel.insert(kernel.end(), 9, weight);
        }
        const auto list = [](const std::string& name, int count, int value) {
            std::string attribute = part(1, name) + whole(20, 7);
            for (; count > 0; --count)
                attribute += whole(8, value);
            return part(5, attribute);
        };
        const std::string graph =
            part(1, part(1, "x") + part(1, "w") + part(2, "sum") + part(4, "Conv") + list("kernel_shape", 2, 3) +
                        list("pads", 4, 1) + list("strides", 2, layers.stride)) +
            part(1, part(1, "sum") + part(2, "y") + part(4, layers.last)) +
            part(5, whole(1, maps) + whole(1, channels) + whole(1, 3) + whole(1, 3) + whole(2, 1) + part(8, "w") +
                        part(9, {reinterpret_cast<const char*>(kernel.data()), 4 * kernel.size()}) +
                        layers.moreOfWeights) +
            part(11, tensorNamed("x", channels, layers.side)) + part(12, tensorNamed("y", maps, layers.side));
        return whole(1, 6) + part(8, whole(2, 11)) + part(7, graph);
    }

    Value opened(const std::string& bytes) {
        writeBytes(scratch_ / "net.onnx", bytes);
        return readValue(scratch_ / "net.onnx").value;
    }

    static cv::Mat noiseOf(cv::Size size, int type) {
        cv::Mat noise(size, type);
        cv::RNG(1).fill(noise, cv::RNG::UNIFORM, -1, 1);
        return noise;
    }

    static cv::Mat logisticOfSums(const cv::Mat& pixels) {
        cv::Mat sums;
        cv::boxFilter(pixels, sums, -1, {3, 3}, {-1, -1}, false, cv::BORDER_REFLECT);
        cv::exp(-sums, sums);
        return 1 / (1 + sums);
    }

private slots:
    void tilesLeaveNoSeamsAndLogitsBecomeProbabilities() {
        const cv::Mat pixels = noiseOf({601, 45}, CV_32F);
        for (const Layers& layers : {Layers{}, Layers{.last = "Identity"}, Layers{.side = 32}}) {
            const auto results = ops_.run("classify", {Image::grey(pixels), opened(onnxOf(layers))}, "scaling=none");
            const auto& shares = std::get<Image>(results[1]);
            QCOMPARE(shares.channels(), (std::vector<std::string>{"background", "object"}));
            QVERIFY(cv::norm(shares.pixels(1), logisticOfSums(pixels), cv::NORM_INF) < 1e-4);
            GYXEL_SAME_VALUES(std::get<Image>(results[0]).pixels() == 2, shares.pixels(1) > shares.pixels(0));
        }
    }

    void eachMapIsAClassAndColoursComeInOrder() {
        const cv::Mat pixels = noiseOf({40, 30}, CV_32FC3);
        const Value network = opened(onnxOf({.weights = {{0, 0, 1}, {1, 0, 0}}, .last = "Identity"}));
        std::vector<cv::Mat> colours;
        cv::split(pixels, colours);
        const auto shares = std::get<Image>(ops_.run("classify", {Image::colour(pixels), network}, "scaling=none")[1]);
        QVERIFY(cv::norm(shares.pixels(1), logisticOfSums(colours[0] - colours[2]), cv::NORM_INF) < 1e-4);
        const Image two = Image(Kind::Grey, {colours[0], colours[1]}).withAxes({{"a", "b"}});
        GYXEL_REFUSES(ops_.run("classify", {two, network}), "takes 3 channels, and the image has 2");
    }

    void aNetworkFindsObjects() {
        const cv::Mat discs =
            discMask({90, 50}, {20, 25}, 11) | discMask({90, 50}, {39, 25}, 11) | discMask({90, 50}, {72, 25}, 9);
        cv::Mat pixels;
        discs.convertTo(pixels, CV_32F, 2.0 / 255, -1);
        const Image labels = ops_.image("find_objects", {Image::grey(pixels), opened(onnxOf({}))}, "scaling=none");
        QCOMPARE(ops_.table("measure", {labels}).rowCount(), 3);
    }

    void whatCannotRunIsNamed() {
        const Image image = Image::grey(noiseOf({20, 20}, CV_32F));
        const auto classify = [&](const Layers& layers) {
            return ops_.run("classify", {image, opened(onnxOf(layers))});
        };
        GYXEL_REFUSES(classify({.last = "LayerNormalization"}), "'LayerNormalization'");
        GYXEL_REFUSES(classify({.last = "Bad\nName"}), "'Bad?Name'");
        GYXEL_REFUSES(classify({.last = "Reshape"}), "'Reshape'");
        GYXEL_REFUSES(classify({.stride = 2}), "size of its input");
        GYXEL_REFUSES(classify({.side = 100000}), "shape that cannot be used");
        GYXEL_REFUSES(ops_.run("train_classifier", {image, image, opened(onnxOf({}))}), "cannot be taught");
    }

    void damageIsRefusedWhenTheFileIsOpened() {
        GYXEL_REFUSES(opened(onnxOf({.stride = 0})), "impossible size");
        GYXEL_REFUSES(opened(onnxOf({.moreOfWeights = whole(1, 1000000)})), "do not fill");
        GYXEL_REFUSES(opened(onnxOf({.moreOfWeights = whole(14, 1)})), "other files");
        const std::string sound = onnxOf({});
        for (std::size_t length = 0; length < sound.size(); ++length)
            GYXEL_REFUSES(opened(sound.substr(0, length)), "net.onnx: the file is");
        QCOMPARE(*std::get<Model>(opened(sound)).bytes, sound);
        QVERIFY(as<Model>(readValue(sourceFolder() / "resources/networks/nuclei.onnx").value));
    }
};

GYXEL_SUITE(ClassifierNetworksTest)
#include "classifier_networks_test.moc"

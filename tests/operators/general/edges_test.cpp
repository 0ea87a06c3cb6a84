#include "tests/operators/general/fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class EdgesTest : public QObject, GeneralFixture {
    Q_OBJECT

private slots:
    void derivativesAreInValuesPerPixel() {
        QCOMPARE(sampleAt(filtered("sobel", pictureOf({9, 9}, [](int x, int y) { return 3 * x - 4 * y; })), {4, 4}), 5);
        QCOMPARE(
            sampleAt(filtered("laplacian", pictureOf({9, 9}, [](int x, int y) { return x * x + 2 * y * y; })), {4, 4}),
            6);
        const Image step = pictureOf({9, 2}, [](int x, int) { return x < 4 ? 0 : x == 4 ? 0.01 : 0.02; });
        QCOMPARE(drawn(filtered("canny", step)), "....#..../....#....");
        // A Gaussian line of width w, blurred by σ, curves by w / (w² + σ²)^1.5 along its middle.
        const Image line = pictureOf({61, 61}, [](int x, int) { return std::exp(-(x - 30) * (x - 30) / 32.0); });
        QVERIFY(std::abs(sampleAt(filtered("ridges", line, "sigma=4"), {30, 30}) - 64 / std::pow(32, 1.5)) < 0.005);
        QCOMPARE(sampleAt(filtered("ridges", line, "sigma=4 objects=dark"), {30, 30}), 0);
    }

    void theMagnitudeIsTheLengthOfTheDerivatives() {
        const Image steep = pictureOf({37, 5}, [](int x, int y) { return 1e30 * std::sin(x * x + y); });
        forEachVectorTarget([&](const char*) {
            const std::vector<Value> parts = ops_.run("sobel", {steep});
            const Image lengths = pictureOf(steep.size(), [&](int x, int y) {
                const auto part = [&](int index) { return sampleAt(std::get<Image>(parts[index]).pixels(), {x, y}); };
                return std::hypot(part(1), part(2));
            });
            QVERIFY(std::get<Image>(parts[0]) == lengths);
        });
    }
};

GYXEL_SUITE(EdgesTest)
#include "edges_test.moc"

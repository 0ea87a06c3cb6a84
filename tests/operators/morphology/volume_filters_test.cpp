#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/harness/volumes.h"
#include "tests/reference/volume_floods.h"

using namespace gyxel;
using namespace gyxel::test;
using reference::Cube;

class VolumeFiltersTest : public QObject {
    Q_OBJECT

    using Shape = std::function<bool(cv::Point3i offset)>;

    Operators ops_{morphology::declareOperators};

    /// The minimum of sign × f(x + sign × b), times sign: an erosion for 1, and a dilation for −1.
    static Cube extremum(const Cube& cube, const Shape& shape, int sign, bool hasBackground) {
        std::vector<cv::Point3i> offsets;
        forEachVoxel({9, 9, 9}, [&](cv::Point3i at) {
            if (shape(at - cv::Point3i(4, 4, 4)))
                offsets.push_back(sign * (at - cv::Point3i(4, 4, 4)));
        });
        return cube.map([&](cv::Point3i at) {
            double least = HUGE_VAL;
            for (const cv::Point3i offset : offsets) {
                if (cube.contains(at + offset) || hasBackground)
                    least = std::min(least, cube.contains(at + offset) ? sign * cube[at + offset] : 0);
            }
            return sign * least;
        });
    }

    void compare(const std::vector<Value>& inputs, const std::string& arguments, const Shape& shape) const {
        const Cube cube(*as<Image>(inputs.front()));
        for (const bool background : {false, true}) {
            const std::string all = arguments + (background ? " border=background" : "");
            GYXEL_SAME_VALUES(Cube(ops_.image("erode", inputs, all)), extremum(cube, shape, 1, background));
            GYXEL_SAME_VALUES(Cube(ops_.image("dilate", inputs, all)), extremum(cube, shape, -1, background));
        }
        GYXEL_SAME_VALUES(Cube(ops_.image("open", inputs, arguments)),
                          extremum(extremum(cube, shape, 1, false), shape, -1, false));
    }

    static int sumOfSizes(cv::Point3i b) { return std::abs(b.x) + std::abs(b.y) + std::abs(b.z); }

private slots:
    void filtersFollowTheirDefinitions() {
        const cv::Point3i size(9, 7, 6);
        std::vector<Image> images{randomVolume(size, 0.9, 1), randomVolume(size, 0.03, 2),
                                  randomVolume({3, 1, 2}, 0.8, 3)};
        for (const int type : {CV_8U, CV_16U, CV_32S, CV_32F})
            images.push_back(reference::randomRelief(size, type, 200, type + 1));
        for (const Image& image : images) {
            compare({image}, "radius=2.3", [](cv::Point3i b) { return b.dot(b) <= 5; });
            compare({image}, "element=square",
                    [](cv::Point3i b) { return std::max({b.x * b.x, b.y * b.y, b.z * b.z}) <= 1; });
            compare({image}, "element=diamond radius=2", [](cv::Point3i b) { return sumOfSizes(b) <= 2; });
            compare({image}, "element=ball metric=d4 radius=2", [](cv::Point3i b) { return sumOfSizes(b) <= 2; });
            compare({withVoxelSize(image, {2, 1.5, 4})}, "radius=2",
                    [](cv::Point3i b) { return 4 * b.x * b.x + 2.25 * b.y * b.y + 16 * b.z * b.z <= 16; });
        }
    }

    void aCustomElementHasLayersOfItsOwn() {
        const Image image = reference::randomRelief({8, 7, 6}, CV_16U, 200, 1);
        const Shape lopsided = [](cv::Point3i b) {
            return b == cv::Point3i() || b == cv::Point3i(1, 0, 1) || b == cv::Point3i(0, -1, 1);
        };
        compare({image, maskVolume({3, 3, 3}, [&](cv::Point3i at) { return lopsided(at - cv::Point3i(1, 1, 1)); })}, "",
                lopsided);
        compare({image, Image::mask(maskOf("###"))}, "",
                [](cv::Point3i b) { return std::abs(b.x) <= 1 && b.y == 0 && b.z == 0; });
    }

    void aClosingOnBackgroundDoesNotStickToTheFaces() {
        const Image ball = ballVolume({9, 9, 9}, {4, 4, 4}, 3);
        GYXEL_SAME_VALUES(ops_.image("close", {ball}, "element=diamond radius=20 border=background").pixels(0),
                          ball.pixels(0));
        QVERIFY(countOf(ops_.image("close", {ball}, "element=square radius=3")) > countOf(ball));
    }

    void nanIsLeftOutAndStays() {
        const Image image = volumeOf(Kind::Grey, CV_32F, {3, 1, 2}, [](cv::Point3i at) {
            return at == cv::Point3i(1, 0, 0) ? NAN : at == cv::Point3i() ? 1.0F : 5.0F;
        });
        const Image eroded = ops_.image("erode", {image}, "element=square");
        QVERIFY(std::isnan(voxelAt(eroded, {1, 0, 0})));
        QCOMPARE(voxelAt(eroded, {1, 0, 1}), 1.0);
        QCOMPARE(voxelAt(eroded, {2, 0, 0}), 5.0);
    }

    void sizesAreCountedInVoxels() {
        const Image ball = ballVolume({13, 13, 13}, {6, 6, 6}, 4);
        QCOMPARE(countOf(ops_.image("area_threshold", {ball}, "min_object=257")), 257);
        QCOMPARE(countOf(ops_.image("area_threshold", {ball}, "min_object=258")), 0);
        const Table sizes = ops_.table("granulometry", {ball}, "max_radius=5");
        QCOMPARE(sizes.column("volume").number(0), 257.0);
        QCOMPARE(sizes.column("volume").number(5), 0.0);
        const Image centre = ops_.image("ultimate_erosion", {ball}, "metric=squared");
        QCOMPARE(countOf(centre), 1);
        QCOMPARE(voxelAt(centre, {6, 6, 6}), 255.0);
    }
};

GYXEL_SUITE(VolumeFiltersTest)
#include "volume_filters_test.moc"

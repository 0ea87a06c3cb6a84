#include "core/values/value_range.h"
#include "operators/geodesy/family.h"
#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/harness/volumes.h"
#include "tests/reference/volume_floods.h"

using namespace gyxel;
using namespace gyxel::test;
using reference::Cube;

class VolumeFloodsTest : public QObject {
    Q_OBJECT

    Operators ops_{geodesy::declareOperators, morphology::declareOperators};

    Cube run(std::string_view id, const std::vector<Value>& inputs, int connectivity,
             const std::string& more = "") const {
        return Cube(ops_.image(id, inputs, "connectivity=" + std::to_string(connectivity) + " " + more));
    }

    /// Every connectivity with every sample type. One size is deep enough to be cut into bands.
    static void forEachRelief(const std::function<void(const Image& relief, int connectivity, int seed)>& check) {
        const std::vector<cv::Point3i> sizes{{19, 5, 4}, {3, 2, 70}, {1, 1, 9}, {6, 1, 5}, {7, 6, 2}};
        int seed = 0;
        for (const int connectivity : {6, 18, 26}) {
            for (const int type : {CV_8U, CV_16U, CV_32S, CV_32F}) {
                for (const cv::Point3i size : sizes) {
                    ++seed;
                    check(reference::randomRelief(size, type, seed % 2 == 0 ? 4 : 30, seed), connectivity, seed + 100);
                }
            }
        }
    }

    static bool isOnFace(const Cube& cube, cv::Point3i at) { return cube.neighbours(at, 6).size() < 6; }

private slots:
    void labelsAreThoseOfFloodFills() {
        int seed = 0;
        for (const cv::Point3i size : {cv::Point3i(1, 1, 2), {1, 9, 8}, {9, 1, 8}, {66, 4, 3}, {6, 5, 100}}) {
            for (const double density : {0.0, 0.1, 0.3, 1.0}) {
                const Image mask = randomVolume(size, density, ++seed);
                for (const auto& [given, meant] : {std::pair(6, 6), {18, 18}, {26, 26}, {4, 6}, {8, 26}})
                    GYXEL_SAME_VALUES(run("label", {mask}, given), floodLabels(Cube(mask), meant));
            }
        }
    }

    void realVolumesHaveTheirKnownComponents() {
        GYXEL_NEEDS_DATA();
        for (const ExpectedRow& row : expectedRows("components_26")) {
            const Image mask = volumeFor(row);
            for (const std::string connectivity : {"6", "26"}) {
                const Image labels = ops_.image("label", {mask}, "connectivity=" + connectivity);
                QCOMPARE(finiteRange(labels).most, expectedValue(row, "components_" + connectivity).value_or(-1));
            }
        }
    }

    void eachChannelAndFrameIsAVolumeOfItsOwn() {
        const Axes axes{{"a", "b"}, 3, 2, true};
        const Image pages = randomVolume({7, 6, axes.pageCount()}, 0.15, 1).withAxes(axes);
        const Image labels = ops_.image("label", {pages});
        QCOMPARE(labels.axes(), axes);
        for (const Position at : {Position{0, 0, 0}, {1, 0, 0}, {0, 0, 1}, {1, 0, 1}}) {
            const auto volumeAt = [&](const Image& image) {
                const int first = axes.pageAt(at);
                return Cube(
                    Image(image.kind(), {image.pixels(first), image.pixels(first + 2), image.pixels(first + 4)}));
            };
            GYXEL_SAME_VALUES(volumeAt(labels), floodLabels(volumeAt(pages), 26));
        }
    }

    void reconstructionIsTheLimitOfGeodesicSteps() {
        forEachRelief([&](const Image& mask, int connectivity, int seed) {
            const Cube sparse(randomVolume(sizeOf(mask), 0.03, seed));
            const Image marker = volumeOf(Kind::Grey, mask.pixels().type(), sizeOf(mask),
                                          [&](cv::Point3i at) { return sparse[at] / 10; });
            const Cube under(mask);
            GYXEL_SAME_VALUES(run("reconstruct", {marker, mask}, connectivity),
                              dilateUnder(Cube(marker), under, connectivity));
            GYXEL_SAME_VALUES(run("geodesic_dilate", {marker, mask}, connectivity, "size=3"),
                              dilateUnder(Cube(marker), under, connectivity, 3));
            GYXEL_SAME_VALUES(run("reconstruct", {mask, marker}, connectivity, "by=erosion"),
                              dilateUnder(under.negated(), Cube(marker).negated(), connectivity).negated());
        });
    }

    void holesAndBordersKnowAllSixFaces() {
        for (const int connectivity : {6, 26}) {
            const cv::Point3i size(9, 8, 7);
            for (const Image& image : {randomVolume(size, 0.1, 1), randomVolume(size, 0.3, 2),
                                       randomVolume(size, 0.9, 3), reference::randomRelief(size, CV_16U, 20, 4)}) {
                const Cube cube(image);
                const auto faces = [&](double inside) {
                    return cube.map([&](cv::Point3i at) { return isOnFace(cube, at) ? cube[at] : inside; });
                };
                GYXEL_SAME_VALUES(run("fill_holes", {image}, connectivity),
                                  dilateUnder(faces(999).negated(), cube.negated(), 32 - connectivity).negated());
                const Cube touching = dilateUnder(faces(0), cube, connectivity);
                GYXEL_SAME_VALUES(run("clear_border", {image}, connectivity),
                                  cube.map([&](cv::Point3i at) { return cube[at] - touching[at]; }));
            }
        }
        const Image dots =
            maskVolume({5, 5, 5}, [](cv::Point3i at) { return at.x == 2 && at.y == 2 && at.z % 2 == 0; });
        for (const Image& objects : {dots, ops_.image("label", {dots})}) {
            QCOMPARE(countOf(ops_.image("clear_border", {objects})), 1);
            QCOMPARE(countOf(ops_.image("clear_border", {objects}, "front=false")), 2);
        }
    }

    void extremaAndAreaFiltersFollowTheirDefinitions() {
        forEachRelief([&](const Image& relief, int connectivity, int) {
            const Cube cube(relief);
            const Cube dynamics = peakDynamics(cube, connectivity);
            GYXEL_SAME_VALUES(run("dynamics", {relief}, connectivity), dynamics);
            GYXEL_SAME_VALUES(run("regional_maxima", {relief}, connectivity),
                              dynamics.map([&](cv::Point3i at) { return dynamics[at] > 0 ? 255 : 0; }));
            GYXEL_SAME_VALUES(run("h_maxima", {relief}, connectivity, "h=2"),
                              dynamics.map([&](cv::Point3i at) { return dynamics[at] >= 2 ? 255 : 0; }));
            GYXEL_SAME_VALUES(run("area_open", {relief}, connectivity, "area=7"), areaOpening(cube, 7, connectivity));
            GYXEL_SAME_VALUES(run("area_close", {relief}, connectivity, "area=7"),
                              areaOpening(cube.negated(), 7, connectivity).negated());
        });
    }

    /// In a watershed, each voxel is joined to its marker by a path that is as low as that to any marker.
    void eachBasinIsReachedOverTheLowestPass() {
        forEachRelief([&](const Image& relief, int connectivity, int seed) {
            const cv::Point3i size = sizeOf(relief);
            const Image markers = volumeOf(Kind::Labels, CV_32S, size, [&](cv::Point3i at) {
                return at == cv::Point3i()                      ? 1
                       : at == size - cv::Point3i(1, 1, 1)      ? 2
                       : at == cv::Point3i(0, 0, seed % size.z) ? 3
                                                                : 0;
            });
            const Cube basins = run("watershed", {relief, markers}, connectivity);
            const Cube depth = Cube(relief).negated();
            const Cube seeds(markers);
            const Cube best =
                dilateUnder(seeds.map([&](cv::Point3i at) { return seeds[at] > 0 ? 99 : -99; }), depth, connectivity);
            for (int label = 1; label <= 3; ++label) {
                const Cube own = dilateUnder(seeds.map([&](cv::Point3i at) { return seeds[at] == label ? 99 : -99; }),
                                             depth, connectivity);
                for (const cv::Point3i at : basins.places())
                    QVERIFY(basins[at] > 0 && (basins[at] != label || seeds[at] > 0 || own[at] == best[at]));
            }
        });
    }

    void aPlateauIsSharedByDistanceWithinTheMask() {
        const cv::Point3i size(15, 14, 13);
        const std::array centres{cv::Point3i(2, 3, 2), cv::Point3i(11, 9, 10)};
        const Image seeds = maskVolume(size, [&](cv::Point3i at) { return at == centres[0] || at == centres[1]; });
        const Image mask = maskVolume(size, [](cv::Point3i at) { return at.x < 13; });
        const Image flat = volumeOf(Kind::Grey, CV_8U, size, [](cv::Point3i) { return 5; });
        const auto from = [&](int seed) {
            return pathLengths(Cube(maskVolume(size, [&](cv::Point3i at) { return at == centres.at(seed); })),
                               Cube(mask), {3, 4, 5});
        };
        const Cube first = from(0);
        const Cube second = from(1);
        const Cube basins = run("watershed", {flat, seeds, mask}, 26);
        const Cube parted = run("watershed", {flat, seeds, mask}, 26, "lines=true");
        for (const cv::Point3i at : basins.places()) {
            QVERIFY(first[at] < 0 ? basins[at] == 0
                                  : first[at] == second[at] || basins[at] == (first[at] < second[at] ? 1 : 2));
            for (const cv::Point3i near : basins.neighbours(at, 26))
                QVERIFY(parted[at] + parted[near] != 3);
        }
    }

    void geodesicDistancesAreThoseOfTheShortestPaths() {
        const Image mask = randomVolume({9, 8, 7}, 0.3, 1);
        const Image seeds = randomVolume({9, 8, 7}, 0.02, 2);
        for (const auto& [metric, weights] :
             {std::pair("d4", std::array{1, 0, 0}), {"d8", {1, 1, 1}}, {"3-4", {3, 4, 5}}}) {
            const Cube lengths = pathLengths(Cube(seeds), Cube(mask), weights);
            GYXEL_SAME_VALUES(run("geodesic_distance", {seeds, mask}, 26, std::string("metric=") + metric),
                              lengths.map([&](cv::Point3i at) { return std::max(lengths[at], 0.0); }));
        }
    }

    void noMoveJumpsOverAWall() {
        for (const int connectivity : {6, 18, 26}) {
            for (int seed = 0; seed < 6; ++seed) {
                const Image mask = randomVolume({9, 8, 7}, connectivity == 6 ? 0.33 : 0.13, seed + 1);
                const Image seeds = randomVolume({9, 8, 7}, 0.05, seed + 10);
                const auto results =
                    ops_.run("geodesic_distance", {seeds, mask}, "connectivity=" + std::to_string(connectivity));
                GYXEL_SAME_VALUES(Cube(*as<Image>(results[1])), dilateUnder(Cube(seeds), Cube(mask), connectivity));
            }
        }
    }
};

GYXEL_SUITE(VolumeFloodsTest)
#include "volume_floods_test.moc"

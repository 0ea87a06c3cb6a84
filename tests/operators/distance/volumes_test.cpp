#include "operators/distance/metrics/conditions.h"
#include "operators/distance/metrics/distance_formula.h"
#include "operators/distance/volume_metrics/chamfer_mask.h"
#include "tests/operators/distance/volume_samples.h"

#include <ranges>

using namespace gyxel;
using namespace gyxel::distance;
using namespace gyxel::test;

class VolumesTest : public QObject {
    Q_OBJECT

    Operators ops_{distance::declareOperators};
    /// Each spelling with the costs of its moves.
    std::vector<std::pair<std::string, reference::VoxelCost>> metrics_;

    Image mapOf(const Image& mask, const std::string& metric, Border border = Border::Background) const {
        return ops_.image("distance", {mask}, "metric=" + metric + " border=" + std::string(name(border)));
    }

    static Image supportOf(const Image& volume) {
        return maskVolume(sizeOf(volume), [&](cv::Point3i at) { return voxelAt(volume, at) != 0; });
    }

    static Image sparseValues(Kind kind, cv::Point3i size, int highest) {
        cv::RNG random(5);
        return volumeOf(kind, CV_32S, size, [&](cv::Point3i) { return random(60) == 0 ? 1 + random(highest) : 0; });
    }

private slots:
    void initTestCase() {
        metrics_.emplace_back("squared", reference::squaredCost());
        for (const char* mask : {"d4", "d8", "3-4", "5-7-11", "3d-19-27-33", "3d-7-10-13-0-18", "3d-2-2-2"})
            metrics_.emplace_back(mask, reference::pathCost(volumeMetric(Metric::parse(mask)), 42));
    }

    void mapsAreThoseOfExhaustiveSearch() {
        for (const auto& [metric, cost] : metrics_) {
            for (const Image& mask : sampleVolumes()) {
                for (const Border border : {Border::Background, Border::Ignore}) {
                    const Image map = mapOf(mask, metric, border);
                    GYXEL_SAME_FOR(metric, map, reference::volumeDistances(mask, cost, border));
                    QVERIFY(map.isVolume() && map.rule()->dimensions == 3);
                }
            }
        }
    }

    void everyInstructionSetGivesTheSame() {
        const Image mask = blobVolume({37, 12, 11}, 2, 1);
        const Image seeds = sparseValues(Kind::Labels, {37, 6, 5}, 9);
        const Image map = mapOf(mask, "5-7-11");
        const Image axis = ops_.image("medial_axis", {map});
        const Image zones = ops_.image("voronoi", {seeds});
        forEachVectorTarget([&](const char* target) {
            GYXEL_SAME_FOR(target, mapOf(mask, "5-7-11"), map);
            GYXEL_SAME_FOR(target, ops_.image("medial_axis", {map}), axis);
            GYXEL_SAME_FOR(target, ops_.image("voronoi", {seeds}), zones);
        });
    }

    void flatMasksKeepTheirMeaningWithinASlice() {
        for (const char* text : {"d4", "d8", "3-4", "5-7-11"}) {
            const DistanceFormula flat(Metric::parse(text));
            const ChamferNorm solid(Metric::parse(text));
            forEachVoxel({9, 9, 1}, [&](cv::Point3i at) { QCOMPARE(solid.raw(at), flat.raw(at.x, at.y)); });
        }
    }

    void valuesGetAWiderTypeOrARefusal() {
        const Image line = maskVolume({1, 1, 5}, [](cv::Point3i at) { return at.z > 0; });
        QCOMPARE(mapOf(line, "3-4").type(), SampleType::UInt16);
        QCOMPARE(voxelAt(mapOf(line, "3d-65535", Border::Ignore), {0, 0, 4}), 4 * 65535.0);
        const Image rod = maskVolume({33000, 1, 2}, [](cv::Point3i at) { return at.x > 0; });
        GYXEL_REFUSES(mapOf(rod, "3d-65535", Border::Ignore), "32 bits");
    }

    void reverseDistanceDrawsEveryBall() {
        const Image weights = sparseValues(Kind::Grey, {35, 9, 8}, 40);
        for (const auto& [metric, cost] : metrics_) {
            GYXEL_SAME_FOR(metric, ops_.image("reverse_distance", {weights}, "metric=" + metric),
                           reference::volumeBalls(weights, cost));
        }
    }

    void zonesBelongToTheNearestSeed() {
        const Image seeds = sparseValues(Kind::Labels, {35, 9, 8}, 1000);
        for (const auto& [metric, cost] : metrics_ | std::views::drop(1))
            GYXEL_SAME_FOR(metric, ops_.image("voronoi", {seeds}, "metric=" + metric),
                           reference::volumeZones(seeds, cost));
        // Two seeds that no voxel is equally far from.
        const cv::Point3d voxel(1, 1.1, 2.718);
        const Image pair = volumeOf(Kind::Labels, CV_32S, {9, 8, 7}, [](cv::Point3i at) {
            return at == cv::Point3i(1, 2, 1) ? 4 : at == cv::Point3i(8, 5, 4) ? 9 : 0;
        });
        GYXEL_SAME_VALUES(ops_.image("voronoi", {withVoxelSize(pair, voxel)}, "metric=euclidean"),
                          reference::volumeZones(pair, reference::squaredCost(voxel)));
    }

    void theObjectsOfAMaskAreSeeds() {
        const Image corners =
            maskVolume({4, 4, 4}, [](cv::Point3i at) { return at.x == at.y && at.y == at.z && at.x < 2; });
        QCOMPARE(sumOf(ops_.image("voronoi", {corners})), 64.0);
        const Image zones = ops_.image("voronoi", {corners}, "connectivity=6");
        QCOMPARE(voxelAt(zones, {0, 0, 0}), 1.0);
        QCOMPARE(voxelAt(zones, {3, 3, 3}), 2.0);
    }

    void theAxisHoldsExactlyTheMaximalBalls() {
        const std::vector<Image> masks{randomVolume({7, 6, 5}, 0.8, 1), randomVolume({4, 4, 4}, 0, 1),
                                       blobVolume({19, 11, 18}, 2, 6), ballVolume({13, 13, 13}, {6.3, 5.6, 6.1}, 6.4),
                                       randomVolume({11, 10, 9}, 0.99, 3)};
        for (const auto& [metric, cost] : metrics_) {
            for (const Image& mask : masks) {
                const Border border = &mask == &masks.back() ? Border::Ignore : Border::Background;
                const Image map = mapOf(mask, metric, border);
                const Image axis = ops_.image("medial_axis", {map});
                GYXEL_SAME_FOR(metric, axis, reference::maximalVolumeBalls(map, cost, 20));
                GYXEL_SAME_FOR(metric, supportOf(ops_.image("reverse_distance", {axis})), mask);
            }
        }
    }

    /// Large balls are covered from far away, where no table looks.
    void aLargeBallHasOneCentre() {
        for (const char* metric : {"squared", "5-7-11", "3d-19-27-33"}) {
            for (const int radius : {11, 23, 37}) {
                const Image ball =
                    ops_.image("ball", {}, "dimensions=3 radius=" + std::to_string(radius) + " metric=" + metric);
                const Image axis = ops_.image("medial_axis", {ball});
                QCOMPARE(countOf(axis), 1);
                QVERIFY(voxelAt(axis, {radius, radius, radius}) > 0);
            }
        }
    }

    void euclideanLengthsHaveTheAxisOfTheirSquares() {
        const Image mask =
            withVoxelSize(blobVolume({20, 18, 16}, 2.5, 2), {0.3, 0.3, 0.3000001}); // As a file rounds it.
        const Image map = ops_.image("euclidean_distance", {mask});
        const Image axis = ops_.image("medial_axis", {map});
        GYXEL_SAME_VALUES(ops_.image("distance_length", {mapOf(mask, "squared")}), map);
        GYXEL_SAME_VALUES(supportOf(axis), supportOf(ops_.image("medial_axis", {mapOf(mask, "squared")})));
        GYXEL_SAME_VALUES(supportOf(ops_.image("reverse_distance", {axis})), mask);
    }

    void ballsHoldTheirDistances() {
        for (const auto& [metric, cost] : metrics_) {
            const Image ball = ops_.image("ball", {}, "dimensions=3 radius=4 distances=to_centre metric=" + metric);
            QVERIFY(ball.isVolume());
            GYXEL_SAME_FOR(metric, ball, volumeOf(Kind::Grey, CV_32S, {9, 9, 9}, [&, &costOf = cost](cv::Point3i at) {
                               const double raw = costOf(at - cv::Point3i(4, 4, 4));
                               return raw <= costOf({4, 0, 0}) ? raw : 0;
                           }));
        }
        QCOMPARE(countOf(ops_.image("ball", {}, "metric=3d-3-4-5 radius=0")), 1);
    }

    void offsetsRunAlongThreeAxes() {
        const Image mask = maskVolume({5, 5, 5}, [](cv::Point3i at) { return at != cv::Point3i(1, 2, 4); });
        const std::vector<Value> offsets = ops_.run("nearest_background", {mask}, "border=ignore");
        QCOMPARE(voxelAt(std::get<Image>(offsets[0]), {4, 0, 0}), -3.0);
        QCOMPARE(voxelAt(std::get<Image>(offsets[1]), {4, 0, 0}), 2.0);
        QCOMPARE(voxelAt(std::get<Image>(offsets[2]), {4, 0, 0}), 4.0);
    }

    void whatWouldBeWrongIsRefused() {
        const Image mask = blobVolume({12, 11, 10}, 2, 1);
        const Image map = mapOf(mask, "3-4");
        const Image oblong = withVoxelSize(mask, {1, 1, 2});
        GYXEL_REFUSES(mapOf(mask, "oct-4-8"), "no meaning in a volume");
        GYXEL_REFUSES(mapOf(mask, "3d-3-4-7"), "2c ≤ 3b (14 > 12)");
        GYXEL_REFUSES(mapOf(mask, "3d-5-7-9-11-12"), "(2, 2, 1)");
        GYXEL_REFUSES(mapOf(mask.page(0), "3d-3-4-5"), "for volumes");
        GYXEL_REFUSES(ops_.run("ball", {}, "metric=3d-3-4-5 dimensions=2"), "for volumes");
        GYXEL_REFUSES(DistanceFormula(map.rule()->metric), "for volumes");
        GYXEL_REFUSES(ops_.run("medial_axis", {map.page(3)}), "measured in a volume");
        GYXEL_REFUSES(ops_.run("reverse_distance", {mapOf(mask, "squared").page(3)}), "measured in a volume");
        const Image flat = mapOf(mask.withAxes(Axes::plain(10)), "squared").withAxes(mask.axes());
        GYXEL_REFUSES(ops_.run("reverse_distance", {flat}), "slice by slice");
        GYXEL_REFUSES(ops_.run("distance_length", {mapOf(oblong, "3-4")}), "wrong lengths");
        GYXEL_REFUSES(ops_.run("medial_axis", {ops_.image("euclidean_distance", {oblong})}), "oblong");
        GYXEL_REFUSES(ops_.run("nearest_background", {mask}, "method=danielsson"), "method=exact");
        const Image ball = ops_.image("ball", {}, "metric=3d-3-4-5 radius=4");
        const Image cut = ball.withPages({ball.pixels(3), ball.pixels(4)}, {.slices = 2, .isVolume = true});
        GYXEL_REFUSES(ops_.run("medial_axis", {cut}), "do not match");
    }

    /// A mask is a norm if its cheapest paths grow in proportion, and then the formula gives their costs.
    void normsAreThoseWhosePathsGrowInProportion() {
        cv::RNG random(1);
        int normCount = 0;
        for (int trial = 0; trial < 120; ++trial) {
            const int a = random.uniform(1, 15);
            std::array<int, 6> weights{a};
            for (std::size_t i = 1; i < weights.size(); ++i) {
                const auto [x, y, z] = visiblePoints3d[i];
                weights[i] = random(3) == 0 ? 0 : cvRound(a * std::hypot(x, y, z) + random.uniform(-0.5, 1.0));
            }
            const Metric mask = maskOfWeights(weights);
            const reference::VoxelCost cost = reference::pathCost(mask, 12);
            const auto isProportional = [&](const std::array<int, 3>& point) {
                const cv::Point3i step(point[0], point[1], point[2]);
                return cost(step * 6) == 6 * cost(step) && cost(step * 5) == 5 * cost(step);
            };
            const auto isCheapest = [&](const VoxelMove& move) { return cost(move.step) == move.weight; };
            bool isNorm =
                std::ranges::all_of(visiblePoints3d, isProportional) && std::ranges::all_of(movesOf(mask), isCheapest);
            forEachVoxel({5, 5, 5}, [&](cv::Point3i at) {
                isNorm = isNorm && cost(at * 3) == 3 * cost(at) && cost(at * 2) == 2 * cost(at);
            });
            QVERIFY2(normProblem(mask).empty() == isNorm, mask.text().c_str());
            if (!isNorm)
                continue;
            ++normCount;
            const ChamferNorm formula(mask);
            forEachVoxel({13, 13, 13},
                         [&](cv::Point3i at) { QVERIFY(static_cast<double>(formula.raw(at)) == cost(at)); });
        }
        QVERIFY(normCount > 10 && normCount < 110);
    }

    void errorsAreThoseOfLongMoves() {
        // Lowest along (1, 1, 0), and highest along (3, 1, 1).
        const Table report = ops_.table("chamfer_report", {}, "metric=3d-3-4-5");
        QCOMPARE(report.find("error_min")->number(0), 100 * (4 / std::sqrt(2) / 3 - 1));
        QCOMPARE(report.find("error_max")->number(0), 100 * (std::sqrt(11) / 3 - 1));
        QCOMPARE(ops_.table("chamfer_report", {}, "metric=3d-5-7-9-11-12").find("is_norm")->number(0), 0.0);

        const Table best = ops_.table("chamfer_search", {}, "dimensions=3 max_a=40 count=3 points=lightened");
        QCOMPARE(best.rowCount(), std::size_t{3});
        const Metric mask = Metric::parse(std::get<Column::Texts>(best.find("metric")->cells).front());
        const ChamferNorm formula(mask);
        double worst = 0;
        forEachVoxel({1, 101, 101}, [&](cv::Point3i at) {
            const double length = mask.length(static_cast<double>(formula.raw({100, at.y, at.z})));
            worst = std::max(worst, 100 * std::abs(length / std::hypot(100, at.y, at.z) - 1));
        });
        QVERIFY(std::abs(worst - best.find("error")->number(0)) < 0.01);
        GYXEL_REFUSES(ops_.run("chamfer_search", {}, "dimensions=3 size=7"), "3 or 5");
    }
};

GYXEL_SUITE(VolumesTest)
#include "volumes_test.moc"

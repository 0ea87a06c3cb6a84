#include "operators/learning/features/features.h"
#include "operators/learning/features/filter_kernel.h"
#include "operators/learning/features/pyramid.h"
#include "operators/learning/forest/prediction.h"
#include "operators/learning/forest/training.h"
#include "tests/harness/operators.h"
#include "tests/harness/suite.h"
#include "tests/reference/classifier.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::learning;
using namespace gyxel::test;

class ClassifierKernelsTest : public QObject {
    Q_OBJECT

    Progress progress_;

    static Voxels noiseVoxels(Extent extent) {
        Voxels noise = Voxels::uninitialised(extent, CV_32F);
        cv::RNG random(3);
        for (int z = 0; z < extent.depth; ++z)
            random.fill(noise.slice(z), cv::RNG::UNIFORM, -1, 1);
        return noise;
    }

    std::vector<FeatureMap> featuresOfNoise(Extent extent, double sliceSpacing = 1) {
        std::vector<FeatureMap> features;
        addFeatures(features, noiseVoxels(extent), PlaneRole::Brightness, sliceSpacing, progress_);
        return features;
    }

    static std::vector<std::int8_t> valuesAt(const std::vector<FeatureMap>& features, cv::Point3i at) {
        std::vector<std::int8_t> values(features.size());
        std::ranges::transform(features, values.begin(), [&](const FeatureMap& map) { return map.at(at); });
        return values;
    }

private slots:
    void smoothingIsAGaussian() {
        const Voxels noise = noiseVoxels({53, 41, 1});
        cv::Mat expected;
        cv::GaussianBlur(noise.slice(0), expected, {7, 7}, 1.2, 1.2, cv::BORDER_REPLICATE);
        forEachVectorTarget([&](const char* target) {
            QVERIFY2(cv::norm(smoothed(noise, 1.2, 1, progress_).slice(0), expected, cv::NORM_INF) < 1e-5, target);
        });
    }

    void derivativesOfAQuadraticFormAreItsOwn() {
        cv::RNG random(2);
        for (int trial = 0; trial < 60; ++trial) {
            const int dimensions = 2 + trial % 2;
            cv::Matx33d hessian;
            random.fill(hessian, cv::RNG::UNIFORM, -1, 1);
            hessian += hessian.t();
            constexpr int width = 21;
            cv::Mat1f rows(9, width + 2);
            RowNeighbours around{.perSlice = dimensions == 3 ? 0.5F : 0};
            for (int row = 0; row < 9; ++row) {
                const int slice = row / 3;
                for (int x = 0; x < rows.cols; ++x) {
                    const cv::Vec3d at(x - 11, row % 3 - 1, 2 * (slice - 1));
                    rows(row, x) = static_cast<float>(at.dot(hessian * at) / 2);
                }
                around.rows[slice][row % 3] = rows[row] + 1;
            }
            const cv::Mat1d matrix = cv::Mat(hessian)(cv::Rect(0, 0, dimensions, dimensions));
            cv::Mat1d eigenvalues;
            cv::eigen(matrix, eigenvalues);
            forEachVectorTarget([&](const char* target) {
                cv::Mat1f out(4, width);
                differentiate(around, {out[0], out[1], out[2], out[3]}, width);
                for (int x = 0; x < width; ++x) {
                    QVERIFY2(std::abs(out(0, x) - std::abs(x - 10) * cv::norm(matrix.col(0))) < 1e-3, target);
                    QVERIFY2(std::abs(out(1, x) - eigenvalues(0)) < 3e-3, target);
                    QVERIFY2(std::abs(out(2, x) - eigenvalues(dimensions - 1)) < 3e-3, target);
                    QVERIFY2(std::abs(out(3, x) - cv::trace(matrix)[0]) < 1e-3, target);
                }
            });
        }
    }

    void aCoarseFeatureIsInterpolatedLinearly() {
        cv::Mat1b coarse(5, 7);
        cv::RNG(1).fill(coarse, cv::RNG::UNIFORM, 0, 256);
        cv::Mat1f expected;
        cv::resize(cv::Mat1f(coarse), expected, {}, 8, 8, cv::INTER_LINEAR);
        const FeatureMap map{Voxels(std::vector<cv::Mat>{coarse}), 3};
        for (int y = 0; y < expected.rows; ++y) {
            for (int x = 0; x < expected.cols; ++x)
                QVERIFY(std::abs(map.at({x, y, 0}) + 128.0 - expected(y, x)) <= 1);
        }
    }

    void theVotesAreThoseOfOneTreeAfterAnother() {
        for (const Extent extent : {Extent{1, 1, 1}, Extent{275, 35, 1}, Extent{19, 9, 7}}) {
            const std::vector<FeatureMap> features = featuresOfNoise(extent, 2);
            QCOMPARE(features.size(), filtersOf(PlaneRole::Brightness).size());
            std::vector<std::vector<std::int8_t>> values(extent.count());
            Examples examples;
            for (std::int64_t index = 0; index < extent.count(); ++index) {
                values[index] = valuesAt(features, extent.pointAt(index));
                if (index % 7 == 0) {
                    examples.classes.push_back(static_cast<std::uint8_t>(1 + index % 5));
                    examples.features.insert(examples.features.end(), values[index].begin(), values[index].end());
                }
            }
            const Forest forest = growForest(examples, filtersOf(PlaneRole::Brightness), 5, 1, progress_);
            forEachVectorTarget([&](const char* target) {
                const std::vector<Voxels> votes = votesOf(forest, featuresOfNoise(extent, 2), progress_);
                for (std::int64_t index = 0; index < extent.count(); ++index) {
                    const cv::Point3i at = extent.pointAt(index);
                    const std::vector<int> expected = reference::votesOneByOne(forest, values[index]);
                    for (int each = 0; each < forest.classCount; ++each)
                        QVERIFY2(votes[each].row<std::uint8_t>(at.y, at.z)[at.x] == expected[each], target);
                }
            });
        }
    }

    void aForestLearnsARuleThatNoSingleFeatureShows() {
        cv::RNG random(4);
        const auto draw = [&](int count) {
            Examples drawn;
            for (; count > 0; --count) {
                for (int feature = 0; feature < 4; ++feature)
                    drawn.features.push_back(static_cast<std::int8_t>(random.uniform(-100, 101)));
                drawn.classes.push_back((drawn.features.rbegin()[0] > 0) == (drawn.features.rbegin()[2] > 0) ? 1 : 2);
            }
            return drawn;
        };
        const Forest forest = growForest(draw(1000), std::array{0, 1, 2, 3}, 15, 1, progress_);
        const Examples others = draw(500);
        int right = 0;
        for (std::size_t i = 0; i < others.classes.size(); ++i)
            right += reference::votesOneByOne(forest, {&others.features[4 * i], 4})[others.classes[i] - 1] > 7 ? 1 : 0;
        QVERIFY2(right > 480, std::to_string(right).c_str());
    }
};

GYXEL_SUITE(ClassifierKernelsTest)
#include "classifier_kernels_test.moc"

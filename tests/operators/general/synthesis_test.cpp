#include "operators/general/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <opencv2/imgproc.hpp>

#include <cmath>

using namespace gyxel;
using namespace gyxel::test;

class SynthesisTest : public QObject {
    Q_OBJECT

    Operators ops_{general::declareOperators};

private slots:
    void aSeedGivesOnePictureThatShowsItsTruth() {
        for (const std::string picture : {"cells", "fibres", "foam", "silhouette"}) {
            const std::string recipe = "width=300 height=260 picture=" + picture;
            const std::vector<Value> made = ops_.run("synthesize", {}, recipe);
            QVERIFY(ops_.image("synthesize", {}, recipe) == std::get<Image>(made[0]));
            QVERIFY(ops_.image("synthesize", {}, recipe + " seed=2") != std::get<Image>(made[0]));
            const cv::Mat truth = nonZero(std::get<Image>(made[2]).pixels());
            const cv::Mat seen = ops_.image("threshold", {made[0]}, picture == "foam" ? "objects=dark" : "").pixels();
            QVERIFY2(cv::countNonZero(truth & seen) > 0.93 * cv::countNonZero(truth | seen), picture.c_str());
        }
    }

    void cellsHaveTheAreasOfTheirEllipses() {
        const Table truth = ops_.table("synthesize", {}, "count=40");
        QCOMPARE(truth.rowCount(), 40U);
        for (std::size_t row = 0; row < 40; ++row) {
            const auto cell = [&](const char* column) { return truth.column(column).number(row); };
            const double share = cell("area") / (CV_PI / 4 * cell("major_axis") * cell("minor_axis"));
            QVERIFY(cell("touches_border") == 1 || (share > 0.9 && share < 1.02));
        }
    }

    void aFibreHasItsLengthWidthAndOrientation() {
        for (int seed = 0; seed < 4; ++seed) {
            const std::vector<Value> made =
                ops_.run("synthesize", {}, "picture=fibres count=1 seed=" + std::to_string(seed));
            const auto fibre = [&](const char* column) { return std::get<Table>(made[1]).column(column).number(0); };
            const cv::Moments moments = cv::moments(nonZero(std::get<Image>(made[2]).pixels()), true);
            const double width = fibre("width");
            QVERIFY(std::abs(moments.m00 / ((fibre("length") - width) * width + CV_PI / 4 * width * width) - 1) < 0.02);
            const double degrees = std::atan2(-2 * moments.mu11, moments.mu20 - moments.mu02) * 90 / CV_PI;
            QVERIFY(std::abs(std::remainder(degrees - fibre("orientation"), 180)) < 1);
        }
    }

    void aMatHasLayersAndBrightRims() {
        const std::vector<Value> made = ops_.run("synthesize", {}, "picture=mat");
        const auto& truth = std::get<Table>(made[1]);
        QCOMPARE(truth.rowCount(), 30U);
        const cv::Mat picture = std::get<Image>(made[0]).pixels();
        const cv::Mat labels = std::get<Image>(made[2]).pixels();
        QVERIFY(cv::mean(picture, labels > 25)[0] > 1.4 * cv::mean(picture, (labels > 0) & (labels <= 5))[0]);
        QCOMPARE(labels.at<int>(cvRound(truth.column("y").number(29)), cvRound(truth.column("x").number(29))), 30);

        const std::vector<Value> one = ops_.run("synthesize", {}, "picture=mat count=1 scale=4");
        cv::Mat depth;
        cv::distanceTransform(nonZero(std::get<Image>(one[2]).pixels()), depth, cv::DIST_L2, cv::DIST_MASK_PRECISE);
        const cv::Mat lit = std::get<Image>(one[0]).pixels();
        QVERIFY(cv::mean(lit, (depth > 1.5) & (depth < 2.5))[0] > 1.1 * cv::mean(lit, depth > 7)[0]);
    }

    void theSilhouetteIsOneShapeInsideTheImage() {
        for (int seed = 0; seed < 6; ++seed) {
            const cv::Mat mask =
                ops_.image("synthesize", {}, "picture=silhouette seed=" + std::to_string(seed)).pixels();
            cv::Mat parts;
            QCOMPARE(cv::connectedComponents(mask, parts), 2);
            QCOMPARE(cv::countNonZero(mask({1, 1, 510, 510})), cv::countNonZero(mask));
        }
    }
};

GYXEL_SUITE(SynthesisTest)
#include "synthesis_test.moc"

#include "operators/common/label.h"
#include "operators/geodesy/family.h"
#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/morphology.h"

using namespace gyxel;
using namespace gyxel::geodesy;
using namespace gyxel::test;

class LabelTest : public QObject {
    Q_OBJECT

    Operators ops_{geodesy::declareOperators, morphology::declareOperators};
    Progress progress_;

    std::string cleaned(std::string_view rows, std::string_view arguments) const {
        return drawn(ops_.image("area_threshold", {Image::mask(maskOf(rows))}, arguments).pixels());
    }

private slots:
    void labelsAreThoseOfFloodFillsInRasterOrder() {
        int seed = 0;
        for (const cv::Size size : {cv::Size(1, 1), {1, 200}, {200, 1}, {63, 9}, {64, 9}, {65, 9}, {128, 300}}) {
            for (const double density : {0.0, 0.3, 0.45, 0.6, 1.0}) {
                const cv::Mat mask = randomMask(size, density, ++seed);
                for (const Connectivity connectivity : {Connectivity::Eight, Connectivity::Four})
                    GYXEL_SAME_VALUES(label(mask, connectivity, progress_).labels,
                                      reference::floodLabels(mask, connectivity));
            }
        }
    }

    void labelsGoBeyondSixteenBits() {
        const Image labels = ops_.image("label", {Image::mask(cv::repeat(maskOf("#./.."), 300, 300))});
        QCOMPARE(labels.kind(), Kind::Labels);
        QCOMPARE(labels.pixels().at<int>(598, 598), 90000);
    }

    void areaThresholdKeepsWhatReachesTheLimit() {
        QCOMPARE(cleaned("#.##.###", "min_object=2"), "..##.###");
        QCOMPARE(cleaned("######./#.#..##/#######", "min_object=0 min_hole=2"), "######./###..##/#######");
        QCOMPARE(cleaned("#./.#", "min_object=2"), "#./.#");
        QCOMPARE(cleaned("#./.#", "min_object=2 connectivity=4"), "../..");
        QCOMPARE(cleaned(".##/#.#/###", "min_object=0"), ".##/###/###");
        QCOMPARE(cleaned(".##/#.#/###", "min_object=0 connectivity=4"), ".##/#.#/###");
    }
};

GYXEL_SUITE(LabelTest)
#include "label_test.moc"

#include "core/macro/macro_file.h"
#include "operators/general/family.h"
#include "operators/geodesy/family.h"
#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class FiltersMacrosTest : public QObject {
    Q_OBJECT

    Operators ops_{morphology::declareOperators, geodesy::declareOperators, general::declareOperators};

private slots:
    void initTestCase() {
        for (const std::string name : {"border_particles", "fill_cut_holes", "small_peaks", "perspective_opening"})
            ops_.registry().add(loadMacro(sourceFolder() / "resources/macros" / (name + ".gxm"), ops_.registry()));
    }

    void borderParticlesAreSeparatedFromTheOthers() {
        const auto values = ops_.run("border_particles", {Image::mask(maskOf("##..../#..##./......"))});
        QCOMPARE(drawn(std::get<Image>(values[0]).pixels()), "....../...##./......");
        QCOMPARE(drawn(std::get<Image>(values[1]).pixels()), "##..../#...../......");
    }

    void holesThatTheBorderCutsAreFilled() {
        const cv::Size size(80, 70);
        cv::Mat discs = cv::Mat::zeros(size, CV_8U);
        cv::Mat rings = discs.clone();
        for (const cv::Point2d centre : {cv::Point2d(40, 35), {1, 30}, {30, 0}, {78, 40}, {45, 69}}) {
            discs |= discMask(size, centre, 9);
            rings |= discMask(size, centre, 9) & ~discMask(size, centre, 5);
        }
        GYXEL_SAME_VALUES(ops_.image("fill_cut_holes", {Image::mask(rings)}).pixels(), discs);
        QVERIFY(!samePixels(ops_.image("fill_holes", {Image::mask(rings)}).pixels(), discs));
    }

    void smallPeaksAreToldFromThinBranches() {
        cv::Mat retina(60, 90, CV_8U, 40);
        retina(cv::Rect(0, 5, 90, 12)) = 120;
        retina(cv::Rect(20, 17, 2, 35)) = 110;
        const cv::Mat spot = discMask(retina.size(), {50, 40}, 2);
        retina.setTo(100, spot);
        retina.setTo(55, discMask(retina.size(), {70, 40}, 2));
        GYXEL_SAME_VALUES(ops_.image("small_peaks", {Image::grey(retina)}).pixels(), spot);
    }

    void anOpeningFollowsThePerspective() {
        // One unit on the ground is about 6.5 pixels at row 20, and 17 at row 160.
        const cv::Size size(160, 200);
        const cv::Mat scene = discMask(size, {30, 20}, 10) | discMask(size, {80, 20}, 4) |
                              discMask(size, {30, 160}, 10) | discMask(size, {100, 160}, 22);
        const cv::Mat1b opened = ops_.image("perspective_opening", {Image::mask(scene)}).pixels();
        QVERIFY(opened(20, 30) && !opened(20, 80) && !opened(160, 30) && opened(160, 100));
        const Image column = Image::mask(maskOf("#/#/#"));
        QCOMPARE(listed(ops_.image("perspective_scale", {column}, "top=3 bottom=1").pixels()), "3/1.5/1");
    }
};

GYXEL_SUITE(FiltersMacrosTest)
#include "filters_macros_test.moc"

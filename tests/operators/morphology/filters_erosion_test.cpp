#include "operators/morphology/family.h"
#include "operators/morphology/filters/erosion.h"
#include "operators/morphology/min_max/van_herk.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/morphology.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class FiltersErosionTest : public QObject {
    Q_OBJECT

    Operators ops_{morphology::declareOperators};
    Progress progress_;

    /// A mask and a grey image of each type, none of them contiguous.
    static std::vector<cv::Mat> imagesOfEveryType(cv::Size size, int seed) {
        const cv::Size wider(size.width + 1, size.height);
        std::vector<cv::Mat> images{randomMask(wider, 0.98, seed), randomMask(wider, 0.02, seed)};
        for (const int type : {CV_8U, CV_16U, CV_32S, CV_32F})
            images.push_back(reference::randomLevels(wider, type, 250, seed));
        for (cv::Mat& image : images)
            image = image.colRange(1, image.cols);
        return images;
    }

    void compareWithDefinition(const cv::Mat& pixels, const cv::Mat& cells, Border border) {
        const Element element = Element::fromMask(cells);
        GYXEL_SAME_VALUES(erode(pixels, element, border, progress_), reference::erosion(pixels, cells, border));
        GYXEL_SAME_VALUES(dilate(pixels, element, border, progress_), reference::dilation(pixels, cells, border));
    }

private slots:
    void asymmetricElementsFollowTheDefinitionOnEveryTarget() {
        forEachVectorTarget([&](const char*) {
            int seed = 0;
            for (const int width : {1, 2, 15, 16, 17, 33, 63, 64, 65, 129, 257, 300}) {
                cv::Mat cells = randomMask({1 + seed * 5 % 12, 1 + seed % 6}, 0.7, seed);
                cells.at<std::uint8_t>(0) = 255;
                for (const cv::Mat& pixels : imagesOfEveryType({width, 1 + seed * 7 % 19}, seed))
                    compareWithDefinition(pixels, cells, seed % 3 ? Border::Ignore : Border::Background);
                ++seed;
            }
        });
    }

    void linesAtAnyAngleFollowTheDefinition() {
        for (int degrees = 0; degrees < 180; degrees += 7) {
            const std::vector<cv::Mat> images = imagesOfEveryType({90, 130}, degrees);
            compareWithDefinition(images[degrees % images.size()], Element::line(60, degrees).toMask(), Border::Ignore);
        }
    }

    void largeShapesFollowTheDefinition() {
        const cv::Mat tall(40, 3, CV_8U, 255);
        cv::Mat farAway = cv::Mat::zeros(90, 9, CV_8U);
        farAway(cv::Rect(0, 0, 2, 30)) = 255;
        for (const cv::Mat& cells : {Element::disc(7).toMask(), Element::octagon(5).toMask(), tall, farAway}) {
            for (const cv::Mat& pixels : imagesOfEveryType({23, 170}, cells.rows))
                compareWithDefinition(pixels, cells, cells.cols > 10 ? Border::Background : Border::Ignore);
        }
        compareWithDefinition(reference::randomLevels({4500, 4}, CV_16U, 999, 1), Element::disc(3).toMask(),
                              Border::Ignore);
    }

    void rectanglesAndLinesShrinkToAFewChords() {
        const auto chordsLeft = [](const Element& element) {
            std::size_t count = 0;
            for (const PeriodicPart& part : splitPeriodically(element))
                count += part.starts.chords().size();
            return count;
        };
        QCOMPARE(chordsLeft(Element::square(100)), 1U);
        for (int degrees = 5; degrees < 180; degrees += 5)
            QVERIFY2(chordsLeft(Element::line(1000, degrees)) < 150, std::to_string(degrees).c_str());
    }

    void anElementLargerThanTheImageSeesAllOfIt() {
        const Image image = Image::grey(numbersOf("5 3/9 4"));
        for (const std::string shape : {"disc", "square", "diamond", "octagon"}) {
            const std::string arguments = "radius=10000 element=" + shape;
            QCOMPARE(listed(ops_.image("erode", {image}, arguments).pixels()), "3 3/3 3");
            QCOMPARE(listed(ops_.image("dilate", {image}, arguments).pixels()), "9 9/9 9");
            QCOMPARE(listed(ops_.image("erode", {image}, arguments + " border=background").pixels()), "0 0/0 0");
        }
    }

    void nanIsLeftOutAndStays() {
        cv::Mat pixels = numbersOf("1 0 3 -4", CV_32F);
        pixels.at<float>(1) = std::nanf("");
        const cv::Mat eroded = erode(pixels, Element::square(1), Border::Ignore, progress_);
        QVERIFY(std::isnan(eroded.at<float>(1)));
        QCOMPARE(eroded.at<float>(0), 1.F);
        QCOMPARE(eroded.at<float>(2), -4.F);
    }

    void negativeZeroBecomesZeroOnEveryTarget() {
        const cv::Mat1f zeros(3, 70, 0.F);
        cv::Mat1f mixed = zeros.clone();
        std::fill_n(mixed[1] + 20, 40, -0.F);
        forEachVectorTarget([&](const char* target) {
            for (const double radius : {0.0, 1.0, 4.0})
                QVERIFY2(samePixels(erode(mixed, Element::disc(radius), Border::Ignore, progress_), zeros), target);
        });
    }

    void anEmptyOrMissingElementIsRefused() {
        const Image mask = Image::mask(maskOf("##"));
        GYXEL_REFUSES(ops_.run("erode", {mask, Image::mask(maskOf(".."))}, "element=custom"), "empty");
        GYXEL_REFUSES(ops_.run("erode", {mask}, "element=custom"), "second input");
    }

    void colourGoesByChannel() {
        const cv::Mat pixels = numbersOf("1 8 3 4 5 6").reshape(3);
        const Image eroded = ops_.image("erode", {Image::colour(pixels)});
        QCOMPARE(eroded.kind(), Kind::Colour);
        QCOMPARE(listed(eroded.pixels().reshape(1)), "1 5 3 1 5 3");
    }
};

GYXEL_SUITE(FiltersErosionTest)
#include "filters_erosion_test.moc"

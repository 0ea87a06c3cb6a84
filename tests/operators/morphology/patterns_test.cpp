#include "operators/morphology/family.h"
#include "operators/morphology/patterns/thinning.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/components.h"
#include "tests/reference/morphology.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class PatternsTest : public QObject {
    Q_OBJECT

    Operators ops_{morphology::declareOperators};
    Progress progress_;

    std::string outcome(std::string_view id, std::string_view rows, std::string_view arguments = "") const {
        return drawn(ops_.image(id, {Image::mask(maskOf(rows))}, arguments).pixels());
    }

    static cv::Mat matchesOf(const cv::Mat& mask, const Pattern& pattern, Border border) {
        return reference::matches(mask, pattern.hits, pattern.misses, border);
    }

private slots:
    void matchingAndThinningFollowTheDefinition() {
        const cv::Mat mask = blobMask({50, 35}, 2, 1) ^ randomMask({50, 35}, 0.05, 2);
        for (const auto& [cells, turns] :
             {std::pair(".../?#?/###", 8), {R"(##?/#.?/#??)", 8}, {R"(#??./??#?)", 4}, {".", 1}, {"#??", 1}}) {
            const std::vector<Pattern> patterns = Pattern::fromPicture(parseCells(cells, true)).rotations(turns);
            for (const Border border : {Border::Background, Border::Ignore}) {
                cv::Mat any = cv::Mat::zeros(mask.size(), CV_8U);
                for (const Pattern& pattern : patterns)
                    any |= matchesOf(mask, pattern, border);
                GYXEL_SAME_VALUES(hitOrMiss(mask, patterns, border, progress_), any);
                cv::Mat thinned = mask.clone();
                cv::Mat thickened = mask.clone();
                for (int rounds = 1; rounds <= 8; ++rounds) {
                    for (const Pattern& pattern : patterns) {
                        thinned &= ~matchesOf(thinned, pattern, border);
                        thickened |= matchesOf(thickened, pattern, border);
                    }
                    GYXEL_SAME_VALUES(thin(mask, patterns, rounds, border, progress_), thinned);
                    GYXEL_SAME_VALUES(thicken(mask, patterns, rounds, border, progress_), thickened);
                }
            }
        }
    }

    void rotationsGoClockwise() {
        const std::vector<Pattern> eighths = Pattern::fromPicture(parseCells(R"(?#?/???/???)", true)).rotations(8);
        const std::vector<cv::Point> ring{{0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}};
        for (std::size_t i = 0; i < ring.size(); ++i)
            QVERIFY(eighths[i].hits == std::vector{ring[i]});
        QVERIFY(eighths[0].rotations(4)[1].hits == eighths[2].hits);
    }

    void theDefaultsDoWhatTheirHelpSays() {
        QCOMPARE(outcome("hit_or_miss", "#.##"), "#...");
        QCOMPARE(outcome("thicken", "#...#/#...#/#####"), "#####/#####/#####");
        const cv::Mat blobs = blobMask({120, 90}, 4, 3);
        const cv::Mat lines = ops_.image("thin", {Image::mask(blobs)}).pixels();
        QVERIFY(reference::topologyOf(lines) == reference::topologyOf(blobs));
        QCOMPARE(cv::countNonZero(reference::erosion(lines, maskOf("###/###/###"), Border::Background)), 0);
    }

    void drawnCellsAreValuesLikeAnyOther() {
        const Image ends = ops_.image("pattern", {}, "cells=.../.#?/...");
        QCOMPARE(listed(ends.pixels()), "0 0 0/0 255 128/0 0 0");
        QCOMPARE(drawn(ops_.image("hit_or_miss", {Image::mask(maskOf("####")), ends}, "rotations=4").pixels()), "#..#");
        const Image element = ops_.image("element", {}, "cells=##.");
        QCOMPARE(drawn(ops_.image("dilate", {Image::mask(maskOf("..#..")), element}).pixels()), ".##..");
    }

    void badGridsAreRefused() {
        GYXEL_REFUSES(parseCells("##/#", false), "differ in length");
        GYXEL_REFUSES(parseCells("#?", false), "unknown symbol");
        GYXEL_REFUSES(parseCells("", true), "empty");
        GYXEL_REFUSES(outcome("thin", "#", "pattern=?"), "empty");
        GYXEL_REFUSES(outcome("thin", "#", "pattern=..#.."), "rotations=4");
        QCOMPARE(drawn(parseCells(" # . /\t. #\r\n", false)), "#./.#");
    }

    void zhangSuenIsAsPublished() {
        for (int seed = 0; seed < 4; ++seed) {
            const cv::Mat mask = blobMask({70, 50}, 1 + seed, seed);
            GYXEL_SAME_VALUES(zhangSuen(mask, ZhangSuenPasses::Lingrand, progress_), reference::lingrandThinning(mask));
            cv::Mat mirrored;
            cv::flip(mask, mirrored, 0);
            cv::flip(reference::lingrandThinning(mirrored), mirrored, 0);
            GYXEL_SAME_VALUES(zhangSuen(mask, ZhangSuenPasses::Original, progress_), mirrored);
        }
        QCOMPARE(outcome("zhang_suen", "##/##"), "../..");
    }
};

GYXEL_SUITE(PatternsTest)
#include "patterns_test.moc"

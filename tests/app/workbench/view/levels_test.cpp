#include "app/workbench/controls/number_control.h"
#include "app/workbench/editor/comparison/comparison_strip.h"
#include "app/workbench/levels/level_source.h"
#include "tests/app/workbench/view/gestures.h"

#include <QListWidget>

using namespace gyxel;
using namespace gyxel::test;

class LevelsTest : public QObject {
    Q_OBJECT

    /// How many of the counted values lie in bins that start above `value`.
    static int countAbove(const Histogram& histogram, double value) {
        const auto first = static_cast<std::ptrdiff_t>(std::ceil((value - histogram.start) / histogram.binWidth));
        return std::accumulate(histogram.counts.begin() + first, histogram.counts.end(), 0);
    }

    static int discPixels() { return cv::countNonZero(rowOfDiscs().pixels() == 180); }

    static void clickTrial(Driver& user, const QString& value) {
        auto& trials = child<QListWidget>(user.window, "trials");
        const QListWidgetItem* item = trials.findItems(value + QChar::LineSeparator, Qt::MatchStartsWith).value(0);
        QVERIFY(item);
        trials.scrollToItem(item);
        Driver::click(*trials.viewport(), trials.visualItemRect(item).center());
        user.settle();
    }

private slots:
    void theHistogramCountsTheInputAndTintsTheChosenSide() {
        Driver user;
        user.drop(rowOfDiscs());
        const Id mask = user.clickOperator("threshold");
        auto& level = user.setting<NumberControl>("level");
        const HistogramBar& bar = level.histogramBar();
        QVERIFY(bar.isVisible());
        QCOMPARE(countAbove(bar.histogram(), bar.histogram().start), 210 * 120);
        QCOMPARE(countAbove(bar.histogram(), 100), discPixels());
        level.findChild<QDoubleSpinBox*>()->setValue(90);
        user.settle();
        QCOMPARE(bar.tintedRange(), std::pair(90.0, HUGE_VAL));
        user.set(mask, "objects", std::string("dark"));
        QCOMPARE(bar.tintedRange(), std::pair(-HUGE_VAL, 90.0));
    }

    void theHistogramCountsOnlyTheRegionOfTheStep() {
        Driver user;
        user.drop(rowOfDiscs());
        user.clickOperator("threshold");
        pressInView(user, Qt::Key_G);
        touchPixels(user, {{5, 5}, {85, 70}});
        const Histogram& drawn = user.setting<NumberControl>("level").histogramBar().histogram();
        QCOMPARE(countAbove(drawn, drawn.start), 81 * 66);
        QCOMPARE(countAbove(drawn, 100), discPixels() * 2 / 5);

        Progress progress;
        const Histogram masked =
            histogramOf({share(rowOfDiscs()), share(Image::mask(rowOfDiscs().pixels() < 100))}, progress);
        QCOMPARE(countAbove(masked, masked.start), 210 * 120 - discPixels());
        QVERIFY(masked.high < 60);
    }

    void aTrialOnAVolumeCountsAllItsObjects() {
        Driver user;
        const Image mask = Image(Kind::Mask, {maskOf("#...."), maskOf("..#.."), maskOf("....#")})
                               .withAxes({.slices = 3, .isVolume = true});
        Progress progress;
        QCOMPARE(runTrial(*user.installed.get("label"), {share(mask)}, {}, 0, {}, progress).caption, "3 objects");
    }

    void aMacrosLevelHasTheHistogramOfWhatItCutsAndAuto() {
        Driver user;
        const Id image = user.drop(rowOfDiscs());
        const Id cells = user.clickOperator("count_cells");
        auto& level = user.setting<NumberControl>("level");
        // The level is a contrast: 150 in the discs.
        const Histogram& contrasts = level.histogramBar().histogram();
        QVERIFY(contrasts.low == 0 && std::abs(contrasts.high - 150) < 4);
        QVERIFY(std::abs(countAbove(contrasts, 75) - discPixels()) < discPixels() / 20);
        auto& automatic = child<QToolButton>(level, "auto");
        QVERIFY(automatic.isChecked());
        level.findChild<QDoubleSpinBox*>()->setValue(170);
        user.settle();
        QVERIFY(rowCountOf(user, cells) == 0 && !automatic.isChecked());
        automatic.click();
        user.settle();
        QVERIFY(rowCountOf(user, cells) == 5 && automatic.isChecked());
        QCOMPARE(toText(user.stepOf(cells).arguments.at("method")), "li");

        user.document.select({image});
        user.clickOperator("analyse_pores");
        const HistogramBar& pores = user.setting<NumberControl>("level").histogramBar();
        QVERIFY(pores.histogram().high == 180 && pores.tintedRange().first == -HUGE_VAL);
    }

    void thumbnailsCompareMethodsAndValues() {
        Driver user;
        user.drop(nucleiPicture());
        const Id mask = user.clickOperator("threshold");
        Driver::click(user.setting<QToolButton>("compare"));
        user.settle();
        const auto& strip = child<ComparisonStrip>(user.window, "comparison");
        const auto& trials = child<QListWidget>(strip, "trials");
        QCOMPARE(strip.trials().size(), user.installed.get("threshold")->parameter("method").choices.size() - 1);
        photograph(user.window, "comparison");
        for (const char* method : {"triangle", "local"}) {
            clickTrial(user, method);
            QCOMPARE(toText(user.stepOf(mask).arguments.at("method")), method);
            GYXEL_SAME_VALUES(strip.trials().at(trials.currentRow()).picture->levels[0], user.imageOf(mask).pixels());
        }
        user.command("undo");
        QVERIFY(trials.currentItem()->text().startsWith("triangle"));

        const Id eroded = user.clickOperator("erode");
        QVERIFY(!strip.isVisible());
        Driver::click(user.setting<QToolButton>("compare"));
        chooseEntry(child<QComboBox>(strip, "compared"), "Radius");
        user.settle();
        clickTrial(user, "3");
        QCOMPARE(toText(user.stepOf(eroded).arguments.at("radius")), "3");
        GYXEL_SAME_VALUES(strip.trials().at(trials.currentRow()).picture->levels[0], user.imageOf(eroded).pixels());
    }

    void everyParameterOffersSeveralValidValues() {
        Driver user;
        for (const OperatorPtr& op : user.installed.all()) {
            for (const Parameter& parameter : op->parameters) {
                if (!isComparable(parameter, op->complete({})))
                    continue;
                const std::vector<Argument> values = valuesToCompare(parameter, parameter.defaultValue, 255);
                QVERIFY2(values.size() > 1, (op->id + " " + parameter.name).c_str());
                for (const Argument& value : values)
                    QVERIFY(parameter.check(value) == value);
            }
        }
    }
};

GYXEL_SUITE(LevelsTest)
#include "levels_test.moc"

#include "app/workbench/window/picture_question.h"
#include "core/operator/call.h"
#include "core/workspace/layout.h"
#include "tests/app/workbench/driver.h"

#include <QClipboard>

using namespace gyxel;
using namespace gyxel::test;

/// From the start page to the answer in words.
class AnswerTest : public QObject {
    Q_OBJECT

    /// Bright discs of radius 11 in a row, on noise.
    static cv::Mat discs(int count) {
        cv::Mat pixels(120, 210, CV_8U);
        cv::RNG(1).fill(pixels, cv::RNG::NORMAL, 30, 3);
        for (int disc = 0; disc < count; ++disc)
            cv::add(pixels, 150, pixels, discMask(pixels.size(), {25.0 + 40 * disc, 30}, 11));
        return pixels;
    }

    static QString sentence(const Driver& user) {
        const auto& label = child<QLabel>(user.window, "answer_sentence");
        return label.isVisible() ? label.text().simplified() : QString();
    }

    static void startTask(Driver& user, const char* name, const Image& image) {
        writeValue(user.scratch / "specimen.tif", image);
        user.expectDialogs({Driver::naming(user.scratch / "specimen.tif")});
        Driver::click(child<QAbstractButton>(user.window, name));
        user.settle();
    }

    static void choose(Driver& user, const char* question, const char* option) {
        auto* dialog = qobject_cast<PictureQuestion*>(QApplication::activeModalWidget());
        QVERIFY2(dialog && dialog->windowTitle().contains(question), question);
        QVERIFY(!child<QToolButton>(*dialog, option).icon().isNull());
        photograph(*dialog, QString("question_") + question);
        Driver::click(child<QToolButton>(*dialog, option));
        user.settle();
    }

private slots:
    void eachSampleEndsAtItsAnswerInOneClick() {
        Driver user;
        for (const auto& [button, pattern] : {std::pair("task_count_sample", "^\\d+ nuclei, median area [\\d.]+ px²$"),
                                              {"task_fibres_sample", "^\\d+ fibres, median width [\\d.]+ px$"},
                                              {"task_pores_sample", "^Porosity [\\d.]+ %, \\d+ pores"}}) {
            Driver::click(child<QToolButton>(user.window, button));
            user.settle();
            QVERIFY2(sentence(user).contains(QRegularExpression(pattern)), qPrintable(sentence(user)));
            QVERIFY(child<QLabel>(user.window, "answer_warnings").isHidden());
            QVERIFY(child<QWidget>(user.window, "plot_area").isVisible());
            photograph(user.window, button);
            user.command("undo");
            QVERIFY(user.chain().empty());
        }
        Driver::click(child<QToolButton>(user.window, "task_teach_sample"));
        user.settle();
        QVERIFY(child<QLabel>(user.window, "teaching_hint").isVisible());
    }

    void aFileOfSeveralChannelsIsAskedForItsNuclei() {
        Driver user;
        startTask(
            user, "task_count",
            Image(Kind::Grey, {discs(2), discs(5)}).withAxes({{"GFP", "DAPI"}}).withCalibration({0.5, 0.5, "µm"}));
        QCOMPARE(QApplication::activeModalWidget()->focusWidget()->objectName(), "option_1");
        choose(user, "channel", "option_1");
        QVERIFY2(sentence(user).contains(QRegularExpression("^5 nuclei, median area [\\d.]+ µm²$")),
                 qPrintable(sentence(user)));
        QVERIFY(child<QWidget>(user.window, "answer_scale").isHidden());
    }

    void aSegmentedStackGivesItsExactPorosityAsAVolume() {
        std::vector<cv::Mat> slices(10);
        for (int z = 0; z < 10; ++z) {
            slices[z] = cv::Mat(20, 20, CV_8U, cv::Scalar(0));
            slices[z](cv::Rect(5, 5, 10, 10)) = z >= 2 && z < 8 ? 255 : 0;
        }
        Driver user;
        startTask(user, "task_pores", Image(Kind::Grey, slices));
        choose(user, "slices", "option_0");
        choose(user, "pores", "option_1");
        QVERIFY2(sentence(user).startsWith("Porosity 15 %, 1 pore,"), qPrintable(sentence(user)));
    }

    void fibresLieOverThePictureWithoutItsDataBar() {
        cv::Mat pixels(200, 200, CV_8U);
        cv::RNG(1).fill(pixels, cv::RNG::NORMAL, 40, 3);
        for (const int top : {30, 80, 130})
            pixels(cv::Rect(20, top, 160, 8)) += 160;
        pixels.rowRange(170, 200) = 0;
        pixels(cv::Rect(20, 182, 60, 6)) = 255;
        Driver user;
        startTask(user, "task_fibres", Image::grey(pixels).withCalibration({0.05, 0.05, "µm"}));
        QVERIFY2(sentence(user).contains(QRegularExpression("^3 fibres, median width (39|40)\\d nm$")),
                 qPrintable(sentence(user)));
        const Layers& layers = user.window.findChild<ImageEditor*>()->view().layers();
        QVERIFY(layers.overlay && layers.overlay->image.height() < 175);
        GYXEL_SAME_VALUES(layers.base->image.pixels(), pixels.rowRange(0, layers.overlay->image.height()));
    }

    void aQuestionThatIsCancelledLeavesTheImageAlone() {
        Driver user;
        startTask(user, "task_pores", Image::grey(discs(3)));
        qobject_cast<QDialog*>(QApplication::activeModalWidget())->reject();
        user.settle();
        QVERIFY(user.chain().steps.empty() && user.chain().data.size() == 1);
    }

    void theAnswerFollowsAnEarlierStepAndIsNeverStale() {
        Driver user;
        const Id image = user.drop(Image::grey(discs(4)));
        const Id mask = user.clickOperator("threshold");
        QCOMPARE(sentence(user), "");
        user.clickOperator("measure");
        const int area = cv::countNonZero(discMask({50, 50}, {25, 25}, 11));
        QCOMPARE(sentence(user), QString("4 objects, median area %1 px²").arg(area));
        user.expectDialogs({[](QDialog& dialog) {
            child<QWidget>(dialog, "pixel_width").findChild<QDoubleSpinBox*>()->setValue(2);
            dialog.accept();
        }});
        Driver::click(child<QToolButton>(user.window, "answer_scale"));
        user.settle();
        QCOMPARE(user.chain().data.at(image).edits.size(), 1U);
        QCOMPARE(sentence(user), QString("4 objects, median area %1 µm²").arg(4 * area));
        Driver::click(child<QToolButton>(user.window, "copy_answer"));
        QVERIFY(QApplication::clipboard()->text().startsWith(sentence(user) + "\nMean area"));

        user.clickIcon(mask);
        user.set(mask, "method", std::string("manual"));
        user.set(mask, "level", 250.0);
        QCOMPARE(sentence(user), "No objects found");
        user.command("detach");
        QCOMPARE(sentence(user), "No result");
    }

    void squarePixelsStaySquareWhenTheirWidthIsChanged() {
        Driver user;
        const Id image = user.drop(Image::grey(discs(1)).withCalibration({0.5, 0.5, "µm"}));
        user.expectDialogs({[](QDialog& dialog) {
            photograph(dialog, "set_scale");
            QTest::keyClicks(dialog.focusWidget(), "2");
            QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
            dialog.accept();
        }});
        Driver::click(user.setting<QPushButton>("set_scale"));
        user.settle();
        QCOMPARE(user.imageOf(image).calibration().pixelSize(), cv::Size2d(2, 2));
    }

    void theWarningOfAnEarlierStepStandsUnderTheAnswer() {
        Driver user;
        user.installed.add({.id = "doubt",
                            .inputs = {ports::image("image")},
                            .outputs = {ports::image("same")},
                            .run = [](Call& call) {
                                call.warn("It is <b>blurred. Focus again.");
                                return results(call.image());
                            }});
        user.document.reloadOperators();
        user.drop(Image::mask(discs(2) > 100));
        user.clickOperator("doubt");
        user.clickOperator("measure");
        const auto& warnings = child<QLabel>(user.window, "answer_warnings");
        QVERIFY(warnings.isVisible() && warnings.textFormat() == Qt::PlainText);
        QCOMPARE(warnings.text(), "Warning: It is <b>blurred. Focus again.");
    }

    void parametersShowTheirUnitsAndWhatTheyComeTo() {
        Driver user;
        user.drop(Image::grey(discs(4)).withCalibration({0.25, 0.25, "µm"}));
        user.clickOperator("count_cells");
        QCOMPARE(user.setting<QLabel>("label_blur").text(), "Blur (px)");
        QCOMPARE(user.setting<QLabel>("hint_blur").text(), "250 nm");
        QCOMPARE(user.setting<QLabel>("hint_smallest").text(), "0.938 µm²");
        QCOMPARE(user.setting<QLabel>("label_level").text(), "Level (grey levels)");
        QCOMPARE(user.setting<QLabel>("hint_level").text(), "automatic");
        const QString level = user.setting<QWidget>("level").findChild<QDoubleSpinBox*>()->text();
        QVERIFY2(level.contains(QRegularExpression("^\\d+(\\.\\d)?$")), qPrintable(level));
    }

    void aChannelIsPickedFromThoseOfTheInput() {
        Driver user;
        user.drop(Image(Kind::Grey, {discs(2), discs(5), discs(3)}).withAxes({{"GFP", "DAPI", "GFP"}}));
        const Id picked = user.clickOperator("channel");
        auto& list = *user.setting<QWidget>("channel").findChild<QComboBox*>();
        QCOMPARE(list.currentText(), "1");
        QCOMPARE(list.itemText(1) + " " + list.itemText(2), "DAPI 3");
        list.setCurrentIndex(1);
        emit list.activated(1);
        user.settle();
        GYXEL_SAME_VALUES(user.imageOf(picked).pixels(), discs(5));
    }

    void minorOutputsAreFoldedUntilAskedFor() {
        Driver user;
        user.drop(Image::grey(discs(4)));
        const Id cells = user.clickOperator("count_cells");
        const std::vector<Id> outputs = user.stepOf(cells).outputs;
        const auto shown = [&] {
            return std::ranges::count_if(outputs, [&](Id id) { return user.canvas.icons().item(id).isVisible(); });
        };
        const auto clickButton = [&] {
            Driver::click(user.canvas,
                          user.onCanvas(user.canvas.icons().item(cells).frame().bottomRight() - QPointF(20, 27)));
            user.settle();
        };
        QCOMPARE(shown(), 2);
        user.clickIcon(outputs[3]);
        const Id next = user.clickOperator("complement");
        const Workspace folded = user.chain();
        clickButton();
        QCOMPARE(shown(), std::ssize(outputs));
        for (const Id output : outputs)
            QVERIFY(boundsOf(user.chain(), output).br().x < boundsOf(user.chain(), next).x);
        clickButton();
        QVERIFY(user.chain() == folded);

        // A folded table is reached from the answer, and comes out once a step uses it.
        user.clickIcon(cells);
        emit child<QComboBox>(user.window, "answer_tables").activated(1);
        user.clickOperator("select_rows");
        QVERIFY(user.canvas.icons().item(outputs[1]).isVisible() && shown() == 3);
    }
};

GYXEL_SUITE(AnswerTest)
#include "answer_test.moc"

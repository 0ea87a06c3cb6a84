#include "core/files/atomic_file.h"
#include "core/workspace/workspace_file.h"
#include "tests/app/workbench/driver.h"

#include <QPlainTextEdit>

using namespace gyxel;
using namespace gyxel::test;

class CorrectingTest : public QObject {
    Q_OBJECT

    /// Five bright discs in a row, at y = 30 and x = 25, 65 and so on, over an empty half.
    static Image fiveDiscs() {
        cv::Mat pixels(120, 210, CV_8U);
        cv::RNG(1).fill(pixels, cv::RNG::NORMAL, 30, 3);
        for (int disc = 0; disc < 5; ++disc)
            cv::add(pixels, 150, pixels, discMask(pixels.size(), {25.0 + 40 * disc, 30}, 11));
        return Image::grey(pixels);
    }

    static Id named(const Driver& user, const std::string& name) {
        for (const auto& [id, node] : user.chain().data) {
            if (node.name == name)
                return id;
        }
        return Id::None;
    }

    static void drawThrough(Driver& user, ImageView& view, const std::vector<QPointF>& pixels) {
        std::vector<QPoint> path(pixels.size());
        std::ranges::transform(pixels, path.begin(),
                               [&](QPointF at) { return view.viewport().toSurface(at).toPoint(); });
        if (path.size() == 1)
            Driver::click(view, path.front());
        else
            Driver::drag(view, path);
        user.settle();
    }

    static ImageView& startCorrecting(Driver& user, Id node) {
        ImageView& view = user.open(node).view();
        view.setFocus();
        user.press(Qt::Key_C);
        return view;
    }

    /// The rows of the table and the count of the summary.
    static std::pair<int, int> counts(const Driver& user) {
        return {static_cast<int>(std::get<Table>(user.valueOf(named(user, "cells"))).rowCount()),
                static_cast<int>(std::get<Table>(user.valueOf(named(user, "summary"))).column("count").number(0))};
    }

private slots:
    void theTablesOfAStockMacroFollowEachCorrection() {
        Driver user;
        user.drop(fiveDiscs());
        user.press(Qt::CTRL | Qt::Key_R);
        user.clickOperator("count_nuclei");
        QCOMPARE(counts(user), std::pair(5, 5));
        const Chain before = user.chain();
        const int undoSteps = user.document.history().index();
        ImageView& view = startCorrecting(user, named(user, "picture"));

        drawThrough(user, view, {{25, 30}});
        QCOMPARE(counts(user), std::pair(4, 4));
        user.press(Qt::Key_2);
        drawThrough(user, view, {{65, 30}});
        photograph(user.window, "correcting");
        drawThrough(user, view, {{105, 30}});
        QCOMPARE(counts(user), std::pair(3, 3));
        user.press(Qt::Key_3);
        drawThrough(user, view, {{145, 10}, {145, 30}});
        QCOMPARE(user.document.history().index(), undoSteps + 2);
        drawThrough(user, view, {{145, 10}, {146, 30}, {145, 50}});
        QCOMPARE(counts(user), std::pair(4, 4));
        user.press(Qt::Key_4);
        drawThrough(user, view, {{30, 90}});
        drawThrough(user, view, {{70, 80}, {100, 80}, {100, 100}, {70, 100}});
        drawThrough(user, view, {{130, 90}, {140, 90}, {150, 90}});
        QCOMPARE(counts(user), std::pair(7, 7));
        const cv::Mat1i labels = user.imageOf(named(user, "labels")).pixels();
        QCOMPARE(cv::countNonZero(labels == labels(90, 85)), 31 * 21);
        GYXEL_SAME_VALUES(labels == labels(90, 140), discMask(labels.size(), {140, 90}, 10));

        const QString recorded = child<QWidget>(user.window, "recording").findChild<QPlainTextEdit*>()->toPlainText();
        QCOMPARE(recorded.count("edit_labels("), 6);
        const Value table = user.valueOf(named(user, "cells"));
        user.expectDialogs({Driver::naming(user.scratch / "corrected.gxw")});
        user.command("save");
        for (int step = 0; step < 6; ++step)
            user.command("undo");
        QVERIFY(static_cast<const Chain&>(user.chain()) == before);
        QCOMPARE(counts(user), std::pair(5, 5));
        user.document.reset(readWorkspace(readBytes(user.scratch / "corrected.gxw", 1 << 24)));
        user.settle();
        QVERIFY(user.valueOf(named(user, "cells")) == table);
    }

    void theObjectsKeepTheirNameAfterACorrection() {
        for (const auto& [macro, words] : {std::pair("count_nuclei", "4 nuclei,"), {"count_cells", "4 cells,"}}) {
            Driver user;
            user.drop(fiveDiscs());
            user.clickOperator(macro);
            user.document.select({user.document.selectedStep()});
            drawThrough(user, startCorrecting(user, named(user, "labels")), {{25, 30}});
            QVERIFY(child<QWidget>(user.window, "plot_area").isVisible());
            for (const char* table : {"cells", "summary"}) {
                user.document.select({named(user, table)});
                const QString sentence = child<QLabel>(user.window, "answer_sentence").text().simplified();
                QVERIFY2(sentence.startsWith(words), qPrintable(sentence));
            }
        }
    }

    void aBatchRepeatsCorrectionsOnlyIfAskedTo() {
        Driver user;
        user.drop(fiveDiscs());
        user.clickOperator("threshold");
        const Id labels = user.clickOperator("label");
        user.clickOperator("measure");
        user.clickOperator("histogram");
        drawThrough(user, startCorrecting(user, labels), {{25, 30}});
        QStringList texts;
        user.expectDialogs({[&](QDialog& dialog) {
            const auto& macro = *dialog.findChild<QPlainTextEdit*>();
            texts << macro.toPlainText();
            photograph(dialog, "batch_of_corrected");
            Driver::click(child<QCheckBox>(dialog, "repeat_corrections"), QPoint(8, 8));
            texts << macro.toPlainText();
            dialog.reject();
        }});
        user.command("batch");
        QVERIFY(texts.value(0).contains("output measures, ") && !texts.value(0).contains("edit_labels("));
        QVERIFY(texts.value(1).contains("edit_labels("));
    }

    void correctionsOnTheRawImageOutliveANewSetting() {
        Driver user;
        const Id image = user.drop(fiveDiscs());
        QVERIFY(!child<QAction>(user.window, "correct").isEnabled());
        const Id mask = user.clickOperator("threshold");
        const Id labels = user.clickOperator("label");
        const Id table = user.clickOperator("measure");
        ImageView& view = startCorrecting(user, image);
        drawThrough(user, view, {{60, 30}, {110, 30}});
        QVERIFY(view.layers().overlay->image.kind() == Kind::Labels);
        QCOMPARE(std::get<Table>(user.valueOf(table)).rowCount(), 3U);

        // An object above the others changes all their numbers.
        user.document.change("Draw", [&](Chain& chain) {
            chain.data.at(mask).edits.push_back({"draw", {{"points", std::string("3 3")}}});
        });
        user.settle();
        QCOMPARE(std::get<Table>(user.valueOf(table)).rowCount(), 4U);
        QCOMPARE(cv::countNonZero(user.imageOf(labels).pixels().colRange(45, 125)), 0);

        user.press(Qt::Key_P);
        drawThrough(user, view, {{25, 30}, {26, 30}});
        QCOMPARE(user.chain().data.at(labels).edits.size(), 1U);
        QCOMPARE(user.chain().data.at(image).edits.size(), 1U);
    }

    void aTableThatCannotFollowIsNamed() {
        Driver user;
        user.drop(Image::mask(fiveDiscs().pixels() > 100));
        user.clickOperator("pore_network");
        drawThrough(user, startCorrecting(user, named(user, "labels")), {{25, 30}});
        QVERIFY2(user.message().contains("'pores'"), qPrintable(user.message()));
    }
};

GYXEL_SUITE(CorrectingTest)
#include "correcting_test.moc"

#include "app/workbench/display/object_drawing.h"
#include "app/workbench/volume/volume_view.h"
#include "tests/app/workbench/view/gestures.h"

#include <QPainter>
#include <QToolBar>

using namespace gyxel;
using namespace gyxel::test;

class MainViewTest : public QObject {
    Q_OBJECT

private slots:
    void resultsLieOverTheirPictureAtTheSameZoom() {
        Driver user;
        const Id image = user.drop(rowOfDiscs());
        ImageEditor& editor = mainEditor(user);
        editor.view().setView({65, 30}, 6);
        const Id smooth = user.clickOperator("median");
        QVERIFY(editor.feed().base() == smooth && !editor.view().layers().overlay);
        const Id mask = user.clickOperator("threshold");
        QVERIFY(editor.feed().base() == image && editor.view().layers().overlay->image == user.imageOf(mask));
        const Id labels = user.clickOperator("split");
        const Id table = user.clickOperator("measure");
        for (const Id icon : {table, user.chain().producerOf(table), user.chain().producerOf(labels)}) {
            user.document.select({mask});
            user.document.select({icon});
            QVERIFY(editor.feed().base() == image && editor.feed().overlay() == labels);
        }
        user.settle();
        QCOMPARE(editor.view().viewport().zoom, 6);
        QCOMPARE(editor.view().viewport().centre, QPointF(65, 30));
        QCOMPARE(colourOnScreen(editor.view(), {65, 36}), QColor(180, 180, 180));
        QVERIFY(!editor.view().layers().necks);
        user.document.select({user.stepOf(labels).outputs[1]});
        QVERIFY(editor.view().layers().necks && editor.feed().overlay() == labels);

        user.document.select({labels});
        user.command("delete");
        QVERIFY(user.chain().contains(editor.feed().subject()));
        user.document.select({image});
        const Id cells = user.clickOperator("count_cells");
        QVERIFY(editor.feed().base() == image && editor.feed().overlay() == user.stepOf(cells).outputs[3]);
    }

    void aFlippedMaskDoesNotLieOverThePictureBeforeIt() {
        Driver user;
        user.drop(rowOfDiscs());
        const Id flipped = user.clickOperator("flip");
        user.clickOperator("threshold");
        QCOMPARE(mainEditor(user).feed().base(), flipped);
        const Id back = user.clickOperator("flip");
        QCOMPARE(mainEditor(user).feed().base(), back);
    }

    void aHeldKeyShowsTheInputAlone() {
        Driver user;
        const Id image = user.drop(rowOfDiscs());
        user.clickOperator("median");
        ImageView& view = mainEditor(user).view();
        QTest::keyPress(&view, Qt::Key_H);
        QVERIFY(view.layers().base->image == user.imageOf(image));
        QTest::keyRelease(&view, Qt::Key_H);
        QVERIFY(view.layers().base->image != user.imageOf(image));

        user.clickOperator("threshold");
        const QColor tinted = colourOnScreen(view, {105, 30});
        QTest::keyPress(&user.canvas, Qt::Key_F3);
        QCOMPARE(colourOnScreen(view, {105, 30}), QColor(180, 180, 180));
        QTest::keyRelease(&user.canvas, Qt::Key_F3);
        QVERIFY(colourOnScreen(view, {105, 30}) == tinted && tinted.saturation() > 20);
    }

    void outlinesAreThePixelsThatTouchAnotherLabel() {
        cv::Mat1i labels(40, 50);
        cv::Mat1i blocks(8, 10);
        cv::RNG(5).fill(blocks, cv::RNG::UNIFORM, 0, 4);
        cv::resize(blocks, labels, labels.size(), 0, 0, cv::INTER_NEAREST);
        QImage surface(50, 40, QImage::Format_RGB32);
        surface.fill(Qt::black);
        paintObjectOutlines(surface, {{24.5, 19.5}, 1, {50, 40}}, Picture(Image::labels(labels), 0), 1, false);
        for (int i = 0; i < 50 * 40; ++i) {
            const cv::Point at(i % 50, i / 50);
            bool isEdge = false;
            for (const cv::Point step : {cv::Point(1, 0), {-1, 0}, {0, 1}, {0, -1}})
                isEdge = isEdge || ((at + step).inside({0, 0, 50, 40}) && labels(at + step) != labels(at));
            QCOMPARE(surface.pixel(at.x, at.y),
                     isEdge && labels(at) != 0 ? Colouring::ofLabel(labels(at)) : qRgb(0, 0, 0));
        }
    }

    void numbersStandInsideObjectsThatShowLarge() {
        cv::Mat1i labels(60, 90, 0);
        labels.setTo(7, discMask(labels.size(), {25, 30}, 20) & ~discMask(labels.size(), {25, 30}, 14));
        labels.setTo(300, discMask(labels.size(), {70, 30}, 6));
        const Picture picture(Image::labels(labels), 0);
        QVERIFY(numberPlaces({{44.5, 29.5}, 1, {90, 60}}, picture).empty());
        const Viewport near{{44.5, 29.5}, 5, {450, 300}};
        const std::vector<NumberPlace> places = numberPlaces(near, picture);
        QCOMPARE(places.size(), 2U);
        for (const auto& [label, at] : places)
            QCOMPARE(labels(near.pixelAt(at).y(), near.pixelAt(at).x()), label);
    }

    void aPinnedViewStaysAndBothToolBarsFit() {
        Driver user;
        const Id image = user.drop(rowOfDiscs());
        user.clickOperator("count_cells");
        const Id labels = mainEditor(user).feed().subject();
        child<QAction>(mainEditor(user), "pin").trigger();
        user.settle();
        QCOMPARE(user.window.size(), QSize(1366, 768));
        const QList<ImageEditor*> editors = user.window.findChildren<ImageEditor*>();
        QCOMPARE(editors.size(), 2);
        for (const ImageEditor* editor : editors) {
            const auto& bar = child<QToolBar>(*editor, "editor_bar");
            QVERIFY(editor->isVisible() && editor->visibleRegion().boundingRect() == editor->rect());
            for (QAction* action : bar.actions())
                QVERIFY2(bar.widgetForAction(action)->isVisible(), qPrintable(action->text()));
        }
        photograph(user.window, "pinned");
        user.document.select({image});
        QVERIFY(editors[0]->feed().subject() == image && editors[1]->feed().subject() == labels);
    }

    void objectsAreCorrectedWithoutLeavingTheMacro() {
        Driver user;
        const Id image = user.drop(rowOfDiscs());
        const Id cells = user.clickOperator("count_cells");
        user.document.select({user.chain().producerOf(cells)});
        pressInView(user, Qt::Key_C);
        touchPixels(user, {{25, 30}});
        touchPixels(user, {{105, 30}});
        QCOMPARE(rowCountOf(user, cells), 3U);
        QCOMPARE(mainEditor(user).feed().base(), image);
        QCOMPARE(mainEditor(user).view().layers().overlay->levels[0].at<int>(30, 105), 0);
    }

    void teachingGoesOnUnderTheCountedObjects() {
        Driver user;
        child<MainView>(user.window, "main_view").startTeaching();
        const Id image = user.drop(rowOfDiscs());
        user.settle();
        touchPixels(user, {{17, 30}, {33, 30}});
        pressInView(user, Qt::Key_1);
        touchPixels(user, {{40, 30}, {50, 30}, {50, 46}, {200, 46}, {5, 110}});
        ImageEditor& editor = mainEditor(user);
        QCOMPARE(editor.view().layers().classes->classes.at<int>(30, 145), 2);
        user.document.select({image, user.chain().steps.begin()->second.outputs.front()});
        user.clickOperator("count_objects");
        QVERIFY(editor.view().layers().overlay && editor.feed().base() == image);
        touchPixels(user, {{100, 100}, {120, 100}});
        QCOMPARE(editor.view().layers().classes->strokes.at<std::uint8_t>(100, 110), 1);
    }

    void aStackBecomesAVolumeAtAClick() {
        Driver user;
        user.drop(Image(Kind::Grey, std::vector(5, rowOfDiscs().pixels())));
        ImageEditor& editor = mainEditor(user);
        QVERIFY(!editor.volumeView());
        Driver::click(child<QToolButton>(editor, "as_volume"));
        user.settle();
        QCOMPARE(user.stepOf(editor.feed().subject()).operatorId, "as_volume");
        QVERIFY(editor.volumeView() && !child<QToolButton>(editor, "as_volume").isVisible());
        QCOMPARE(editor.feed().position().slice, 2);
        pressInView(user, Qt::Key_G);
        QVERIFY(!editor.volumeView() && editor.view().layers().base->page == 2);
        user.press(Qt::Key_V);
        QVERIFY(editor.volumeView());

        // The first slice is a choice like any other.
        editor.feed().change([](LayerChoice& choice) { choice.position.slice = 0; });
        QCOMPARE(editor.volumeView()->crosshair().z, 0);
    }

    void theMaskOfAStackShowsAsAVolumeOnceItIsOne() {
        Driver user;
        user.drop(Image(Kind::Grey, std::vector(5, rowOfDiscs().pixels())));
        user.clickOperator("threshold");
        QVERIFY(!mainEditor(user).volumeView());
        user.clickOperator("as_volume");
        QVERIFY(mainEditor(user).volumeView());
    }

    void aMacroWithTwoKindsOfObjectsShowsItsPicture() {
        Driver user;
        const cv::Mat discs = rowOfDiscs().pixels();
        user.drop(Image(Kind::Grey, {discs, discs}).withAxes({{"nuclei", "signal"}}));
        user.clickOperator("nucleus_and_cytoplasm");
        QCOMPARE(user.document.titleOf(mainEditor(user).feed().subject()), "picture");
    }

    void aShortBranchKeepsItsCornersInAReducedView() {
        const Graph graph{.vertices = {{.x = 10, .y = 10}, {.x = 50, .y = 90}, {.x = 90, .y = 10}},
                          .branches = {{.vertices = {0, 1, 2}}},
                          .size = {100, 100}};
        QImage surface(100, 100, QImage::Format_RGB32);
        surface.fill(Qt::black);
        QPainter painter(&surface);
        GraphDrawing(share(graph), 0, 0).paint(painter, Viewport::fitting({100, 100}, {100, 100}), {false, false});
        painter.end();
        QVERIFY(qGray(surface.pixel(30, 50)) > 100 && qGray(surface.pixel(50, 10)) == 0);
    }
};

GYXEL_SUITE(MainViewTest)
#include "main_view_test.moc"

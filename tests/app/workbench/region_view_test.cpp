#include "app/workbench/display/thumbnail.h"
#include "core/files/value_file.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class RegionViewTest : public QObject {
    Q_OBJECT

    static Regions wellAndMarks() {
        return {{{"well", Region::Shape::Ellipse, {{{9.5, 19.5}, {89.5, 99.5}}}},
                 {"<b>frame</b>", Region::Shape::Rectangle, {{{99.5, 19.5}, {149.5, 59.5}}}},
                 {"cut", Region::Shape::Line, {{{100, 80}, {150, 110}}}},
                 {"spots", Region::Shape::Points, {{{40, 60}, {60, 70}}}}}};
    }

    /// Whether the left side of the rectangle shows in colour.
    static bool showsOutline(ImageView& view) {
        const QImage shown = view.grab().toImage();
        const QPointF place = view.viewport().toSurface({99.5, 40}) * shown.devicePixelRatio();
        return shown.pixelColor(qFloor(place.x()), qFloor(place.y())).saturation() > 100;
    }

private slots:
    void aDroppedFileIsDrawnAloneAndOverAnImage() {
        Driver user;
        writeValue(user.scratch / "RoiSet.zip", wellAndMarks());
        const Id regions = user.drop(user.scratch / "RoiSet.zip");
        QCOMPARE(captionOf(user.valueOf(regions)), "4 regions");
        ImageEditor& own = user.open(regions);
        QVERIFY(!own.view().layers().base && showsOutline(own.view()));
        photograph(user.window, "regions_alone");

        const Id picture = user.drop(nucleiPicture());
        ImageEditor& editor = user.open(picture);
        QVERIFY(own.feed().base() == picture && showsOutline(own.view()) && !showsOutline(editor.view()));
        QCOMPARE(editor.feed().possibleOverlays(), std::vector{regions});
        editor.feed().choose({.overlay = regions});
        user.settle();
        QVERIFY(showsOutline(editor.view()));
        photograph(user.window, "regions_over_an_image");
    }

    void regionsAreCopiedAndSaved() {
        Driver user;
        const Id regions = user.drop(wellAndMarks());
        user.clickIcon(regions);
        user.press(QKeySequence::Copy);
        user.press(QKeySequence::Paste);
        user.settle();
        const Id copy = user.document.selection().back();
        QVERIFY(copy != regions && user.valueOf(copy) == Value(wellAndMarks()));
        user.expectDialogs({Driver::naming(user.scratch / "kept.gxw")});
        user.command("save");
        user.settle();
        Driver later;
        later.drop(user.scratch / "kept.gxw");
        QVERIFY(later.valueOf(copy) == Value(wellAndMarks()));
    }
};

GYXEL_SUITE(RegionViewTest)
#include "region_view_test.moc"

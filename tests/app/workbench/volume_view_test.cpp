#include "app/workbench/theme/strings.h"
#include "app/workbench/volume/scene_view.h"
#include "app/workbench/volume/volume_view.h"
#include "operators/catalogue.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/operators.h"
#include "tests/harness/volumes.h"

#include <QFileDialog>
#include <QSignalSpy>
#include <QSlider>
#include <QTableView>

using namespace gyxel;
using namespace gyxel::test;

class VolumeViewTest : public QObject {
    Q_OBJECT

    Operators ops_{registerBuiltInOperators};

    static void present(VolumeView& view, const VolumeLayers& layers) {
        view.resize(760, 700);
        view.setLayers(layers);
        view.show();
        QVERIFY(QTest::qWaitForWindowExposed(&view));
        QTRY_VERIFY(!TaskQueue::anyBusy());
    }

    static QPoint placeOf(const SliceView& slice, const cv::Vec3i& voxel) {
        return slice.viewport().transform().map(QPointF(slice.axes().placeOf(voxel))).toPoint();
    }

    /// The box around the pixels that have a colour.
    static QRect boundsOfColour(QWidget& widget, QRgb colour) {
        const QImage picture = widget.grab().toImage();
        QRect bounds;
        for (int i = 0; i < picture.width() * picture.height(); ++i) {
            if (const QPoint at(i % picture.width(), i / picture.width()); picture.pixel(at) == colour)
                bounds |= QRect(at, at);
        }
        return bounds;
    }

private slots:
    void theSlicesAreLinkedAndReadTheRightVoxel() {
        const Image coded =
            volumeOf(Kind::Grey, CV_16U, {30, 20, 10}, [](cv::Point3i at) { return at.x + 100 * at.y + 5000 * at.z; });
        for (const SliceAxes axes : orthogonalSlices) {
            const QPoint place = axes.placeOf({7, 5, 3});
            QCOMPARE(sampleAt(sectionOf(coded, axes, cv::Vec3i(7, 5, 3)[axes.normal]), {place.x(), place.y()}),
                     15507.0);
        }
        VolumeView view;
        present(view, {.base = share(coded)});
        const QSignalSpy moves(&view, &VolumeView::crosshairMoved);
        auto& side = child<SliceView>(view, "slice_zy");
        Driver::click(side, placeOf(side, {0, 4, 8}));
        QVERIFY(view.crosshair() == cv::Point3i(15, 4, 8));
        QCOMPARE(child<QSlider>(view, "position_z").value(), 8);
        child<QSlider>(view, "position_x").setValue(2);
        QTest::keyClick(&child<SliceView>(view, "slice_xz"), Qt::Key_Up);
        QTest::keyClick(&child<SliceView>(view, "slice_xz"), Qt::Key_PageUp, Qt::ShiftModifier);
        QCOMPARE(child<QLabel>(view, "voxel_readout").text(), "x 2, y 0, z 7  ·  value 35002");
        QCOMPARE(moves.size(), 4);

        view.zoomToNumbers();
        view.setLayers({});
        view.setLayers({.base = share(coded)});
        QVERIFY(view.crosshair() == cv::Point3i(2, 0, 7) && side.viewport().showsNumbers());
        view.setCrosshair({29, 19, 0});
        QVERIFY(side.rect().contains(placeOf(side, {29, 19, 0})));
        QVERIFY(!view.grab().isNull());
    }

    void aBallInOblongVoxelsIsOutlinedAsACircleInEachSlice() {
        const auto label = [](cv::Point3i at) {
            return std::hypot(at.x - 30, at.y - 24, 3 * (at.z - 8)) < 16.5 ? 3 : 0;
        };
        const Image labels = withVoxelSize(volumeOf(Kind::Labels, CV_32S, {60, 48, 16}, label), {0.2, 0.2, 0.6});
        const Image grey = withVoxelSize(volumeOf(Kind::Grey, CV_8U, {60, 48, 16}, label), {0.2, 0.2, 0.6});
        VolumeView view;
        present(view, {.base = share(grey), .overlay = share(labels)});
        for (SliceView* slice : view.findChildren<SliceView*>()) {
            const QRect outline = boundsOfColour(*slice, Colouring::ofLabel(3));
            const double diameter = 33 * child<SliceView>(view, "slice_xy").viewport().cell.width();
            QVERIFY(std::abs(outline.width() - diameter) < 2 && std::abs(outline.height() - diameter) < 2);
        }
        QVERIFY(child<QLabel>(view, "voxel_readout").text().endsWith("object 3  ·  voxel 0.2 × 0.2 × 0.6 µm"));
    }

    void theBallIsTheSetOfVoxelsNearerThanTheBackground() {
        const cv::Point3i centre(12, 11, 9);
        const cv::Point3i size(25, 23, 19);
        const Image cubic = maskVolume(size, [&](cv::Point3i at) { return at != centre + cv::Point3i(5, 3, 2); });
        const Image point = maskVolume(size, [&](cv::Point3i at) { return at != centre; });
        for (const auto& [id, settings, depth] : {std::tuple("distance", "metric=3d-3-4-5 border=ignore", 1.0),
                                                  {"distance", "metric=5-7-11 border=ignore", 1.0},
                                                  {"distance", "metric=squared border=ignore", 1.0},
                                                  {"euclidean_distance", "border=ignore", 1.7}}) {
            const cv::Point3d voxel = cv::Point3d(1, 1, depth) * 0.3;
            const Image map = ops_.image(id, {withVoxelSize(cubic, voxel)}, settings);
            const Image fromCentre = ops_.image(id, {withVoxelSize(point, voxel)}, settings);
            for (const SliceAxes axes : orthogonalSlices) {
                for (const int aside : {0, -3, 8}) {
                    const int slice = cv::Vec3i(centre)[axes.normal] + aside;
                    const QPolygonF ball = ballSection(map, centre, axes, slice);
                    const cv::Mat inside = sectionOf(fromCentre, axes, slice) < voxelAt(map, centre);
                    for (int i = 0; i < static_cast<int>(inside.total()); ++i)
                        QCOMPARE(ball.containsPoint(QPoint(i % inside.cols, i / inside.cols), Qt::OddEvenFill),
                                 inside.data[i] != 0);
                }
            }
        }
    }

    void theSceneTurnsIsCutAndPicksAVoxel() {
        const Image ball = ballVolume({40, 40, 40}, {19.5, 19.5, 19.5}, 15);
        VolumeView view;
        present(view, {.base = share(ball)});
        auto& scene = child<SceneView>(view, "scene_view");
        const QImage before = scene.grab().toImage();
        const double azimuth = scene.camera().azimuth;
        Driver::drag(scene, {{100, 100}, {120, 100}, {160, 100}});
        QTRY_VERIFY(!TaskQueue::anyBusy());
        QCOMPARE(scene.camera().azimuth, azimuth + 30);
        QVERIFY(scene.grab().toImage() != before);

        Driver::click(scene);
        QVERIFY(std::abs(cv::norm(cv::Point3d(view.crosshair()) - cv::Point3d(19.5, 19.5, 19.5)) - 14.5) < 1);
        view.setCrosshair({20, 20, 22});
        child<QComboBox>(view, "cut_plane").setCurrentText("Cut at z");
        Driver::click(scene, scene.rect().center() + QPoint(20, 0));
        QVERIFY(view.crosshair().z == 22 && view.crosshair() != cv::Point3i(20, 20, 22));
    }

    void aRowLeadsTheCrosshairToItsObjectAndAClickFindsTheRow() {
        const auto label = [](cv::Point3i at) {
            return cv::norm(at - cv::Point3i(8, 9, 6)) < 5 ? 1 : cv::norm(at - cv::Point3i(30, 20, 15)) < 6 ? 2 : 0;
        };
        Driver user;
        user.drop(volumeOf(Kind::Labels, CV_32S, {40, 30, 24}, label));
        user.clickOperator("measure");
        auto& view = child<VolumeView>(user.window, "volume_view");
        auto& rows = child<QTableView>(user.window, "rows");
        rows.selectRow(1);
        user.settle();
        QVERIFY(view.crosshair() == cv::Point3i(30, 20, 15));
        QVERIFY(!boundsOfColour(child<SliceView>(view, "slice_xy"), markColour).isEmpty());

        child<QSlider>(view, "position_x").setValue(8);
        auto& side = child<SliceView>(view, "slice_zy");
        Driver::click(side, placeOf(side, {8, 10, 4}));
        user.settle();
        QVERIFY(view.crosshair() == cv::Point3i(8, 10, 4));
        QCOMPARE(rows.currentIndex().row(), 0);
    }

    void channelsAddUpInTheSlicesAndInThe3DView() {
        std::vector<cv::Mat> pages(16);
        for (int page = 0; page < 16; ++page)
            pages[page] = cv::Mat1b(40, 40, static_cast<std::uint8_t>(page % 2 == 0 ? 200 : 100));
        const Image stack = Image(Kind::Grey, pages)
                                .withAxes({{"DAPI", "GFP"}, 8, 1, true})
                                .withAcquisition({{{0, 0, 255}, {0, 255, 0}}});
        VolumeLayers layers{.base = share(stack), .display = {.contrast = std::pair(0.0, 255.0)}, .channel = 1};
        VolumeView view;
        for (const bool showsFirst : {true, false}) {
            layers.display.setChannel(0, {.isShown = showsFirst});
            const QRgb sum = qRgb(0, 100, showsFirst ? 200 : 0);
            present(view, layers);
            for (SliceView* slice : view.findChildren<SliceView*>())
                QCOMPARE(slice->grab().toImage().pixel(placeOf(*slice, {9, 2, 1})), sum);
            Progress progress;
            const auto content = std::make_shared<const VolumeContent>(layers);
            const Scene scene(content, SceneStyle::Maximum, nullptr, progress);
            QCOMPARE(scene.draw({content->extent(), {64, 64}, 30, 60}, {}, 1, progress).pixel(32, 32), sum);
        }
        QVERIFY(child<QLabel>(view, "voxel_readout").text().endsWith("GFP: 100"));
    }

    void aVolumeIsExportedAsAFigureAndInTheChosenFormat() {
        Driver user;
        const Image ball = ballVolume({20, 20, 20}, {9.5, 9.5, 9.5}, 7);
        const Id node = user.drop(ball);
        auto& editor = *user.window.findChild<ImageEditor*>();
        child<QToolButton>(editor, "enlarge_scene_view").click();
        user.settle();
        editor.exportFigure(user.scratch / "figure.png");
        user.settle();
        QCOMPARE(QImage(pathText(user.scratch / "figure.png")).convertToFormat(QImage::Format_RGB32),
                 child<SceneView>(editor, "scene_view").grab().toImage().convertToFormat(QImage::Format_RGB32));

        user.document.change("Rename", [&](Chain& chain) { chain.data.at(node).name = "ball"; });
        for (const QString& extension : QStringList{"stl", "ply", "ome.tif"}) {
            user.expectDialogs({[&](QDialog& dialog) {
                qobject_cast<QFileDialog*>(&dialog)->setDirectory(pathText(user.scratch / ""));
                auto& formats = child<QComboBox>(dialog, "fileTypeCombo");
                formats.setFocus();
                formats.setCurrentIndex(formats.findText("*." + extension, Qt::MatchContains));
                emit formats.activated(formats.currentIndex());
                emit formats.textActivated(formats.currentText());
                dialog.accept();
            }});
            user.window.files().exportValue(node);
            user.settle();
            QVERIFY(file_size(user.scratch / ("ball." + extension.toStdString())) > 500);
        }
    }

    void aGraphShowsAtItsOwnDepthAndFrame() {
        Graph graph{.vertices = {{.x = 2, .y = 10, .z = 1}, {.x = 18, .y = 10, .z = 17}},
                    .branches = {{.vertices = {0, 1}, .page = 20}},
                    .size = {20, 20},
                    .axes = {.slices = 20, .frames = 2, .isVolume = true}};
        VolumeView view;
        present(view, {.overlay = share(graph), .frame = 1});
        auto& slice = child<SliceView>(view, "slice_xy");
        view.setCrosshair({0, 0, 5});
        QVERIFY((boundsOfColour(slice, Colouring::ofLabel(1)).center() - placeOf(slice, {6, 10, 5})).manhattanLength() <
                4);
        view.setLayers({.overlay = share(graph), .frame = 0});
        QVERIFY(boundsOfColour(slice, Colouring::ofLabel(1)).isEmpty());
    }

    void everyKindOfVolumeShowsInEveryStyle() {
        const Image mask = rodVolume({24, 20, 12}, {3, 4, 3}, {20, 15, 8}, 3);
        const Image map = ops_.image("distance", {mask});
        const auto wave = [](cv::Point3i at) { return at.x == 3 ? NAN : at.x * 1.5 + at.z; };
        const Image colour(Kind::Colour, std::vector<cv::Mat>(12, cv::Mat(20, 24, CV_8UC3, cv::Scalar(200, 90, 10))));
        const Image twoGreys = Image(Kind::Grey, mask.pages()).withAxes(mask.axes());
        QVERIFY(sceneStylesFor(VolumeContent({.base = share(twoGreys)})).front() == SceneStyle::Objects);
        Progress progress;
        for (const Image& volume : {mask, map, ops_.image("medial_axis", {map}), ops_.image("skeleton", {map}), colour,
                                    ops_.image("label", {mask}), volumeOf(Kind::Grey, CV_32F, {24, 20, 12}, wave)}) {
            const auto content = std::make_shared<const VolumeContent>(VolumeLayers{.base = share(volume)});
            QVERIFY(!sceneStylesFor(*content).empty());
            for (const SceneStyle style : sceneStylesFor(*content)) {
                QImage picture = Scene(content, style, nullptr, progress)
                                     .draw({content->extent(), {64, 64}, 30, 60}, {{0, 0, 1}, 5}, 1, progress);
                const cv::Mat1i colours(64, 64, reinterpret_cast<int*>(picture.bits()));
                QVERIFY(cv::countNonZero(colours != colours(0, 0)) > 8);
            }
        }
    }
};

GYXEL_SUITE(VolumeViewTest)
#include "volume_view_test.moc"

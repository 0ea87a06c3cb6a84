#include "app/workbench/loupe/numbers.h"
#include "app/workbench/tables/plot_view.h"
#include "app/workbench/tables/table_window.h"
#include "core/files/atomic_file.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/distance/metrics/distance_formula.h"
#include "tests/app/workbench/driver.h"

#include <QClipboard>
#include <QHeaderView>
#include <QSlider>
#include <QTableView>
#include <QXmlStreamReader>

using namespace gyxel;
using namespace gyxel::test;

class EditorTest : public QObject {
    Q_OBJECT

    static QPoint at(const ImageView& view, int x, int y) { return view.viewport().toSurface(QPointF(x, y)).toPoint(); }

    static void stroke(Driver& user, ImageView& view, Qt::Key tool, const std::vector<QPoint>& pixels,
                       const std::function<void()>& underway = {}) {
        view.setFocus();
        user.press(tool);
        std::vector<QPoint> path(pixels.size());
        std::ranges::transform(pixels, path.begin(), [&](QPoint pixel) { return at(view, pixel.x(), pixel.y()); });
        Driver::drag(view, path, underway);
        user.settle();
    }

private slots:
    void distancesFollowThePen() {
        Driver user;
        user.expectDialogs({&QDialog::accept});
        user.command("new_image");
        const Id drawing = user.document.selection().back();
        const Id map = user.clickOperator("distance");
        user.clickOperator("medial_axis");
        user.clickIcon(map);
        ImageView& view = user.open(drawing).view();
        const auto area = [&] { return cv::countNonZero(user.imageOf(map).pixels()); };
        std::vector<int> areas;
        stroke(user, view, Qt::Key_R, {{5, 5}, {14, 14}, {24, 19}}, [&] {
            user.settle();
            areas.push_back(area());
        });
        QCOMPARE(areas, (std::vector{100, 300}));
        QCOMPARE(user.chain().data.at(drawing).edits.size(), 2U);

        int before = area();
        for (const Qt::Key tool : {Qt::Key_O, Qt::Key_I, Qt::Key_P}) {
            stroke(user, view, tool, {{20 + tool % 16, 10}, {50, 30}, {56 - tool % 16, 42}});
            QVERIFY(std::exchange(before, area()) < area());
        }
        stroke(user, view, Qt::Key_E, {{8, 12}, {12, 12}});
        QCOMPARE(area(), before - 21);
        photograph(user.window, "drawing");
        stroke(user, view, Qt::Key_F, {{10, 12}});
        QCOMPARE(area(), before);
        user.press(Qt::CTRL | Qt::Key_Z);
        QCOMPARE(area(), before - 21);
    }

    void theLoupeShowsRawValuesLengthsAndTheNearestBackground() {
        Driver user;
        cv::Mat1b mask(9, 9, 255);
        mask(4, 4) = 0;
        user.drop(Image::mask(mask));
        const Id map = user.clickOperator("distance");
        user.set(map, "border", std::string("ignore"));
        ImageEditor& editor = user.open(map);
        Driver::hover(editor.view(), at(editor.view(), 5, 5));
        editor.view().setFocus();
        user.press(Qt::Key_Right);
        QCOMPARE(child<QLabel>(editor, "pixel").text(), "x 6, y 5:  11 = 2.2 px, from (4, 4)");
        QCOMPARE(pixelText(*editor.view().layers().base, {6, 5}, NumberStyle::Both, 3), (QStringList{"11", "2.2"}));
        photograph(user.window, "probe");
        user.press(Qt::CTRL | Qt::Key_C);
        QCOMPARE(QApplication::clipboard()->text().split('\n').value(4), "20\t15\t10\t5\t0\t5\t10\t15\t20");

        editor.exportFigure(user.scratch / "figure.svg");
        editor.exportFigure(user.scratch / "figure.png");
        user.settle();
        QXmlStreamReader svg(QByteArray::fromStdString(readBytes(user.scratch / "figure.svg", 1 << 24)));
        int elevens = 0;
        while (!svg.atEnd())
            elevens += svg.readNext() == QXmlStreamReader::Characters && svg.text() == u"11";
        QVERIFY(!svg.hasError());
        QCOMPARE(elevens, 8);
        QCOMPARE(std::get<Image>(readValue(user.scratch / "figure.png").value).width(),
                 2 * qRound(9 * editor.view().viewport().zoom));
    }

    void theLoupeGivesNoFalseLengthsOnOblongPixels() {
        const Image map = Image::distance(numbersOf("11", CV_16U), {Metric::parse("5-7-11")});
        QCOMPARE(describePixel(Picture(map.withCalibration({2, 2, "µm"}), 0), {}), "11 = 4.4 µm");
        QCOMPARE(describePixel(Picture(map.withCalibration({2, 4, "µm"}), 0), {}), "11 = 2.2 px");
    }

    void theProbeEqualsExhaustiveSearch() {
        for (const char* spelling : {"d4", "d8", "oct-4-8", "3-4", "5-7-11", "squared"}) {
            const Metric metric = Metric::parse(spelling);
            const distance::DistanceFormula ruler(metric);
            const cv::Mat mask = blobMask({24, 20}, 4, 3);
            Progress progress;
            const Picture map(
                Image::distance(distance::distanceMap(mask, metric, Border::Background, progress), {metric}), 0);
            for (int i = 0; i < mask.rows * mask.cols; i += 3) {
                const QPoint pixel(i % mask.cols, i / mask.cols);
                const double value = sampleAt(map.levels[0], {pixel.x(), pixel.y()});
                const auto probe = probeAt(map, pixel);
                QCOMPARE(probe.has_value(), value > 0);
                if (!probe)
                    continue;
                const QPoint offset = probe->nearest.value() - pixel;
                const cv::Point nearest(probe->nearest->x(), probe->nearest->y());
                QCOMPARE(ruler.value(offset.x(), offset.y()), value);
                QVERIFY(!nearest.inside({{}, mask.size()}) || mask.at<std::uint8_t>(nearest) == 0);
                for (int j = 0; j < 25 * 25; ++j) {
                    const QPoint step(j % 25 - 12, j / 25 - 12);
                    QCOMPARE(probe->ball.containsPoint(pixel + step, Qt::OddEvenFill),
                             ruler.value(step.x(), step.y()) < value);
                }
            }
        }
    }

    void paletteSizeAndDeletionReachEveryWindow() {
        Driver user;
        const Id picture = user.clickOperator("synthesize");
        ImageEditor& first = *user.window.findChild<ImageEditor*>();
        ImageEditor& second = user.open(picture);
        Driver::click(child<QToolButton>(first, "contrast"));
        auto& palette = child<QComboBox>(first, "palette");
        emit palette.activated(palette.findData("fire"));
        photograph(*palette.window(), "look_box");
        palette.window()->close();
        QCOMPARE(second.view().layers().display.palette, "fire");
        user.set(picture, "width", std::int64_t{300});
        QCOMPARE(second.view().layers().size().width, 300);

        for (ImageEditor* editor : {&second, &first}) {
            editor->view().setFocus();
            user.press(Qt::Key_K);
        }
        user.press(Qt::Key_Plus);
        user.press(Qt::Key_L);
        const QPoint middle = first.view().rect().center();
        Driver::drag(first.view(), {middle, middle - QPoint(60, 40)});
        QCOMPARE(second.view().viewport().centre, first.view().viewport().centre);
        QCOMPARE(second.view().viewport().zoom, first.view().viewport().zoom);
        Driver::hover(first.view(), middle - QPoint(130, 0));
        photograph(user.window, "linked");

        user.clickIcon(picture);
        user.press(Qt::Key_Delete);
        QCOMPARE(user.window.findChildren<ImageEditor*>(), QList{&first});
        QVERIFY(first.feed().subject() != picture);
    }

    void theRulerSetsTheScaleOfTheWholeChain() {
        Driver user;
        user.drop(Image::mask(discMask({40, 30}, {20, 15}, 9)));
        const Id map = user.clickOperator("distance");
        ImageEditor& editor = user.open(map);
        stroke(user, editor.view(), Qt::Key_M, {{2, 3}, {14, 19}});
        QVERIFY(child<QLabel>(editor, "measured").text().startsWith("20 px"));
        Driver::click(child<QLineEdit>(editor, "known_length"));
        user.type("2,5 mm");
        user.press(Qt::Key_Return);
        QVERIFY((user.imageOf(map).calibration() == Calibration{0.125, 0.125, "mm"}));
        photograph(user.window, "ruler");
    }

    void aWindowThatTakesAnothersPlaceGetsAsMuchRoom() {
        Driver user;
        const Id image = user.drop(nucleiPicture());
        const ImageEditor& first = user.open(image);
        const QSize size = first.size();
        delete first.parentWidget();
        QCOMPARE(user.open(image).size(), size);
    }

    void theSliderTurnsPages() {
        Driver user;
        user.drop(Image(Kind::Grey, {numbersOf("1 2"), numbersOf("3 4")}));
        auto& editor = *user.window.findChild<ImageEditor*>();
        child<QSlider>(editor, "slice").setFocus();
        user.press(Qt::Key_Right);
        QCOMPARE(listed(editor.view().layers().base->levels[0]), "3 4");
    }

    void aReducedPictureIsSmoothAndInItsPlace() {
        cv::Mat1b stripes(600, 1000, std::uint8_t{0});
        for (int x = 500; x < stripes.cols; x += 2)
            stripes.col(x) = 255;
        const Picture picture(Image::grey(stripes), 0);
        const Viewport view{{499.5, 299.5}, 0.45, {100, 100}};
        QImage surface(100, 100, QImage::Format_RGB32);
        paintPicture(surface, view, picture, Colouring(picture, {}));
        for (int x = 0; x < 49; ++x) {
            QCOMPARE(qGray(surface.pixel(x, 50)), 0);
            QVERIFY(std::abs(qGray(surface.pixel(99 - x, 50)) - 128) <= 2);
        }
    }

    void theNumbersOfAColumnLineUp() {
        TableModel model;
        model.setValue(share(Table({{"a", Column::Reals{38.916, 596.5, 1e-7}}, {"b", Column::Reals{0.5, 2, 4}}})));
        QStringList cells;
        for (int i = 0; i < 6; ++i)
            cells << model.data(model.index(i % 3, i / 3), Qt::DisplayRole).toString();
        QCOMPARE(cells.join(' '), "38.92 596.50 1e-07 0.5 2.0 4.0");
    }

    void aRowAndItsObjectMarkEachOther() {
        Driver user;
        user.drop(Image::mask(discMask({60, 30}, {12, 12}, 8) | discMask({60, 30}, {42, 16}, 3)));
        auto& editor = *user.window.findChild<ImageEditor*>();
        auto& table = user.open<TableWindow>(user.clickOperator("measure"));
        auto& rows = child<QTableView>(table, "rows");
        QHeaderView& header = *rows.horizontalHeader();
        Driver::click(*header.viewport(), QPoint(header.sectionViewportPosition(1) + 15, 8));
        QCOMPARE(rows.model()->index(0, 1).data().toInt(), 29);

        Driver::click(*rows.viewport(), rows.visualRect(rows.model()->index(0, 0)).center());
        user.settle();
        QCOMPARE(editor.view().layers().marks.at(0).boundingRect(), QRectF(39, 13, 6, 6));
        user.press(Qt::CTRL | Qt::Key_C);
        QVERIFY(QApplication::clipboard()->text().split('\n').value(1).startsWith("2\t29\t"));
        Driver::click(editor.view(), at(editor.view(), 12, 12));
        QCOMPARE(rows.selectionModel()->selectedRows().value(0).data().toInt(), 1);
        photograph(user.window, "table");

        auto& plot = *table.findChild<PlotView*>();
        table.setCurrentWidget(&plot);
        plot.plot(PlotStyle::Scatter, "x", "pixels");
        QCOMPARE(plot.points(), (QList<QPointF>{{12, 197}, {42, 29}}));
        photograph(user.window, "scatter");
        plot.plot(PlotStyle::Histogram, "pixels");
        QCOMPARE(plot.points().front(), QPointF(25, 1));
        QCOMPARE(plot.points().back(), QPointF(175, 1));
        const Id summary = user.clickOperator("summarize");
        QVERIFY(user.open<TableWindow>(summary).findChild<PlotView*>()->points().size() > 10);
        photograph(user.window, "summary");
    }

    void aBranchAndItsRowFindEachOtherAndTheSliderPicksTheLevel() {
        Driver user;
        user.set(user.clickOperator("synthesize"), "picture", std::string("silhouette"));
        user.clickOperator("distance");
        user.clickOperator("skeleton");
        const Id branches = user.clickOperator("skeleton_graph");
        const Id polygons = user.clickOperator("polygonize");
        ImageEditor& editor = user.open(polygons);
        auto& rows = child<QTableView>(user.open<TableWindow>(user.stepOf(branches).outputs[1]), "rows");
        const Graph graph = std::get<Graph>(user.valueOf(branches));
        const auto longest =
            std::ranges::max_element(graph.branches, {}, [](const Branch& b) { return b.vertices.size(); });
        const Vertex middle = graph.vertices[longest->vertices[longest->vertices.size() / 2]];
        Driver::click(editor.view(), at(editor.view(), qRound(middle.x), qRound(middle.y)));
        QCOMPARE(rows.selectionModel()->selectedRows().value(0).row(), longest - graph.branches.begin());
        QVERIFY(editor.view().layers().marks.at(0).contains(QPointF(middle.x, middle.y)));
        photograph(user.window, "graph");

        const QImage fine = editor.view().grab().toImage();
        child<QSlider>(editor, "level").setFocus();
        user.press(Qt::Key_End);
        QVERIFY(editor.view().grab().toImage() != fine);
    }
};

GYXEL_SUITE(EditorTest)
#include "editor_test.moc"

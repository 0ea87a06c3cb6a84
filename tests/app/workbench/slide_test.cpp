#include "app/workbench/document/transfer.h"
#include "app/workbench/slides/slide_window.h"
#include "core/base/limits.h"
#include "core/chain/source_link.h"
#include "core/files/atomic_file.h"
#include "tests/app/workbench/driver.h"

using namespace gyxel;
using namespace gyxel::test;

class SlideTest : public QObject {
    Q_OBJECT

    static SlideWindow& overviewOf(Driver& user, const std::filesystem::path& file) {
        SlideWindow::showFor(user.document, {file}, user.window);
        user.settle();
        return child<SlideWindow>(user.window, "slide_window");
    }

    static Id openBox(Driver& user, SlideWindow& slide, const QRect& box) {
        child<SlideView>(slide, "slide_view").setBox(box);
        child<QPushButton>(slide, "open_box").click();
        user.settle();
        return partLinkedTo(user.chain());
    }

private slots:
    void aFileBeyondTheBudgetOpensAsAnOverview() {
        Driver user;
        writeValue(user.scratch / "scan.tif", Image::grey(cv::repeat(nucleiPicture().pixels(), 10, 10)));
        const std::uint64_t budget = memoryBudget();
        setMemoryBudget(3'000'000);
        importFiles(user.document, {user.scratch / "scan.tif"});
        user.settle();
        QVERIFY(user.chain().empty());
        setMemoryBudget(budget);
        auto& view = child<SlideView>(user.window, "slide_view");

        view.zoomBy(1 / view.viewport().zoom);
        Driver::drag(view, {{200, 200}, {150, 180}});
        view.grab();
        user.settle();
        const QImage shown = view.grab().toImage();
        const cv::Mat pixels = nucleiPicture().pixels();
        int wrong = 0;
        for (int x = 40; x < 300; ++x) {
            // The view may lie between two pixels.
            const QPoint at = view.viewport().pixelAt(QPointF(x + 0.5, 100.5));
            const cv::Rect near(at.x() - 1, at.y() - 1, 3, 3);
            wrong += cv::countNonZero(cv::repeat(pixels, 10, 10)(near) == qRed(shown.pixel(x, 100))) == 0 ? 1 : 0;
        }
        QCOMPARE(wrong, 0);

        view.setDrawsBox(true);
        Driver::drag(view, {{50, 60}, {149, 109}});
        QCOMPARE(view.box().size(), QSize(100, 50));
    }

    void theChainOfABoxRunsOnTheWholeFile() {
        Driver user;
        const Image picture = nucleiPicture(1, 900, 700);
        writeValue(user.scratch / "slide.ome.zarr", picture);
        SlideWindow& slide = overviewOf(user, user.scratch / "slide.ome.zarr");
        auto& run = child<QPushButton>(slide, "run_whole_file");
        QVERIFY(!run.isEnabled());
        const Id part = openBox(user, slide, {100, 200, 240, 160});
        GYXEL_SAME_VALUES(user.imageOf(part).pixels(), picture.pixels()(cv::Rect(100, 200, 240, 160)));
        user.clickOperator("count_cells");
        user.settle();
        QCOMPARE(openBox(user, slide, {300, 200, 240, 160}), part);

        child<QSpinBox>(slide, "tile_size").setValue(512);
        run.click();
        user.settle();
        Progress progress;
        const Outcome whole = invoke(*user.document.registry().get("count_cells"), {share(picture)}, {}, progress);
        const std::size_t count = as<Table>(whole.values[0])->rowCount();
        QVERIFY2(child<QLabel>(slide, "whole_status").text().startsWith(QString::number(count)),
                 qPrintable(child<QLabel>(slide, "whole_status").text()));
        QCOMPARE(as<Table>(readValue(user.scratch / "slide_results/cells.csv").value)->rowCount(), count);

        auto& results = child<QComboBox>(slide, "slide_results");
        auto& view = child<SlideView>(slide, "slide_view");
        QCOMPARE(results.currentText(), "labels");
        view.grab();
        user.settle();
        photograph(slide, "slide_overview");
        const QImage withLabels = view.grab().toImage();
        results.setCurrentIndex(0);
        QVERIFY(view.grab().toImage() != withLabels);
    }

    void onlyTheResultsOfItsOwnSeriesAreListed() {
        const Scratch scratch;
        for (const char* name : {"a#1", "a#10", "a#2", "ab", "b#volume"})
            create_directories(scratch / ("out/labels/" + std::string(name) + ".ome.zarr"));
        const auto found = [&](const char* file, const char* options) {
            std::string names;
            for (const auto& store : wholeFileResults({scratch / file, OpenOptions::parse(options)}, scratch / "out"))
                names += store.filename().string();
            return names;
        };
        QCOMPARE(found("a.czi", ""), "a#1.ome.zarr");
        QCOMPARE(found("a.czi", "2"), "a#2.ome.zarr");
        QCOMPARE(found("b.tif", "volume"), "b#volume.ome.zarr");
        QCOMPARE(found("b.tif", ""), "");
    }

    void aWorkspaceLinksToItsLargeSource() {
        Driver user;
        const std::filesystem::path file = user.scratch / "data/scan.tif";
        const std::filesystem::path workspace = user.scratch / "work.gxw";
        writeValue(file, nucleiPicture(1, 400, 300));
        const Id part = openBox(user, overviewOf(user, file), {10, 20, 300, 200});
        const Image box = user.imageOf(part);
        QVERIFY(user.window.files().saveAs(workspace));
        QVERIFY(file_size(workspace) < 2000);
        const auto reopen = [&] {
            user.document.reset({});
            importFiles(user.document, {workspace});
            user.settle();
        };
        reopen();
        QVERIFY(user.imageOf(part) == box && user.message().isEmpty());

        writeValue(file, nucleiPicture(2, 400, 300));
        reopen();
        QVERIFY(user.message().contains("has changed"));

        writeBytes(file, "gyxel 1\nimage = synthesize()\noutput image\n");
        reopen();
        QVERIFY(user.chain().empty() && user.message().contains("no image"));

        remove(file);
        writeValue(user.scratch / "moved/other.tif", nucleiPicture(1, 400, 300));
        const auto find = [](QDialog& question) {
            for (QAbstractButton* button : question.findChildren<QPushButton*>()) {
                if (button->text().startsWith("Find"))
                    button->click();
            }
        };
        user.expectDialogs({find, Driver::naming(user.scratch / "moved/other.tif")});
        reopen();
        QVERIFY(user.imageOf(part) == box && user.document.isModified());
    }
};

GYXEL_SUITE(SlideTest)
#include "slide_test.moc"

#include "app/workbench/batch/batch_dialog.h"
#include "app/workbench/batch/gallery.h"
#include "app/workbench/document/transfer.h"
#include "core/files/atomic_file.h"
#include "tests/app/workbench/view/gestures.h"

#include <QListView>

using namespace gyxel;
using namespace gyxel::test;

class GalleryTest : public QObject {
    Q_OBJECT

    /// Six sound wells, and one that holds a corner of a picture.
    static void fillPlate(const Driver& user) {
        for (int well = 1; well <= 7; ++well) {
            const Image picture = nucleiPicture(well, well == 4 ? 70 : 200, 150);
            writeValue(user.scratch / ("plate/<i>well" + std::to_string(well) + ".tif"), picture);
        }
    }

    static void clickCard(Driver& user, QWidget& holder, int row) {
        auto& cards = child<QListView>(holder, "cards");
        cards.scrollTo(cards.model()->index(row, 0));
        Driver::click(*cards.viewport(), cards.visualRect(cards.model()->index(row, 0)).center());
        user.settle();
    }

    static std::string fileOfSelection(const Driver& user) {
        return user.chain().data.at(user.chain().steps.at(user.document.selectedStep()).inputs[0]).source->file();
    }

private slots:
    void aBatchEndsInItsGalleryAndAClickOpensTheFile() {
        Driver user;
        fillPlate(user);
        user.drop(user.scratch / "plate/<i>well1.tif");
        const Id cells = user.clickOperator("count_cells");
        user.set(cells, "smallest", std::int64_t{30});
        user.document.select({user.chain().producerOf(cells)});
        user.command("batch");
        const QPointer dialog = user.window.findChild<BatchDialog*>();
        Driver::click(child<QPushButton>(*dialog, "start"));
        user.settle();
        QCOMPARE(child<QLabel>(*dialog, "headline").text(), "1 of 7 files needs a look: 1 outlier.");

        clickCard(user, *dialog, 0);
        QVERIFY(!dialog || !dialog->isVisible());
        QCOMPARE(fileOfSelection(user), "<i>well4.tif");
        const Id step = user.document.selectedStep();
        QCOMPARE(toText(user.chain().steps.at(step).arguments.at("smallest")), "30");
        auto& panel = child<QWidget>(user.window, "review_panel");
        QVERIFY(panel.isVisible());
        const std::string count =
            std::to_string(std::get<Table>(user.valueOf(user.chain().steps.at(step).outputs[0])).rowCount());
        QVERIFY(child<Gallery>(panel, "gallery").review()->files[3].summary.starts_with(count + " cell"));

        // The next file takes its place, unless the user has worked on it.
        clickCard(user, panel, 2);
        QVERIFY(user.document.selectedStep() == step && fileOfSelection(user) == "<i>well2.tif");
        user.set(user.chain().steps.at(step).outputs[0], "blur", 2.0);
        clickCard(user, panel, 3);
        QVERIFY(user.document.selectedStep() != step && fileOfSelection(user) == "<i>well3.tif");
        QCOMPARE(user.chain().steps.size(), 3U);
    }

    void aBatchTakesTheRegionAndTheVolumeOfItsStep() {
        Driver user;
        const Image stack(Kind::Grey, std::vector(6, rowOfDiscs().pixels()));
        writeValue(user.scratch / "plate/stack.tif", stack);
        user.drop(user.scratch / "plate/stack.tif");
        user.clickOperator("as_volume");
        const Id cells = user.clickOperator("count_cells");
        pressInView(user, Qt::Key_G);
        touchPixels(user, {{5, 5}, {85, 70}});
        QCOMPARE(rowCountOf(user, cells), 2U);
        user.document.select({user.chain().producerOf(cells)});
        user.command("batch");
        const QPointer dialog = user.window.findChild<BatchDialog*>();
        photograph(*dialog, "batch-with-region");
        Driver::click(child<QPushButton>(*dialog, "start"));
        user.settle();
        QCOMPARE(as<Table>(readValue(user.scratch / "plate-count_cells/cells.csv").value)->rowCount(), 2U);
        clickCard(user, *dialog, 0);
        QCOMPARE(rowCountOf(user, user.chain().steps.at(user.document.selectedStep()).outputs[0]), 2U);
        QCOMPARE(user.chain().steps.size(), 3U);
    }

    void aFinishedFolderOpensWithItsOwnMacro() {
        Driver user;
        fillPlate(user);
        writeBytes(user.scratch / "mine.gxm",
                   "gyxel 1\ninput image\nmask = threshold(image)\nsizes = measure(mask)\noutput mask, sizes\n");
        const auto text = [&](const char* name) { return QString::fromStdString(user.scratch / name); };
        QCOMPARE(failureOfCli({"run", text("mine.gxm"), text("plate"), "-o", text("out")}), "");
        std::filesystem::remove(user.scratch / "mine.gxm");
        std::filesystem::remove_all(user.scratch / "out/.gyxel-run");
        importFiles(user.document, {user.scratch / "out"});
        user.settle();
        auto& gallery = child<Gallery>(user.window, "gallery");
        QVERIFY(gallery.isVisible());
        child<QLineEdit>(gallery, "file_filter").setText("WELL6");
        QCOMPARE(child<QListView>(gallery, "cards").model()->rowCount(), 1);
        clickCard(user, gallery, 0);
        QCOMPARE(fileOfSelection(user), "<i>well6.tif");
        QVERIFY(user.chain().macros.contains("mine"));
        QVERIFY(user.document.currentValueOf(user.chain().steps.begin()->second.outputs[1]));

        Driver::click(child<QPushButton>(gallery, "report"));
        user.settle();
        QVERIFY(readBytes(user.scratch / "out/report.html", 1 << 24).find("threshold (") != std::string::npos);
        writeValue(user.scratch / "plate/<i>well6.tif", nucleiPicture(9));
        clickCard(user, gallery, 0);
        QVERIFY2(user.message().contains("moved or changed"), qPrintable(user.message()));
    }
};

GYXEL_SUITE(GalleryTest)
#include "gallery_test.moc"

#include "app/workbench/document/transfer.h"
#include "tests/app/workbench/driver.h"
#include "tests/harness/series_files.h"

#include <QDialogButtonBox>
#include <QListWidget>

using namespace gyxel;
using namespace gyxel::test;

class OpeningTest : public QObject {
    Q_OBJECT

    static QDialog& dialogFor(Driver& user, const char* name) {
        importFiles(user.document, {user.scratch / name});
        user.settle();
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        if (!dialog)
            throw std::logic_error("no dialog has opened");
        return *dialog;
    }

    static QPushButton& openButton(const QDialog& dialog) {
        return *dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Open);
    }

private slots:
    void aFileWithSeveralSeriesOpensAChooser() {
        Driver user;
        const Image wells(Kind::Grey,
                          {nucleiPicture(1).pixels(), nucleiPicture(2).pixels(), nucleiPicture(3).pixels()});
        writeSeries(user.scratch / "plate.tif", wells);
        dialogFor(user, "plate.tif").reject();
        user.settle();
        QVERIFY(user.chain().empty());

        QDialog& chooser = dialogFor(user, "plate.tif");
        auto& list = child<QListWidget>(chooser, "series");
        const auto pictureOf = [&](int row) { return list.item(row)->icon().pixmap(list.iconSize()).toImage(); };
        QCOMPARE(list.count(), 3);
        QVERIFY(list.item(1)->text().startsWith("2: well 2"));
        QVERIFY(pictureOf(0) != pictureOf(1) && pictureOf(1) != pictureOf(2));
        photograph(chooser, "series_chooser");
        list.clearSelection();
        QVERIFY(!openButton(chooser).isEnabled());
        list.item(1)->setSelected(true);
        list.item(2)->setSelected(true);
        openButton(chooser).click();
        user.settle();
        const std::vector<Id> opened = user.document.selection();
        QCOMPARE(opened.size(), 2U);
        GYXEL_SAME_VALUES(user.imageOf(opened[0]).pixels(), wells.pixels(1));
        GYXEL_SAME_VALUES(user.imageOf(opened[1]).pixels(), wells.pixels(2));
    }

    void aRawFileOpensADialog() {
        Driver user;
        cv::Mat slice;
        nucleiPicture().pixels().convertTo(slice, CV_16U);
        const std::string bytes(slice.ptr<char>(), slice.total() * 2);
        writeBytes(user.scratch / "scan_160x120x2.raw", bytes + bytes);
        QDialog& dialog = dialogFor(user, "scan_160x120x2.raw");
        QCOMPARE(child<QComboBox>(dialog, "type").currentText(), "uint16");
        QVERIFY(child<QLabel>(dialog, "fit").text().contains("exactly"));
        photograph(dialog, "raw_dialog");
        QVERIFY(!child<QLabel>(dialog, "preview").pixmap().isNull());
        child<QSpinBox>(dialog, "slices").setValue(3);
        QVERIFY(!openButton(dialog).isEnabled() && child<QLabel>(dialog, "fit").text().contains("too short"));
        child<QSpinBox>(dialog, "slices").setValue(2);
        child<QCheckBox>(dialog, "volume").setChecked(true);
        openButton(dialog).click();
        user.settle();
        const Image image = user.imageOf(user.document.selection().at(0));
        QVERIFY(image.isVolume());
        GYXEL_SAME_VALUES(image.pixels(1), slice);
    }
};

GYXEL_SUITE(OpeningTest)
#include "opening_test.moc"

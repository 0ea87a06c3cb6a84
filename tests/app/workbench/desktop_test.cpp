#include "app/workbench/document/clipboard.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/files/value_file.h"
#include "core/workspace/workspace_file.h"
#include "tests/app/workbench/driver.h"

#include <QBuffer>
#include <QImageReader>
#include <QMimeData>
#include <QProcess>
#include <QScopeGuard>

using namespace gyxel;
using namespace gyxel::test;

/// What differs from one desktop to another: the locale, the display, file names and the clipboard.
class DesktopTest : public QObject {
    Q_OBJECT

    /// Decodes its image when it is asked for it, as the clipboard does with that of another program.
    class EncodedPicture : public QMimeData {
    public:
        QStringList formats() const override { return {"application/x-qt-image"}; }
        QByteArray png;

    protected:
        QVariant retrieveData(const QString& /*format*/, QMetaType /*type*/) const override {
            return QImage::fromData(png);
        }
    };

    static void enter(QAbstractSpinBox& field, const QString& text) {
        field.selectAll();
        QTest::keyClicks(&field, text);
        QTest::keyClick(&field, Qt::Key_Return);
    }

private slots:
    void thePenTakesAPointOrACommaInEveryLocale() {
        const auto restore = qScopeGuard([before = QLocale()] { QLocale::setDefault(before); });
        for (const auto language : {QLocale::German, QLocale::English}) {
            QLocale::setDefault(QLocale(language));
            Driver user;
            const ImageEditor& editor = user.open(user.drop(Image::grey(cv::Mat1f(8, 8, 2.5F))));
            const auto fields = editor.findChildren<QDoubleSpinBox*>();
            const auto pen = std::ranges::find(fields, "Pen value", &QWidget::accessibleName);
            QVERIFY(pen != fields.end());
            for (const auto& [text, value] : {std::pair("0.5", 0.5), {"1,25", 1.25}, {"0.0004", 0.0004}}) {
                enter(**pen, text);
                QCOMPARE((*pen)->value(), value);
            }
        }
    }

    void aFractionIsNotReadAsALargerWholeNumber() {
        for (const auto language : {QLocale::German, QLocale::English}) {
            WholeNumberField field;
            field.setLocale(QLocale(language));
            field.setRange(0, 10000);
            field.setSuffix(" MB");
            field.setKeyboardTracking(false);
            for (const char* text : {"7", "2.5", "2,5"}) {
                enter(field, text);
                QCOMPARE(field.value(), 7);
            }
        }
    }

    void everyFileNameSurvivesAsText() {
        for (const char* name :
             {"caf\xE9.tif", "café 😀.tif", "\xC3", "\xEE\xBE\x80", "\xEF\xBB\xBFx", "\xED\xA0\x80/\xFF"})
            QCOMPARE(toPath(pathText(name)).string(), name);
        QCOMPARE(pathText("café 😀"), "café 😀");
    }

    void aFileWhoseNameIsNotUtf8Opens() {
        Driver user;
        const auto file = user.scratch / "caf\xE9 100%.tif";
        const Image picture = nucleiPicture();
        writeValue(file, picture);
        QVERIFY(user.imageOf(user.drop(file)) == picture);
        QCOMPARE(readWorkspace(writeWorkspace(user.chain())).data.size(), 1U);
        user.window.files().open({WorkspaceFiles::recentFiles().value(0)});
        user.settle();
        QCOMPARE(user.chain().data.size(), 2U);
        // Only a shell can pass such a name, since QProcess takes text.
        QCOMPARE(QProcess::execute("sh", {"-c", R"(exec "$0" "$1"/caf*.tif --screenshot "$1"/shot.png)",
                                          workbenchProgram(), pathText(user.scratch.path())}),
                 0);
    }

    void aPastedImageIsNotHeldToQtsOwnLimit() {
        Driver user;
        QImage picture(1200, 1000, QImage::Format_RGB32);
        picture.fill(qRgb(10, 20, 30));
        EncodedPicture mime;
        QBuffer buffer(&mime.png);
        picture.save(&buffer, "PNG");
        QImageReader::setAllocationLimit(1);
        take(user.document, mime, {});
        user.settle();
        QVERIFY(!user.document.selection().empty());
        QCOMPARE(user.imageOf(user.document.selection().back()).size(), cv::Size(1200, 1000));
        mime.png.truncate(20);
        take(user.document, mime, {});
        user.settle();
        QVERIFY2(user.message().contains("image on the clipboard"), qPrintable(user.message()));
    }

    void aWaylandDisplayThatCannotBeOpenedIsNamed() {
        const Scratch folder;
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.remove("DISPLAY");
        environment.remove("QT_QPA_PLATFORM");
        environment.insert("WAYLAND_DISPLAY", pathText(folder / "absent"));
        QProcess workbench;
        workbench.setProcessEnvironment(environment);
        workbench.start(workbenchProgram(), QStringList());
        QVERIFY(workbench.waitForFinished());
        QCOMPARE(workbench.exitStatus(), QProcess::NormalExit);
        QCOMPARE(workbench.exitCode(), 1);
        QVERIFY(workbench.readAllStandardError().contains("install the package qt6-wayland"));
    }
};

GYXEL_SUITE(DesktopTest)
#include "desktop_test.moc"

#include "tests/app/harness/widgets.h"

#include "app/workbench/theme/theme.h"

#include <QApplication>
#include <QDir>

namespace gyxel::test {
namespace {

[[maybe_unused]] const bool usesWidgets =
    setApplicationFactory([](int& argc, char** argv) -> std::unique_ptr<QCoreApplication> {
        if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
            qputenv("QT_QPA_PLATFORM", "offscreen");
        auto application = std::make_unique<QApplication>(argc, argv);
        applyTheme(Theme::Light);
        return application;
    });

} // namespace

void photograph(QWidget& widget, const QString& name) {
    const QString folder = qEnvironmentVariable("GYXEL_SCREENSHOTS");
    if (folder.isEmpty())
        return;
    QTest::qWait(300);
    QDir().mkpath(folder);
    QVERIFY(widget.grab().save(folder + "/" + name + ".png"));
}

} // namespace gyxel::test

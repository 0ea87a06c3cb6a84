#include "app/startup/startup.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/main_window.h"
#include "app/workbench/window/preferences.h"
#include "core/base/error.h"
#include "core/base/folders.h"
#include "core/base/parallel.h"
#include "core/base/version.h"
#include "core/files/atomic_file.h"
#include "core/files/reader/open_options.h"

#include <QApplication>
#include <QBuffer>
#include <QCommandLineParser>
#include <QTranslator>

#include <cstdlib>
#include <iostream>
#include <span>

namespace gyxel {
namespace {

constexpr const char* usage = R"(The workbench of Gyxel, for measuring and understanding shapes in images.

Usage: gyxel [FILE...] [--screenshot OUT.png] [--threads N]

  FILE                  an image, a macro (.gxm) or a workspace (.gxw)
  --screenshot OUT.png  save the window once it is idle, and exit
  --threads N           use at most N threads for one operator
  --help, --version
)";

/// Saves a picture of the window once the program has been idle for a few checks in a row, and ends the program.
void saveScreenshotWhenIdle(MainWindow& window, Document& document, const QString& file) {
    const auto failed = std::make_shared<bool>(false);
    document.listen<Announcement>(&window, [failed](const Announcement& message) {
        if (message.severity == Announcement::Severity::Failure) {
            *failed = true;
            std::cerr << "gyxel: " << message.text.toStdString() << '\n';
        }
    });
    auto* timer = new QTimer(&window);
    QObject::connect(timer, &QTimer::timeout, [&window, &document, file, failed, idleChecks = 0]() mutable {
        idleChecks = document.isBusy() || TaskQueue::anyBusy() ? 0 : idleChecks + 1;
        if (idleChecks != 4)
            return;
        QBuffer png;
        window.grab().save(&png, "PNG");
        try {
            writeBytes(toPath(file), png.data().toStdString());
        } catch (const Error& error) {
            *failed = true;
            std::cerr << "gyxel: " << error.what() << '\n';
        }
        QCoreApplication::exit(*failed ? 1 : 0);
    });
    timer->start(50);
}

/// Without an X display, a screenshot is drawn off screen.
bool findDisplay([[maybe_unused]] bool forScreenshot) {
#ifdef Q_OS_LINUX
    if (std::ranges::all_of(std::array{"DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty) &&
        (forScreenshot || qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")))
        // Qt warns of every window feature that the off-screen platform lacks.
        return forScreenshot && qputenv("QT_QPA_PLATFORM", "offscreen") &&
               qputenv("QT_LOGGING_RULES", "*.warning=false");
#endif
    return true;
}

/// The portable folder carries fonts, and the tables for dead keys. They serve only where the system has none.
void findPortableData() {
    const auto fallBack = [](const char* variable, const char* ofSystem, const std::filesystem::path& own) {
        std::error_code ignored;
        if (qEnvironmentVariableIsEmpty(variable) && !std::filesystem::exists(ofSystem, ignored) &&
            exists(own, ignored))
            qputenv(variable, QByteArray::fromStdString(own.string()));
    };
    fallBack("FONTCONFIG_FILE", "/etc/fonts/fonts.conf", shareFolder() / "fonts" / "fonts.conf");
    fallBack("XLOCALEDIR", "/usr/share/X11/locale", shareFolder() / "compose");
}

/// Qt aborts if it can open no display. While it starts, this handler names the remedy and exits instead.
void exitWithoutDisplay(QtMsgType type, const QMessageLogContext& /*context*/, const QString& text) {
    if (type != QtFatalMsg) {
        std::cerr << text.toStdString() << '\n';
        return;
    }
    const bool wayland = qEnvironmentVariableIsEmpty("DISPLAY") && !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY");
    std::cerr << (wayland
                      ? "gyxel: the Wayland display cannot be opened; check WAYLAND_DISPLAY and install the "
                        "package qt6-wayland, or use gyxel-cli\n"
                      : "gyxel: the display cannot be opened; check DISPLAY and QT_QPA_PLATFORM, or use gyxel-cli\n");
    std::_Exit(1);
}

int refuseCall(const QString& cause) {
    std::cerr << "gyxel: " << cause.toStdString() << '\n';
    return 2;
}

int runWorkbench(int argc, char** argv) {
    QCommandLineParser line;
    line.addOptions({QCommandLineOption(QStringList{"h", "help"}),
                     QCommandLineOption("version"),
                     {"screenshot", {}, "file"},
                     {"threads", {}, "count"}});
    QStringList words;
    for (const char* word : std::span(argv, argc))
        words << pathText(word);
    if (!line.parse(words))
        return refuseCall(line.errorText() + " See 'gyxel --help'.");
    if (line.isSet("help") || line.isSet("version")) {
        std::cout << (line.isSet("help") ? usage : "gyxel " + std::string(version()) + "\n");
        return 0;
    }
    const QString screenshot = line.value("screenshot");
    if (line.isSet("threads") && line.value("threads").toInt() < 1)
        return refuseCall("--threads takes a whole number of at least 1");
    if (line.isSet("screenshot") && !screenshot.endsWith(".png", Qt::CaseInsensitive))
        return refuseCall(screenshot + ": a screenshot is a PNG; end its name in .png");
    for (const QString& file : line.positionalArguments()) {
        if (std::error_code ignored; equivalent(splitOptions(toPath(file)).path, toPath(screenshot), ignored))
            return refuseCall(file + ": the screenshot would overwrite this input; name another file");
    }
    if (!findDisplay(line.isSet("screenshot"))) {
        std::cerr << "gyxel: there is no display; run it on a desktop, or use gyxel-cli\n";
        return 1;
    }

    findPortableData();
    int qtArgc = 1;
    qInstallMessageHandler(exitWithoutDisplay);
    const QApplication application(qtArgc, argv);
    qInstallMessageHandler(nullptr);
    QApplication::setApplicationName("gyxel");
    QApplication::setDesktopFileName("gyxel");
    QTranslator translator;
    if (translator.load(QLocale(), "gyxel", "_", pathText(shareFolder() / "translations")))
        QApplication::installTranslator(&translator);
    applyPreferences();
    setThreadCount(line.isSet("threads") ? line.value("threads").toInt() : preferredThreadCount());

    Registry installed;
    const std::vector<std::string> problems = fillRegistry(installed);
    Document document(installed);
    MainWindow window(document, installed);
    for (const std::string& problem : problems)
        document.announce(asSentence(problem), Announcement::Severity::Note);
    if (line.isSet("screenshot"))
        saveScreenshotWhenIdle(window, document, screenshot);
    else
        window.offerRecovery();
    window.show();
    QTimer::singleShot(0, &window, [&] { window.files().open(line.positionalArguments()); });
    return QApplication::exec();
}

} // namespace
} // namespace gyxel

int main(int argc, char** argv) {
    try {
        return gyxel::runWorkbench(argc, argv);
    } catch (const std::exception& failure) {
        std::cerr << "gyxel: " << gyxel::describe(failure) << '\n';
        return 1;
    }
}

#include "tests/harness/suite.h"

#include "core/base/error.h"

#include <QCoreApplication>
#include <QTemporaryDir>

#include <filesystem>
#include <iostream>
#include <map>

namespace gyxel::test {
namespace {

auto& suites() {
    static std::map<std::string, std::function<std::unique_ptr<QObject>()>> all;
    return all;
}

ApplicationFactory& applicationFactory() {
    static ApplicationFactory factory = [](int& argc, char** argv) {
        return std::make_unique<QCoreApplication>(argc, argv);
    };
    return factory;
}

} // namespace

bool registerSuite(std::string_view file, std::function<std::unique_ptr<QObject>()> make) noexcept {
    const std::string stem = std::filesystem::path(file).stem().string();
    return suites().emplace(stem.substr(0, stem.rfind("_test")), std::move(make)).second;
}

bool setApplicationFactory(ApplicationFactory factory) noexcept {
    applicationFactory() = factory;
    return true;
}

std::string refusalOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

} // namespace gyxel::test

/// `test_NAME [SUITE] [QTest arguments]`; with no suite, runs them all.
int main(int argc, char** argv) {
    using namespace gyxel::test;
    // Tests, and the programs that they start, must not touch the user's settings, macros and plugins.
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"})
        qputenv(variable, home.filePath(variable).toLocal8Bit());
    qunsetenv("GYXEL_PLUGIN_PATH");
    if (qEnvironmentVariableIsEmpty("XDG_RUNTIME_DIR"))
        qputenv("XDG_RUNTIME_DIR", home.path().toLocal8Bit());

    const auto application = applicationFactory()(argc, argv);
    QStringList arguments = QCoreApplication::arguments();
    const bool named = arguments.size() > 1 && !arguments[1].startsWith('-');
    const std::string wanted = named ? arguments.takeAt(1).toStdString() : "";
    if (named && !suites().contains(wanted)) {
        std::cerr << "there is no suite '" << wanted << "'\n";
        return 2;
    }
    // QTest's crash handler starts a debugger, and can loop for ever after an uncaught exception.
    arguments << "-nocrashhandler";
    int failures = 0;
    for (const auto& [name, make] : suites()) {
        if (!named || name == wanted)
            failures += QTest::qExec(make().get(), arguments);
    }
    return failures == 0 ? 0 : 1;
}

#pragma once

#include <QTest>

#include <functional>
#include <memory>
#include <string_view>

namespace gyxel::test {

/// Makes a QTest class known to the test program, under the stem of `file` less "_test".
bool registerSuite(std::string_view file, std::function<std::unique_ptr<QObject>()> make) noexcept;

/// Makes the application object for the suites. Programs that test widgets set another before `main` starts.
using ApplicationFactory = std::unique_ptr<QCoreApplication> (*)(int& argc, char** argv);
bool setApplicationFactory(ApplicationFactory factory) noexcept;

} // namespace gyxel::test

/// Ends a *_test.cpp file, before its `#include "….moc"`.
#define GYXEL_SUITE(Class)                                                                                             \
    static const bool registered##Class =                                                                              \
        gyxel::test::registerSuite(__FILE__, [] { return std::make_unique<Class>(); });

/// Checks that `expression` throws a `gyxel::Error` whose text holds `part`.
#define GYXEL_REFUSES(expression, part)                                                                                \
    do {                                                                                                               \
        const std::string refusalText = gyxel::test::refusalOf([&] { (void)(expression); });                           \
        QVERIFY2(!refusalText.empty() && refusalText.find(part) != std::string::npos,                                  \
                 refusalText.empty() ? "nothing was refused" : refusalText.c_str());                                   \
    } while (false)

namespace gyxel::test {

/// The text of the `Error` that `action` throws; empty if it throws none.
std::string refusalOf(const std::function<void()>& action);

} // namespace gyxel::test

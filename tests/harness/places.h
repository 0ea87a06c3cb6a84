#pragma once

#include <QTemporaryDir>

#include <filesystem>
#include <string>
#include <string_view>

namespace gyxel::test {

std::filesystem::path sourceFolder();
std::filesystem::path buildFolder();
/// The public images that `GYXEL_TEST_DATA` names; empty without them.
std::filesystem::path dataFolder();

/// A folder that goes with this object.
class Scratch {
public:
    std::filesystem::path path() const { return folder_.path().toStdString(); }
    std::filesystem::path operator/(std::string_view name) const { return path() / name; }

private:
    QTemporaryDir folder_;
};

} // namespace gyxel::test

/// Starts a test that needs the public images.
#define GYXEL_NEEDS_DATA()                                                                                             \
    do {                                                                                                               \
        if (gyxel::test::dataFolder().empty())                                                                         \
            QSKIP("set GYXEL_TEST_DATA to the folder of public images");                                               \
    } while (false)

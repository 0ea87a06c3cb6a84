#pragma once

#include "core/files/value_file.h"

#include <QStringList>

namespace gyxel::test {

struct PeerRun {
    bool succeeded = false;
    /// Standard output and standard error.
    std::string output;
};

PeerRun runProgram(const QString& program, const QStringList& arguments);

/// Whether ImageMagick and a Python with tifffile, Pillow and pandas are there.
bool peersAreInstalled();
/// Runs a script in tests/core/files/scripts.
PeerRun runPeerScript(const char* script, const std::vector<std::filesystem::path>& arguments);
bool imageJIsInstalled();
/// Runs a Java program in that folder with ImageJ's library.
PeerRun runInImageJ(const char* program, const std::vector<std::filesystem::path>& arguments);
/// The folder that write_samples.py has filled, once for all tests.
const std::filesystem::path& sampleFolder();
/// The same for write_stacks.py.
const std::filesystem::path& stackFolder();

Image readImage(const std::filesystem::path& path);

} // namespace gyxel::test

#define GYXEL_NEEDS_PEERS()                                                                                            \
    do {                                                                                                               \
        if (!gyxel::test::peersAreInstalled())                                                                         \
            QSKIP("needs imagemagick, python3-tifffile, python3-pil and python3-pandas");                              \
    } while (false)

#define GYXEL_NEEDS_IMAGEJ()                                                                                           \
    do {                                                                                                               \
        if (!gyxel::test::imageJIsInstalled())                                                                         \
            QSKIP("needs imagej and default-jdk-headless");                                                            \
    } while (false)

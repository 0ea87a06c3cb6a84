#pragma once

#include "tests/harness/places.h"

#include <QProcess>

namespace gyxel::test {

/// What Debian's Python printed if it failed; else nothing.
inline std::string pythonFailure(const QStringList& arguments) {
    QProcess process;
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start("/usr/bin/python3", QStringList{"-B"} + arguments);
    const bool succeeded =
        process.waitForFinished(-1) && process.exitStatus() == QProcess::NormalExit && process.exitCode() == 0;
    return succeeded ? "" : "Python failed: " + process.readAll().toStdString();
}

/// The same for a script in tests/core/tomography/scripts, which gets `folder`.
inline std::string scriptFailure(const char* script, const std::filesystem::path& folder) {
    return pythonFailure({(sourceFolder() / "tests/core/tomography/scripts" / script).c_str(), folder.c_str()});
}

} // namespace gyxel::test

#define GYXEL_NEEDS_ARRAY_PEERS()                                                                                      \
    do {                                                                                                               \
        if (!gyxel::test::pythonFailure({"-c", "import importlib.util as u; "                                          \
                                               "assert all(map(u.find_spec, ['zarr', 'pydicom', 'nibabel']))"})        \
                 .empty())                                                                                             \
            QSKIP("needs python3-zarr, python3-pydicom and python3-nibabel");                                          \
    } while (false)

#pragma once

#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <QProcess>

namespace gyxel::test {

struct ShellResult {
    int status = -1;
    QString out;
    QString err;
};

/// Runs commands as a user types them: in a scratch folder, with gyxel-cli on the path and no display.
class Shell {
public:
    Shell() {
        environment.insert("PATH",
                           QString::fromStdString((buildFolder() / "bin").string()) + ":" + environment.value("PATH"));
        environment.insert("XDG_DATA_HOME", QString::fromStdString(at("data").string()));
        environment.remove("DISPLAY");
    }

    std::filesystem::path at(std::string_view name) const { return folder_ / name; }
    std::string read(std::string_view name) const { return readBytes(at(name), 1 << 24); }
    bool has(std::string_view name) const { return exists(at(name)); }

    void start(QProcess& process, const QString& command) const {
        process.setWorkingDirectory(QString::fromStdString(folder_.path().string()));
        process.setProcessEnvironment(environment);
        process.start("/bin/sh", {"-c", command});
    }

    ShellResult run(const QString& command) const {
        QProcess process;
        start(process, command);
        const bool ended = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
        return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
    }

    /// Puts masks named 1.png, 2.png and so on into `in`, and the macro count.gxm beside it.
    void fill(int count, int side = 48) const {
        for (int i = 1; i <= count; ++i)
            writeValue(at("in/" + std::to_string(i) + ".png"), Image::mask(blobMask({side, side}, 3, i)));
        writeBytes(at("count.gxm"), "gyxel 1\n# Counts.\ninput image\nparam r = 1\ncore = erode(image, radius=r)\n"
                                    "cells = label(core)\nsizes = measure(cells)\noutput cells, sizes\n");
    }

    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();

private:
    Scratch folder_;
};

} // namespace gyxel::test

/// Checks the exit status of a command, and that its standard error holds `part`.
#define GYXEL_EXITS(result, code, part)                                                                                \
    do {                                                                                                               \
        const gyxel::test::ShellResult& ended = result;                                                                \
        QVERIFY2(ended.status == (code) && ended.err.contains(part),                                                   \
                 qPrintable(QString::number(ended.status) + ": " + ended.err));                                        \
    } while (false)

// PATH#OPTIONS, series in batches, and plugins that read files.

#include "core/base/text.h"
#include "tests/app/cli/shell.h"
#include "tests/harness/series_files.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace gyxel;
using namespace gyxel::test;

class FilePartsTest : public QObject {
    Q_OBJECT

    /// Pages with one object each, of 1, 2 and 3 pixels.
    static Image wells() { return {Kind::Mask, {maskOf("#.../...."), maskOf("##../...."), maskOf("###./....")}}; }

    static std::string rowsOf(const Shell& shell, const std::string& results, const char* column = "area") {
        const Table table = std::get<Table>(readValue(shell.at(results + "/table.csv")).value);
        std::vector<std::string> rows;
        rows.reserve(table.rowCount());
        for (std::size_t row = 0; row < table.rowCount(); ++row)
            rows.push_back(table.column("file").text(row) + " " + table.column(column).text(row));
        return join(rows, ", ");
    }

    static void fill(const Shell& shell) {
        writeSeries(shell.at("in/a.tif"), wells());
        writeValue(shell.at("in/b.png"), wells().page(2));
        writeBytes(shell.at("m.gxm"), "gyxel 1\ninput mask\nlabels = label(mask)\ntable = measure(labels)\n"
                                      "output table, labels\n");
    }

private slots:
    void infoAndApplyTakeOptions() {
        const Shell shell;
        fill(shell);
        const QJsonObject facts =
            QJsonDocument::fromJson(shell.run("gyxel-cli info --json 'in/a.tif#2,x=1:4'").out.toUtf8()).object();
        QVERIFY(facts["series"] == 3 && facts["width"] == 3 && facts["volume"] == false);
        QCOMPARE(facts["all_series"].toArray().at(2)["name"].toString(), "well 3");
        QVERIFY(shell.run("gyxel-cli info in/a.tif").out.contains("#2             4×2: well 2"));
        GYXEL_EXITS(shell.run("gyxel-cli apply copy in/a.tif -o c.tif"), 0, "holds 3 series");
        GYXEL_EXITS(shell.run("gyxel-cli apply copy in/a.tif#2 -o c.tif"), 0, "");
        QVERIFY(std::get<Image>(readValue(shell.at("c.tif")).value) == wells().page(1));
        GYXEL_EXITS(shell.run("gyxel-cli apply copy in/a.tif#2 -o in/a.tif"), 2, "overwrite an input");
        GYXEL_EXITS(shell.run("gyxel-cli apply copy in/a.tif#side=2 -o c.tif"), 2, "not understood");
        writeValue(shell.at("c.tif"), wells());
        QVERIFY(shell.run("gyxel-cli info --json c.tif#volume").out.contains("\"volume\": true"));
    }

    void eachSeriesIsATask() {
        const Shell shell;
        fill(shell);
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm in -o out"), 0, "");
        QCOMPARE(rowsOf(shell, "out"), "a.tif#1 1, a.tif#2 2, a.tif#3 3, b.png 3");
        QVERIFY(shell.has("out/labels/a#3.tif"));
        QVERIFY(shell.run("gyxel-cli run m.gxm in -o out --resume").out.contains("0 done, 4 up to date"));
        GYXEL_EXITS(shell.run("for k in 2 1; do gyxel-cli run m.gxm in -o parts --shard $k/2; done"), 0, "");
        QCOMPARE(shell.read("parts/table.csv"), shell.read("out/table.csv"));
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm 'in/*.tif#3' in/a.tif#1 -o some"), 0, "");
        QCOMPARE(rowsOf(shell, "some"), "a.tif#3 3, a.tif#1 1");

        writeBytes(shell.at("two.gxm"), "gyxel 1\ninput a\ninput b\ntable = measure(a, b)\noutput table\n");
        GYXEL_EXITS(shell.run("gyxel-cli run two.gxm in out/labels -o paired"), 0, "");
        QCOMPARE(rowsOf(shell, "paired", "mean"), "a.tif#1 1, a.tif#2 1, a.tif#3 1, b.png 1");
        GYXEL_EXITS(shell.run("gyxel-cli run two.gxm in/b.png in/a.tif -o shared"), 0, "");
        QCOMPARE(rowsOf(shell, "shared", "mean"), "a.tif#1 85, a.tif#2 170, a.tif#3 255");
        GYXEL_EXITS(shell.run("gyxel-cli run two.gxm in in/a.tif -o unclear"), 1, "none of the 3 series");
    }

    void openAppliesToEveryFileAndToResuming() {
        const Shell shell;
        fill(shell);
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm in -o out"), 0, "");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm in -o out --resume --open x=0:2"), 0, "");
        QCOMPARE(rowsOf(shell, "out"), "a.tif#1 1, a.tif#2 2, a.tif#3 2, b.png 2");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm in -o second --open 2"), 1, "b.png: there is no such series");
        QCOMPARE(rowsOf(shell, "second"), "a.tif 2");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm in -o out --open x=2"), 2, "not understood");
        QVERIFY(shell.run("gyxel-cli run m.gxm in -o out --open x=0:2 --slurm --print-scripts")
                    .out.contains("--open=x=0:2"));
    }

    void aResultDependsOnTheSideFile() {
        const Shell shell;
        fill(shell);
        const QString resume = "gyxel-cli run m.gxm side -o out --resume";
        writeBytes(shell.at("side/a.pgm"), "P2 2 1 255 255 0 ");
        GYXEL_EXITS(shell.run(resume), 0, "");
        for (const auto& [size, rows] : {std::pair("2000", "a.pgm 4"), {"3000", "a.pgm 9"}}) {
            writeBytes(shell.at("side/a.txt"), std::string("[SemImageFile]\nPixelSize=") + size);
            GYXEL_EXITS(shell.run(resume), 0, "");
            QCOMPARE(rowsOf(shell, "out"), rows);
        }
        QVERIFY(shell.read("out/manifest.json").find("\"other_inputs\":[{\"name\":\"a.txt\"") != std::string::npos);
        QVERIFY(shell.run(resume).out.contains("1 up to date"));
    }

    void anImageInSeveralFilesIsCountedOnce() {
        const Shell shell;
        fill(shell);
        for (const std::string name : {"a", "b"})
            writeOmeDescribed(shell.at("set/" + name + ".tif"), wells().page(name == "a" ? 0 : 1),
                              "<Image><Pixels SizeZ='2'><TiffData IFD='0'><UUID FileName='a.tif'/></TiffData>"
                              "<TiffData IFD='0' FirstZ='1'><UUID FileName='b.tif'/></TiffData></Pixels></Image>");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm set -o out"), 0, "listed once");
        QCOMPARE(rowsOf(shell, "out"), "a.tif 1, a.tif 2");
    }

    void aPluginConvertsTheFilesThatItNames() {
        const Shell shell;
        fill(shell);
        writeBytes(shell.at("in/-c $x.OIR"), "JUNK" + shell.read("in/a.tif"));
        GYXEL_EXITS(shell.run("gyxel-cli info in/*.OIR"), 1, "Olympus OIR");
        const auto install = [&](const std::string& extension, const std::string& script) {
            writeBytes(shell.at("reader/run"), "#!/bin/sh\n" + script + "\n");
            const QJsonObject manifest{{"gyxel_plugin", 1},
                                       {"id", "cut"},
                                       {"command", QJsonArray{"./run", "{input}", "{output}"}},
                                       {"extensions", QJsonArray{QString::fromStdString(extension)}}};
            writeBytes(shell.at("reader/plugin.json"), QJsonDocument(manifest).toJson().toStdString());
            return shell.run("chmod +x reader/run && gyxel-cli plugin build reader");
        };
        const std::string cut = "echo >>" + shell.at("calls").string() + "; tail -c +5 \"$1\" >\"$2\"";
        GYXEL_EXITS(install("tif", cut), 1, "its own .tif files");
        GYXEL_EXITS(install("oir", cut), 0, "");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm 'in/*c*' -o out"), 0, "");
        QCOMPARE(rowsOf(shell, "out"), "-c $x.OIR#1 1, -c $x.OIR#2 2, -c $x.OIR#3 3");
        QCOMPARE(shell.read("calls"), "\n");
        QVERIFY(shell.run("gyxel-cli info 'in/-c $x.OIR#2'").out.contains("converted by the plugin cut"));
        QVERIFY(!shell.run("gyxel-cli list").out.contains("\ncut "));
        GYXEL_EXITS(install("oir", "echo no licence; exit 3"), 0, "");
        GYXEL_EXITS(shell.run("gyxel-cli run m.gxm 'in/*c*' -o out --resume"), 1, "status 3 (no licence)");
        GYXEL_EXITS(install("oir", "echo text >\"$2\""), 0, "");
        GYXEL_EXITS(shell.run("gyxel-cli info in/*.OIR"), 1, "did not write an image");
    }
};

GYXEL_SUITE(FilePartsTest)
#include "file_parts_test.moc"

#include "tests/app/cli/shell.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace gyxel;
using namespace gyxel::test;

class CommandsTest : public QObject {
    Q_OBJECT

private slots:
    void commonOptionsWorkEverywhere() {
        const Shell shell;
        for (const QString command : {"", "list", "help", "info", "apply", "run", "plugin", "plugin new"}) {
            const ShellResult help = shell.run("gyxel-cli " + command + " --threads 1 --help");
            QVERIFY2(help.status == 0 && help.out.contains("Usage: gyxel-cli " + command), qPrintable(help.err));
            QVERIFY(shell.run("gyxel-cli --threads 1 " + command + " --version").out.startsWith("gyxel-cli 2."));
        }
        QVERIFY(shell.run("gyxel-cli help run").out.contains("--resume"));
    }

    void listHelpAndInfoDescribe() {
        const Shell shell;
        shell.fill(1);
        QVERIFY(shell.run("gyxel-cli list").out.contains("\nthreshold "));
        const QJsonArray all = QJsonDocument::fromJson(shell.run("gyxel-cli list --json").out.toUtf8()).array();
        const auto found =
            std::find_if(all.begin(), all.end(), [](const QJsonValue& op) { return op["id"] == "distance"; });
        QVERIFY(found != all.end());
        const QJsonValue distance = *found;
        QCOMPARE(distance["inputs"][0]["type"], "mask");
        QCOMPARE(distance["parameters"][0]["default"], "5-7-11");
        QVERIFY(shell.run("gyxel-cli help count.gxm").out.startsWith("count(image; r=1) → cells, sizes\n\nCounts."));

        GYXEL_EXITS(shell.run("gyxel-cli apply distance in/1.png metric=3-4 -o map.tif"), 0, "");
        const auto info = QJsonDocument::fromJson(shell.run("gyxel-cli info map.tif --json").out.toUtf8());
        QCOMPARE(info["width"], 48);
        QCOMPARE(info["pages"], 1);
        QCOMPARE(info["kind"], "distance");
        QCOMPARE(info["metric"], "3-4");
        QCOMPARE(info["unit"], "px");
    }

    void aFaultInACalledMacroIsTold() {
        const Shell shell;
        shell.fill(1);
        writeBytes(shell.at("data/gyxel/macros/bad.gxm"), "gyxel 1\ninput a\nb = erode(a, radus=1)\noutput b\n");
        writeBytes(shell.at("caller.gxm"), "gyxel 1\ninput a\nb = bad(a)\noutput b\n");
        GYXEL_EXITS(shell.run("gyxel-cli apply caller.gxm in/1.png -o a.tif"), 2, "bad.gxm: line 3");
    }

    void failuresAreOneLineWithTheirStatus_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("part");
        QTest::newRow(" ") << 2 << "name a command";
        QTest::newRow("aply") << 2 << "did you mean 'apply'";
        QTest::newRow("plugin") << 2 << "new, build";
        QTest::newRow("list --jsno") << 2 << "did you mean '--json'";
        QTest::newRow("list --threads 0") << 2 << "--threads must be";
        QTest::newRow("help distanse") << 2 << "did you mean 'distance'";
        QTest::newRow("info") << 2 << "FILE";
        QTest::newRow("info none.png") << 1 << "none.png";
        QTest::newRow("apply erode in/1.png") << 2 << "add -o";
        QTest::newRow("apply erode -o a.png") << 2 << "not 0";
        QTest::newRow("apply erode unread.png -o a.csv") << 2 << "use .tif";
        QTest::newRow("apply erode in/1.png radus=1 -o a.png") << 2 << "did you mean 'radius'";
        QTest::newRow("apply erode in/1.png radius=1,5 -o a.png") << 2 << "decimal comma";
        QTest::newRow("apply erode in/1.png -o a.png -o b.png") << 2 << "-o is given 2 times";
        QTest::newRow("apply erode in/1.png -o in/../in/1.png") << 2 << "overwrite an input";
        QTest::newRow("apply erode in/1.png -o -") << 2 << "prints a table";
        QTest::newRow("apply count.gxm in/1.png -o a.tif -o ./a.tif") << 2 << "two outputs";
        QTest::newRow("apply medial_axis in/1.png -o a.tif") << 1 << "in/1.png: input";
        QTest::newRow("run count.gxm in") << 2 << "-o FOLDER";
        QTest::newRow("run count.gxm -o out") << 2 << "no file is given";
        QTest::newRow("run none.gxm in -o out") << 2 << "none.gxm";
        QTest::newRow("run count.gxm in r=-1 -o out") << 2 << "parameter 'r'";
        QTest::newRow("run count.gxm in -o out --shard 0/2") << 2 << "K/N";
        QTest::newRow("run count.gxm in -o out --print-scripts") << 2 << "--slurm";
        QTest::newRow("run bad.gxm in -o out") << 2 << "bad.gxm: line 3, column 5: there is no operator or macro";
    }

    void failuresAreOneLineWithTheirStatus() {
        QFETCH(int, status);
        QFETCH(QString, part);
        const Shell shell;
        shell.fill(1);
        writeBytes(shell.at("bad.gxm"), "gyxel 1\ninput a\nb = erod(a)\noutput b\n");
        const ShellResult result = shell.run(QString("gyxel-cli ") + QTest::currentDataTag());
        GYXEL_EXITS(result, status, part);
        QCOMPARE(result.err.count('\n'), 1);
        QVERIFY(!shell.has("out") && !shell.has("a.png") && !shell.has("a.tif"));
    }

    void applyPrintsTimesAndTakesAnyName() {
        const Shell shell;
        shell.fill(1);
        const ShellResult timed = shell.run("gyxel-cli apply count.gxm -o a.tif in/1.png --time 3 -o - r=2");
        GYXEL_EXITS(timed, 0, QRegularExpression("^compute_ms [0-9.e-]+\n"));
        QVERIFY(timed.out.startsWith("label,"));
        for (const QString name : {"=1+1.png", "a b;$(c).png", "-o.png", "côté 细胞.TIF", "x=y.png", "[a,b]", "run"})
            GYXEL_EXITS(shell.run(QString("cp in/1.png './%1'; gyxel-cli apply erode -o b.png -- '%1'").arg(name)), 0,
                        "");
    }

    void readingsAreShortAndSayWhenTheyAreRounded() {
        const Shell shell;
        writeValue(shell.at("a.tif"), Image::grey(numbersOf("0.123456789 1234567", CV_32F)));
        const ShellResult result = shell.run("gyxel-cli apply stretch a.tif saturate=0 -o b.tif");
        GYXEL_EXITS(result, 0, "note: Found low ≈ 0.123457.\n");
        GYXEL_EXITS(result, 0, "note: Found high=1234567.\n");
    }

    void aTypedParameterThatHasNoEffectGivesAWarning() {
        const Shell shell;
        writeValue(shell.at("in/a.tif"), Image::grey(numbersOf("0 10 200 210")));
        const QString warning = "warning: The parameter 'level' is ignored, since it counts only with method=manual";
        for (const QString command : {"apply threshold in/a.tif -o b.tif", "run threshold in -o out"}) {
            GYXEL_EXITS(shell.run("gyxel-cli " + command + " method=li level=90"), 0, warning);
            QVERIFY(!shell.run("gyxel-cli " + command + " level=90").err.contains("ignored"));
            QVERIFY(!shell.run("gyxel-cli " + command + " method=li level=auto").err.contains("ignored"));
        }
        const ShellResult swept = shell.run("gyxel-cli run threshold in -o out level=90 --sweep method=li,manual");
        QVERIFY2(swept.status == 0 && !swept.err.contains("ignored"), qPrintable(swept.err));
    }

    void infoNamesTheChannels() {
        const Shell shell;
        writeValue(shell.at("a.tif"), Image(Kind::Mask, {maskOf("#"), maskOf(".")}).withAxes({{"DAPI", "GFP"}}));
        const auto info = QJsonDocument::fromJson(shell.run("gyxel-cli info a.tif --json").out.toUtf8());
        QCOMPARE(info["channels"].toArray(), (QJsonArray{"DAPI", "GFP"}));
    }

    void infoGivesTheAxesAndNullForWhatIsNotStated() {
        const Shell shell;
        // The first is described from its tags alone; the second is decoded.
        const Image stack = Image(Kind::Grey, std::vector(6, numbersOf("1 2", CV_16U))).withAxes({{}, 2, 3});
        writeValue(shell.at("a.tif"), stack.withCalibration({0.5, 0.5, "µm", 1.5, 30}));
        writeValue(shell.at("b.png"), Image::mask(maskOf("#.")));
        const auto facts = [&](const QString& file) {
            const auto info = QJsonDocument::fromJson(shell.run("gyxel-cli info --json " + file).out.toUtf8());
            QJsonArray values;
            for (const char* key :
                 {"kind", "pages", "slices", "frames", "series", "pixel_depth", "frame_interval", "volume"})
                values << (info[key].isUndefined() ? "missing" : info[key]);
            return QJsonDocument(values).toJson(QJsonDocument::Compact);
        };
        QCOMPARE(facts("a.tif"), R"(["grey",6,2,3,1,1.5,30,false])");
        QCOMPARE(facts("b.png"), R"(["mask",1,1,1,1,null,null,false])");
        writeBytes(shell.at("c.csv"), "1,2\n3,4\n");
        GYXEL_EXITS(shell.run("gyxel-cli info c.csv"), 0, "warning: The first line holds only numbers");
    }

    void aRunShowsAndCountsItsWarnings() {
        const Shell shell;
        writeValue(shell.at("in/a.tif"), Image::grey(numbersOf("0 1")));
        writeValue(shell.at("in/b.tif"), Image::grey(numbersOf("2 1")).withCalibration({2, 2, "mm"}));
        const ShellResult result = shell.run("gyxel-cli run divide image=in other=in -o out");
        GYXEL_EXITS(result, 0, "warning: a.tif: The result is NaN");
        GYXEL_EXITS(result, 0, "warning: The files have different units (mm in b.tif; px in a.tif)");
        QVERIFY2(result.out.contains("0 failed; 1 with warnings"), qPrintable(result.out));
    }

    void aRunPointsToItsNotices() {
        const Shell shell;
        shell.fill(2);
        writeBytes(shell.at("in/3.pgm"), "P2 2 1 15 0 15\n");
        GYXEL_EXITS(shell.run("gyxel-cli run erode in -o out"), 0, "out/manifest.json has notices for 1 of the files");
        QVERIFY(shell.read("out/manifest.json").find("White is 15") != std::string::npos);
    }

    void aFaultyPluginIsToldToThoseWhoCallIt() {
        const Shell shell;
        writeBytes(shell.at("data/gyxel/plugins/mine/plugin.json"), R"({"gyxel_plugin": 2})");
        writeBytes(shell.at("m.gxm"), "gyxel 1\nb = mine()\noutput b\n");
        for (const QString name : {"mine", "m.gxm"})
            GYXEL_EXITS(shell.run("gyxel-cli help " + name), 2, QRegularExpression("'mine', since .* version 2"));
        QVERIFY(!shell.run("gyxel-cli help min").err.contains("plugin"));
    }

    void runGivesTheBytesOfApply() {
        const Shell shell;
        shell.fill(3);
        writeBytes(shell.at("in/2.png"), "damaged");
        const ShellResult result = shell.run("gyxel-cli run count.gxm in r=2 -o out --jobs 2");
        GYXEL_EXITS(result, 1, "in/2.png");
        QVERIFY(result.out.contains("\n3/3 ") && !result.out.contains('\r'));
        GYXEL_EXITS(shell.run("gyxel-cli apply count.gxm in/3.png r=2 -o 3.tif"), 0, "");
        QVERIFY(shell.read("out/cells/3.tif") == shell.read("3.tif"));
        QVERIFY(shell.read("out/sizes.csv").starts_with("file,label,"));
        const auto manifest = QJsonDocument::fromJson(QByteArray::fromStdString(shell.read("out/manifest.json")));
        QCOMPARE(manifest["macro_text"].toString().toStdString(), shell.read("count.gxm"));
        QVERIFY(shell.run("echo '# A remark.' >> count.gxm; gyxel-cli run count.gxm in r=2 -o out --resume")
                    .out.contains("0 done, 2 up to date, 1 failed"));
        QVERIFY(shell.run("sed -i s/erode/dilate/ count.gxm; gyxel-cli run count.gxm in r=2 -o out --resume")
                    .out.contains("2 done, 0 up to date"));
    }

    void severalInputsGoInOrderOrByName() {
        const Shell shell;
        shell.fill(2);
        writeBytes(shell.at("two.gxm"), "gyxel 1\ninput a, b\nt = measure(a, b)\noutput t\n");
        GYXEL_EXITS(shell.run("gyxel-cli run dilate in -o big && cp -r big/*/ masks"), 0, "");
        GYXEL_EXITS(shell.run("gyxel-cli run two.gxm masks/* in -o one"), 2, "one folder, file or quoted pattern");
        GYXEL_EXITS(shell.run("gyxel-cli run two.gxm masks in -o one && gyxel-cli run two b=in a=masks -o two"), 0, "");
        QVERIFY(shell.read("one/t.csv").find("\n2.tif,") != std::string::npos);
        QCOMPARE(shell.read("one/t.csv"), shell.read("two/t.csv"));
    }

    void theUsersMacrosAreOperatorsAndABrokenOneHarmsNoOther() {
        const Shell shell;
        writeBytes(shell.at("data/gyxel/macros/dot.gxm"), "gyxel 1\nb = synthesize()\noutput b\n");
        writeBytes(shell.at("data/gyxel/macros/broken.gxm"), "gyxel 9\n");
        writeBytes(shell.at("data/gyxel/macros/erode.gxm"), "gyxel 1\ninput a\noutput a\n");
        const ShellResult list = shell.run("gyxel-cli list");
        GYXEL_EXITS(list, 0, "the name 'erode' belongs to an operator");
        QVERIFY(list.out.contains("\ndot ") && !list.out.contains("\nbroken "));
        GYXEL_EXITS(shell.run("gyxel-cli help broken"), 2, "newer");
        GYXEL_EXITS(shell.run("gyxel-cli run dot -o out"), 0, "");
        QVERIFY(shell.has("out/b/dot.tif"));
    }

    void aKilledRunResumesToTheSameFiles() {
        const Shell shell;
        shell.fill(40, 200);
        GYXEL_EXITS(shell.run("gyxel-cli run count.gxm in -o whole"), 0, "");
        QProcess process;
        shell.start(process, "exec gyxel-cli run count.gxm in -o out --jobs 1");
        QVERIFY(process.waitForReadyRead());
        process.kill();
        process.waitForFinished();
        writeBytes(shell.at("out/cells/.gyxel-1.part"), "half");
        const ShellResult resumed = shell.run("gyxel-cli run count.gxm in -o out --resume");
        QVERIFY2(resumed.out.contains(" up to date: 1.png"), qPrintable(resumed.out));
        GYXEL_EXITS(shell.run("diff -r whole out >&2"), 0, "");
    }

    void aFullDiskLeavesNoHalfFile() {
        const Shell shell;
        shell.fill(12);
        cv::Mat noise(300, 300, CV_8U);
        cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
        writeValue(shell.at("in/1.png"), Image::grey(noise));
        GYXEL_EXITS(shell.run("gyxel-cli run erode in -o whole"), 0, "");
        // A limit on the size of files fails writes as a full disk does: first of one image, then of the journal too.
        GYXEL_EXITS(shell.run("ulimit -f 20; gyxel-cli run erode in -o out"), 1, "1.tif");
        GYXEL_EXITS(shell.run("ulimit -f 4; gyxel-cli run erode in -o out --resume"), 1, "out: cannot write");
        QCOMPARE(shell.run("find out -name 1.tif -o -name '*.part'").out, "");
        QVERIFY(shell.run("gyxel-cli run erode in -o out --resume").out.contains("1 done, 11 up to date"));
        GYXEL_EXITS(shell.run("diff -r whole out >&2"), 0, "");
    }

    void aTerminalGetsABar() {
        const Shell shell;
        shell.fill(2);
        if (shell.run("script --version").status != 0)
            QSKIP("needs the script program of util-linux");
        const QString shown =
            shell.run("TERM=xterm script -qec 'gyxel-cli run count.gxm in -o out' log </dev/null").out;
        QVERIFY2(shown.contains("\r[############............] 1/2") && shown.contains("2 done"), qPrintable(shown));
    }
};

GYXEL_SUITE(CommandsTest)
#include "commands_test.moc"

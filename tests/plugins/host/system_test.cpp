#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "plugins/host/process/programs.h"
#include "plugins/host/project/project.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

#include <QScopeGuard>

#include <csignal>

using namespace gyxel;
using namespace gyxel::test;

/// Plugins under the settings that clusters, containers and other parent processes hand down.
class PluginSystemTest : public QObject {
    Q_OBJECT

    const Image picture_ = Image::grey(numbersOf("1 2"));

    static void putPython(const PluginFixture& fixture, const std::string& id, const std::string& result) {
        fixture.put(id, manifestText(starterManifest(id, Language::Python)));
        writeBytes(fixture.plugins() / id / "plugin.py",
                   "def run(call):\n    image = call.image('image')\n    call.give('result', " + result + ")\n");
    }

    static void putProgram(const PluginFixture& fixture, const std::string& id, const std::string& command) {
        fixture.put(id, R"({"gyxel_plugin": 1, "id": ")" + id + R"(", "command": ["sh", "-c", ")" + command +
                            R"(", "{a}", "{b}"], "inputs": [{"name": "a"}], "outputs": [{"name": "b"}]})");
    }

    /// Runs `command` in the fixture's folder for work, with gyxel-cli on the path.
    static std::string shell(const PluginFixture& fixture, const std::string& command, int status = 0) {
        return outputOf(
            "sh", {"-c", "cd \"$0\" && PATH=$1:$PATH && " + command, fixture.place(""), buildFolder() / "bin"}, status);
    }

private slots:
    void anIgnoredSigchldDoesNotHideTheExitStatus() {
        PluginFixture fixture;
        putProgram(fixture, "copies", "cp $0 $1");
        putProgram(fixture, "fails", "exit 3");
        fixture.load();
        const auto restore = qScopeGuard([before = std::signal(SIGCHLD, SIG_IGN)] { std::signal(SIGCHLD, before); });
        QVERIFY(fixture.ops().image("copies", {picture_}) == picture_);
        std::signal(SIGCHLD, SIG_IGN);
        GYXEL_REFUSES(fixture.ops().run("fails", {picture_}), "status 3");
    }

    void aMissingTemporaryFolderIsReplaced() {
        PluginFixture fixture;
        putProgram(fixture, "copies", "t=$(mktemp) && cp $0 $t && mv $t $1");
        fixture.load();
        const WithVariable missing("TMPDIR", fixture.place("missing"));
        QVERIFY(fixture.ops().image("copies", {picture_}) == picture_);
    }

    void aFileSizeLimitIsNamed() {
        const PluginFixture fixture;
        putPython(fixture, "large", "image.repeat(1 << 17, axis=1)");
        putProgram(fixture, "fills", "exec head -c 999999 /dev/zero > $1");
        writeValue(fixture.place("in.tif"), picture_);
        for (const std::string id : {"large", "fills"})
            GYXEL_HOLDS(shell(fixture, "ulimit -f 100 && gyxel-cli apply " + id + " in.tif -o out.tif", 1),
                        "ulimit -f");
    }

    void theKitNeedsNothingBeyondPython39() {
        // Python 3.9 cannot evaluate `int | float`, which a later parser accepts for it. Annotations that are postponed
        // are never evaluated.
        const char* check = R"(
import ast, pathlib, sys
files = list(pathlib.Path(sys.argv[1]).rglob("*.py"))
for file in files:
    tree = ast.parse(file.read_text(), feature_version=(3, 9))
    postponed = "from __future__ import annotations" in file.read_text()
    evaluated = [node for node in tree.body if isinstance(node, ast.Assign)] if postponed else [tree]
    for node in (inner for outer in evaluated for inner in ast.walk(outer)):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitOr) and not isinstance(node.left, ast.BinOp):
            print(file.name, node.lineno)
print(len(files) > 3)
)";
        QCOMPARE(outputOf(pythonWithNumpy(), {"-c", check, sourceFolder() / "plugins/sdk/python"}), "True\n");
    }

    void resumingRedoesWhatAPluginCalledByAnotherHasChanged() {
        const PluginFixture fixture;
        const WithVariable home("XDG_DATA_HOME", fixture.place("data"));
        putPython(fixture, "outer", "call.run('middle', image)");
        putPython(fixture, "inner", "image + __import__('settings').STEP");
        const auto settings = fixture.plugins() / "inner" / "settings.py";
        const auto macro = fixture.place("data/gyxel/macros/middle.gxm");
        writeBytes(settings, "STEP = 1\n");
        writeBytes(macro, "gyxel 1\ninput image\na = inner(image)\noutput a\n");
        writeValue(fixture.place("in/a.tif"), picture_);
        const auto resumed = [&] {
            const std::string output = shell(fixture, "gyxel-cli run outer in -o out --resume");
            const Value result = readValue(fixture.place("out/result/a.tif")).value;
            return (output.find("1 up to date") == std::string::npos ? "" : "kept ") +
                   listed(as<Image>(result)->pixels());
        };
        QCOMPARE(resumed(), "2 3");
        QCOMPARE(resumed(), "kept 2 3");
        editFile(fixture.plugins() / "inner" / "plugin.py", "image + ", "image * 2 + ");
        QCOMPARE(resumed(), "3 5");
        writeBytes(settings, "STEP = 10\n");
        QCOMPARE(resumed(), "12 14");
        editFile(macro, "output a", "b = inner(a)\noutput b");
        QCOMPARE(resumed(), "34 38");
    }
};

GYXEL_SUITE(PluginSystemTest)
#include "system_test.moc"

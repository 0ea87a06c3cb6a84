#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "plugins/host/project/build.h"
#include "plugins/host/project/project.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class PluginProjectTest : public QObject {
    Q_OBJECT

    static std::string cli(const std::vector<std::string>& arguments, int status = 0) {
        return outputOf(buildFolder() / "bin" / "gyxel-cli", arguments, status);
    }

    const Image picture_ = Image::grey(numbersOf("2 4"));

private slots:
    void aNewDeclarationRenewsOnlyWhatTheAuthorHasNotTouched() {
        const PluginFixture fixture;
        Manifest manifest = starterManifest("mine", Language::C);
        const auto source = writeProject(fixture.place("p"), manifest);
        manifest.declaration.parameters.push_back(parameters::real("gain", 1));
        writeProject(fixture.place("p"), manifest);
        GYXEL_HOLDS(textOfFile(source), "gyxel_real(call, \"gain\")");

        editFile(source, "Your code", "My code");
        const std::string mine = textOfFile(source);
        manifest.declaration.parameters.clear();
        for (const Language language : {Language::C, Language::Python, Language::C}) {
            manifest.language = language;
            writeProject(fixture.place("p"), manifest);
            QCOMPARE(textOfFile(source), mine);
            QCOMPARE(exists(fixture.place("p/plugin.py")), language == Language::Python);
        }
        QVERIFY(readManifest(fixture.place("p")).declaration.parameters.empty());
    }

    void aFailedBuildKeepsTheInstalledVersion() {
        PluginFixture fixture;
        const auto source = writeProject(fixture.place("p"), starterManifest("mine", Language::Python));
        editFile(fixture.place("p/test.json"), R"("inputs": {}, "parameters": {}, "expect": {})",
                 R"("inputs": {"image": [[2, 4]]}, "expect": {"result": [[2, 4]]})");
        fixture.build(fixture.place("p"));
        editFile(source, "np.copy(source)", "source + np.array([0, 1])");
        GYXEL_REFUSES(fixture.build(fixture.place("p")), "'result' is 5 at (1, 0), not 4");
        fixture.load();
        QVERIFY(fixture.ops().image("mine", {picture_}) == picture_);
        QCOMPARE(std::distance(std::filesystem::directory_iterator(fixture.plugins()), {}), 1);

        editFile(fixture.place("p/test.json"), R"("result": [[2, 4]])", R"("result": [[2, 5]])");
        fixture.build(fixture.place("p"));
        QCOMPARE(listed(fixture.ops().image("mine", {picture_}).pixels()), "2 5");
    }

    void anAuthorsFolderIsNeverDeleted() {
        PluginFixture fixture;
        const auto inPlace = writeProject(fixture.plugins() / "here", starterManifest("here", Language::C));
        fixture.build(inPlace.parent_path());
        QVERIFY(exists(inPlace) && fixture.ops().image("here", {picture_}) == picture_);
        GYXEL_REFUSES(uninstallPlugin(inPlace.parent_path()), "will not delete");

        writeBytes(fixture.plugins() / "mine" / "notes.txt", "precious");
        writeProject(fixture.place("p"), starterManifest("mine", Language::Python));
        GYXEL_REFUSES(fixture.build(fixture.place("p")), "will not delete");
        QCOMPARE(textOfFile(fixture.plugins() / "mine" / "notes.txt"), "precious");
    }

    void aMissingToolIsNamedWithItsPackage() {
        const WithVariable path("PATH", "/nowhere");
        const WithVariable python("GYXEL_PYTHON", "");
        const WithVariable fortran("FC", "");
        GYXEL_REFUSES(checkTools(Language::Pascal), "fpc is not installed; install the package fp-compiler");
        GYXEL_REFUSES(checkTools(Language::Fortran), "package gfortran");
        GYXEL_REFUSES(checkTools(Language::Python), "package python3-numpy");
    }

    void theCommandLineStartsBuildsListsAndRemoves() {
        const PluginFixture fixture;
        const auto start = [&](const char* id, const char* language, const char* folder, int status) {
            return cli({"plugin", "new", id, "--language", language, "--dir", fixture.place(folder)}, status);
        };
        GYXEL_HOLDS(start("erode", "c", "p", 2), "taken");
        GYXEL_HOLDS(start("my filter", "c", "p", 2), "cannot be the id");
        GYXEL_HOLDS(start("mine", "cobol", "p", 2), "fortran");
        QVERIFY(!exists(fixture.place("p")));
        start("mine", "python", "p", 0);
        GYXEL_HOLDS(start("other", "python", "p", 2), "holds the plugin mine");
        editFile(fixture.place("p/plugin.py"), "np.copy(source)", "call.run('dilate', source)");
        GYXEL_HOLDS(cli({"plugin", "build", fixture.place("p")}), "Installed mine");
        GYXEL_HOLDS(start("mine", "python", "q", 2), "taken by the plugin");
        start("mine", "python", "p", 0);
        GYXEL_HOLDS(textOfFile(fixture.place("p/plugin.py")), "dilate");

        GYXEL_HOLDS(cli({"help", "mine"}), "Copies its input.");
        for (const char* name : {"in/a.tif", "in/b.tif"})
            writeValue(fixture.place(name), Image::mask(maskOf("#../...")));
        writeBytes(fixture.place("m.gxm"), "gyxel 1\ninput image\ngrown = mine(image)\noutput grown\n");
        cli({"run", fixture.place("m.gxm"), fixture.place("in"), "-o", fixture.place("out")});
        cli({"apply", "dilate", fixture.place("in/b.tif"), "-o", fixture.place("direct.tif")});
        QVERIFY(textOfFile(fixture.place("out/grown/b.tif")) == textOfFile(fixture.place("direct.tif")));

        GYXEL_HOLDS(cli({"plugin", "list"}), "loaded");
        cli({"plugin", "remove", "mine"});
        QCOMPARE(cli({"plugin", "list"}), "");
        QVERIFY(exists(fixture.place("p/plugin.py")));
    }

    void plainCMakeFindsThePackageAndInstallsThePlugin() {
        PluginFixture fixture;
        writeProject(fixture.place("p"), starterManifest("mine", Language::C));
        const std::string build = fixture.place("elsewhere");
        outputOf("cmake",
                 {"-GNinja", "-S", fixture.place("p"), "-B", build, "-DCMAKE_PREFIX_PATH=" + buildFolder().string()});
        outputOf("cmake", {"--build", build});
        outputOf("cmake", {"--install", build, "--prefix", fixture.place("local")});
        const WithVariable home("XDG_DATA_HOME", fixture.place("local/share"));
        fixture.load();
        QVERIFY(fixture.ops().image("mine", {picture_}) == picture_);
    }
};

GYXEL_SUITE(PluginProjectTest)
#include "project_test.moc"

#include "core/files/atomic_file.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

#include <QScopeGuard>

using namespace gyxel;
using namespace gyxel::test;

class PluginLoadingTest : public QObject {
    Q_OBJECT

    static std::string copier(const std::string& id, const std::string& more = "") {
        return R"({"gyxel_plugin": 1, "id": )" + ('"' + id + '"') + R"(, "command": ["cp", "{a}", "{b}"], )" + more +
               R"("inputs": [{"name": "a"}], "outputs": [{"name": "b"}]})";
    }

    static std::string withParameter(const std::string& fields) {
        return copier("x", R"("parameters": [{"name": "p", )" + fields + "}],");
    }

private slots:
    void eachFaultyPluginIsListedWithItsReasonAndTheRestLoad() {
        PluginFixture fixture;
        fixture.compile("cut", samplePlugin("faulty"));
        const auto library = fixture.plugins() / "cut" / "plugin.so";
        resize_file(library, file_size(library) / 2);
        fixture.put("text", textOfFile(samplePlugin("faulty") / manifestFile));
        writeBytes(fixture.plugins() / "text" / "plugin.so", "no library");
        fixture.put("unbuilt", textOfFile(samplePlugin("faulty") / manifestFile));
        fixture.put("future", R"({"gyxel_plugin": 2, "novelty": true})");
        fixture.put("broken", "{\"gyxel_plugin\": 1,\n\"id\": ");
        fixture.put("good", copier("good"));
        fixture.put("same_id", copier("good"));
        fixture.put("built_in_id", copier("distance"));
        fixture.put("absent", R"({"gyxel_plugin": 1, "id": "a", "command": ["./gone"], "outputs": [{"name": "b"}]})");
        writeBytes(fixture.plugins() / "loose.so", "");

        const std::map<std::string, std::string> reasons{{"cut", "damaged"},
                                                         {"text", "damaged"},
                                                         {"unbuilt", "plugin.so is missing"},
                                                         {"future", "version 2"},
                                                         {"broken", "line 2"},
                                                         {"same_id", "taken by the plugin in"},
                                                         {"absent", "'./gone' is missing"},
                                                         {"built_in_id", "taken by another"},
                                                         {"loose.so", "no plugin.json"}};
        const PluginScan scan = fixture.load();
        QCOMPARE(scan.entries.size(), reasons.size() + 1);
        for (const PluginEntry& entry : scan.entries) {
            if (entry.folder.filename() != "good")
                GYXEL_HOLDS(entry.problem, reasons.at(entry.folder.filename()));
        }
        QCOMPARE(scan.changedIds, std::vector<std::string>{"good"});
        QVERIFY(!pluginOf(*fixture.registry().get("distance")));
    }

    void aLibraryOfALaterVersionFailsItsCall() {
        PluginFixture fixture;
        writeBytes(fixture.place("later/plugin.json"), textOfFile(samplePlugin("faulty") / manifestFile));
        writeBytes(fixture.place("later/plugin.c"),
                   "int gyxel_plugin_version(void) { return 2; } void gyxel_plugin_run(void) {}\n");
        fixture.compile("later", fixture.place("later"));
        fixture.load();
        GYXEL_REFUSES(fixture.ops().run("faulty", {Image::mask(maskOf("#"))}), "interface version 2");
    }

    void nothingLoadsFromTheWorkingDirectory() {
        PluginFixture fixture;
        fixture.put("good", copier("good"));
        const auto back = qScopeGuard([before = std::filesystem::current_path()] { current_path(before); });
        current_path(fixture.plugins());
        for (const char* path : {"", ":", ".", "../my plugins"}) {
            const WithVariable relative("GYXEL_PLUGIN_PATH", path);
            fixture.load();
            QVERIFY(!fixture.registry().find("good"));
        }
        fixture.load();
        QVERIFY(fixture.registry().find("good"));
    }

    void loadingAgainTouchesOnlyWhatChanged() {
        PluginFixture fixture;
        for (const char* id : {"kept", "edited", "gone"})
            fixture.put(id, copier(id));
        fixture.load();
        const OperatorPtr kept = fixture.registry().get("kept");
        QTest::qSleep(20); // File times move in ticks.
        fixture.put("edited", copier("edited", R"("title": "New",)"));
        remove_all(fixture.plugins() / "gone");
        QCOMPARE(fixture.load().changedIds, (std::vector<std::string>{"edited", "gone"}));
        QVERIFY(fixture.registry().get("kept") == kept && !fixture.registry().find("gone"));
        QCOMPARE(fixture.registry().get("edited")->title, "New");
    }

    void aWrongManifestNamesItsFault() {
        for (const auto& [text, fault] : std::vector<std::pair<std::string, std::string>>{
                 {"", "not valid JSON"},
                 {"[]", "no interface version"},
                 {std::string(100'000, '['), "too deeply"},
                 {copier("../up"), "cannot be the id"},
                 {copier("x", R"("titel": "",)"), "did you mean 'title'"},
                 {copier("x", R"("help": 3,)"), "'help' of the manifest is wrong"},
                 {copier("x", R"("time_limit": 0,)"), "time limit"},
                 {copier("x", R"("time_limit": 1e999,)"), "not valid JSON"},
                 {copier("x", R"("language": "c",)"), "either"},
                 {withParameter(R"("type": "real")"), "'default' of a parameter is missing"},
                 {withParameter(R"("type": "real", "default": 5, "maximum": 1)"), "the default of"},
                 {withParameter(R"("type": "real", "default": 5, "slider": true)"), "no range"},
                 {withParameter(R"("type": "choice", "default": "a")"), "no choices"},
                 {withParameter(R"("type": "text", "default": "", "only_when": {"parameter": "q"})"), "greying rule"},
                 {R"({"gyxel_plugin": 1, "id": "x", "command": ["cp", "{c}"], "outputs": [{"name": "b"}]})", "{c}"},
                 {R"({"gyxel_plugin": 1, "id": "x", "command": ["{b}"], "outputs": [{"name": "b"}]})",
                  "program's name"},
             })
            GYXEL_REFUSES(parseManifest(text), fault);
    }

    void aManifestSurvivesBeingWrittenAndSavedByOtherEditors() {
        Manifest manifest = readManifest(sourceFolder() / "tests" / "compatibility" / "plugin_v1");
        manifest.declaration.help = "\"Quotes\", a \\ and\nµ */ '";
        const std::string text = manifestText(manifest);
        const Operator again = parseManifest(text).declaration;
        QCOMPARE(again.help, manifest.declaration.help);
        QCOMPARE(again.signature(), manifest.declaration.signature());
        QVERIFY(again.parameter("offset").sliderRange && again.parameter("gain").condition);
        QCOMPARE(manifestText(parseManifest("\xEF\xBB\xBF" + text)), text);
        const QString wide = QChar(0xFEFF) + QString::fromStdString(text).replace("\n", "\r\n");
        const std::string_view bytes(reinterpret_cast<const char*>(wide.utf16()), 2 * wide.size());
        QCOMPARE(manifestText(parseManifest(bytes)), text);
    }
};

GYXEL_SUITE(PluginLoadingTest)
#include "loading_test.moc"

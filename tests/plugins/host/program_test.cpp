#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "plugins/host/manifest/placeholders.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/plugins/fixture/plugin_fixture.h"

using namespace gyxel;
using namespace gyxel::test;

class ProgramPluginTest : public QObject {
    Q_OBJECT

    const Image picture_ = Image::grey(numbersOf("1 2 3/4 5 6")).withCalibration({0.5, 0.25, "µm"});

    /// The operator `script`, which runs `body` with the input, the output, the parameter and the pixel width.
    static void declare(PluginFixture& fixture, const std::string& body,
                        const std::string& output = R"("type": "image")") {
        fixture.put("script", R"({"gyxel_plugin": 1, "id": "script",
            "command": ["./run", "{image}", "--extra={extra}", "{result}", "{word}", "{pixel.width}"],
            "inputs": [{"name": "image", "format": "png"}, {"name": "extra", "optional": true}],
            "parameters": [{"name": "word", "type": "text", "default": ""}],
            "outputs": [{"name": "result", )" +
                                  output + "}]}");
        const auto program = fixture.plugins() / "script" / "run";
        writeBytes(program, "#!/bin/sh\n" + body + "\n");
        permissions(program, std::filesystem::perms::owner_all);
        QCOMPARE(fixture.load().entries.at(0).problem, "");
    }

private slots:
    void imagesTravelAsFilesThatAreThenRemoved() {
        PluginFixture fixture;
        create_directories(fixture.place("tmp"));
        const WithVariable temporary("TMPDIR", fixture.place("tmp"));
        declare(fixture, R"(test -f image.png && cp "$1" "$2")", R"("format": "png")");
        QVERIFY(fixture.ops().image("script", {picture_}) == picture_);
        QVERIFY(is_empty(fixture.place("tmp")));
    }

    void aForeignResultGetsItsDeclaredKindAndTheCalibration() {
        PluginFixture fixture;
        declare(fixture, R"(cp "$(dirname "$0")/made.tif" "$2")", R"("type": "labels")");
        writeValue(fixture.plugins() / "script" / "made.tif", Image::grey(numbersOf("0 1")));
        QVERIFY(fixture.ops().image("script", {picture_}) ==
                Image::labels(numbersOf("0 1", CV_32S)).withCalibration(picture_.calibration()));
    }

    void resultsInheritTheCalibrationOfAGraph() {
        PluginFixture fixture;
        fixture.put("dot", R"({"gyxel_plugin": 1, "id": "dot", "command": ["sh", "-c", "echo P1 1 1 0 > {dot}"],
                            "inputs": [{"name": "graph", "type": "graph"}], "outputs": [{"name": "dot"}]})");
        fixture.load();
        const Graph graph{.size = {1, 1}, .calibration = picture_.calibration()};
        QVERIFY(fixture.ops().image("dot", {graph}).calibration() == graph.calibration);
    }

    void aParameterStaysOneArgumentWhateverItHolds() {
        PluginFixture fixture;
        declare(fixture,
                R"(echo gyxel:progress 0.5; printf 'gyxel:notice %s\n' "$3"; printf 'n,w\n%s,%s\n' $# $4 > "$2")",
                R"("type": "table")");
        const std::string word = "a b; $(echo c) `d` * \"e' {image}";
        double fraction = 0;
        Progress progress([&](double reported) { fraction = reported; });
        const Outcome outcome =
            invoke(*fixture.registry().get("script"), {share(picture_)}, {{"word", word}}, progress);
        QCOMPARE(outcome.diagnostics.notes, std::vector{word});
        QCOMPARE(fraction, 0.5);
        QCOMPARE(std::get<Table>(*outcome.values[0]).column("n").number(0), 4);
        QCOMPARE(std::get<Table>(*outcome.values[0]).column("w").number(0), 0.5);
    }

    void aProgramLearnsItsPageAndCanWarn() {
        PluginFixture fixture;
        fixture.put("where", R"({"gyxel_plugin": 1, "id": "where", "command": ["sh", "-c",
            "echo P1 1 1 0 > $0; test {page.slice} = 0 || echo gyxel:warning $*", "{dot}", "{channel.name}",
            "{page.channel}/{stack.channels}", "{page.frame}/{stack.frames}", "{stack.slices}", "{pixel.depth}",
            "{frame.interval}"], "inputs": [{"name": "image"}], "outputs": [{"name": "dot"}]})");
        QCOMPARE(fixture.load().entries.at(0).problem, "");
        const Image stack =
            picture_.withPages(std::vector(4, picture_.pixels()), {{"a", "b"}, 2}).withCalibration({1, 1, "mm", 4, 9});
        Progress progress;
        const Outcome outcome = invoke(*fixture.registry().get("where"), {share(stack)}, {}, progress);
        QCOMPARE(outcome.diagnostics.warningSentences(),
                 (std::vector<std::string>{"Page 3: a 0/2 0/1 2 4 9", "Page 4: b 1/2 0/1 2 4 9"}));
        QVERIFY(as<Image>(outcome.values[0])->axes() == stack.axes());
        QVERIFY(as<Image>(outcome.values[0])->calibration() == stack.calibration());
    }

    void aFailingProgramIsExplained() {
        for (const auto& [body, cause] : std::map<std::string, std::string>{
                 {"echo no licence >&2; exit 3", "ended with status 3: no licence"},
                 {"kill -SEGV $$", "crashed"},
                 {"cat", "did not write its output 'result'"},
                 {"mkfifo \"$2\"", "did not write"},
                 {"echo rubbish > \"$2\"", "output 'result' is malformed"},
                 {"cp \"$1\" \"$2\"", "is a grey image but is declared as mask"},
                 {"yes \"$PATH\"", "printed more than"},
             }) {
            PluginFixture fixture;
            declare(fixture, "echo first line\n" + body, R"("type": "mask", "format": "png")");
            const DetailedError failure = fixture.failureOf("script", {picture_}, "");
            GYXEL_HOLDS(failure.what(), cause);
            QVERIFY(!failure.details().empty());
        }
    }

    void theTimeLimitOfTheManifestHolds() {
        PluginFixture fixture;
        fixture.put("slow", R"({"gyxel_plugin": 1, "id": "slow", "command": ["sleep", "600"], "time_limit": 0.1,
                             "outputs": [{"name": "never"}]})");
        fixture.load();
        GYXEL_REFUSES(fixture.ops().run("slow", {}), "time limit of 0.1 s");
    }

    void bracesWithoutAKnownFormAreKept() {
        const Placeholders values{{"a", "{b}"}, {"b", "2"}};
        QCOMPARE(*fillPlaceholders("{a}x{b}", values), "{b}x2");
        QCOMPARE(*fillPlaceholders("{{a}} {print $1} {} {3} {a", values), "{a} {print $1} {} {3} {a");
    }
};

GYXEL_SUITE(ProgramPluginTest)
#include "program_test.moc"

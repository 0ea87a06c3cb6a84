#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/macro/macro_text.h"
#include "tests/harness/suite.h"

#include <QStringEncoder>

#include <random>

using namespace gyxel;

class MacroTextTest : public QObject {
    Q_OBJECT

    static constexpr std::string_view sample =
        "# Above the version.\n"
        "gyxel 1  # Beside it.\n"
        "# Count touching nuclei.\n"
        "#\n"
        "#   In µm.\n"
        "\n"
        "# The picture.\n"
        "input image\n"
        "input seeds?\n"
        "param smallest = 20  # Pixels.\n"
        "\n"
        "mask = threshold(image, method=\"otsu\", level=2.0)\n"
        "\n"
        "# Specks go.\n"
        "clean, _ = area_threshold(mask, _, min_object=smallest, unit=\"µm \\\"é\\\"\", on=true)  # Beside a step.\n"
        "# Results.\n"
        "output clean, mask\n"
        "\n"
        "# The end.\n";

    static std::string encoded(QStringConverter::Encoding encoding, bool marked) {
        QStringEncoder encoder(encoding, marked ? QStringConverter::Flag::WriteBom : QStringConverter::Flag::Default);
        return QByteArray(encoder(QString::fromUtf8(sample).replace("\n", "\r\n"))).toStdString();
    }

    static Argument settingOf(const std::string& value) {
        return std::get<Argument>(readMacro("gyxel 1\na = f(x=" + value + ")").steps.at(0).settings.at(0).value);
    }

    static Macro randomMacro(std::mt19937& random) {
        const auto below = [&](std::size_t count) { return random() % count; };
        const auto name = [&] {
            constexpr std::array names{"a", "b2", "_c", "input", "output", "param", "gyxel", "nan", "inf", "e5"};
            return MacroName{names.at(below(names.size()))};
        };
        const auto argument = [&]() -> Argument {
            std::string bytes(below(6), ' ');
            std::ranges::generate(bytes, [&] { return static_cast<char>(random()); });
            const double real = std::ldexp(static_cast<double>(random()) - 2e9, static_cast<int>(below(200)) - 100);
            const std::array<Argument, 6> all{
                below(2) == 0,   std::int64_t(random()) - 2'000'000'000, real, bytes, std::string("“#\\x41,”"),
                std::string("3")};
            return all.at(below(all.size()));
        };
        const auto comments = [&] {
            return below(2) == 0 ? Comments{} : Comments{{"# one", "", "## \"two"}, below(2) == 0 ? "" : "#three"};
        };
        Macro macro{
            .help = below(2) == 0 ? "" : "First.\n\n second", .outputs = {name()}, .outputComments = comments()};
        for (auto i = below(3); i > 0; --i)
            macro.inputs.push_back({name(), comments(), below(2) == 0});
        for (auto i = below(3); i > 0; --i)
            macro.parameters.push_back({name(), argument(), comments()});
        for (auto i = below(4); i > 0; --i) {
            MacroStep step{
                {name(), name()}, name(), {name()}, {{name(), argument()}, {name(), argument()}}, comments()};
            step.results.resize(1 + below(2));
            step.inputs.resize(below(2));
            if (!macro.parameters.empty())
                step.settings.push_back({name(), macro.parameters.front().name});
            macro.steps.push_back(step);
        }
        return macro;
    }

private slots:
    void commentsAndLayoutSurvive() {
        const Macro macro = readMacro(sample);
        QCOMPARE(writeMacro(macro), sample);
        QCOMPARE(macro.help, "Count touching nuclei.\n\n  In µm.");
        QVERIFY(macro.inputs.at(1).isOptional);
        QCOMPARE(std::get<MacroName>(macro.steps.at(1).settings.at(0).value).text, "smallest");
        QCOMPARE(toText(std::get<Argument>(macro.steps.at(1).settings.at(1).value)), "µm \"é\"");
    }

    void everyEncodingGivesTheSameMacro() {
        using enum QStringConverter::Encoding;
        const Macro plain = readMacro(sample);
        for (const auto encoding : {Utf8, Utf16LE, Utf16BE, Utf32LE, Utf32BE})
            QVERIFY(readMacro(encoded(encoding, true)) == plain);
        for (const auto encoding : {Utf8, Utf16LE, Utf16BE, Latin1})
            QVERIFY(readMacro(encoded(encoding, false)) == plain);
        QVERIFY(readMacro(QString::fromUtf8(sample).replace('\n', '\r').toStdString()) == plain);
        QCOMPARE(decodeText("\x80 \x93\xB5m\x94 \x9F"), "€ “µm” Ÿ");
        QCOMPARE(decodeText("\xFF\xFE\x3D\xD8\x2C\xDD"), "🔬");
    }

    void valuesMayBeBareOrComeFromAWordProcessor() {
        for (const char* spelling :
             {"otsu", "\"otsu\"", "'otsu'", "“otsu”", "„otsu“", "‘otsu’", "«otsu»", "\x93otsu\x94"})
            QVERIFY2(settingOf(spelling) == Argument("otsu"), spelling);
        QVERIFY(settingOf("5-7-11") == Argument("5-7-11"));
        QVERIFY(settingOf("5–7–11") == Argument("5-7-11"));
        QVERIFY(settingOf("\u00A0−3") == Argument(std::int64_t{-3}));
        QVERIFY(settingOf("1e-3") == Argument(0.001));
        QVERIFY(settingOf("\".#./###\"") == Argument(".#./###"));
    }

    void faultsAreToldWithLineAndColumn() {
        GYXEL_REFUSES(readMacro(""), "line 1, column 1: the macro is empty");
        GYXEL_REFUSES(readMacro("input image"), "line 1, column 1: expected 'gyxel 1'");
        GYXEL_REFUSES(readMacro("gyxel 2\n???"), "line 1, column 7: this macro has format version 2, newer");
        GYXEL_REFUSES(readMacro("gyxel 0"), "expected the format version 1");
        GYXEL_REFUSES(readMacro("gyxel 1\r\n\r\ninptu image"), "line 3, column 1: 'inptu' starts no statement; did you "
                                                               "mean 'input'?");
        GYXEL_REFUSES(settingOf("\"é\", y=1,5"), "line 2, column 16: '1,5' has a decimal comma; write 1.5");
        GYXEL_REFUSES(readMacro("gyxel 1\nparam s = 0,5"), "decimal comma");
        GYXEL_REFUSES(settingOf("\"otsu"), "line 2, column 9: this text has no closing quote");
        GYXEL_REFUSES(settingOf("1, image"), "inputs come before parameters");
        GYXEL_REFUSES(readMacro("gyxel 1\na = f(b"), "line 2, column 8: expected ',' or ')'");
        GYXEL_REFUSES(readMacro("gyxel 1\na = f(g(b))"), "line 2, column 7: a call cannot be nested in a call");
        GYXEL_REFUSES(readMacro("gyxel 1\nerode(b)"), "write 'result = erode(...)'");
        GYXEL_REFUSES(readMacro(std::string("\x89PNG\0\0", 6)), "not a text file");
        GYXEL_REFUSES(readMacro("gyxel 1\n" + std::string(maxMacroBytes, '#')), "limit of 1 MiB");
    }

    void randomMacrosReadBackEqual() {
        std::mt19937 random(7);
        for (int round = 0; round < 1000; ++round) {
            const Macro macro = randomMacro(random);
            const std::string text = writeMacro(macro);
            QVERIFY2(readMacro(text) == macro, text.c_str());
        }
    }

    void damagedTextIsRefusedOrReadsBackEqual() {
        constexpr std::string_view pieces = "#\n\n \"=(),?\\1.x\xE2\x80";
        std::mt19937 random(11);
        int accepted = 0;
        for (int round = 0; round < 3000; ++round) {
            std::string text(sample);
            for (int change = 0; change < 2; ++change)
                text.replace(random() % text.size(), random() % 12, random() % 2, pieces[random() % pieces.size()]);
            Macro macro;
            if (test::refusalOf([&] { macro = readMacro(text); }).empty()) {
                ++accepted;
                QVERIFY2(readMacro(writeMacro(macro)) == macro, text.c_str());
            }
        }
        QVERIFY(accepted > 100 && accepted < 2900);
    }

    void noCommentCanBecomeCode() {
        const Macro macro{.help = "a\rinput b", .outputs = {{"a"}}, .outputComments = {{"c\ninput d"}, "#\rinput e"}};
        QVERIFY(readMacro(writeMacro(macro)).inputs.empty());
    }
};

GYXEL_SUITE(MacroTextTest)
#include "macro_text_test.moc"

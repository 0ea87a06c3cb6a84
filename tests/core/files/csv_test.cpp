#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/csv.h"
#include "tests/core/files/peers.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <cmath>

using namespace gyxel;
using namespace gyxel::test;

class CsvTest : public QObject {
    Q_OBJECT

    static Table parsed(std::string_view text) {
        ReadDiagnostics diagnostics;
        return fromCsv(text, diagnostics);
    }

private slots:
    void textStaysText() {
        const Table table({{"file", Column::Texts{"=1+1.png", "a b;$(c).png", "-o.png", "côté 细胞.TIF",
                                                  "say \"a\",\nb", "'=x", "007", ""}}});
        QCOMPARE(toCsv(table),
                 "file\r\n'=1+1.png\r\n\"a b;$(c).png\"\r\n'-o.png\r\ncôté 细胞.TIF\r\n\"say \"\"a\"\",\nb\"\r\n"
                 "''=x\r\n\"007\"\r\n\"\"\r\n");
        QVERIFY(parsed(toCsv(table)) == table);
    }

    void numbersComeBackExactly() {
        const Table table({{"n", Column::Integers{-3, 9007199254740993, 0}},
                           {"x", Column::Reals{0.1 + 0.2, std::nan(""), -HUGE_VAL}},
                           {"name", Column::Texts{"01", "2", "3"}}});
        QVERIFY(parsed(toCsv(table)) == table);
    }

    void tablesAreReadAsSpreadsheetsSaveThem() {
        const Table table(
            {{"n", Column::Integers{1, 2}}, {"size", Column::Reals{1.5, -2}}, {"unit", Column::Texts(2, "µm")}});
        for (const char* text :
             {"n;size;unit\r\n1;1,5;\xB5m\r\n2;-2;\xB5m\r\n;;\r\n",
              "\xEF\xBB\xBFn\tsize\tunit\n1\t1.5\tµm\n\n2\t−2\tµm", "sep=|\nn|size|unit\n1|1.5|µm\n2|-2|µm\n",
              "Results,,\nn, size, unit,\n1, 1.5, µm,\n2, -2, µm,\n",
              "\"n\",\"size\",\"unit\"\r\"1\",\"1.5\",\"µm\"\r\"2\",\"-2\",\"µm\"\r"})
            QVERIFY2(parsed(text) == table, text);
        GYXEL_REFUSES(parsed("a,b\n1,2\n3\n"), "line 3");
        GYXEL_REFUSES(parsed("a,b\n1,\"2\n"), "never closed");
        GYXEL_REFUSES(parsed("\n\n"), "no table");
    }

    void noRowIsTakenForTheHeader() {
        QVERIFY(parsed("area\n1,5\n-2,25\n3\n") == Table({{"area", Column::Reals{1.5, -2.25, 3}}}));
        QVERIFY(parsed("name,tags\nx,a;b;c\ny,d;e;f\n") ==
                Table({{"name", Column::Texts{"x", "y"}}, {"tags", Column::Texts{"a;b;c", "d;e;f"}}}));
        QVERIFY(parsed("size, mean;n\n1,5;2\n") ==
                Table({{"size, mean", Column::Reals{1.5}}, {"n", Column::Integers{2}}}));
        GYXEL_REFUSES(parsed("a,\n1,2\n3,4\n"), "line 2");
    }

    void guessesComeWithANoteOrAWarning() {
        for (const auto& [text, word, isWarning] :
             {std::tuple("a;b\n1,234;2\n", "decimal commas", false), std::tuple("a\n\xB5m\n", "1252", false),
              std::tuple("a\n2\n\"1,234.5\"\n", "'1,234.5'", true), std::tuple("Title\na,b\n1,2\n", "title", false),
              std::tuple("a;b\n850;1\n1.234;2\n", "'1.234' on line 3", true),
              std::tuple("a\n850\n12.500\n", "thousands", true), std::tuple("a\tb\n1,234\t1\n", "thousands", true),
              std::tuple("a\n2\n\n#DIV/0!\n", "'#DIV/0!' on line 4", true),
              std::tuple("n,a\nx,1\ny,2\nTotal,3\n", "Line 4", false),
              std::tuple("n,a\nx,1\ny,2\nTotal,7\n", "kept", true),
              std::tuple("n,a\n1,5\n2,6\n3,7\n4,8\n10,26\n", "sums", true),
              std::tuple("a,b\n850,\"1,5\"\n12.500,\"2,5\"\n", "thousands", true),
              std::tuple("a,b\n850.0,\"1,5\"\n1.234,\"2,5\"\n", "'1.234' on line 3", true),
              std::tuple("a;b\n850.0;1\n1.234;2\n1,5;3\n", "'1.234' on line 3", true),
              std::tuple("1,2\n3,4\n", "line of names", true)}) {
            ReadDiagnostics diagnostics;
            fromCsv(text, diagnostics);
            QCOMPARE(diagnostics.notes.size(), isWarning ? 0U : 1U);
            QCOMPARE(diagnostics.warnings.size(), isWarning ? 1U : 0U);
            QVERIFY2((isWarning ? diagnostics.warnings : diagnostics.notes).front().find(word) != std::string::npos,
                     text);
        }
    }

    void theOtherCellsTellThousandsFromDecimals() {
        const Table table({{"area", Column::Reals{850, 1234, 12500}}, {"mean", Column::Reals{1.5, 2.5, -3000.5}}});
        for (const char* text : {"area;mean\n850;1,5\n1.234;2,5\n12.500;-3.000,5\n",
                                 "area\tmean\n850\t1.5\n1,234\t2.5\n12,500\t-3,000.5\n",
                                 "area;mean\n850;1,5\n1\u202F234;2,5\n12 500;-3 000,5\n",
                                 "area;mean\n850;1.5\n1'234;2.5\n12'500;-3'000.5\n"})
            QVERIFY2(parsed(text) == table, text);
        for (const char* text : {"a;b\n1.234;1.5\n", "a\tb\n1.234\t1\n2.500\t2\n", "a,b\n1.234,1\n850,2\n"}) {
            ReadDiagnostics diagnostics;
            QCOMPARE(fromCsv(text, diagnostics).column("a").number(0), 1.234);
            QVERIFY2(diagnostics.warnings.empty() && diagnostics.notes.empty(), text);
        }
    }

    void bothDecimalMarksInOneFileLeaveThousandsInDoubt() {
        const auto warningsOf = [](const char* text) {
            ReadDiagnostics diagnostics;
            fromCsv(text, diagnostics);
            return join(diagnostics.warnings, "\n");
        };
        for (const char* text : {"a;b\n850.0;1,5\n1.234;2,5\n", "a\tb\n850.0\t1,5\n1.234\t2,5\n",
                                 "a\tb\tc\n1.5\t1,5\t850\n2.5\t2,5\t1.234\n"})
            QVERIFY2(warningsOf(text).find("'1.234' on line 3") != std::string::npos, text);
        QCOMPARE(warningsOf("a;b\n850.0;1,5\n1.25;2,125\n"), "");
    }

    void rowsOfTotalsAreLeftOut() {
        const Table table({{"label", Column::Integers{1, 2, 3}}, {"area", Column::Reals{1.5, 2, 4}}});
        QVERIFY(parsed("label;area\n1;1,5\n2;2\n3;4\n\nSumme:;7,5\n") == table);
        QVERIFY(parsed("label,area\n1,1.5\n2,2\n3,4\nMean,2.5\nSD,1.323\nMin,1.5\nMax,4\n") == table);
        QCOMPARE(parsed("name,age\nAda,30\nBo,50\nMax,50\n").rowCount(), 3U);
        QCOMPARE(parsed("measure,count\narea,3\nx,3\nmean,3\nmax,3\n").rowCount(), 4U);
    }

    void onlyAFileBeyondAsciiGetsAMark() {
        const Scratch scratch;
        writeValue(scratch / "a.csv", Table({{"unit", Column::Texts{"px"}}}));
        QCOMPARE(readBytes(scratch / "a.csv", 99), "unit\r\npx\r\n");
        writeValue(scratch / "a.csv", Table({{"area", Column::Reals{2.5}}, {"unit", Column::Texts{"µm"}}}));
        QCOMPARE(readBytes(scratch / "a.csv", 99), "\uFEFFarea,unit\r\n2.5,µm\r\n");
        QCOMPARE(std::get<Table>(readValue(scratch / "a.csv").value).column("area").number(0), 2.5);
        GYXEL_NEEDS_PEERS();
        QCOMPARE(runPeerScript("describe_files.py", {scratch / "a.csv"}).output, "[{\"area\":2.5,\"unit\":\"µm\"}]\n");
    }
};

GYXEL_SUITE(CsvTest)
#include "csv_test.moc"

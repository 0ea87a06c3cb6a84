#include "core/operator/declare.h"
#include "tests/harness/operators.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

namespace {

/// Pages of one pixel, which holds the page's index.
Image numberedStack(const Axes& axes) {
    std::vector<cv::Mat> pages(axes.pageCount());
    for (int page = 0; page < axes.pageCount(); ++page)
        pages[page] = cv::Mat(1, 1, CV_16U, cv::Scalar(page));
    return Image(Kind::Grey, pages).withAxes(axes);
}

std::string cellsOf(const Table& table, const char* name) {
    std::string cells;
    for (std::size_t row = 0; row < table.rowCount(); ++row)
        cells += (row > 0 ? " " : "") + table.column(name).text(row);
    return cells;
}

void declareAxisProbes(Registry& registry) {
    registry.add({
        .id = "pair",
        .inputs = {ports::grey("a"), ports::grey("b")},
        .outputs = {ports::table("pairs"), ports::grey("same")},
        .run =
            [](Call& call) {
                return results(Table({{"a", Column::Reals{sampleAt(call.pixels(0), {})}},
                                      {"b", Column::Reals{sampleAt(call.pixels(1), {})}}}),
                               Image::grey(call.pixels(0)));
            },
    });
    registry.add({
        .id = "judge",
        .inputs = {ports::grey("image")},
        .parameters = {parameters::integer("fail_from", 1000), parameters::integer("found", 0).automatic()},
        .outputs = {ports::grey("same")},
        .run =
            [](Call& call) {
                const auto value = static_cast<std::int64_t>(sampleAt(call.pixels(), {}));
                if (value >= call.integer("fail_from"))
                    throw Error("too high");
                if (value % 10 < 3)
                    call.warn("Low.");
                call.warn("Always.");
                call.reading("found", value);
                return results(call.image());
            },
    });
    registry.add({
        .id = "mistyped",
        .inputs = {ports::grey("image")},
        .outputs = {ports::mask("mask")},
        .run = [](Call& call) { return results(call.image()); },
    });
}

template <class Variant, class... Cases>
constexpr bool canMatch = requires(Variant value, Cases... cases) { match(value, cases...); };

// A further type of value does not compile until it has its own case.
constexpr auto onImage = [](const Image&) {};
constexpr auto onTable = [](const Table&) {};
constexpr auto onGraph = [](const Graph&) {};
static_assert(canMatch<std::variant<Image, Table, Graph>, decltype(onImage), decltype(onTable), decltype(onGraph)>);
static_assert(
    !canMatch<std::variant<Image, Table, Graph, Axes>, decltype(onImage), decltype(onTable), decltype(onGraph)>);

} // namespace

class AxesTest : public QObject {
    Q_OBJECT

    Operators ops_{declareAxisProbes};

    Outcome outcomeOf(const char* id, const std::vector<ValuePtr>& inputs, const Arguments& arguments = {}) {
        Progress progress;
        return invoke(*ops_.registry().get(id), inputs, arguments, progress);
    }

private slots:
    void theChannelChangesFastestThenTheSlice() {
        const Axes axes{{"DAPI", "GFP"}, 4, 3};
        int page = 0;
        for (int frame = 0; frame < 3; ++frame) {
            for (int slice = 0; slice < 4; ++slice) {
                for (int channel = 0; channel < 2; ++channel, ++page) {
                    QCOMPARE(axes.pageAt({channel, slice, frame}), page);
                    QVERIFY((axes.positionOf(page) == Position{channel, slice, frame}));
                }
            }
        }
    }

    void anInputServesTheAxesThatItLacks() {
        const Image frames = numberedStack({.frames = 3});
        const Image both = numberedStack({{"DAPI", "GFP"}, 1, 3}).withCalibration({1, 1, "px", 2.5, 60});
        const std::vector<Value> values = ops_.run("pair", {frames, both});
        const auto& table = std::get<Table>(values[0]);
        QCOMPARE(cellsOf(table, "a"), "0 0 1 1 2 2");
        QCOMPARE(cellsOf(table, "b"), "0 1 2 3 4 5");
        QCOMPARE(cellsOf(table, "page"), "1 2 3 4 5 6");
        QCOMPARE(cellsOf(table, "channel"), "1 2 1 2 1 2");
        QCOMPARE(cellsOf(table, "frame"), "1 1 2 2 3 3");
        QVERIFY(!table.find("slice"));
        QVERIFY(std::get<Image>(values[1]).axes() == both.axes());
        QVERIFY(std::get<Image>(values[1]).calibration() == both.calibration());
    }

    void aPlainStackOfTheSameLengthIsPairedPageByPage() {
        const Image full = numberedStack({{"DAPI", "GFP"}, 2, 2});
        const Outcome outcome = outcomeOf("pair", {share(numberedStack(Axes::plain(8))), share(full)});
        QCOMPARE(cellsOf(*as<Table>(outcome.values[0]), "a"), "0 1 2 3 4 5 6 7");
        QVERIFY(axesOf(outcome.values[1]) == full.axes());
        QCOMPARE(outcome.diagnostics.notes.size(), 1U);
    }

    void axesThatDoNotFitAreRefusedOrWarnedOf() {
        GYXEL_REFUSES(
            ops_.run("pair", {numberedStack({.slices = 2, .frames = 3}), numberedStack({.slices = 3, .frames = 2})}),
            "set_axes");
        const Outcome crossed =
            outcomeOf("pair", {share(numberedStack(Axes::plain(3))), share(numberedStack({{"a", "b"}, 1, 3}))});
        QCOMPARE(pageCountOf(crossed.values[1]), 18);
        QCOMPARE(crossed.diagnostics.warnings.size(), 1U);
    }

    void diagnosticsAreKeptForEachPageOnAnyNumberOfThreads() {
        const Image stack = numberedStack(Axes::plain(21));
        for (const int threads : {1, 2}) {
            const WithThreads with(threads);
            const Outcome outcome = outcomeOf("judge", {share(stack)});
            QVERIFY(*as<Image>(outcome.values[0]) == stack);
            QCOMPARE(outcome.diagnostics.warningSentences(),
                     (std::vector<std::string>{"Pages 1 to 3, 11 to 13, 21: Low.", "Always."}));
            for (int page = 0; page < 21; ++page)
                QCOMPARE(toText(outcome.diagnostics.readingsOn(page).at("found")), std::to_string(page));
        }
    }

    void anErrorNamesTheFirstPageThatFails() {
        for (const int threads : {1, 2}) {
            const WithThreads with(threads);
            GYXEL_REFUSES(ops_.run("judge", {numberedStack(Axes::plain(200))}, "fail_from=57"), "page 58: too high");
            GYXEL_REFUSES(ops_.run("judge", {numberedStack({{"DAPI", "GFP"}, 4, 3})}, "fail_from=11"),
                          "page 12 (channel GFP, slice 2, frame 2): too high");
        }
    }

    void aResultOfAnotherTypeThanDeclaredIsAFault() {
        QVERIFY_THROWS_EXCEPTION(std::logic_error, ops_.run("mistyped", {numberedStack({})}));
    }
};

GYXEL_SUITE(AxesTest)
#include "axes_test.moc"

#include "app/workbench/threads/interface_thread.h"
#include "core/base/limits.h"
#include "core/chain/evaluator.h"
#include "tests/core/chain/probes.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>

using namespace gyxel;
using namespace gyxel::test;

struct EvaluatorFixture : Probes {
    void settle() {
        evaluator.submit(chain);
        QTRY_VERIFY(!evaluator.busy());
    }

    /// -1 unless the data node is up to date.
    int valueOf(Id node) const {
        const DataStatus status = evaluator.dataStatus(node);
        return status.current ? std::get<Image>(*status.value).pixels().at<int>(0) : -1;
    }

    Phase phaseOf(Id node) const { return evaluator.stepStatus(chain.producerOf(node)).phase; }

    Bus bus;
    Evaluator evaluator{registry, bus, postToInterface};
};

class EvaluatorTest : public QObject {
    Q_OBJECT

private slots:
    void aDiamondComputesEachStepOnceAndThenOnlyWhatChanged() {
        EvaluatorFixture fixture;
        const Id top = fixture.add({fixture.source(10)}, 1);
        const Id left = fixture.add({top}, 2);
        const Id bottom = fixture.add({left, fixture.add({top}, 3)}, 0);
        fixture.settle();
        QCOMPARE(fixture.valueOf(bottom), 27);
        QCOMPARE(fixture.runs, 4);
        fixture.stepOf(left).arguments["n"] = std::int64_t{5};
        fixture.settle();
        QCOMPARE(fixture.valueOf(bottom), 30);
        QCOMPARE(fixture.runs, 6);
        fixture.stepOf(left).arguments["n"] = std::int64_t{2};
        fixture.chain.data.at(left).name = "renamed";
        fixture.settle();
        QCOMPARE(fixture.valueOf(bottom), 27);
        QCOMPARE(fixture.runs, 6);
    }

    void aStaleResultNeverShows() {
        EvaluatorFixture fixture;
        const Id sum = fixture.add({fixture.source(10)}, 1);
        std::vector<int> seen;
        const auto listening = fixture.bus.subscribe<DataChanged>([&](const DataChanged& message) {
            if (message.node == sum && fixture.evaluator.dataStatus(sum).value)
                seen.push_back(fixture.valueOf(sum));
        });
        fixture.stalled = true;
        fixture.heedsCancel = false;
        fixture.evaluator.submit(fixture.chain);
        QTRY_COMPARE(fixture.evaluator.stepStatus(fixture.chain.producerOf(sum)).fraction, 0.5);
        fixture.stepOf(sum).arguments["n"] = std::int64_t{7};
        fixture.evaluator.submit(fixture.chain);
        fixture.stalled = false;
        QTRY_VERIFY(!fixture.evaluator.busy());
        QCOMPARE(seen, std::vector{17});
    }

    void cancelledWorkWaitsUntilItIsRun() {
        EvaluatorFixture fixture;
        const Id first = fixture.add({fixture.source(1)}, 1);
        const Id second = fixture.add({first}, 1);
        fixture.stalled = true;
        fixture.evaluator.submit(fixture.chain);
        QCOMPARE(fixture.phaseOf(first), Phase::Running);
        QCOMPARE(fixture.phaseOf(second), Phase::Queued);
        fixture.evaluator.cancel();
        fixture.settle();
        QCOMPARE(fixture.phaseOf(first), Phase::OutOfDate);
        QCOMPARE(fixture.phaseOf(second), Phase::Blocked);
        fixture.stalled = false;
        fixture.evaluator.run(fixture.chain.producerOf(second));
        QTRY_COMPARE(fixture.valueOf(second), 3);
    }

    void aManualStepKeepsItsOldValueUntilAsked() {
        EvaluatorFixture fixture;
        const Id first = fixture.add({fixture.source(1)}, 1);
        const Id second = fixture.add({first}, 1);
        fixture.settle();
        fixture.stepOf(second).manual = true;
        fixture.stepOf(first).arguments["n"] = std::int64_t{5};
        fixture.settle();
        QCOMPARE(fixture.phaseOf(second), Phase::OutOfDate);
        QVERIFY(fixture.evaluator.dataStatus(second).value);
        QCOMPARE(fixture.valueOf(second), -1);
        fixture.evaluator.run(fixture.chain.producerOf(second));
        QTRY_COMPARE(fixture.valueOf(second), 7);
    }

    void aFailureStaysOnItsStep() {
        EvaluatorFixture fixture;
        const Id source = fixture.source(1);
        const Id failing = fixture.add({source}, -1);
        const Id after = fixture.add({failing}, 1);
        const Id beside = fixture.add({source}, 4);
        const Id unknown = fixture.add({source}, 0);
        fixture.stepOf(unknown).operatorId = "gone";
        fixture.settle();
        QCOMPARE(fixture.evaluator.stepStatus(fixture.chain.producerOf(failing)).result->error,
                 "n is negative; raise it");
        QCOMPARE(fixture.phaseOf(after), Phase::Blocked);
        QCOMPARE(fixture.phaseOf(unknown), Phase::Failed);
        QCOMPARE(fixture.valueOf(beside), 5);
    }

    void aFurtherEditCostsOneRun() {
        EvaluatorFixture fixture;
        const Id source = fixture.source(1);
        const Id sum = fixture.add({source}, 0);
        for (int edits = 1; edits <= 3; ++edits) {
            fixture.chain.data.at(source).edits.push_back({"plus", {{"n", std::int64_t{10}}}});
            fixture.settle();
            QCOMPARE(fixture.valueOf(sum), 1 + 10 * edits);
            QCOMPARE(fixture.runs, 2 * edits);
        }
    }

    void hundredsOfEditsRunOnceEachAndKeepFewResults() {
        EvaluatorFixture fixture;
        const Id source = fixture.source(0);
        std::vector<Edit>& edits = fixture.chain.data.at(source).edits;
        edits.assign(300, {"plus", {{"n", std::int64_t{2}}}});
        fixture.settle();
        QCOMPARE(fixture.valueOf(source), 600);
        const std::uint64_t oneResult = fixture.evaluator.cachedBytes();
        QVERIFY(oneResult < 2 * 4096);
        for (int i = 0; i < 40; ++i) {
            edits.push_back({"plus", {{"n", std::int64_t{1}}}});
            fixture.settle();
        }
        QCOMPARE(fixture.runs, 340);
        QCOMPARE(fixture.evaluator.cachedBytes(), 17 * oneResult);
        edits.resize(330);
        fixture.settle();
        QCOMPARE(fixture.valueOf(source), 630);
        QCOMPARE(fixture.runs, 340);
        edits.resize(100);
        fixture.settle();
        QCOMPARE(fixture.valueOf(source), 200);
    }

    void aFailingEditIsReportedUntilItIsRemoved() {
        EvaluatorFixture fixture;
        const Id source = fixture.source(0);
        for (const std::int64_t n : {5, -1, 7})
            fixture.chain.data.at(source).edits.push_back({"plus", {{"n", n}}});
        fixture.settle();
        QCOMPARE(fixture.evaluator.dataStatus(source).error, "n is negative; raise it");
        fixture.chain.data.at(source).edits.resize(1);
        fixture.settle();
        QCOMPARE(fixture.valueOf(source), 5);
    }

    void theWarningOfAnEditOutlastsLaterEdits() {
        EvaluatorFixture fixture;
        const Id source = fixture.source(0);
        for (const std::int64_t n : {99, 1}) {
            fixture.chain.data.at(source).edits.push_back({"plus", {{"n", n}}});
            fixture.settle();
            QVERIFY(fixture.evaluator.dataStatus(source).warnings == std::vector<std::string>{"n is large."});
        }
        fixture.chain.data.at(source).edits.clear();
        fixture.settle();
        QVERIFY(fixture.evaluator.dataStatus(source).warnings.empty());
    }

    void oldResultsStayWithinTheBudget() {
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(80'000);
        EvaluatorFixture fixture;
        const Id sum = fixture.add({fixture.source(0)}, 0);
        for (std::int64_t n = 0; n < 20; ++n) {
            fixture.stepOf(sum).arguments["n"] = n;
            fixture.settle();
        }
        QCOMPARE(fixture.valueOf(sum), 19);
        QVERIFY(fixture.evaluator.cachedBytes() < memoryBudget() / 3);
    }

    void itMayGoDuringARun() {
        auto fixture = std::make_unique<EvaluatorFixture>();
        fixture->add({fixture->source(1)}, 1);
        fixture->stalled = true;
        fixture->evaluator.submit(fixture->chain);
        QTRY_COMPARE(fixture->runs, 1);
        fixture.reset();
        QCoreApplication::processEvents();
    }

    void theBusKeepsTopicsApartAndForgetsDroppedListeners() {
        Bus bus;
        int heard = 0;
        auto listening = bus.subscribe<StepChanged>([&](const StepChanged& m) { heard += static_cast<int>(m.step); });
        bus.publish(StepChanged{Id{3}});
        bus.publish(DataChanged{Id{4}});
        listening.reset();
        bus.publish(StepChanged{Id{5}});
        QCOMPARE(heard, 3);
    }
};

GYXEL_SUITE(EvaluatorTest)
#include "evaluator_test.moc"

#include "app/workbench/threads/interface_thread.h"
#include "core/base/limits.h"
#include "core/chain/evaluator.h"
#include "tests/core/chain/probes.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>

using namespace gyxel;
using namespace gyxel::test;

namespace {

struct Rig : Probes {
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

} // namespace

class EvaluatorTest : public QObject {
    Q_OBJECT

private slots:
    void aDiamondComputesEachStepOnceAndThenOnlyWhatChanged() {
        Rig rig;
        const Id top = rig.add({rig.source(10)}, 1);
        const Id left = rig.add({top}, 2);
        const Id bottom = rig.add({left, rig.add({top}, 3)}, 0);
        rig.settle();
        QCOMPARE(rig.valueOf(bottom), 27);
        QCOMPARE(rig.runs, 4);
        rig.stepOf(left).arguments["n"] = std::int64_t{5};
        rig.settle();
        QCOMPARE(rig.valueOf(bottom), 30);
        QCOMPARE(rig.runs, 6);
        rig.stepOf(left).arguments["n"] = std::int64_t{2};
        rig.chain.data.at(left).name = "renamed";
        rig.settle();
        QCOMPARE(rig.valueOf(bottom), 27);
        QCOMPARE(rig.runs, 6);
    }

    void aStaleResultNeverShows() {
        Rig rig;
        const Id sum = rig.add({rig.source(10)}, 1);
        std::vector<int> seen;
        const auto listening = rig.bus.subscribe<DataChanged>([&](const DataChanged& message) {
            if (message.node == sum && rig.evaluator.dataStatus(sum).value)
                seen.push_back(rig.valueOf(sum));
        });
        rig.stalled = true;
        rig.heedsCancel = false;
        rig.evaluator.submit(rig.chain);
        QTRY_COMPARE(rig.evaluator.stepStatus(rig.chain.producerOf(sum)).fraction, 0.5);
        rig.stepOf(sum).arguments["n"] = std::int64_t{7};
        rig.evaluator.submit(rig.chain);
        rig.stalled = false;
        QTRY_VERIFY(!rig.evaluator.busy());
        QCOMPARE(seen, std::vector{17});
    }

    void cancelledWorkWaitsUntilItIsRun() {
        Rig rig;
        const Id first = rig.add({rig.source(1)}, 1);
        const Id second = rig.add({first}, 1);
        rig.stalled = true;
        rig.evaluator.submit(rig.chain);
        QCOMPARE(rig.phaseOf(first), Phase::Running);
        QCOMPARE(rig.phaseOf(second), Phase::Queued);
        rig.evaluator.cancel();
        rig.settle();
        QCOMPARE(rig.phaseOf(first), Phase::OutOfDate);
        QCOMPARE(rig.phaseOf(second), Phase::Blocked);
        rig.stalled = false;
        rig.evaluator.run(rig.chain.producerOf(second));
        QTRY_COMPARE(rig.valueOf(second), 3);
    }

    void aManualStepKeepsItsOldValueUntilAsked() {
        Rig rig;
        const Id first = rig.add({rig.source(1)}, 1);
        const Id second = rig.add({first}, 1);
        rig.settle();
        rig.stepOf(second).manual = true;
        rig.stepOf(first).arguments["n"] = std::int64_t{5};
        rig.settle();
        QCOMPARE(rig.phaseOf(second), Phase::OutOfDate);
        QVERIFY(rig.evaluator.dataStatus(second).value);
        QCOMPARE(rig.valueOf(second), -1);
        rig.evaluator.run(rig.chain.producerOf(second));
        QTRY_COMPARE(rig.valueOf(second), 7);
    }

    void aFailureStaysOnItsStep() {
        Rig rig;
        const Id source = rig.source(1);
        const Id failing = rig.add({source}, -1);
        const Id after = rig.add({failing}, 1);
        const Id beside = rig.add({source}, 4);
        const Id unknown = rig.add({source}, 0);
        rig.stepOf(unknown).operatorId = "gone";
        rig.settle();
        QCOMPARE(rig.evaluator.stepStatus(rig.chain.producerOf(failing)).result->error, "n is negative; raise it");
        QCOMPARE(rig.phaseOf(after), Phase::Blocked);
        QCOMPARE(rig.phaseOf(unknown), Phase::Failed);
        QCOMPARE(rig.valueOf(beside), 5);
    }

    void aFurtherEditCostsOneRun() {
        Rig rig;
        const Id source = rig.source(1);
        const Id sum = rig.add({source}, 0);
        for (int edits = 1; edits <= 3; ++edits) {
            rig.chain.data.at(source).edits.push_back({"plus", {{"n", std::int64_t{10}}}});
            rig.settle();
            QCOMPARE(rig.valueOf(sum), 1 + 10 * edits);
            QCOMPARE(rig.runs, 2 * edits);
        }
    }

    void hundredsOfEditsRunOnceEachAndKeepFewResults() {
        Rig rig;
        const Id source = rig.source(0);
        std::vector<Edit>& edits = rig.chain.data.at(source).edits;
        edits.assign(300, {"plus", {{"n", std::int64_t{2}}}});
        rig.settle();
        QCOMPARE(rig.valueOf(source), 600);
        const std::uint64_t oneResult = rig.evaluator.cachedBytes();
        QVERIFY(oneResult < 2 * 4096);
        for (int i = 0; i < 40; ++i) {
            edits.push_back({"plus", {{"n", std::int64_t{1}}}});
            rig.settle();
        }
        QCOMPARE(rig.runs, 340);
        QCOMPARE(rig.evaluator.cachedBytes(), 17 * oneResult);
        edits.resize(330);
        rig.settle();
        QCOMPARE(rig.valueOf(source), 630);
        QCOMPARE(rig.runs, 340);
        edits.resize(100);
        rig.settle();
        QCOMPARE(rig.valueOf(source), 200);
    }

    void aFailingEditIsReportedUntilItIsRemoved() {
        Rig rig;
        const Id source = rig.source(0);
        for (const std::int64_t n : {5, -1, 7})
            rig.chain.data.at(source).edits.push_back({"plus", {{"n", n}}});
        rig.settle();
        QCOMPARE(rig.evaluator.dataStatus(source).error, "n is negative; raise it");
        rig.chain.data.at(source).edits.resize(1);
        rig.settle();
        QCOMPARE(rig.valueOf(source), 5);
    }

    void oldResultsStayWithinTheBudget() {
        const auto restore = qScopeGuard([before = memoryBudget()] { setMemoryBudget(before); });
        setMemoryBudget(80'000);
        Rig rig;
        const Id sum = rig.add({rig.source(0)}, 0);
        for (std::int64_t n = 0; n < 20; ++n) {
            rig.stepOf(sum).arguments["n"] = n;
            rig.settle();
        }
        QCOMPARE(rig.valueOf(sum), 19);
        QVERIFY(rig.evaluator.cachedBytes() < memoryBudget() / 3);
    }

    void itMayGoDuringARun() {
        auto rig = std::make_unique<Rig>();
        rig->add({rig->source(1)}, 1);
        rig->stalled = true;
        rig->evaluator.submit(rig->chain);
        QTRY_COMPARE(rig->runs, 1);
        rig.reset();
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

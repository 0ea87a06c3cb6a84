#include "app/workbench/threads/interface_thread.h"
#include "core/base/error.h"
#include "core/tasks/task_thread.h"
#include "tests/harness/suite.h"

#include <QSemaphore>

using namespace gyxel;

class TaskQueueTest : public QObject {
    Q_OBJECT

    TaskQueue::Work giving(const QString& result) {
        return [this, result](RunningTask&) -> Continuation {
            ++runs_;
            return [this, result] { delivered_ << result; };
        };
    }

    /// Starts a task that runs until it is told to stop and then gives "stopped". Returns once it runs.
    void occupy(TaskQueue& queue) {
        queue.start([this](RunningTask& task) -> Continuation {
            for (started_.release(); !task.progress.cancelled();)
                std::this_thread::yield();
            return [this] { delivered_ << "stopped"; };
        });
        started_.acquire();
    }

    QStringList delivered_;
    QSemaphore started_;
    std::atomic<int> runs_ = 0;

private slots:
    void init() {
        delivered_.clear();
        runs_ = 0;
    }

    void cleanup() { QVERIFY(!TaskQueue::anyBusy()); }

    void theLatestTaskStopsTheRunningOne() {
        TaskQueue queue(TaskPolicy::LatestWins, postToInterface);
        occupy(queue);
        queue.start(giving("latest"));
        QCOMPARE(queue.count(), 1);
        QTRY_VERIFY(!queue.busy());
        QCOMPARE(delivered_, QStringList{"latest"});
    }

    void aFinishedResultIsDiscardedIfANewerTaskStartsBeforeItsDelivery() {
        TaskQueue queue(TaskPolicy::LatestWins, postToInterface);
        queue.start(giving("stale"));
        queue.wait();
        queue.start(giving("latest"));
        QTRY_VERIFY(!queue.busy());
        QCOMPARE(runs_, 2);
        QCOMPARE(delivered_, QStringList{"latest"});
    }

    void queuedTasksDeliverNewsProgressAndFailuresInOrder() {
        TaskQueue queue(TaskPolicy::Queued, postToInterface);
        std::vector<int> counts;
        queue.onCountChanged([&] { counts.push_back(queue.count()); });
        const auto fail = [this](RunningTask& task) -> Continuation {
            task.send([this] { delivered_ << "news"; });
            for (const double fraction : {0.5, 0.501, 0.75})
                task.progress.report(fraction);
            throw Error("failure");
        };
        queue.start(giving("first"));
        queue.start(
            fail, [&](const std::string& message) { delivered_ << message.c_str(); },
            [&](double fraction) { delivered_ << QString::number(fraction); });
        queue.start(giving("last"));
        QVERIFY(TaskQueue::anyBusy());
        QTRY_VERIFY(!queue.busy());
        QCOMPARE(delivered_, (QStringList{"first", "news", "0.5", "0.75", "failure", "last"}));
        QCOMPARE(counts, (std::vector{1, 2, 3, 2, 1, 0}));
    }

    void cancellingDiscardsResultsAndAskingToStopKeepsThem() {
        TaskQueue queue(TaskPolicy::Queued, postToInterface);
        occupy(queue);
        queue.start(giving("never run"));
        queue.cancel();
        occupy(queue);
        QVERIFY(!queue.stopRequested());
        queue.requestStop();
        QVERIFY(queue.stopRequested());
        QTRY_VERIFY(!queue.busy());
        QCOMPARE(runs_, 0);
        QCOMPARE(delivered_, QStringList{"stopped"});
    }

    void tasksThatMustFinishRunDespiteCancellingAndDestruction() {
        {
            TaskQueue queue(TaskPolicy::MustFinish, postToInterface);
            QSemaphore gate;
            queue.start([&](RunningTask& task) {
                gate.acquire();
                task.progress.check();
                return giving("first")(task);
            });
            for (int i = 0; i < 99; ++i)
                queue.start(giving("later"));
            queue.cancel();
            gate.release();
            queue.wait();
            for (int i = 0; i < 100; ++i)
                queue.start(giving("last"));
        }
        QCOMPARE(runs_, 200);
        QCoreApplication::processEvents();
        QVERIFY(delivered_.isEmpty());
    }

    void aContinuationMayDestroyItsQueue() {
        auto queue = std::make_unique<TaskQueue>(TaskPolicy::Queued, postToInterface);
        queue->start([&](RunningTask&) -> Continuation { return [&] { queue.reset(); }; });
        queue->start(giving("too late"));
        queue->wait();
        QTRY_VERIFY(!queue);
        QCoreApplication::processEvents();
        QVERIFY(delivered_.isEmpty());
    }

    void workRunsInTheBackgroundAndIsDeliveredAndDestroyedOnTheOwnersThread() {
        std::thread::id worked;
        std::vector<std::thread::id> others;
        const auto record = [&](void* /*unused*/ = nullptr) { others.push_back(std::this_thread::get_id()); };
        TaskQueue queue(TaskPolicy::Queued, postToInterface);
        queue.start([&, held = std::shared_ptr<void>(nullptr, record)](RunningTask&) -> Continuation {
            worked = std::this_thread::get_id();
            return [&, result = std::shared_ptr<void>(nullptr, record)] { record(); };
        });
        QTRY_VERIFY(!queue.busy());
        QVERIFY(worked != std::this_thread::get_id());
        QVERIFY(others == std::vector(3, std::this_thread::get_id()));
    }

    void aQueueOnASharedThreadIsDestroyedWithoutWaitingForTheOthers() {
        const auto thread = std::make_shared<TaskThread>();
        TaskQueue first(TaskPolicy::Queued, postToInterface, thread);
        occupy(first);
        TaskQueue(TaskPolicy::Queued, postToInterface, thread).start(giving("never run"));
        first.requestStop();
        first.start(giving("next"));
        QTRY_VERIFY(!first.busy());
        QCOMPARE(delivered_, (QStringList{"stopped", "next"}));
        QCOMPARE(runs_, 1);
    }
};

GYXEL_SUITE(TaskQueueTest)
#include "task_queue_test.moc"

#include "app/workbench/document/file_tasks.h"

#include "app/workbench/document/messages.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"

namespace gyxel {

FileTasks::FileTasks(Bus& bus) : bus_(bus) {
    for (TaskQueue* queue : {&reads_, &writes_})
        queue->onCountChanged([&bus] { bus.publish(FileTasksChanged{}); });
}

void FileTasks::read(std::function<Continuation()> work) {
    start(reads_, std::move(work));
}

void FileTasks::write(std::function<Continuation()> work) {
    start(writes_, std::move(work));
}

void FileTasks::save(const std::filesystem::path& file, std::function<void()> work) {
    write([this, text = QCoreApplication::translate("FileTasks", "Saved %1").arg(pathText(file)),
           work = std::move(work)]() -> Continuation {
        work();
        return [this, text] { bus_.publish(Announcement{text}); };
    });
}

void FileTasks::start(TaskQueue& queue, std::function<Continuation()> work) {
    const auto announce = [this](const std::string& message) {
        bus_.publish(Announcement{asSentence(message), Announcement::Severity::Failure});
    };
    const auto run = [announce, work = std::move(work)](RunningTask&) -> Continuation {
        return [announce, continuation = work()] {
            try {
                if (continuation)
                    continuation();
            } catch (const std::exception& failure) {
                announce(describe(failure));
            }
        };
    };
    queue.start(run, announce);
}

} // namespace gyxel

#include "app/workbench/window/modal_task.h"

#include <QCursor>
#include <QEventLoop>
#include <QGuiApplication>

#include <future>

namespace gyxel {

bool runModalTask(Document& document, const std::function<void()>& work) {
    // The task shares these, because the loop also ends when the application quits.
    const auto task = std::make_shared<std::packaged_task<void()>>(work);
    const auto loop = std::make_shared<QEventLoop>();
    auto outcome = task->get_future();
    document.fileTasks().write([task, loop]() -> Continuation {
        (*task)();
        return [loop] { loop->quit(); };
    });
    QGuiApplication::setOverrideCursor(Qt::WaitCursor);
    loop->exec(QEventLoop::ExcludeUserInputEvents);
    QGuiApplication::restoreOverrideCursor();
    return document.attempt([&] { outcome.get(); });
}

} // namespace gyxel

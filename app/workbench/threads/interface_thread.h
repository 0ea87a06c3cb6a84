#pragma once

#include "core/tasks/task_queue.h"

#include <QCoreApplication>

namespace gyxel {

/// The `Post` of every `TaskQueue` whose owner lives on the interface thread.
inline void postToInterface(std::function<void()> call) {
    QMetaObject::invokeMethod(QCoreApplication::instance(), std::move(call), Qt::QueuedConnection);
}

} // namespace gyxel

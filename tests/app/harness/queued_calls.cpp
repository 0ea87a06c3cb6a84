// Qt is not built with the thread sanitizer, which therefore cannot see that queueing a call orders two threads.
// These stand in front of Qt's own functions, and tell it.

#ifdef __SANITIZE_THREAD__

#include <QEvent>
#include <QObject>
#include <QThreadPool>

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

namespace {

char eventQueue;

[[maybe_unused]] const bool watchesQueue = QInternal::registerCallback(QInternal::EventNotifyCallback, [](void** data) {
    if (static_cast<QEvent*>(data[1])->type() == QEvent::MetaCall)
        __tsan_acquire(&eventQueue);
    return false;
});

} // namespace

bool QMetaObject::invokeMethodImpl(QObject* object, QtPrivate::QSlotObjectBase* slot, Qt::ConnectionType type,
                                   void* result) {
    static const auto original =
        reinterpret_cast<bool (*)(QObject*, QtPrivate::QSlotObjectBase*, Qt::ConnectionType, void*)>(
            dlsym(RTLD_NEXT,
                  "_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv"));
    __tsan_release(&eventQueue);
    return original(object, slot, type, result);
}

void QThreadPool::start(std::function<void()> task, int priority) {
    static char poolQueue;
    struct Task : QRunnable {
        std::function<void()> work;
        __attribute__((no_sanitize("thread"))) void run() override {
            __tsan_acquire(&poolQueue);
            work();
        }
    };
    auto* runnable = new Task;
    runnable->work = std::move(task);
    __tsan_release(&poolQueue);
    start(runnable, priority);
}

#endif

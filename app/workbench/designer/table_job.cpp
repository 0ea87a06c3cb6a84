#include "app/workbench/designer/table_job.h"

#include "app/workbench/theme/strings.h"
#include "core/base/error.h"

namespace gyxel {

TableJob::~TableJob() {
    stop();
}

void TableJob::stop() {
    if (!thread_.joinable())
        return;
    progress_->cancel();
    thread_.join();
}

void TableJob::start(std::function<Table(Progress&)> work) {
    stop();
    progress_ = std::make_shared<Progress>();
    thread_ = std::thread([this, progress = progress_, work = std::move(work)] {
        std::optional<Table> table;
        QString reason;
        try {
            table = work(*progress);
        } catch (const std::exception& failure) {
            reason = toQt(describe(failure));
        }
        const auto answer = [this, progress, table = std::move(table), reason] {
            if (progress->cancelled())
                return;
            if (table)
                emit finished(*table);
            else
                emit failed(reason);
        };
        QMetaObject::invokeMethod(this, answer, Qt::QueuedConnection);
    });
}

} // namespace gyxel

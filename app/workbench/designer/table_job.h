#pragma once

#include "core/base/progress.h"
#include "core/values/table.h"

#include <QObject>

#include <memory>
#include <thread>

namespace gyxel {

/// Computes one table at a time away from the window's thread. Only the latest request is ever answered.
class TableJob : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;
    ~TableJob() override;

    /// Cancels the work under way, if any. `work` must own all that it uses.
    void start(std::function<Table(Progress&)> work);

signals:
    void finished(const gyxel::Table& table);
    void failed(const QString& reason);

private:
    void stop();

    std::shared_ptr<Progress> progress_;
    std::thread thread_;
};

} // namespace gyxel

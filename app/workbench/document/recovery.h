#pragma once

#include "app/workbench/document/document.h"

#include <QLockFile>
#include <QTimer>

namespace gyxel {

/// Keeps a copy of unsaved work in the user's data folder, at most a second old, and removes it on a clean exit.
/// A lock file shows whether a copy belongs to a Gyxel that is still running.
class Recovery : public QObject {
public:
    explicit Recovery(Document& document);
    ~Recovery() override;

    /// The copies that no running Gyxel owns, newest first.
    static std::vector<std::filesystem::path> orphans();
    /// Makes an orphan this object's own copy, once its work is open.
    void adopt(const std::filesystem::path& orphan);

private:
    void write();

    Document& document_;
    std::filesystem::path file_;
    QLockFile lock_;
    QTimer delay_;
    TaskQueue tasks_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel

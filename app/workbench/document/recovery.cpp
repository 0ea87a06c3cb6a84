#include "app/workbench/document/recovery.h"

#include "app/workbench/document/transfer.h"
#include "app/workbench/theme/strings.h"
#include "core/base/folders.h"
#include "core/files/atomic_file.h"
#include "core/workspace/workspace_file.h"

#include <QDir>
#include <QUuid>

namespace gyxel {
namespace {

QDir recoveryFolder() {
    return {pathText(userDataFolder() / "recovery")};
}

} // namespace

Recovery::Recovery(Document& document)
    : document_(document),
      file_(toPath(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".gxw"))),
      lock_(pathText(file_) + ".lock") {
    delay_.setSingleShot(true);
    delay_.setInterval(1000);
    connect(&delay_, &QTimer::timeout, this, &Recovery::write);
    document.listen<ChainChanged>(this, [this](const ChainChanged&) {
        if (!delay_.isActive())
            delay_.start();
    });
}

Recovery::~Recovery() {
    tasks_.cancel();
    tasks_.wait();
    // The copy is kept if an exception ends the program.
    if (std::uncaught_exceptions() == 0)
        QFile::remove(pathText(file_));
}

void Recovery::write() {
    if (!document_.isModified() || document_.chain().empty()) {
        return tasks_.start([file = pathText(file_)](RunningTask&) {
            QFile::remove(file);
            return Continuation();
        });
    }
    if (!lock_.isLocked() && recoveryFolder().mkpath("."))
        lock_.tryLock(0);
    const auto save = [this, workspace = withCalledMacros(document_.workspace(), document_.registry())](RunningTask&) {
        writeBytes(file_, writeWorkspace(workspace));
        return Continuation();
    };
    tasks_.start(save, [this](const std::string& cause) {
        document_.announce(Document::tr("The recovery copy could not be saved: %1").arg(toQt(cause)));
    });
}

std::vector<std::filesystem::path> Recovery::orphans() {
    std::vector<std::filesystem::path> files;
    for (const QFileInfo& copy : recoveryFolder().entryInfoList({"*.gxw"}, QDir::Files, QDir::Time)) {
        QLockFile owner(copy.filePath() + ".lock");
        owner.setStaleLockTime(0);
        if (owner.tryLock(0))
            files.push_back(toPath(copy.filePath()));
    }
    return files;
}

void Recovery::adopt(const std::filesystem::path& orphan) {
    tasks_.cancel();
    tasks_.wait();
    std::error_code ignored;
    if (!lock_.isLocked())
        lock_.tryLock(0);
    std::filesystem::rename(orphan, file_, ignored);
}

} // namespace gyxel

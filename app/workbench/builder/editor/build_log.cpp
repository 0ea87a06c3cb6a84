#include "app/workbench/builder/editor/build_log.h"

#include "app/workbench/builder/editor/code_pane.h"
#include "app/workbench/theme/strings.h"

namespace gyxel {

BuildLog::BuildLog(std::filesystem::path project, QWidget* parent)
    : QTextBrowser(parent), project_(std::move(project)) {
    setAccessibleName(tr("Build log"));
    setPlaceholderText(tr("What the compiler and the tests say appears here."));
    setFont(codeFont());
    setOpenLinks(false);
    connect(this, &QTextBrowser::anchorClicked, this,
            [this](const QUrl& link) { emit locationChosen(locations_.at(link.path().toUInt())); });
}

void BuildLog::restart() {
    clear();
    locations_.clear();
}

void BuildLog::addLine(const std::string& line) {
    QTextCharFormat format;
    if (const auto location = findSourceLocation(line, project_)) {
        format.setAnchor(true);
        format.setAnchorHref("location:" + QString::number(locations_.size()));
        format.setForeground(palette().link());
        format.setFontUnderline(true);
        locations_.push_back(*location);
    }
    QTextCursor end(document());
    end.movePosition(QTextCursor::End);
    end.insertText(toQt(line).remove(pathText(project_) + "/"), format);
    end.insertText("\n", QTextCharFormat());
    // The view follows the log until the first error, which is the one to read.
    if (locations_.empty() || (locations_.size() == 1 && format.isAnchor()))
        setTextCursor(end);
}

} // namespace gyxel

#pragma once

#include "plugins/host/project/source_location.h"

#include <QTextBrowser>

namespace gyxel {

/// What a build prints, as plain text. A line that points into the project is a link.
class BuildLog : public QTextBrowser {
    Q_OBJECT

public:
    explicit BuildLog(std::filesystem::path project, QWidget* parent = nullptr);

    void restart();
    void addLine(const std::string& line);

signals:
    void locationChosen(const gyxel::SourceLocation& location);

private:
    std::filesystem::path project_;
    std::vector<SourceLocation> locations_;
};

} // namespace gyxel

#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/files/reader/open_options.h"

#include <QDialog>

class QListWidget;

namespace gyxel {

/// Shows a thumbnail of each series of a file, and lets the user pick those to open.
class SeriesChooser : public QDialog {
    Q_OBJECT

public:
    SeriesChooser(const FileName& file, const std::vector<ImageSeries>& series, QWidget* parent);

    /// The file once for each series that is selected.
    std::vector<FileName> chosen() const;

private:
    void drawThumbnails();

    FileName file_;
    QListWidget* list_;
    TaskQueue thumbnails_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel

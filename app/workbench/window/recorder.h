#pragma once

#include "app/workbench/document/document.h"

#include <QDockWidget>

namespace gyxel {

/// The panel in which a macro grows while the user works. It records from its creation on, and starts again when
/// another workspace is opened.
class Recorder : public QDockWidget {
    Q_OBJECT

public:
    Recorder(Document& document, QWidget& window);

    /// The recording so far; empty if it holds no step.
    std::string recordedText() const;

private:
    Document& document_;
    std::shared_ptr<const Chain> start_;
};

} // namespace gyxel

#pragma once

#include "app/workbench/threads/interface_thread.h"
#include "core/files/reader/open_options.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QLabel;
class QPushButton;
class QSpinBox;

namespace gyxel {

class Note;

/// Asks how a file with no header stores its samples. It shows whether that fits the file, and the middle slice.
class RawDialog : public QDialog {
    Q_OBJECT

public:
    RawDialog(FileName file, std::uint64_t fileBytes, QWidget* parent);

    FileName chosen() const;

private:
    void refresh();

    FileName file_;
    std::uint64_t fileBytes_;
    QSpinBox* width_;
    QSpinBox* height_;
    QSpinBox* slices_;
    QSpinBox* offset_;
    QComboBox* type_;
    QComboBox* order_;
    QCheckBox* volume_;
    QLabel* preview_;
    Note* fit_;
    QPushButton* open_;
    TaskQueue previews_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel

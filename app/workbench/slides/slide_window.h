#pragma once

#include "app/workbench/slides/slide_view.h"
#include "app/workbench/slides/whole_run_box.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QSlider;

namespace gyxel {

/// The window of a file that is too large to open whole. The user drags a box, builds the chain on it in the main
/// window, runs that on the whole file, and sees the results over the image.
class SlideWindow : public QDialog {
    Q_OBJECT

public:
    /// `file` is as `wholeFileOf` gives it.
    SlideWindow(Document& document, FileName file, std::shared_ptr<const SlideFile> slide, QWidget* parent);

    /// Shows the window of `file`, once that is read, unless `parent` has one for it.
    static void showFor(Document& document, const FileName& file, QWidget& parent);

    void reject() override;

private:
    QWidget* newViewSide();
    QWidget* newPanel();
    /// The file with the options that name the box, or what shows if there is no box.
    FileName chosenPart() const;
    void describeBox();
    void openBox();
    void listResults();
    void showResults();

    Document& document_;
    FileName file_;
    std::shared_ptr<const SlideFile> slide_;
    SlideView* view_;
    WholeRunBox* run_;
    QSlider* slice_;
    QSpinBox* depth_;
    Note* boxText_;
    QPushButton* open_;
    QComboBox* results_;
    QPushButton* tables_;
    Note* problem_;
    TaskQueue openingBox_{TaskPolicy::LatestWins, postToInterface};
    TaskQueue openingResults_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel

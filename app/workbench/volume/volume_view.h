#pragma once

#include "app/workbench/volume/slice_view.h"

class QBoxLayout;
class QComboBox;
class QGridLayout;
class QLabel;
class QSlider;

namespace gyxel {

class SceneView;

/// Three orthogonal slices through a crosshair, and a 3D view. It knows nothing of the document.
class VolumeView : public QWidget {
    Q_OBJECT

public:
    explicit VolumeView(QWidget* parent = nullptr);
    ~VolumeView() override;

    /// Cheap if nothing has changed. The crosshair, the zoom and the camera stay while the size of the volume does.
    void setLayers(VolumeLayers layers);

    /// The voxel that the three slices share: x, y and slice, from 0.
    cv::Point3i crosshair() const { return state_.crosshair; }
    /// Moves without a signal.
    void setCrosshair(cv::Point3i voxel);

    /// Outlines in the xy slice, such as that of the object whose row is selected. The crosshair goes to a single one.
    void setMarks(const std::vector<QPolygonF>& marks);
    void setLens(bool on);
    void fit();
    void zoomBy(double factor);
    /// Zooms in on the crosshair until the voxels show their numbers.
    void zoomToNumbers();
    /// The views as they show now, without their controls.
    QImage figure() const;

signals:
    /// The user moved the crosshair.
    void crosshairMoved();
    /// The user clicked in a slice, where the crosshair now is.
    void clicked();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    struct SlicePane {
        SliceView* view;
        QSlider* slider;
        QLabel* position;
    };

    void addSlice(SliceAxes axes);
    void addScene();
    /// Puts `view` below `header`, which gains a button to enlarge it.
    void addPane(QBoxLayout* header, QWidget* view);
    void arrangePanes();
    void offerStyles(const VolumeContent& before);
    void moveCrosshair(const cv::Vec3i& voxel);
    void setView(cv::Vec3d centre, double zoom);
    double fittingZoom() const;
    void fitSlices();
    void refresh();

    VolumeLayers layers_;
    SliceState state_;
    cv::Point3d lastExtent_;
    /// Where the user clicked last, until that marks an object.
    std::optional<cv::Vec3i> clicked_;
    QRectF markedArea_;
    bool isFitted_ = true;
    std::vector<SlicePane> slices_;
    std::vector<QWidget*> panes_;
    QWidget* enlarged_ = nullptr;
    QGridLayout* grid_;
    SceneView* scene_;
    QComboBox* styles_;
    QLabel* readout_;
};

} // namespace gyxel

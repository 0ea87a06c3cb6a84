#pragma once

#include "app/workbench/volume/scene.h"

#include <QWidget>

namespace gyxel {

/// The plane through the crosshair in front of which nothing shows.
enum class CutPlane { None, X, Y, Z, Facing };

/// The 3D view. Scenes are prepared and drawn in the background, and only while it is visible.
class SceneView : public QWidget {
    Q_OBJECT

public:
    SceneView();

    /// `style` is one of `sceneStylesFor(*content)`, or unset if there is none.
    void setContent(VolumeContentPtr content, std::optional<SceneStyle> style);
    void setCrosshair(const cv::Vec3i& voxel);
    void setCutPlane(CutPlane plane);
    /// Goes back to the first angles, and shows the whole volume.
    void resetCamera();

    const rendering::Camera& camera() const { return camera_; }

signals:
    /// The user clicked on a solid.
    void picked(cv::Vec3i voxel);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// A picture, and the camera that took it, in the units of the widget.
    struct Frame {
        QImage picture;
        rendering::Camera camera;
    };

    void prepare();
    void dropScene();
    /// Asks for a quick frame, after which a fine one follows if nothing else changes.
    void redraw();
    void startFrame(bool fine);
    void turn(QPointF degrees);
    void zoomBy(double factor);
    rendering::Cut cut() const;
    void paintEdges(QPainter& painter, const rendering::View& view, bool inFront) const;
    void paintAxes(QPainter& painter, const rendering::View& view) const;

    VolumeContentPtr content_;
    std::optional<SceneStyle> style_;
    std::shared_ptr<const Scene> scene_;
    QString problem_;
    rendering::Camera camera_;
    cv::Vec3i crosshair_;
    CutPlane cutPlane_ = CutPlane::None;
    Frame frame_;
    bool isOutdated_ = false;
    /// Pixels of a quick frame for each unit of the widget. It falls while frames take too long.
    double quickScale_ = 1;
    std::optional<QPointF> lastPoint_;
    double dragged_ = 0;
    TaskQueue preparing_{TaskPolicy::LatestWins, postToInterface};
    TaskQueue quickFrames_{TaskPolicy::LatestWins, postToInterface};
    TaskQueue fineFrames_{TaskPolicy::LatestWins, postToInterface};
};

} // namespace gyxel

#pragma once

#include "app/workbench/loupe/layers.h"
#include "app/workbench/loupe/probe.h"

#include <QWidget>

namespace gyxel {

/// A shape that is being drawn or changed, in image coordinates.
struct Sketch {
    std::vector<QPolygonF> lines;
    QPolygonF handles;
};

/// Shows layers at any zoom, with the lens, the navigator and the scale bar, and moves by mouse and keys.
class ImageView : public QWidget {
    Q_OBJECT

public:
    explicit ImageView(QWidget* parent = nullptr);

    const Layers& layers() const { return layers_; }
    void setLayers(Layers layers);
    /// The text shown in place of the image while there is none, or over it while it is out of date.
    void setMessage(const QString& message);
    /// A few words in a corner, which leave the image in sight.
    void setBadge(const QString& badge);

    const Viewport& viewport() const { return view_; }
    /// Moves without a signal.
    void setView(QPointF centre, double zoom);
    void fit();
    void zoomBy(double factor);
    /// Zooms in until the pixels show their numbers: on the current pixel, or else on the greatest value in sight.
    void zoomToNumbers();
    /// Pans, if need be, so that `area` of the image shows.
    void reveal(const QRectF& area);

    /// The pixel under the pointer, or where the arrow keys have led.
    std::optional<QPoint> currentPixel() const { return current_; }
    const std::optional<Probe>& probe() const { return probe_; }
    /// The pixels whose numbers show in the lens or the loupe; else those around the current pixel.
    QRect numberedPixels() const;

    void setLens(bool on);
    void setScaleBar(bool on);
    bool hasScaleBar() const { return scaleBar_; }
    /// Whether the left button draws, and so reports strokes, or pans.
    void setStroking(bool on);
    bool isStroking() const { return stroking_; }
    /// A line in image coordinates, such as the ruler's.
    void setGuide(std::optional<QLineF> line);
    /// The pixels of a stroke that is not yet applied.
    void setTrace(const QPolygon& pixels);
    const Sketch& sketch() const { return sketch_; }
    void setSketch(Sketch sketch);

signals:
    /// The user panned or zoomed.
    void moved();
    void currentChanged();
    void clicked(QPoint pixel);
    void strokeBegun(QPoint pixel);
    void strokeMoved(QPoint pixel);
    void strokeEnded();
    void strokingChanged();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    enum class Drag { None, Click, Pan, Navigate, Stroke, KeyStroke };

    void zoomAround(QPointF anchor, double factor);
    void pointAt(std::optional<QPoint> pixel);
    QRectF navigatorArea() const;
    void paintNavigator(QPainter& painter) const;
    void paintDrafts(QPainter& painter) const;
    void paintLens(QPainter& painter) const;
    void paintPointer(QPainter& painter, const Viewport& view) const;

    Layers layers_;
    /// Of the last result that showed.
    cv::Size shownSize_;
    QString message_;
    QString badge_;
    Viewport view_;
    /// The layers as last painted, so that a moving pointer costs only a copy.
    QImage painted_;
    QImage miniature_;
    std::optional<QPoint> current_;
    std::optional<Probe> probe_;
    std::optional<QLineF> guide_;
    QPolygonF trace_;
    Sketch sketch_;
    Drag drag_ = Drag::None;
    QPointF lastPoint_;
    bool fitted_ = true;
    bool lens_ = false;
    bool scaleBar_ = true;
    bool stroking_ = false;
};

} // namespace gyxel

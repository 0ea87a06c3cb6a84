#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/loupe/layers.h"

namespace gyxel {

/// Which data an editor shows in which layer.
struct LayerChoice {
    /// `Id::None` for the image that gives the colours.
    Id numbers = Id::None;
    /// `Id::None` for nothing; unset for the axis, skeleton, graph or necks that were made from the image.
    std::optional<Id> overlay;
    NumberStyle style = NumberStyle::Both;
    GraphDrawing::Parts graphParts;
    int page = 0;
    int level = 0;
};

/// Makes the layers of an editor from the document, and makes them again when the bus says so.
class LayerFeed : public QObject {
public:
    /// `subject` is an image, or a graph or regions, which are drawn over the image that they come from.
    /// Regions that come from none are drawn over the newest opened image that holds them.
    LayerFeed(Document& document, Id subject, std::function<void(Layers)> deliver);

    const LayerChoice& choice() const { return choice_; }
    void choose(const LayerChoice& choice);

    /// The data that give the colours and the overlay; either may be `Id::None`.
    Id base() const { return base_; }
    Id overlay() const { return overlay_; }
    /// The data of the subject's size that could give numbers, or lie over it.
    std::vector<Id> imagesAlike() const;
    std::vector<Id> possibleOverlays() const;
    Axes axes() const;

private:
    void refresh();
    void assemble();
    /// What gives the size and the pages: the subject, or for regions the image under them.
    ValuePtr extent() const;
    cv::Size size() const;
    /// The page of `value` that goes with the chosen page of the subject.
    int pageIn(const ValuePtr& value) const;
    Id findBase() const;
    Id findImageUnder(const Regions& regions) const;
    Id findOverlay() const;

    Document& document_;
    Id subject_;
    std::function<void(Layers)> deliver_;
    LayerChoice choice_;
    Id base_ = Id::None;
    Id overlay_ = Id::None;
    PictureFeed basePicture_;
    PictureFeed numbersPicture_;
    PictureFeed overlayPicture_;
    std::shared_ptr<const GraphDrawing> graph_;
    std::shared_ptr<const RegionDrawing> regions_;
    ObjectMarked marked_{};
    /// What the layers were last made from, so that a change elsewhere costs nothing.
    std::array<ValuePtr, 3> values_;
};

} // namespace gyxel

#pragma once

#include "app/workbench/document/document.h"
#include "app/workbench/loupe/layers.h"

namespace gyxel {

/// Which data an editor shows in which layer.
struct LayerChoice {
    /// `Id::None` for the image that gives the colours, or for an axis that lies over it.
    Id numbers = Id::None;
    /// `Id::None` for nothing; unset for the subject, or for the axis, skeleton or graph that was made from it.
    std::optional<Id> overlay;
    /// The image that gives the colours; unset for the picture that the subject comes from, or the subject itself.
    std::optional<Id> base;
    /// Regions that show although no step uses them.
    std::vector<Id> regions;
    NumberStyle style = NumberStyle::Both;
    GraphDrawing::Parts graphParts;
    bool filled = false;
    bool necks = false;
    /// Shows nothing but the picture that the subject was made from.
    bool inputAlone = false;
    /// It may lie beyond the axes, so that it outlasts a look at a smaller stack.
    Position position;
    int level = 0;
};

/// Makes the layers of an editor from the document, and makes them again when the bus says so.
class LayerFeed : public QObject {
public:
    LayerFeed(Document& document, std::function<void(Layers)> deliver);

    /// An image, a graph or regions. Masks, labels, axes, graphs and regions lie over the picture that they come from;
    /// regions that come from none, over the newest opened image that holds them.
    Id subject() const { return subject_; }
    /// Keeps of the choice what does not belong to the former subject.
    void setSubject(Id subject);
    const LayerChoice& choice() const { return choice_; }
    void choose(const LayerChoice& choice);
    void change(const std::function<void(LayerChoice&)>& edit);

    /// The data that give the colours and the overlay; either may be `Id::None`.
    Id base() const { return base_; }
    Id overlay() const { return overlay_; }
    /// What shows while `LayerChoice::inputAlone` is set.
    Id input() const;
    /// The nodes whose regions show.
    const std::vector<Id>& regions() const { return regions_; }
    /// The table of the necks that were found in the subject, or on the way to it.
    Id necks() const;
    /// The data of the subject's size that could give numbers or colours, or lie over it.
    std::vector<Id> imagesAlike() const;
    std::vector<Id> possibleOverlays() const;

    /// Those of the subject or of the picture under it, whichever has more pages.
    Axes axes() const;
    /// The chosen position, within `axes`.
    Position position() const;
    /// The page of `value` that goes with it.
    int pageIn(const ValuePtr& value) const;
    /// The value of a node, unless it is out of date for good and so would not match the picture under it.
    ValuePtr usableValueOf(Id node) const;
    /// Whether pictures are still being made.
    bool isPending() const { return pictures_.isPending(); }

private:
    void refresh();
    /// Another stack opens at its usual slice, and a volume in the middle unless the user has chosen a slice.
    void chooseOpeningSlice();
    void requestPictures();
    void assemble();
    cv::Size size() const;
    Id findBase() const;
    Id findImageUnder(const Regions& regions) const;
    Id findOverlay() const;
    std::vector<Id> findRegions() const;

    /// What the layers were last made from, so that a change elsewhere costs nothing.
    struct Values {
        ValuePtr base;
        ValuePtr numbers;
        ValuePtr overlay;
        ValuePtr necks;
        std::vector<ValuePtr> regions;

        bool operator==(const Values&) const = default;
    };

    Document& document_;
    Id subject_ = Id::None;
    std::function<void(Layers)> deliver_;
    LayerChoice choice_;
    Id base_ = Id::None;
    Id overlay_ = Id::None;
    std::vector<Id> regions_;
    /// How many slices the last stack had, for which the position was chosen.
    int slices_ = 1;
    bool wasVolume_ = false;
    std::optional<Values> values_;
    /// Base, numbers and overlay, and then the channels of a composite.
    PictureFeed pictures_;
    std::shared_ptr<const GraphDrawing> graph_;
    std::shared_ptr<const RegionDrawing> regionDrawing_;
    ObjectMarked marked_{};
};

} // namespace gyxel

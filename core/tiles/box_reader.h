#pragma once

#include "core/files/reader/open_options.h"
#include "core/operator/tile.h"

namespace gyxel {

/// Reads boxes of the image, or the part of it, that a name with options stands for. Several threads may use it.
class BoxReader {
public:
    /// Null if the file holds no image. Throws an `Error` that names the file.
    static std::unique_ptr<BoxReader> open(const FileName& file);

    cv::Size size() const { return {part_.x.size(), part_.y.size()}; }
    const Axes& axes() const { return axes_; }

    /// Throws an `Error` that names the file.
    Image read(const TileBox& box, Diagnostics& diagnostics) const;
    /// Only a whole file becomes a mask for its values, or grey for its equal colours. This decides both by `sample`,
    /// for it and for every box from now on. A box that shows the decision to be wrong gets a warning.
    Image settleKind(const Image& sample, bool isWhole);

private:
    Image withSettledKind(Image box) const;

    FileName file_;
    ImagePart part_;
    Axes axes_;
    bool statesKind_ = false;
    std::optional<Kind> kind_;
    bool isKindGuessed_ = false;
    /// What was read of a mapped file counts as memory until it is closed, so a large one is opened for each box.
    bool keepsOpen_ = false;
    mutable std::mutex guard_;
    mutable std::vector<std::unique_ptr<ImageReader>> idle_;
};

} // namespace gyxel

#pragma once

#include "core/files/arrays/array_shape.h"

namespace gyxel {

/// The pages of one box of an image, filled from blocks of stored samples: a whole array, its planes, or its chunks.
class BoxPages {
public:
    /// `whole` is the shape of the image. Throws `Error`, before it allocates, if the box is beyond the memory budget.
    BoxPages(const ImagePart& part, const ArrayShape& whole, SampleFormat format);

    /// The box is half open, in the coordinates of the image.
    const ArrayIndex& start() const { return start_; }
    const ArrayIndex& end() const { return end_; }
    bool meets(const ArrayIndex& origin, const ArrayShape& block) const;
    /// Copies those samples of a block that lie in the box. Threads may copy different blocks at the same time.
    void copy(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes);
    /// The same, on all threads, for a block of many pages.
    void copyInParallel(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes);
    /// The same for a block that holds one stored `sample` everywhere.
    void fill(const ArrayIndex& origin, ArrayShape block, std::string_view sample);

    /// In the order of an image's pages, at `format.depth()`.
    std::vector<cv::Mat>& pages() { return pages_; }
    /// Applies the rules of `makeImage`.
    Image toImage(const ImageSeries& series, ReadDiagnostics& diagnostics) &&;

private:
    void copyPages(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes, bool inParallel);

    ImagePart part_;
    SampleFormat format_;
    ArrayIndex start_;
    ArrayIndex end_;
    std::vector<cv::Mat> pages_;
};

/// At least `size` uninitialised, contiguous bytes to decode into, after a check of the memory budget.
cv::Mat newBuffer(std::uint64_t size);

/// The line from stored values to physical ones.
struct Rescale {
    double slope = 1;
    double intercept = 0;

    /// The type that holds the physical values of `format`: int32 for short whole numbers on a line of whole numbers.
    SampleType typeFor(SampleFormat format) const;
    /// Replaces `page`, or changes it in place.
    void apply(cv::Mat& page, SampleType type) const;
    /// The note for the user.
    std::string describe() const;

    bool operator==(const Rescale&) const = default;
};

} // namespace gyxel

#pragma once

#include "core/files/arrays/sample_format.h"
#include "core/files/dicom/decoder_pool.h"
#include "core/files/dicom/dicom_file.h"

namespace gyxel {

/// What the stored samples of a DICOM image mean.
struct DicomLayout {
    enum class Colours { Grey, InvertedGrey, Palette, Rgb, Ybr, HalfYbr };

    cv::Size size;
    /// With the least significant byte first, whatever the file's order.
    SampleFormat format;
    Colours colours = Colours::Grey;

    bool isColour() const { return colours != Colours::Grey && colours != Colours::InvertedGrey; }
    int samples() const { return colours >= Colours::Rgb ? 3 : 1; }

    bool operator==(const DicomLayout&) const = default;
};

/// The frames of one file, which must outlive this.
class DicomPixels {
public:
    /// Throws `Error` for a variant that is not supported, and if the file is too short for its frames.
    explicit DicomPixels(const DicomFile& file);

    const DicomLayout& layout() const { return layout_; }
    int frameCount() const { return frameCount_; }
    /// The stored values, or red, green and blue, at `layout().format.depth()`. A palette gives 8 bits. Any thread may
    /// call it.
    cv::Mat read(int frame, cv::Rect box, DecoderPool& decoders) const;

private:
    enum class Compression { None, RunLengths, Stream };

    static Compression compressionOf(const DicomFile& file);
    std::uint64_t frameBytes() const;
    cv::Mat crop(std::string_view bytes, SampleFormat format, bool isPlanar, cv::Rect box) const;
    cv::Mat readUncompressed(int frame, cv::Rect box) const;
    void dropUnusedBits(cv::Mat& page) const;
    cv::Mat applyPalette(const cv::Mat& indices) const;

    const DicomFile& file_;
    Compression compression_;
    DicomLayout layout_;
    int frameCount_;
    int bitsStored_;
    int highBit_;
    std::vector<cv::Range> fragmentsOfFrames_;
};

} // namespace gyxel

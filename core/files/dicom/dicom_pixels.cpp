#include "core/files/dicom/dicom_pixels.h"

#include "core/base/limits.h"
#include "core/files/arrays/box_pages.h"
#include "core/files/dicom/frame_codecs.h"
#include "core/files/reader/pixel_rules.h"

#include <opencv2/core.hpp>

namespace gyxel {
namespace {

using Colours = DicomLayout::Colours;

Colours coloursOf(const DicomSet& tags) {
    // The decoder of JPEG 2000 turns YBR_RCT and YBR_ICT into RGB.
    static const std::map<std::string_view, Colours> names{{"MONOCHROME2", Colours::Grey},
                                                           {"MONOCHROME1", Colours::InvertedGrey},
                                                           {"PALETTE COLOR", Colours::Palette},
                                                           {"RGB", Colours::Rgb},
                                                           {"YBR_RCT", Colours::Rgb},
                                                           {"YBR_ICT", Colours::Rgb},
                                                           {"YBR_FULL", Colours::Ybr},
                                                           {"YBR_FULL_422", Colours::HalfYbr},
                                                           {"", Colours::Grey}};
    const auto found = names.find(tags.text(DicomTag::Photometric));
    if (found == names.end())
        refuseUnsupported("DICOM whose photometric interpretation is not grey, a palette, RGB or full YBR");
    return found->second;
}

DicomLayout layoutOf(const DicomFile& file) {
    using enum SampleFormat::Number;
    const DicomSet& tags = file.tags;
    if (tags.has(DicomTag::SlideColumns))
        throw Error("a whole slide in DICOM cannot be read; convert it to OME-TIFF with Bio-Formats (bfconvert)");
    const int bits = tags.word(DicomTag::BitsAllocated, 0);
    const bool isReal = file.pixelTag != DicomTag::Pixels;
    if (isReal ? bits != 32 && bits != 64 : bits != 8 && bits != 16 && bits != 32)
        refuseUnsupported("DICOM with " + std::to_string(bits) + "-bit samples");
    const DicomLayout layout{{tags.word(DicomTag::Columns, 0), tags.word(DicomTag::Rows, 0)},
                             {isReal                                             ? Real
                              : tags.word(DicomTag::PixelRepresentation, 0) == 1 ? Signed
                                                                                 : Unsigned,
                              bits / 8},
                             coloursOf(tags)};
    if (layout.size.empty() || tags.word(DicomTag::SamplesPerPixel, 1) != layout.samples())
        refuseDamaged("its rows, columns or samples make no sense");
    if ((layout.colours >= Colours::Ybr && layout.format.depth() != CV_8U) ||
        (layout.colours == Colours::Palette && layout.format.depth() > CV_16U))
        refuseUnsupported("DICOM with YBR or a palette, and samples of this type,");
    return layout;
}

cv::Mat rgbFromYbr(const cv::Mat& ybr) {
    const cv::Matx34d matrix(1, 0, 1.402, -128 * 1.402,                            //
                             1, -0.344136, -0.714136, 128 * (0.344136 + 0.714136), //
                             1, 1.772, 0, -128 * 1.772);
    cv::Mat colours;
    ybr.convertTo(colours, CV_64F);
    cv::transform(colours, colours, matrix);
    colours.convertTo(colours, CV_8U);
    return colours;
}

} // namespace

DicomPixels::Compression DicomPixels::compressionOf(const DicomFile& file) {
    const std::string_view syntax = file.tags.text(DicomTag::TransferSyntax);
    constexpr std::string_view root = "1.2.840.10008.1.2";
    const auto isOneOf = [&](std::string_view endings) {
        return syntax.starts_with(root) &&
               endings.find("|" + std::string(syntax.substr(root.size())) + "|") != std::string_view::npos;
    };
    if (syntax.empty() || isOneOf("||.1|.1.99|.2|"))
        return Compression::None;
    if (isOneOf("|.5|"))
        return Compression::RunLengths;
    if (isOneOf("|.4.50|.4.51|.4.57|.4.70|.4.80|.4.81|.4.90|.4.91|"))
        return Compression::Stream;
    const bool isUid = syntax.size() <= 64 && syntax.find_first_not_of("0123456789.") == std::string_view::npos;
    throw Error("DICOM in the transfer syntax " + std::string(isUid ? syntax : "of this file") +
                " cannot be read; export it without compression");
}

DicomPixels::DicomPixels(const DicomFile& file)
    : file_(file), compression_(compressionOf(file)), layout_(layoutOf(file)),
      frameCount_(static_cast<int>(std::clamp(file.tags.number(DicomTag::FrameCount).value_or(1), 1.0, 1e9))),
      bitsStored_(file.tags.word(DicomTag::BitsStored, 8 * layout_.format.bytes)),
      highBit_(file.tags.word(DicomTag::HighBit, bitsStored_ - 1)) {
    if (bitsStored_ < 1 || highBit_ + 1 < bitsStored_ || highBit_ >= 8 * layout_.format.bytes)
        refuseDamaged("its stored bits do not fit its samples");
    if (compression_ != Compression::None) {
        fragmentsOfFrames_ = framesOfFragments(file.fragments, frameCount_);
        return;
    }
    const ByteView bytes = file.tags.raw(*file.pixelTag);
    const std::uint64_t used = bytes.items(0, frameCount_, frameBytes()).bytes.size();
    if (bytes.bytes.size() - used >= std::max<std::uint64_t>(frameBytes(), 2))
        refuseDamaged("it holds more frames than it states");
    if (bytes.order == ByteOrder::Big && file.isInWords && layout_.format.bytes == 1)
        refuseUnsupported("big-endian DICOM with 8-bit samples in words");
    if (layout_.colours == Colours::HalfYbr && layout_.size.width % 2 != 0)
        refuseUnsupported("DICOM in YBR_FULL_422 with an odd number of columns");
}

std::uint64_t DicomPixels::frameBytes() const {
    return std::uint64_t{1} * layout_.size.width * layout_.size.height * layout_.format.bytes *
           (layout_.colours == Colours::HalfYbr ? 2 : layout_.samples());
}

cv::Mat DicomPixels::crop(std::string_view bytes, SampleFormat format, bool isPlanar, cv::Rect box) const {
    std::array dimensions{ArrayDimension{ArrayAxis::Colour, layout_.samples()},
                          ArrayDimension{ArrayAxis::X, layout_.size.width},
                          ArrayDimension{ArrayAxis::Y, layout_.size.height}};
    std::ranges::rotate(dimensions, dimensions.begin() + (isPlanar ? 1 : 0));
    const ArrayShape shape(dimensions);
    BoxPages pages({.x = {box.x, box.br().x}, .y = {box.y, box.br().y}, .z = {0, 1}}, shape, format);
    pages.copy({}, shape, bytes);
    return pages.pages().front();
}

cv::Mat DicomPixels::readUncompressed(int frame, cv::Rect box) const {
    const ByteView all = file_.tags.raw(*file_.pixelTag);
    const std::string_view bytes = all.slice(frame * frameBytes(), frameBytes());
    SampleFormat format = layout_.format;
    format.order = all.order;
    if (layout_.colours != Colours::HalfYbr)
        return crop(bytes, format, file_.tags.word(DicomTag::PlanarConfiguration, 0) == 1, box);
    // Two pixels share their colour: Y, Y, Cb, Cr.
    std::string full;
    for (std::size_t i = 0; i < bytes.size(); i += 4)
        full += {bytes[i], bytes[i + 2], bytes[i + 3], bytes[i + 1], bytes[i + 2], bytes[i + 3]};
    return crop(full, format, false, box);
}

/// Old files keep overlays in the bits that the samples do not use.
void DicomPixels::dropUnusedBits(cv::Mat& page) const {
    if (bitsStored_ == 8 * layout_.format.bytes || page.depth() > CV_32S)
        return;
    const int lowBit = compression_ == Compression::Stream ? 0 : highBit_ + 1 - bitsStored_;
    const std::int64_t mask = (std::int64_t{1} << bitsStored_) - 1;
    const std::int64_t sign = layout_.format.number == SampleFormat::Number::Signed ? mask / 2 + 1 : 0;
    if (lowBit == 0 && sign == 0 && page.total() > 4)
        return cv::bitwise_and(page, cv::Scalar::all(static_cast<double>(mask)), page);
    visitSamples(page, [&]<class T>(T) {
        for (T& sample : std::span(page.ptr<T>(), page.total() * page.channels()))
            sample = static_cast<T>(((static_cast<std::int64_t>(sample) >> lowBit & mask) ^ sign) - sign);
    });
}

cv::Mat DicomPixels::applyPalette(const cv::Mat& indices) const {
    const ByteView descriptor = file_.tags.raw(DicomTag::RedDescriptor);
    if (!file_.tags.has(DicomTag::RedTable) || !descriptor.holds(0, 6))
        refuseUnsupported("DICOM with a segmented palette");
    const int entries = descriptor.get<std::uint16_t>(0) == 0 ? 1 << 16 : descriptor.get<std::uint16_t>(0);
    const int first = descriptor.get<std::uint16_t>(2);
    const int shift = descriptor.get<std::uint16_t>(4) == 16 ? 8 : 0;
    cv::Mat3b table(indices.depth() == CV_8U ? 256 : 1 << 16, 1);
    for (int colour = 0; const DicomTag tag : {DicomTag::RedTable, DicomTag::GreenTable, DicomTag::BlueTable}) {
        const ByteView stored = file_.tags.raw(tag);
        const int width = shift > 0 || stored.holds(0, 2 * entries) ? 2 : 1;
        for (int index = 0; index < table.rows; ++index)
            table(index)[colour] = static_cast<std::uint8_t>(
                stored.number(std::clamp(index - first, 0, entries - 1) * width, width) >> shift);
        ++colour;
    }
    return lookUp(indices, table);
}

cv::Mat DicomPixels::read(int frame, cv::Rect box, DecoderPool& decoders) const {
    cv::Mat page;
    std::string stream;
    SampleFormat format = layout_.format;
    if (compression_ == Compression::None) {
        page = readUncompressed(frame, box);
    } else {
        checkImageSize(layout_.size.width, layout_.size.height, layout_.samples() * format.bytes);
        for (int i = fragmentsOfFrames_[frame].start; i < fragmentsOfFrames_[frame].end; ++i)
            stream += file_.fragments[i];
    }
    if (compression_ == Compression::RunLengths) {
        format.order = ByteOrder::Big;
        page = crop(decodeRunLengths(stream, layout_.size.area(), layout_.samples(), format.bytes), format, true, box);
    } else if (compression_ == Compression::Stream) {
        const DecoderRequest request = describeStream(stream);
        if (cv::Size(request.width, request.height) != layout_.size || request.bits < 2 ||
            static_cast<int>(request.samples) != layout_.samples() ||
            static_cast<int>(request.sampleBytes()) > format.bytes)
            refuseDamaged("a compressed frame has another size than the file states");
        if (request.codec == DecoderRequest::Codec::Jpeg && request.bits == 8) {
            page = decodePlainJpeg(std::move(stream), layout_.colours == Colours::Rgb);
            if (page.size() != layout_.size || format.number != SampleFormat::Number::Unsigned)
                refuseUnsupported("DICOM whose 8-bit JPEG is turned, or has a sign,");
            cv::Mat part;
            page(box).convertTo(part, format.depth());
            return layout_.colours == Colours::Palette ? applyPalette(part) : part;
        }
        cv::Mat decoded = newBuffer(request.decodedBytes());
        decoders.decode(request, stream, decoded.ptr<char>());
        if (static_cast<int>(request.sampleBytes()) < format.bytes && request.isSigned == 0)
            format.number = SampleFormat::Number::Unsigned;
        format.bytes = static_cast<int>(request.sampleBytes());
        format.order = std::endian::native == std::endian::big ? ByteOrder::Big : ByteOrder::Little;
        page = crop({decoded.ptr<char>(), request.decodedBytes()}, format, false, box);
        if (page.depth() != layout_.format.depth())
            page.convertTo(page, layout_.format.depth());
    }
    dropUnusedBits(page);
    if (layout_.colours == Colours::Palette)
        return applyPalette(page);
    return layout_.colours >= Colours::Ybr ? rgbFromYbr(page) : page;
}

} // namespace gyxel

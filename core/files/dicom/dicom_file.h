#pragma once

#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/input_file.h"

#include <map>
#include <optional>
#include <vector>

namespace gyxel {

/// The only elements that can be asked for. None names a person or holds free text, so neither can reach a result.
enum class DicomTag : std::uint32_t {
    StorageClass = 0x0002'0002,
    TransferSyntax = 0x0002'0010,
    DirectoryRecords = 0x0004'1220,
    ImageType = 0x0008'0008,
    InstanceUid = 0x0008'0018,
    EchoNumber = 0x0018'0086,
    SpacingBetweenSlices = 0x0018'0088,
    FrameTime = 0x0018'1063,
    ImagerPixelSpacing = 0x0018'1164,
    SeriesUid = 0x0020'000E,
    SeriesNumber = 0x0020'0011,
    AcquisitionNumber = 0x0020'0012,
    InstanceNumber = 0x0020'0013,
    Position = 0x0020'0032,
    Orientation = 0x0020'0037,
    TemporalPosition = 0x0020'0100,
    FrameContentSequence = 0x0020'9111,
    PositionSequence = 0x0020'9113,
    OrientationSequence = 0x0020'9116,
    TemporalIndex = 0x0020'9128,
    SamplesPerPixel = 0x0028'0002,
    Photometric = 0x0028'0004,
    PlanarConfiguration = 0x0028'0006,
    FrameCount = 0x0028'0008,
    Rows = 0x0028'0010,
    Columns = 0x0028'0011,
    PixelSpacing = 0x0028'0030,
    BitsAllocated = 0x0028'0100,
    BitsStored = 0x0028'0101,
    HighBit = 0x0028'0102,
    PixelRepresentation = 0x0028'0103,
    Intercept = 0x0028'1052,
    Slope = 0x0028'1053,
    RedDescriptor = 0x0028'1101,
    RedTable = 0x0028'1201,
    GreenTable = 0x0028'1202,
    BlueTable = 0x0028'1203,
    ModalityTableSequence = 0x0028'3000,
    MeasuresSequence = 0x0028'9110,
    RescaleSequence = 0x0028'9145,
    SlideColumns = 0x0048'0006,
    FrameOffsets = 0x3004'000C,
    DoseScaling = 0x3004'000E,
    SharedGroups = 0x5200'9229,
    FrameGroups = 0x5200'9230,
    FloatPixels = 0x7FE0'0008,
    DoublePixels = 0x7FE0'0009,
    Pixels = 0x7FE0'0010,
};

/// The elements of a file, or of one item of a sequence. It refers to the bytes of the file.
struct DicomSet {
    std::map<DicomTag, ByteView> values;
    std::map<DicomTag, std::vector<DicomSet>> sequences;

    bool has(DicomTag tag) const { return values.contains(tag); }
    /// Empty if the element is missing.
    ByteView raw(DicomTag tag) const;
    /// Without its padding.
    std::string_view text(DicomTag tag) const;
    /// The numbers of an element that holds them as text. Throws `Error` if one is no number.
    std::vector<double> numbers(DicomTag tag) const;
    /// The first of them; nothing if it is missing or no number.
    std::optional<double> number(DicomTag tag) const;
    /// A binary number of 16 bits.
    int word(DicomTag tag, int fallback) const;
    /// An empty set if there is no such item.
    const DicomSet& item(DicomTag tag, std::size_t index = 0) const;
};

/// A DICOM file, parsed up to the end of its pixels.
struct DicomFile {
    /// Throws `Error`.
    explicit DicomFile(const InputFile& file);

    DicomSet tags;
    /// The element that holds the pixels; nothing for a report, a plan or a directory.
    std::optional<DicomTag> pixelTag;
    /// Whether the pixels are stored as words of 16 bits, whatever their samples.
    bool isInWords = false;
    /// Compressed pixels come in these pieces.
    std::vector<std::string_view> fragments;

private:
    std::shared_ptr<std::string> inflated_;
};

std::vector<std::string> dicomExtensions();
/// By the first 132 bytes. Old files lack the mark, and count if their extension is that of DICOM.
bool isDicomFile(const InputFile& file);

} // namespace gyxel

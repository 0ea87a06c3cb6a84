#include "core/files/reader/unread_formats.h"

#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"

#include <algorithm>
#include <array>

namespace gyxel {
namespace {

struct UnreadFormat {
    std::string_view name;
    /// Separated by spaces.
    std::string_view extensions;
    std::string_view remedy;
    std::string_view signature = {};
    std::uint64_t offset = 0;
};

constexpr std::string_view byBioFormats =
    "convert it to OME-TIFF with Bio-Formats (bfconvert FILE out.ome.tif), or install a reader plugin that does so";
constexpr std::string_view byImageMagick = "convert it with ImageMagick (convert FILE out.tif)";
constexpr std::string_view byHyperSpy = "export it as TIFF from the instrument's software, or with HyperSpy";
constexpr std::string_view byGwyddion = "export it as TIFF with Gwyddion";

constexpr auto unreadFormats = std::to_array<UnreadFormat>({
    {"NumPy archive", ".npz", "save one array with numpy.save"},
    {"NRRD or MetaImage", ".nhdr .mhd", "save the header as UTF-8 text, with one field on each line"},
    {"Leica LOF, XLEF or LEI", ".lof .xlef .xlif .lei", byBioFormats},
    {"Olympus OIR", ".oir", byBioFormats, "OLYMPUSRAWFORMAT"},
    {"Olympus OIB or OIF", ".oib .oif", byBioFormats},
    {"Olympus VSI", ".vsi .ets", byBioFormats},
    {"Zeiss ZVI", ".zvi", byBioFormats},
    {"Zeiss Xradia", ".txm .txrm .xrm", "export it as TIFF from the scanner's software"},
    {"Imaris", ".ims", byBioFormats},
    {"DeltaVision", ".dv .r3d", byBioFormats},
    {"MetaMorph ND", ".nd", byBioFormats},
    {"ICS", ".ics .ids", byBioFormats},
    {"Bio-Rad PIC", ".pic", byBioFormats},
    {"Hamamatsu DCIMG", ".dcimg", byBioFormats, "DCIMG"},
    {"Andor SIF", ".sif", byBioFormats, "Andor Technology"},
    {"Princeton SPE", ".spe", byBioFormats},
    {"SlideBook", ".sld .sldy", byBioFormats},
    {"Amira", ".am", byBioFormats, "# AmiraMesh"},
    {"Analyze or NIfTI data", ".img .img.gz",
     "for NIfTI, open its .hdr file; convert Analyze to NIfTI with nib-convert"},
    {"Scanco", ".isq .aim", "export it as TIFF or DICOM from the scanner's software"},
    {"VGStudio", ".vgi .vol", "open the .vol file as raw data, as in FILE.vol#raw=400x400x400:uint16"},
    {"FITS", ".fits .fts", byBioFormats, "SIMPLE  ="},
    {"Philips iSyntax", ".isyntax", "convert it with isyntax2raw"},
    {"compressed MRC", ".map.gz .mrc.gz", "unpack it with gunzip"},
    {"Gatan DM5", ".dm5", "save it as DM4 in DigitalMicrograph"},
    {"Velox EMD", ".emd", byHyperSpy},
    {"TIA SER or EMI", ".ser .emi", byHyperSpy},
    {"Bruker BCF", ".bcf", byHyperSpy},
    {"Gwyddion", ".gwy", byGwyddion, "GWYP"},
    {"scanning probe", ".spm .ibw .sxm .jpk", byGwyddion},
    {"HDF5", ".h5 .hdf5 .hdf .nxs", "save the array as TIFF with h5py and tifffile", "\x89HDF\r\n"},
    {"MATLAB", ".mat", "save the array as TIFF with imwrite", "MATLAB "},
    {"JPEG 2000", ".jp2 .j2k .jpx", byImageMagick, "jP  \r\n", 4},
    {"JPEG XL", ".jxl", "convert it to PNG with djxl"},
    {"WebP", ".webp", byImageMagick, "WEBPVP8", 8},
    {"HEIF or AVIF", ".heic .heif .avif", byImageMagick},
    {"OpenEXR", ".exr", byImageMagick},
    {"Photoshop", ".psd", byImageMagick, "8BPS"},
    {"camera raw", ".nef .cr2 .cr3 .arw .dng .orf .raf .rw2 .pef", "convert it to a linear TIFF with dcraw -4 -T"},
    {"PDF", ".pdf", "take its pictures out with pdfimages -tiff", "%PDF-"},
    {"video", ".avi .mp4 .mov .mkv", "save its frames with ffmpeg -i FILE frames/%04d.png, and open frames#stack"},
});

} // namespace

void refuseKnownFormat(const InputFile& file) {
    const auto hasName = [&](const UnreadFormat& format) {
        return hasExtension(file.path, splitText(format.extensions, ' '));
    };
    const auto hasSignature = [&](const UnreadFormat& format) {
        return !format.signature.empty() && ByteView{file.bytes}.holds(format.offset, format.signature.size()) &&
               file.bytes.substr(format.offset).starts_with(format.signature);
    };
    const auto* found = std::ranges::find_if(unreadFormats, hasName);
    if (found == unreadFormats.end())
        found = std::ranges::find_if(unreadFormats, hasSignature);
    if (found != unreadFormats.end())
        throw Error("this " + std::string(found->name) + " file cannot be read; " + std::string(found->remedy));
}

void refusePreviewTiff(const InputFile& file) {
    if (hasExtension(file.path, {".vsi", ".jpk", ".nef", ".cr2", ".arw", ".dng", ".pef"}))
        refuseKnownFormat(file);
}

} // namespace gyxel

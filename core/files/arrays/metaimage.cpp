#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/arrays/stored_array.h"
#include "core/files/reader/image_format.h"

#include <map>

namespace gyxel {
namespace {

/// The lines of `key = value`, up to the one that names the data.
class MetaHeader {
public:
    explicit MetaHeader(std::string_view bytes) : rest(withoutByteOrderMark(bytes)) {
        constexpr std::size_t maxFields = 1 << 16;
        while (!fields_.contains("ElementDataFile")) {
            if (rest.empty())
                refuseTruncated();
            const std::string_view line = takeLine(rest);
            if (const std::size_t sign = line.find('='); sign != std::string_view::npos)
                fields_[trim(line.substr(0, sign))] = trim(line.substr(sign + 1));
            if (fields_.size() > maxFields)
                refuseDamaged("its header has no end");
        }
    }

    std::string_view text(std::string_view key, std::string_view fallback = "") const {
        const auto found = fields_.find(key);
        return found == fields_.end() ? fallback : found->second;
    }
    bool flag(std::string_view key, std::string_view fallback = "False") const {
        return text(key, fallback).find_first_of("Tt1") == 0;
    }
    std::int64_t number(std::string_view key, std::string_view fallback = "") const {
        return wholeNumberOf(text(key, fallback), key);
    }
    std::optional<double> real(std::string_view key) const { return realNumberOf(text(key), key); }

    /// What follows the header.
    std::string_view rest;

private:
    std::map<std::string_view, std::string_view> fields_;
};

SampleFormat metaSampleFormat(const MetaHeader& header) {
    using namespace sample_formats;
    static const std::map<std::string_view, SampleFormat> formats{
        {"MET_CHAR", int8},       {"MET_UCHAR", uint8},       {"MET_SHORT", int16},   {"MET_USHORT", uint16},
        {"MET_INT", int32},       {"MET_UINT", uint32},       {"MET_LONG", int32},    {"MET_ULONG", uint32},
        {"MET_LONG_LONG", int64}, {"MET_ULONG_LONG", uint64}, {"MET_FLOAT", float32}, {"MET_DOUBLE", float64}};
    const std::string_view type = header.text("ElementType");
    const auto found = formats.find(type.substr(0, type.find("_ARRAY")));
    if (found == formats.end())
        refuseUnsupported("a MetaImage whose ElementType is no whole or real number");
    SampleFormat format = found->second;
    if (header.flag("BinaryDataByteOrderMSB", header.text("ElementByteOrderMSB")))
        format.order = ByteOrder::Big;
    return format;
}

void readMetaGeometry(const MetaHeader& header, StoredArray& array) {
    using enum ArrayAxis;
    const std::int64_t channels = header.number("ElementNumberOfChannels", "1");
    array.dimensions.push_back({channels == 3 && array.format.depth() == CV_8U ? Colour : Channel, channels});
    const std::vector<std::string> sizes = wordsOf(header.text("DimSize"));
    if (std::ssize(sizes) != header.number("NDims"))
        refuseDamaged("'DimSize' does not fit 'NDims'");
    for (std::size_t i = 0; i < sizes.size(); ++i)
        array.dimensions.push_back({i < 3 ? static_cast<ArrayAxis>(i) : Frame, wholeNumberOf(sizes[i], "DimSize")});
    std::vector<std::string> spacings = wordsOf(header.text("ElementSpacing", header.text("ElementSize")));
    spacings.resize(std::min(spacings.size(), sizes.size()));
    const auto spacing = [&](std::size_t i) {
        return i < spacings.size() ? realNumberOf(spacings[i], "ElementSpacing").value_or(0) : 0;
    };
    const std::string_view unit = header.text("DistanceUnits");
    array.series.calibration =
        calibrationFromSpacings({spacing(0), spacing(1), spacing(2)},
                                unit == "um" || unit == "mm" || unit == "cm" ? unit : "", array.diagnostics);
}

std::unique_ptr<ImageReader> openMetaImage(const InputFile& file) {
    const MetaHeader header(file.bytes);
    if (header.text("ObjectType", "Image") != "Image")
        refuseUnsupported("a MetaIO object that is no image");
    StoredArray array{.format = metaSampleFormat(header)};
    readMetaGeometry(header, array);
    array.rescale = {header.real("ElementToIntensityFunctionSlope").value_or(1),
                     header.real("ElementToIntensityFunctionOffset").value_or(0)};
    if (!header.flag("BinaryData", "True"))
        array.encoding = StoredArray::Encoding::Text;
    else if (header.flag("CompressedData"))
        array.encoding = StoredArray::Encoding::Deflated;

    const std::string_view data = header.text("ElementDataFile");
    if (lowerCase(data) == "local")
        array.headerBytes = file.bytes.size() - header.rest.size();
    else if (data == "LIST" || data.starts_with("LIST "))
        array.dataFiles = listedFileNames(header.rest);
    else if (array.dataFiles = numberedFileNames(data); array.dataFiles.empty())
        array.dataFiles = {std::string(data)};
    if (const std::int64_t skipped = header.number("HeaderSize", "0"); skipped > 0)
        array.headerBytes = skipped;
    else
        array.skippedBytes = skipped;
    return openStoredArray(file, std::move(array));
}

/// The format has no signature, and its keys have no fixed order.
bool isMetaImage(const InputFile& file) {
    for (std::string_view start = withoutByteOrderMark(file.bytes.substr(0, 512)); !start.empty();) {
        const std::string_view line = trim(takeLine(start));
        const std::size_t sign = line.find('=');
        const std::string_view key = trim(line.substr(0, sign));
        const bool isComment = line.starts_with('#') || line.starts_with(';');
        if (!line.empty() && !isComment && (sign == std::string_view::npos || !isIdentifier(key)))
            return false;
        if (key == "NDims")
            return true;
    }
    return false;
}

} // namespace

ImageFormat metaImageFormat() {
    return {"MetaImage", {".mha", ".mhd"}, isMetaImage, openMetaImage};
}

} // namespace gyxel

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/arrays/nrrd_writer.h"
#include "core/files/arrays/stored_array.h"
#include "core/files/reader/image_format.h"
#include "core/files/tags/annotation.h"
#include "core/files/tags/units.h"

#include <cmath>
#include <map>

namespace gyxel {
namespace {

class NrrdHeader {
public:
    explicit NrrdHeader(std::string_view bytes) : rest(withoutByteOrderMark(bytes)) {
        if (const std::string_view magic = trim(takeLine(rest)); magic > "NRRD0005" || magic.size() > 9)
            refuseUnsupported("a NRRD file of a version after 5");
        constexpr std::size_t maxFields = 1000;
        while (!text("datafile").starts_with("LIST")) {
            const std::string_view line = takeLine(rest);
            if (line.empty())
                break;
            const std::size_t colon = line.find(':');
            if (line.starts_with('#') || trim(line).empty())
                continue;
            if (colon == std::string_view::npos || fields_.size() > maxFields)
                refuseDamaged("a line of its header is no field");
            if (line.find(":=") >= line.find(": ")) {
                std::string key = lowerCase(line.substr(0, colon));
                std::erase(key, ' ');
                fields_[key] = trim(line.substr(colon + 1));
            } else if (line.starts_with("gyxel_")) {
                annotation.append(line.substr(0, colon)).append(line.substr(colon + 1)).append("\n");
            }
        }
    }

    /// `key` is written in lower case, without spaces.
    std::string_view text(const std::string& key, std::string_view fallback = "") const {
        const auto found = fields_.find(key);
        return found == fields_.end() ? fallback : found->second;
    }

    /// The words, "quoted texts" or (vectors) of a field, without their quotes or brackets; `count` empty ones if the
    /// field is missing.
    std::vector<std::string> list(const std::string& key, std::size_t count) const {
        std::vector<std::string> items;
        for (std::string_view left = text(key); !left.empty() && items.size() <= count; left = trim(left)) {
            const bool enclosed = left.front() == '"' || left.front() == '(';
            const std::size_t end = left.find_first_of(!enclosed ? " \t" : left.front() == '"' ? "\"" : ")", 1);
            items.emplace_back(left.substr(0, end).substr(enclosed ? 1 : 0));
            left.remove_prefix(std::min(end, left.size() - 1) + 1);
        }
        if (!items.empty() && items.size() != count)
            refuseDamaged("'" + key + "' does not fit the number of dimensions");
        items.resize(count);
        return items;
    }

    /// What follows the header.
    std::string_view rest;
    /// Gyxel's own keys, as property lines.
    std::string annotation;

private:
    std::map<std::string, std::string_view> fields_;
};

SampleFormat nrrdSampleFormat(const NrrdHeader& header) {
    static const std::map<std::string_view, std::string_view> spellings{
        {"int8", "|signed char|int8|int8_t|"},
        {"uint8", "|uchar|unsigned char|uint8|uint8_t|"},
        {"int16", "|short|short int|signed short|signed short int|int16|int16_t|"},
        {"uint16", "|ushort|unsigned short|unsigned short int|uint16|uint16_t|"},
        {"int32", "|int|signed int|int32|int32_t|"},
        {"uint32", "|uint|unsigned int|uint32|uint32_t|"},
        {"int64", "|longlong|long long|long long int|signed long long|signed long long int|int64|int64_t|"},
        {"uint64", "|ulonglong|unsigned long long|unsigned long long int|uint64|uint64_t|"},
        {"float32", "|float|"},
        {"float64", "|double|"}};
    const std::string type = "|" + lowerCase(header.text("type")) + "|";
    for (const auto& [name, known] : spellings) {
        if (known.find(type) != std::string_view::npos)
            return *sampleFormatNamed(name);
    }
    refuseUnsupported("a NRRD whose type is 'block', or unknown,");
}

void readNrrdStorage(const NrrdHeader& header, std::string_view file, StoredArray& array) {
    using enum StoredArray::Encoding;
    const std::string encoding = lowerCase(header.text("encoding"));
    if (encoding == "gzip" || encoding == "gz")
        array.encoding = Deflated;
    else if (encoding == "ascii" || encoding == "text" || encoding == "txt")
        array.encoding = Text;
    else if (encoding != "raw")
        throw Error("a NRRD with the encoding '" + asUtf8(encoding.substr(0, 20)) +
                    "' cannot be read; save it as raw or gzip (unu save -f nrrd -e gzip)");
    const std::string order = lowerCase(header.text("endian"));
    if (order != "little" && order != "big" && array.format.bytes > 1 && array.encoding != Text)
        refuseDamaged("it does not state its byte order");
    array.format.order = order == "big" ? ByteOrder::Big : ByteOrder::Little;
    array.headerLines = wholeNumberOf(header.text("lineskip", "0"), "line skip");
    array.skippedBytes = wholeNumberOf(header.text("byteskip", "0"), "byte skip");
    const std::string_view data = header.text("datafile");
    if (data.empty())
        array.headerBytes = file.size() - header.rest.size();
    else if (data.starts_with("LIST"))
        array.dataFiles = listedFileNames(header.rest);
    else if (array.dataFiles = numberedFileNames(data); array.dataFiles.empty())
        array.dataFiles = {std::string(data)};
}

/// The axis that a kind stands for. Nothing for one that runs through space, or that says nothing.
std::optional<ArrayAxis> axisOfKind(const std::string& kind, std::int64_t length) {
    if (kind.empty() || kind == "domain" || kind == "space" || kind == "none" || kind == "???")
        return std::nullopt;
    if (kind == "complex")
        refuseUnsupported("a NRRD of complex numbers");
    if (((kind == "rgb-color" || kind == "3-color") && length == 3) || (kind == "rgba-color" && length == 4))
        return ArrayAxis::Colour;
    return kind == "time" ? ArrayAxis::Frame : ArrayAxis::Channel;
}

/// Decimal commas would pass for further components of a vector.
void checkDirection(const NrrdHeader& header, std::int64_t components) {
    const std::string space = lowerCase(header.text("space"));
    const std::int64_t ofSpace = space.empty() ? components : space.ends_with("time") || space.ends_with("st") ? 4 : 3;
    if (components != parseInteger(header.text("spacedimension")).value_or(ofSpace))
        throw Error("'space directions' in its header does not fit its space; write the numbers with decimal points");
}

void readNrrdAxes(const NrrdHeader& header, StoredArray& array) {
    using enum ArrayAxis;
    const std::int64_t rank = wholeNumberOf(header.text("dimension"), "dimension");
    if (rank < 1 || rank > 16)
        refuseDamaged("its number of dimensions makes no sense");
    const auto sizes = header.list("sizes", rank);
    const auto kinds = header.list("kinds", rank);
    const auto spacings = header.list("spacings", rank);
    const auto units = header.list("units", rank);
    const auto directions = header.list("spacedirections", rank);
    std::vector<double> sizesInSpace;
    std::string unit;
    for (std::int64_t i = 0; i < rank; ++i) {
        const std::int64_t length = wholeNumberOf(sizes[i], "sizes");
        auto axis = axisOfKind(lowerCase(kinds[i]), length);
        double spacing = std::abs(realNumberOf(spacings[i], "spacings").value_or(0));
        if (!axis && directions[i] == "none")
            axis = Channel;
        if (axis || sizesInSpace.size() == 3) {
            array.dimensions.push_back({axis.value_or(Frame), length});
            if (axis == Frame && !units[i].empty())
                array.series.calibration.frameInterval = inSeconds(spacing, units[i]);
            if (!axis && length > 1)
                array.diagnostics.warn("The file does not say what its four dimensions are, so the last was read as "
                                       "frames; if it is not time, say what the pages are with set_axes.");
            continue;
        }
        std::string own = canonicalUnit(asUtf8(units[i]));
        if (const auto components = wordsOf(directions[i], ", "); !components.empty()) {
            checkDirection(header, std::ssize(components));
            const auto spaceUnits = header.list("spaceunits", components.size());
            own = canonicalUnit(asUtf8(spaceUnits.front()));
            spacing = 0;
            for (std::size_t k = 0; k < components.size(); ++k) {
                const double step = std::abs(realNumberOf(components[k], "space directions").value_or(0));
                spacing = std::hypot(spacing, convertLength(step, canonicalUnit(spaceUnits[k]), own).value_or(step));
            }
        }
        unit = sizesInSpace.empty() ? own : unit;
        array.dimensions.push_back({static_cast<ArrayAxis>(sizesInSpace.size()), length});
        sizesInSpace.push_back(convertLength(spacing, own, unit).value_or(0));
    }
    sizesInSpace.resize(3);
    const auto interval = array.series.calibration.frameInterval;
    array.series.calibration =
        calibrationFromSpacings({sizesInSpace[0], sizesInSpace[1], sizesInSpace[2]}, unit, array.diagnostics);
    array.series.calibration.frameInterval = interval;
}

std::unique_ptr<ImageReader> openNrrd(const InputFile& file) {
    const NrrdHeader header(file.bytes);
    StoredArray array{.format = nrrdSampleFormat(header)};
    // The calibration comes from the standard fields, which other programs keep right when they resample.
    readAnnotation(Properties(header.annotation), array.series);
    array.series.calibration = {};
    readNrrdStorage(header, file.bytes, array);
    readNrrdAxes(header, array);
    return openStoredArray(file, std::move(array));
}

} // namespace

ImageFormat nrrdFormat() {
    const auto recognises = [](const InputFile& file) {
        return withoutByteOrderMark(file.bytes).starts_with("NRRD00");
    };
    return {"NRRD", {".nrrd", ".nhdr"}, recognises, openNrrd, {".nrrd"}, writeNrrd};
}

} // namespace gyxel

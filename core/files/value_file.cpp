#include "core/files/value_file.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/folder_listing.h"
#include "core/files/bytes/noted_text.h"
#include "core/files/csv.h"
#include "core/files/graph/graph_json.h"
#include "core/files/graph/graph_svg.h"
#include "core/files/mesh/mesh_files.h"
#include "core/files/models/model_file.h"
#include "core/files/reader/converters.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/named_image.h"
#include "core/files/reader/unread_formats.h"
#include "core/files/regions/region_files.h"

#include <algorithm>
#include <fstream>

namespace gyxel {
namespace {

/// How much memory each byte of a CSV or JSON file may take while it is read.
constexpr double bytesPerCharacter = 24;

/// Reads a file that no image format recognises.
Value readOtherValue(const InputFile& file, ReadDiagnostics& diagnostics) {
    if (isRoi(file.bytes) || hasExtension(file.path, {".roi"}))
        return readRoi(file.bytes, file.path.stem().string(), diagnostics);
    if (hasExtension(file.path, {".zip"}))
        return readRoiSet(file.bytes, diagnostics);
    if (hasModelSignature(file.bytes) || hasExtension(file.path, {".gxmodel"}))
        return readModel(file.bytes, Model::Format::Forest);
    if (hasExtension(file.path, {".onnx"}))
        return readModel(file.bytes, Model::Format::Onnx);
    const bool isTable = hasExtension(file.path, {".csv", ".tsv", ".txt"});
    if (!isTable)
        refuseKnownFormat(file);
    if (file.bytes.empty())
        throw Error(is_directory(file.path)
                        ? "cannot read: this is a folder; name a file, or add #stack to read its slices as one image"
                        : "the file is empty; copy or export it again");
    if (hasRawExtension(file.path))
        throw Error("this file has no header that Gyxel knows; give its size and type after its name, as in "
                    "#raw=400x400x400:uint8");
    if (!isTable && !hasExtension(file.path, {".json", ".geojson"})) {
        std::vector<std::string> names;
        std::ranges::transform(imageFormats(), std::back_inserter(names), &ImageFormat::name);
        throw Error("this is not an image in a known format (" + join(names, ", ") +
                    "), or its start is damaged; export it as TIFF");
    }
    checkMemory(bytesPerCharacter * static_cast<double>(file.bytes.size()), "reading this text");
    if (isTable)
        return fromCsv(file.bytes, diagnostics);
    const std::string text = decodeWithNote(file.bytes, diagnostics);
    if (hasExtension(file.path, {".geojson"}) || isGeoJson(text))
        return readGeoJson(text, diagnostics);
    return graphFromJson(text);
}

/// One way to save a value.
struct Encoder {
    std::string name;
    std::vector<std::string> extensions;
    std::function<void(std::iostream&)> write;
    /// In place of `write`, for a format that is a folder.
    std::function<void(const std::filesystem::path&)> writeFolder;
};

/// The first encoder keeps the most of `value`.
std::vector<Encoder> encodersOf(const Value& value) {
    return match(
        value,
        [](const Image& image) {
            std::vector<Encoder> encoders;
            for (const ImageFormat& format : imageFormats()) {
                if (format.write)
                    encoders.push_back(
                        {format.name, format.writtenExtensions, std::bind_front(format.write, std::cref(image))});
                else if (format.writeFolder)
                    encoders.push_back({format.name,
                                        format.writtenExtensions,
                                        {},
                                        std::bind_front(format.writeFolder, std::cref(image))});
            }
            encoders.push_back({"STL surface", {".stl"}, std::bind_front(writeStl, std::cref(image))});
            encoders.push_back({"PLY surface", {".ply"}, std::bind_front(writePly, std::cref(image))});
            return encoders;
        },
        [](const Table& table) {
            return std::vector<Encoder>{{"CSV", {".csv"}, std::bind_front(writeCsv, std::cref(table))}};
        },
        [](const Graph& graph) {
            return std::vector<Encoder>{{"JSON", {".json"}, std::bind_front(writeGraphJson, std::cref(graph))},
                                        {"SVG", {".svg"}, std::bind_front(writeGraphSvg, std::cref(graph))}};
        },
        [](const Regions& regions) {
            return std::vector<Encoder>{
                {"GeoJSON", {".geojson", ".json"}, std::bind_front(writeGeoJson, std::cref(regions))},
                {"ImageJ ROI set", {".zip"}, std::bind_front(writeRoiSet, std::cref(regions))},
                {"ImageJ ROI", {".roi"}, std::bind_front(writeRoi, std::cref(regions))}};
        },
        [](const Model& model) {
            const auto write = [&model](std::iostream& file) { file << *model.bytes; };
            return std::vector{model.format == Model::Format::Onnx ? Encoder{"ONNX", {".onnx"}, write}
                                                                   : Encoder{"Gyxel model", {".gxmodel"}, write}};
        });
}

Value emptyValue(ValueType type) {
    switch (type) {
    case ValueType::Image:
        break;
    case ValueType::Table:
        return Table();
    case ValueType::Graph:
        return Graph();
    case ValueType::Regions:
        return Regions();
    case ValueType::Model:
        return Model();
    }
    return Image::mask(zeroPixels({1, 1}, CV_8U));
}

Encoder encoderFor(const std::filesystem::path& path, const Value& value) {
    const std::vector<Encoder> encoders = encodersOf(value);
    const auto matchLength = [&](const Encoder& encoder) { return extensionLength(path, encoder.extensions); };
    if (const auto best = std::ranges::max_element(encoders, {}, matchLength); matchLength(*best) > 0)
        return *best;
    std::vector<std::string> choices;
    choices.reserve(encoders.size());
    for (const Encoder& encoder : encoders)
        choices.push_back(encoder.extensions.front() + " (" + encoder.name + ")");
    throw UsageError(path.string() + ": this result cannot be saved under this extension; use " +
                     join(choices, " or "));
}

} // namespace

LoadedValue readValue(const std::filesystem::path& path) {
    const auto [source, options] = splitOptions(path);
    const InputFile file = mapFile(source);
    if (const auto reader = openNamedImage(file, options)) {
        LoadedValue loaded{readNamedImage(*reader, options), reader->diagnostics().notes,
                           reader->diagnostics().warnings, reader->series()[options.part().series].printResolution};
        if (const std::size_t count = reader->series().size(); count > 1 && !options.series)
            loaded.notes.push_back("The file holds " + std::to_string(count) +
                                   " series, and the first was read. For another, add its number to the name, as in " +
                                   asUtf8(source.filename().string()) + "#2.");
        return loaded;
    }
    ReadDiagnostics diagnostics;
    Value value = file.withPathInErrors([&] { return readOtherValue(file, diagnostics); });
    if (!options.text().empty())
        throw UsageError(path.string() + ": options apply only to images, and this is " + describe(value) +
                         "; open it without them");
    return {std::move(value), diagnostics.notes, diagnostics.warnings};
}

std::uint64_t bytesAfterReading(const std::filesystem::path& path) noexcept {
    try {
        const auto [source, options] = splitOptions(path);
        const InputFile file = mapFile(source);
        const auto reader = openNamedImage(file, options);
        const double bytes =
            reader ? byteCountOf(*reader, options) : bytesPerCharacter * static_cast<double>(file.bytes.size());
        return static_cast<std::uint64_t>(std::min(bytes, 1e17));
    } catch (const std::exception&) {
        return 0;
    }
}

void checkExtension(const std::filesystem::path& path, ValueType type) {
    // A model's format is not known before it is computed.
    if (type != ValueType::Model || !looksLike(type, path))
        encoderFor(path, emptyValue(type));
}

void writeValue(const std::filesystem::path& path, const Value& value) {
    if (const Encoder encoder = encoderFor(path, value); encoder.writeFolder)
        encoder.writeFolder(path);
    else
        writeAtomically(path, encoder.write);
}

std::string nativeExtension(const Value& value) {
    return encodersOf(value).front().extensions.front();
}

std::string nativeExtension(ValueType type) {
    return nativeExtension(emptyValue(type));
}

bool looksLike(ValueType type, const std::filesystem::path& path) {
    switch (type) {
    case ValueType::Image:
        return looksLikeImage(path);
    case ValueType::Regions:
        return hasExtension(path, {".geojson", ".roi", ".zip"}) ||
               (hasExtension(path, {".json"}) && isGeoJson(decodeText(firstBytes(path))));
    case ValueType::Model:
        return hasExtension(path, {".gxmodel", ".onnx"});
    case ValueType::Table:
    case ValueType::Graph:
        break;
    }
    return hasExtension(path, {nativeExtension(type)});
}

bool looksLikeImage(const std::filesystem::path& path) {
    if (hasConverter(path) || std::ranges::any_of(imageFormats(), [&](const ImageFormat& each) {
            return hasExtension(path, each.extensions);
        }))
        return true;
    const std::string start = firstBytes(path);
    const InputFile file{path, start};
    return std::ranges::any_of(imageFormats(), [&](const ImageFormat& each) { return each.recognises(file); });
}

} // namespace gyxel

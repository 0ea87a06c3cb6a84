#include "core/files/value_file.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/csv.h"
#include "core/files/formats/png.h"
#include "core/files/formats/readers.h"
#include "core/files/graph/graph_json.h"
#include "core/files/graph/graph_svg.h"
#include "core/files/mapped_file.h"
#include "core/files/tiff/tiff.h"

#include <algorithm>
#include <fstream>

namespace gyxel {
namespace {

using namespace std::string_view_literals;

using Decoder = Raster (*)(std::string_view);

/// How many bytes of a file tell its format.
constexpr std::size_t signatureBytes = 32;

/// Null for bytes that start no image.
Decoder decoderFor(std::string_view start) {
    for (const std::string_view signature : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
        if (start.starts_with(signature))
            return decodeTiff;
    }
    if (start.starts_with("\x89PNG\r\n\x1A\n"))
        return decodePng;
    if (start.starts_with("\xFF\xD8\xFF"))
        return decodeJpeg;
    if (start.starts_with("GIF87a") || start.starts_with("GIF89a"))
        return decodeGif;
    // Texts may start with these letters too. The length of a BMP's header, at byte 14, is below 256.
    if (start.starts_with("BM") && start.size() >= 18 && start.substr(15, 3) == "\0\0\0"sv)
        return decodeBmp;
    if (start.size() > 2 && start[0] == 'P' && "1234567fF"sv.find(start[1]) != std::string_view::npos &&
        " \t\r\n#"sv.find(start[2]) != std::string_view::npos) {
        const std::size_t word = start.find_first_not_of(" \t\r\n", 2);
        if (word == std::string_view::npos || start[word] == '#' || start[1] == '7' ||
            (start[word] >= '0' && start[word] <= '9'))
            return decodeNetpbm;
    }
    return nullptr;
}

bool hasExtension(const std::filesystem::path& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::find(extensions, lowerCase(path.extension().string())) != extensions.end();
}

bool hasImageExtension(const std::filesystem::path& path) {
    return hasExtension(path, {".tif", ".tiff", ".btf", ".lsm", ".png", ".jpg", ".jpeg", ".bmp", ".gif", ".pbm", ".pgm",
                               ".ppm", ".pnm", ".pam", ".pfm"});
}

LoadedValue decodeValue(std::string_view file, const std::filesystem::path& path) {
    if (const Decoder decode = decoderFor(file.substr(0, signatureBytes))) {
        Raster raster = decode(file);
        Image image = interpret(raster);
        return {std::move(image),
                std::move(raster.notices),
                {},
                raster.annotation.calibration ? std::nullopt : raster.printResolution};
    }
    if (file.empty())
        throw Error("the file is empty; copy or export it again");
    const bool isTable = hasExtension(path, {".csv", ".tsv", ".txt"});
    if (isTable || hasExtension(path, {".json"})) {
        constexpr double bytesPerCharacter = 24;
        checkMemory(bytesPerCharacter * static_cast<double>(file.size()), "reading this text");
        std::vector<std::string> notices;
        Value value = isTable ? Value(fromCsv(file, notices)) : Value(graphFromJson(decodeText(file)));
        return {std::move(value), std::move(notices)};
    }
    throw Error("this is no TIFF, PNG, JPEG, BMP, GIF or Netpbm image, or its start is damaged; export it as TIFF");
}

std::string encodeValue(const Value& value, const std::filesystem::path& path) {
    if (const auto* image = as<Image>(value))
        return hasExtension(path, {".png"}) ? encodePng(*image) : encodeTiff(*image);
    if (const auto* graph = as<Graph>(value))
        return hasExtension(path, {".json"}) ? graphToJson(*graph) : graphToSvg(*graph);
    return markedForSpreadsheets(toCsv(std::get<Table>(value)));
}

/// Runs `work`, and puts the path in front of any failure.
template <class Work>
auto namingFile(const std::filesystem::path& path, Work work) {
    try {
        return work();
    } catch (const UsageError& failure) {
        throw UsageError(path.string() + ": " + failure.what());
    } catch (const std::exception& failure) {
        throw Error(path.string() + ": " + describe(failure));
    }
}

} // namespace

LoadedValue readValue(const std::filesystem::path& path) {
    const MappedFile file(path);
    return namingFile(path, [&] { return decodeValue(file.bytes(), path); });
}

void checkExtension(const std::filesystem::path& path, Content content) {
    const auto require = [&](std::initializer_list<std::string_view> extensions, const char* what, const char* advice) {
        if (!hasExtension(path, extensions))
            throw UsageError(path.string() + ": " + what + " cannot be saved under this extension; use " + advice);
    };
    if (content == Content::Image)
        require({".tif", ".tiff", ".png"}, "an image", ".tif (TIFF) or .png");
    else if (content == Content::Table)
        require({".csv"}, "a table", ".csv");
    else
        require({".json", ".svg"}, "a graph", ".json or .svg");
}

void writeValue(const std::filesystem::path& path, const Value& value) {
    checkExtension(path, std::holds_alternative<Image>(value)   ? Content::Image
                         : std::holds_alternative<Table>(value) ? Content::Table
                                                                : Content::Graph);
    writeBytes(path, namingFile(path, [&] { return encodeValue(value, path); }));
}

std::string_view nativeExtension(const Value& value) {
    return std::holds_alternative<Image>(value) ? ".tif" : std::holds_alternative<Table>(value) ? ".csv" : ".json";
}

bool looksLikeImage(const std::filesystem::path& path) {
    if (hasImageExtension(path))
        return true;
    // Opening a pipe would wait for a writer.
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
        return false;
    std::array<char, signatureBytes> start{};
    std::ifstream file(path, std::ios::binary);
    file.read(start.data(), start.size());
    return decoderFor({start.data(), static_cast<std::size_t>(file.gcount())}) != nullptr;
}

} // namespace gyxel

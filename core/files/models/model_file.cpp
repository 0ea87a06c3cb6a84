#include "core/files/models/model_file.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/models/onnx_outline.h"

#include <libdeflate.h>

namespace gyxel {
namespace {

constexpr std::string_view modelSignature = "GXMODEL\n";
constexpr std::uint32_t modelVersion = 1;

std::uint32_t checksumOf(std::string_view contents) {
    return libdeflate_crc32(0, contents.data(), contents.size());
}

void checkModelSize(std::uint64_t bytes) {
    if (bytes > maxModelBytes)
        throw Error("the model takes " + formatBytes(bytes) + ", and the limit is " + formatBytes(maxModelBytes) +
                    "; use a smaller model");
    // The file, what is decoded from it, and a network's own copy.
    checkMemory(4 * static_cast<double>(bytes), "this model");
}

} // namespace

bool hasModelSignature(std::string_view bytes) {
    return bytes.starts_with(modelSignature);
}

Model readModel(std::string_view bytes, Model::Format format) {
    checkModelSize(bytes.size());
    if (format == Model::Format::Onnx)
        outlineOfOnnx(bytes);
    else
        contentsOfModel(bytes);
    return {format, std::make_shared<const std::string>(bytes)};
}

Model modelOfContents(std::string_view contents) {
    std::string bytes(modelSignature);
    bytes += numberBytes(modelVersion, 4) + numberBytes(checksumOf(contents), 4) + numberBytes(contents.size(), 8);
    checkModelSize(bytes.size() + contents.size());
    bytes += contents;
    return {Model::Format::Forest, std::make_shared<const std::string>(std::move(bytes))};
}

std::string_view contentsOfModel(std::string_view bytes) {
    if (!hasModelSignature(bytes))
        throw Error("this is not a Gyxel model, or its start is damaged; save it again from train_classifier");
    ByteCursor fields{{bytes}, modelSignature.size()};
    if (const auto version = fields.get<std::uint32_t>(); version != modelVersion)
        throw Error("the model has version " + std::to_string(version) +
                    " of the format, which this Gyxel cannot read; update Gyxel, or train the model again");
    const auto checksum = fields.get<std::uint32_t>();
    const std::string_view contents = fields.take(fields.get<std::uint64_t>());
    if (!fields.atEnd() || checksumOf(contents) != checksum)
        refuseDamaged("the model's checksum is wrong");
    return contents;
}

} // namespace gyxel

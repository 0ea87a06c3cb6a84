#include "core/files/nikon/nd2_chunks.h"

#include "core/base/limits.h"
#include "core/base/text.h"

namespace gyxel {

Nd2Chunks::Nd2Chunks(std::string_view bytes) : file_{bytes} {
    constexpr std::string_view mapEnd = "ND2 CHUNK MAP SIGNATURE 0000001!";
    constexpr std::string_view exposurePrefix = "ImageDataSeq|";
    const std::uint64_t trailer = bytes.size() - mapEnd.size() - 8;
    if (file_.slice(trailer, mapEnd.size()) != mapEnd)
        throw Error("the file is cut short, or its acquisition was interrupted; copy it again, or open and save it "
                    "in NIS-Elements");
    ByteCursor map{chunkAt(file_.number(trailer + mapEnd.size(), 8))};
    checkMemory(4.0 * static_cast<double>(map.view.bytes.size()), "the file's list of chunks");
    while (!map.atEnd()) {
        const std::string_view name = map.take(map.view.bytes.find('!', map.position) - map.position);
        if (name == mapEnd.substr(0, mapEnd.size() - 1))
            break;
        map.take(1);
        const auto offset = map.get<std::uint64_t>();
        map.take(8);
        if (!name.starts_with(exposurePrefix))
            named_[name] = offset;
        else if (const auto index = parseInteger(name.substr(exposurePrefix.size())))
            exposures_[*index] = offset;
    }
}

ByteView Nd2Chunks::chunkAt(std::uint64_t offset) const {
    if (file_.slice(offset, 4) != nd2ChunkMark)
        refuseDamaged("a chunk is not where the file says");
    return file_.items(offset + 16 + file_.number(offset + 4, 4), file_.number(offset + 8, 8));
}

Nd2Node Nd2Chunks::metadata(const std::string& stem, const std::string& suffix) const {
    if (const auto binary = named_.find(stem + "LV" + suffix); binary != named_.end())
        return parseNd2Binary(chunkAt(binary->second).bytes);
    const auto xml = named_.find(stem + suffix);
    return xml == named_.end() ? Nd2Node{} : parseNd2Xml(chunkAt(xml->second).bytes);
}

ByteView Nd2Chunks::exposure(std::uint64_t index) const {
    const auto found = exposures_.find(index);
    if (found == exposures_.end())
        refuseDamaged("exposure " + std::to_string(index + 1) + " is missing");
    return chunkAt(found->second);
}

} // namespace gyxel

// Leica's LIF: one XML document that describes a tree of images, and then a block of memory for each.

#include "core/files/bytes/utf16_text.h"
#include "core/files/leica/lif_image.h"
#include "core/files/reader/image_format.h"

#include <map>

namespace gyxel {
namespace {

constexpr std::uint32_t lifBlockMark = 0x70;
constexpr char lifFieldMark = '*';
constexpr std::uint64_t lifTextStart = 13;

bool isLif(const InputFile& file) {
    const ByteView header{file.bytes};
    return header.holds(lifTextStart, 2) && header.number(0, 4) == lifBlockMark && file.bytes[8] == lifFieldMark &&
           header.get<char16_t>(lifTextStart) == u'<';
}

void takeLifMark(ByteCursor& cursor) {
    if (cursor.take(1).front() != lifFieldMark)
        refuseDamaged("a block has no valid start");
}

/// UTF-16, after a mark and its length.
std::string_view takeLifText(ByteCursor& cursor) {
    takeLifMark(cursor);
    return cursor.take(std::uint64_t{2} * cursor.get<std::uint32_t>());
}

class LifReader : public StridedReader {
public:
    explicit LifReader(const InputFile& file) : StridedReader(file) {
        ByteCursor cursor{{file.bytes}, 8};
        const XmlElement root = parseXml(takeLifText(cursor));
        const double version = root.number("Version").value_or(0);
        if (root.name != "LMSDataContainerHeader" || (version != 1 && version != 2))
            refuseUnsupported("a Leica file that is not LIF of version 1 or 2, such as a LIFEXT file,");
        while (!cursor.atEnd() && cursor.get<std::uint32_t>() == lifBlockMark) {
            cursor.take(4);
            takeLifMark(cursor);
            const std::uint64_t size = version == 1 ? cursor.get<std::uint32_t>() : cursor.get<std::uint64_t>();
            const std::string id = utf16Name({takeLifText(cursor)});
            blocks_[id] = cursor.take(size);
        }
        for (const XmlElement* project : root.all("Element"))
            addTree(*project, "");
        requireImage();
    }

private:
    /// The name of an image is its path through the folders of the project.
    void addTree(const XmlElement& element, const std::string& path) {
        const std::string name = path.empty() ? std::string(element.attribute("Name").substr(0, longestName)) : path;
        if (!element.child("Data/Image").name.empty())
            addElement(element, name);
        else if (element.child("Data/SingleMoleculeDetection").attribute("IsImage") == "true")
            leaveOut(name, "a LIF image of single photons (FLIM)");
        for (const XmlElement* child : element.child("Children").all("Element")) {
            const std::string below = (path.empty() ? "" : path + "/") + std::string(child->attribute("Name"));
            addTree(*child, asUtf8(below.substr(0, longestName)));
        }
    }

    void addElement(const XmlElement& element, const std::string& name) {
        const XmlElement& memory = element.child("Memory");
        if (memory.number("Size") == 0)
            return leaveOut(name, "a LIF image that was saved without its pixels");
        const auto block = blocks_.find(std::string(memory.attribute("MemoryBlockID")));
        if (block == blocks_.end())
            refuseTruncated();
        auto image = describeLifImage(element.child("Data/Image/ImageDescription"), block->second, diagnostics_);
        if (!image)
            return leaveOut(name, "a LIF image with this type of samples");
        image->series.name = name;
        addImage(std::move(image->series), std::move(image->layout));
    }

    static constexpr std::size_t longestName = 512;

    std::map<std::string, std::string_view> blocks_;
};

} // namespace

ImageFormat lifFormat() {
    return {"LIF", {".lif"}, isLif, [](const InputFile& file) { return std::make_unique<LifReader>(file); }};
}

} // namespace gyxel

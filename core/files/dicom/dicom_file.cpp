#include "core/files/dicom/dicom_file.h"

#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/bytes/inflater.h"
#include "core/files/reader/image_format.h"

namespace gyxel {
namespace {

constexpr std::uint32_t undefinedLength = 0xFFFF'FFFF;
constexpr std::uint32_t itemTag = 0xFFFE'E000;
constexpr std::uint32_t itemEndTag = 0xFFFE'E00D;
constexpr std::uint32_t sequenceEndTag = 0xFFFE'E0DD;
constexpr std::size_t preambleBytes = 128;

bool hasDicomMark(std::string_view bytes) {
    return bytes.size() >= preambleBytes && bytes.substr(preambleBytes).starts_with("DICM");
}

bool isWantedSequence(DicomTag tag) {
    using enum DicomTag;
    return tag == SharedGroups || tag == FrameGroups || tag == MeasuresSequence || tag == RescaleSequence ||
           tag == PositionSequence || tag == OrientationSequence || tag == FrameContentSequence;
}

struct ElementHead {
    std::uint32_t tag;
    /// The value representation; empty where the file does not state it.
    std::string_view type;
    std::uint32_t length;
};

class ElementReader {
public:
    explicit ElementReader(ByteCursor start) : cursor(start) {}

    /// Some files do not store their elements as their transfer syntax says, so the first element decides.
    bool statesTypes() const {
        const std::string_view type = cursor.view.slice(cursor.position + 4, 2);
        return std::ranges::all_of(type, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
    }

    ElementHead readHead(bool hasTypes) {
        hasTypes = hasTypes && statesTypes();
        const std::uint32_t group = cursor.get<std::uint16_t>();
        const std::uint32_t tag = group << 16 | cursor.get<std::uint16_t>();
        if (!hasTypes || group == itemTag >> 16)
            return {tag, "", cursor.get<std::uint32_t>()};
        const std::string_view type = cursor.take(2);
        const std::uint32_t shortLength = cursor.get<std::uint16_t>();
        const bool isLong = std::string_view("OB OD OF OL OV OW SQ SV UC UN UR UT UV").find(type) != std::string::npos;
        return {tag, type, isLong ? cursor.get<std::uint32_t>() : shortLength};
    }

    /// Reads the value that follows `head`, and keeps it if there is a `set`.
    void readValue(const ElementHead& head, bool hasTypes, DicomSet* set, int depth) {
        constexpr int maxElements = 1 << 23;
        ++elements_;
        if (elements_ > maxElements || (head.tag == 0 && head.length == 0 && elements_ > 1 << 12))
            refuseDamaged("its elements have no end");
        const auto tag = static_cast<DicomTag>(head.tag);
        const bool isWanted = set && isWantedSequence(tag);
        const ByteView value{isWanted || head.length == undefinedLength ? "" : cursor.take(head.length),
                             cursor.view.order};
        if (isWanted || head.length == undefinedLength)
            readItems(head.length, hasTypes && head.type != "UN", isWanted ? &set->sequences[tag] : nullptr, depth + 1);
        const std::uint32_t group = head.tag >> 16;
        constexpr std::uint32_t patientGroup = 0x0010;
        if (set && group % 2 == 0 && group != patientGroup) {
            keep();
            set->values[tag] = value;
        }
    }

    ByteCursor cursor;

private:
    void keep() {
        constexpr double bytesEach = 128;
        if (++kept_ % 1024 == 0)
            checkMemory(bytesEach * kept_, "the description in this file");
    }

    void readItems(std::uint32_t length, bool hasTypes, std::vector<DicomSet>* items, int depth) {
        constexpr int maxDepth = 32;
        if (depth > maxDepth)
            refuseDamaged("its sequences are nested without end");
        for (const std::uint64_t end = endOf(length); cursor.position < end;) {
            const ElementHead item = readHead(false);
            if (item.tag == sequenceEndTag)
                return;
            if (item.tag != itemTag)
                refuseDamaged("a sequence holds something other than items");
            if (!items && item.length != undefinedLength) {
                cursor.take(item.length);
                continue;
            }
            keep();
            DicomSet* set = items ? &items->emplace_back() : nullptr;
            for (const std::uint64_t itemEnd = endOf(item.length); cursor.position < itemEnd;) {
                const ElementHead head = readHead(hasTypes);
                if (head.tag == itemEndTag)
                    break;
                readValue(head, hasTypes, set, depth);
            }
        }
    }

    std::uint64_t endOf(std::uint32_t length) const {
        return length == undefinedLength ? UINT64_MAX : cursor.position + length;
    }

    int elements_ = 0;
    int kept_ = 0;
};

} // namespace

ByteView DicomSet::raw(DicomTag tag) const {
    const auto found = values.find(tag);
    return found == values.end() ? ByteView() : found->second;
}

std::string_view DicomSet::text(DicomTag tag) const {
    const ByteView value = raw(tag);
    // Only the list of offsets is long in a sound file. The other values are read again for each frame.
    const std::size_t longest = tag == DicomTag::FrameOffsets ? SIZE_MAX : 256;
    return trim(value.text(0, std::min(value.bytes.size(), longest)));
}

std::vector<double> DicomSet::numbers(DicomTag tag) const {
    std::vector<double> numbers;
    for (std::string_view rest = text(tag); !rest.empty() && numbers.size() < 1 << 16;) {
        const std::string_view word = takeWord(rest, "\\ ");
        if (word.empty())
            break;
        const auto number = parseReal(word);
        if (!number || std::abs(*number) > 1e30)
            refuseDamaged("a position, a spacing, a slope or an intercept is no number");
        numbers.push_back(*number);
    }
    return numbers;
}

std::optional<double> DicomSet::number(DicomTag tag) const {
    std::string_view rest = text(tag);
    return parseReal(takeWord(rest, "\\ "));
}

int DicomSet::word(DicomTag tag, int fallback) const {
    const ByteView value = raw(tag);
    return value.holds(0, 2) ? value.get<std::uint16_t>(0) : fallback;
}

const DicomSet& DicomSet::item(DicomTag tag, std::size_t index) const {
    static const DicomSet none;
    const auto found = sequences.find(tag);
    return found != sequences.end() && index < found->second.size() ? found->second[index] : none;
}

DicomFile::DicomFile(const InputFile& file) {
    ElementReader reader({{file.bytes}, hasDicomMark(file.bytes) ? preambleBytes + 4 : 0});
    ByteCursor& cursor = reader.cursor;
    while (cursor.view.get<std::uint16_t>(cursor.position) == 2)
        reader.readValue(reader.readHead(true), true, &tags, 0);
    const std::string_view syntax = tags.text(DicomTag::TransferSyntax);
    if (syntax == "1.2.840.10008.1.2.2")
        cursor.view.order = ByteOrder::Big;
    if (syntax == "1.2.840.10008.1.2.1.99") {
        inflated_ =
            std::make_shared<std::string>(Inflater(file.bytes.substr(cursor.position), Inflater::Form::Bare).readAll());
        cursor = {{*inflated_}};
    }
    for (const bool hasTypes = reader.statesTypes(); !cursor.atEnd() && !pixelTag;) {
        const ElementHead head = reader.readHead(hasTypes);
        const auto tag = static_cast<DicomTag>(head.tag);
        if (tag == DicomTag::Pixels || tag == DicomTag::FloatPixels || tag == DicomTag::DoublePixels)
            pixelTag = tag;
        isInWords = head.type == "OW";
        if (!pixelTag || head.length != undefinedLength) {
            reader.readValue(head, hasTypes, &tags, 0);
            continue;
        }
        // The first item is a table of offsets, which may be empty.
        cursor.take(reader.readHead(false).length);
        for (ElementHead item = reader.readHead(false); item.tag != sequenceEndTag; item = reader.readHead(false)) {
            if (item.tag != itemTag || fragments.size() > 1 << 22)
                refuseDamaged("its compressed pixels are not in items");
            fragments.push_back(cursor.take(item.length));
        }
    }
}

std::vector<std::string> dicomExtensions() {
    return {".dcm", ".dicom", ".ima"};
}

bool isDicomFile(const InputFile& file) {
    const bool startsWithElement =
        file.bytes.size() > 8 && (file.bytes[0] == 2 || file.bytes[0] == 8) && file.bytes[1] == 0;
    return hasDicomMark(file.bytes) || (startsWithElement && hasExtension(file.path, dicomExtensions()));
}

} // namespace gyxel

#include "core/batch/records/task_record.h"

#include "core/base/text.h"

namespace gyxel {
namespace {

/// Texts go with their lengths, since a file name may hold any byte.
struct RecordPacker {
    std::string bytes;

    void field(const std::string& text) { bytes.append(std::to_string(text.size())).append(":").append(text); }

    void field(const std::pair<std::string, std::string>& named) {
        field(named.first);
        field(named.second);
    }

    template <class Element>
    void field(const std::vector<Element>& list) {
        bytes.append(std::to_string(list.size())).append(":");
        for (const Element& element : list)
            field(element);
    }
};

struct RecordUnpacker {
    std::string_view rest;
    bool whole = true;

    std::size_t count() {
        const std::size_t colon = rest.find(':');
        const std::int64_t number = parseInteger(rest.substr(0, colon)).value_or(-1);
        whole = whole && colon != std::string_view::npos && number >= 0 &&
                static_cast<std::size_t>(number) < rest.size() - colon;
        rest.remove_prefix(whole ? colon + 1 : rest.size());
        return whole ? static_cast<std::size_t>(number) : 0;
    }

    void field(std::string& text) {
        const std::size_t length = count();
        text = rest.substr(0, length);
        rest.remove_prefix(length);
    }

    void field(std::pair<std::string, std::string>& named) {
        field(named.first);
        field(named.second);
    }

    template <class Element>
    void field(std::vector<Element>& list) {
        list.resize(count());
        for (Element& element : list)
            field(element);
    }
};

template <class Record, class Archive>
void visitFields(Record& record, Archive& archive) {
    archive.field(record.identity);
    archive.field(record.inputHashes);
    archive.field(record.stamp);
    archive.field(record.failure);
    archive.field(record.notices);
    archive.field(record.readings);
    archive.field(record.files);
    archive.field(record.tables);
}

} // namespace

std::string packRecord(const TaskRecord& record) {
    RecordPacker packer;
    visitFields(record, packer);
    return std::move(packer.bytes);
}

std::optional<TaskRecord> unpackRecord(std::string_view bytes) {
    RecordUnpacker unpacker{bytes};
    TaskRecord record;
    visitFields(record, unpacker);
    return unpacker.whole && unpacker.rest.empty() ? std::optional(std::move(record)) : std::nullopt;
}

} // namespace gyxel

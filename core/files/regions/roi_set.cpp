#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/bytes/deflate.h"
#include "core/files/regions/region_files.h"
#include "core/values/traits/regions_traits.h"

#include <zip.h>

#include <deque>
#include <map>
#include <memory>
#include <ostream>
#include <set>

namespace gyxel {
namespace {

using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
using ZipArchive = std::unique_ptr<zip_t, decltype(&zip_discard)>;

ZipSource zipSourceOf(std::string_view bytes) {
    ZipSource source(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    if (!source)
        throw std::bad_alloc();
    return source;
}

/// Null if the source holds no archive.
ZipArchive openZip(const ZipSource& source, int flags) {
    ZipArchive archive(zip_open_from_source(source.get(), flags, nullptr), zip_discard);
    if (archive)
        zip_source_keep(source.get()); // The archive frees it too.
    return archive;
}

std::string readZipEntry(zip_t* archive, const zip_stat_t& entry) {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive, entry.index, 0), zip_fclose);
    if (!file)
        throw Error("it is encrypted, or packed by an unknown method; save the set again in ImageJ's ROI Manager");
    std::string bytes(entry.size, '\0');
    // The checksum is verified by reading beyond the end.
    char beyond = 0;
    if (zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes) ||
        zip_fread(file.get(), &beyond, 1) != 0)
        refuseDamaged("it cannot be unpacked");
    return bytes;
}

/// A name that every file system can unpack.
std::string entryStemOf(const Region& region) {
    std::string stem = asUtf8(region.name.substr(0, 100));
    const auto isReserved = [](char each) {
        return static_cast<unsigned char>(each) < ' ' ||
               std::string_view("/\\:*?\"<>|").find(each) != std::string::npos;
    };
    std::ranges::replace_if(stem, isReserved, '_');
    return stem.empty() || stem.starts_with('.') ? "region" + stem : stem;
}

} // namespace

Regions readRoiSet(std::string_view bytes, ReadDiagnostics& diagnostics) {
    const ZipSource source = zipSourceOf(bytes);
    const ZipArchive archive = openZip(source, ZIP_RDONLY);
    if (!archive || bytes.empty())
        throw Error("this is not a zip archive, or it is cut short or damaged; copy or export it again");
    const zip_int64_t count = zip_get_num_entries(archive.get(), 0);
    Regions regions;
    double memory = 0;
    for (zip_int64_t index = 0; index < count; ++index) {
        zip_stat_t entry;
        if (zip_stat_index(archive.get(), index, 0, &entry) != 0)
            refuseDamaged("the list of its files cannot be read");
        const std::string path = entry.name;
        const std::string leaf = path.substr(path.find_last_of("/\\") + 1);
        // macOS adds a hidden companion to each file that it packs.
        if (!lowerCase(leaf).ends_with(".roi") || leaf.starts_with("._"))
            continue;
        if (entry.size > maxInflatedSize(bytes.size()))
            refuseDamaged("a file in it is larger than the archive can hold");
        checkMemory(memory += static_cast<double>(entry.size), "this set of selections");
        try {
            Regions read = readRoi(readZipEntry(archive.get(), entry), leaf.substr(0, leaf.size() - 4), diagnostics);
            memory += static_cast<double>(ValueTraits<Regions>::byteCount(read));
            std::ranges::move(read.items, std::back_inserter(regions.items));
        } catch (const Error& error) {
            throw Error(entryStemOf({.name = leaf}) + ": " + error.what());
        }
    }
    if (count > 0 && regions.items.empty())
        throw Error("this archive holds no ImageJ selection (.roi); unpack it, and open the files in it");
    return regions;
}

void writeRoiSet(const Regions& regions, std::ostream& file) {
    if (regions.items.empty()) {
        file << "PK\5\6" << std::string(18, '\0'); // libzip writes no empty archive.
        return;
    }
    const auto require = [](bool succeeded) {
        if (!succeeded)
            throw Error("the zip archive cannot be made; save these regions as .geojson");
    };
    std::deque<std::string> contents;
    const ZipSource target = zipSourceOf({});
    ZipArchive archive = openZip(target, ZIP_TRUNCATE);
    require(archive != nullptr);
    std::set<std::string> taken;
    std::map<std::string, int> repeats;
    for (const Region& region : regions.items) {
        for (std::string& bytes : roiFilesOf(region)) {
            const std::string stem = entryStemOf(region);
            std::string name = stem;
            while (!taken.insert(lowerCase(name)).second)
                name = stem + "-" + std::to_string(++repeats[stem]);
            const ZipSource content = zipSourceOf(contents.emplace_back(std::move(bytes)));
            const zip_int64_t index =
                zip_file_add(archive.get(), (name + ".roi").c_str(), content.get(), ZIP_FL_ENC_UTF_8);
            require(index >= 0);
            zip_source_keep(content.get());
            // One date for all, so that the same regions give the same bytes.
            constexpr zip_uint16_t firstOfJanuary1980 = 1 << 5 | 1;
            require(zip_file_set_dostime(archive.get(), index, 0, firstOfJanuary1980, 0) == 0);
            require(zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, 1) == 0);
        }
    }
    require(zip_close(archive.get()) == 0);
    std::ignore = archive.release(); // Closing has freed it.
    require(zip_source_open(target.get()) == 0);
    std::string block(1 << 16, '\0');
    while (const zip_int64_t length = zip_source_read(target.get(), block.data(), block.size())) {
        require(length > 0);
        file.write(block.data(), length);
    }
}

} // namespace gyxel

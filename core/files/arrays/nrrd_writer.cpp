#include "core/files/arrays/nrrd_writer.h"

#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/arrays/stored_array.h"
#include "core/files/tags/annotation.h"

#include <istream>

namespace gyxel {
namespace {

/// A unit as NRRD's readers know it: in ASCII, and with nothing that would end the text or the line.
std::string nrrdUnit(const std::string& unit) {
    std::string text = unit == "µm" ? "um" : unit == "Å" ? "angstrom" : unit == "px" ? "" : unit;
    std::erase_if(text, [](char each) { return each == '"' || each == '\\' || static_cast<unsigned char>(each) < 32; });
    return text;
}

} // namespace

void writeNrrd(const Image& image, std::iostream& file) {
    const Calibration& scale = image.calibration();
    std::vector<std::string> sizes;
    std::vector<std::string> kinds;
    std::vector<std::string> spacings;
    std::vector<std::string> units;
    const auto add = [&](int length, const char* kind, std::optional<double> spacing, const std::string& unit) {
        sizes.push_back(std::to_string(length));
        kinds.emplace_back(kind);
        spacings.push_back(spacing ? formatNumber(*spacing) : "nan");
        units.push_back('"' + (spacing ? nrrdUnit(unit) : "") + '"');
    };
    if (image.kind() == Kind::Colour)
        add(3, "RGB-color", {}, "");
    add(image.width(), "domain", scale.pixelWidth, scale.unit);
    add(image.height(), "domain", scale.pixelHeight, scale.unit);
    if (image.axes().channelCount() > 1)
        add(image.axes().channelCount(), "list", {}, "");
    if (image.axes().slices > 1 || scale.pixelDepth)
        add(image.axes().slices, "domain", scale.pixelDepth, scale.unit);
    if (image.axes().frames > 1)
        add(image.axes().frames, "time", scale.frameInterval, "s");

    file << "NRRD0004\ntype: " << (image.type() == SampleType::Float32 ? "float" : name(image.type()))
         << "\ndimension: " << std::to_string(sizes.size()) << "\nsizes: " << join(sizes, " ")
         << "\nkinds: " << join(kinds, " ") << "\nspacings: " << join(spacings, " ") << "\nunits: " << join(units, " ")
         << "\nendian: " << (std::endian::native == std::endian::big ? "big" : "little") << "\nencoding: raw\n";
    const std::string annotation = annotate(image);
    for (std::string_view lines = annotation; !lines.empty();) {
        std::string line(takeLine(lines));
        file << line.insert(line.find('='), ":") << '\n';
    }
    file << '\n';
    writeRawPages(image.pages(), file);
}

} // namespace gyxel

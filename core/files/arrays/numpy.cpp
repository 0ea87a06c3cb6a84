#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/arrays/stored_array.h"
#include "core/files/reader/image_format.h"

#include <istream>

namespace gyxel {
namespace {

constexpr std::string_view numpySignature = "\x93NUMPY";

/// What follows `key` in the header, which is a Python dictionary.
std::string_view numpyField(std::string_view header, const std::string& key) {
    const std::size_t colon = header.find(':', std::min(header.find("'" + key + "'"), header.find('"' + key + '"')));
    if (colon == std::string_view::npos)
        refuseDamaged("its header has no '" + key + "'");
    return trim(header.substr(colon + 1));
}

std::unique_ptr<ImageReader> openNumpy(const InputFile& file) {
    ByteCursor cursor{{file.bytes}, numpySignature.size()};
    const int version = cursor.get<std::uint16_t>() & 0xFF;
    if (version < 1 || version > 3)
        refuseUnsupported("version " + std::to_string(version) + " of NumPy's format");
    const std::string_view header =
        cursor.take(version == 1 ? cursor.get<std::uint16_t>() : cursor.get<std::uint32_t>());

    std::string_view dtype = numpyField(header, "descr");
    const auto format = sampleFormatOfDtype(takeWord(dtype, "'\""));
    if (!format)
        throw Error("a NumPy array of complex numbers, text, records or objects cannot be read; save it as whole or "
                    "real numbers");
    StoredArray array{.format = *format, .headerBytes = cursor.position};

    const std::string_view shape = numpyField(header, "shape");
    std::vector<std::int64_t> lengths;
    // Python 2 wrote an L after long numbers.
    for (const std::string& word : wordsOf(shape.substr(0, shape.find(')')), "(, L"))
        lengths.push_back(wholeNumberOf(word, "shape"));
    const std::vector<ArrayAxis> axes = axesOfPlainArray(lengths, array.diagnostics);
    for (std::size_t i = 0; i < axes.size(); ++i)
        array.dimensions.push_back({axes[i], lengths[i]});

    const std::string_view order = numpyField(header, "fortran_order");
    if (order.starts_with("False")) {
        std::ranges::reverse(array.dimensions);
        // The slowest dimensions together are the slices.
        for (auto& all = array.dimensions; all[all.size() - 2].axis == ArrayAxis::Z; all.pop_back()) {
            const std::array both{ArrayDimension{ArrayAxis::Frame, all.back().length}, all[all.size() - 2]};
            all[all.size() - 2].length = ArrayShape(both).sampleCount;
        }
    } else if (!order.starts_with("True")) {
        refuseDamaged("its header states no order");
    } else if (!array.diagnostics.warnings.empty()) {
        throw Error("a NumPy array in Fortran order with so many dimensions cannot be read; save it in C order "
                    "(numpy.ascontiguousarray)");
    }
    return openStoredArray(file, std::move(array));
}

/// The dimensions are frame, slice, channel, y, x and colour, without those of the first three that have length 1.
void writeNumpy(const Image& image, std::iostream& file) {
    std::vector<std::string> shape;
    for (const int length : {image.axes().frames, image.axes().slices, image.axes().channelCount()}) {
        if (length > 1)
            shape.push_back(std::to_string(length));
    }
    shape.push_back(std::to_string(image.height()));
    shape.push_back(std::to_string(image.width()));
    if (image.kind() == Kind::Colour)
        shape.emplace_back("3");
    std::string header =
        "{'descr': '" + dtypeOf(image.type()) + "', 'fortran_order': False, 'shape': (" + join(shape, ", ") + "), }";
    constexpr std::size_t alignment = 64;
    const std::size_t used = numpySignature.size() + 4 + header.size() + 1;
    header.append((alignment - used % alignment) % alignment, ' ').append("\n");
    file << numpySignature << '\1' << '\0' << numberBytes(header.size(), 2) << header;
    writeRawPages(image.pages(), file);
}

} // namespace

ImageFormat numpyFormat() {
    return {"NumPy",   {".npy"}, [](const InputFile& file) { return file.bytes.starts_with(numpySignature); },
            openNumpy, {".npy"}, writeNumpy};
}

} // namespace gyxel

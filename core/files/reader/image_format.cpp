#include "core/files/reader/image_format.h"

#include "core/base/text.h"
#include "core/files/reader/pixel_rules.h"

namespace gyxel {

// Each is defined in the file of its format.
ImageFormat tiffFormat(), omeTiffFormat(), pngFormat(), jpegFormat(), bmpFormat(), gifFormat(), netpbmFormat();
ImageFormat cziFormat(), nd2Format(), lifFormat(), mrcFormat(), dmFormat();
ImageFormat dicomFormat(), niftiFormat(), nrrdFormat(), metaImageFormat(), zarrFormat(), slideFormat(), numpyFormat();

std::size_t extensionLength(const std::filesystem::path& path, const std::vector<std::string>& extensions) {
    const std::string name = lowerCase((path.has_filename() ? path : path.parent_path()).filename().string());
    std::size_t longest = 0;
    for (const std::string& extension : extensions) {
        if (name.size() > extension.size() && name.ends_with(extension))
            longest = std::max(longest, extension.size());
    }
    return longest;
}

std::span<const ImageFormat> imageFormats() {
    static const std::array table{tiffFormat(),      omeTiffFormat(), pngFormat(),   jpegFormat(),  bmpFormat(),
                                  gifFormat(),       netpbmFormat(),  cziFormat(),   nd2Format(),   lifFormat(),
                                  mrcFormat(),       dmFormat(),      dicomFormat(), niftiFormat(), nrrdFormat(),
                                  metaImageFormat(), zarrFormat(),    slideFormat(), numpyFormat()};
    return table;
}

bool isImageFolder(const std::filesystem::path& path) {
    std::error_code ignored;
    return is_directory(path, ignored) &&
           std::ranges::any_of(imageFormats(), [&](const ImageFormat& each) { return each.recognises({path}); });
}

std::unique_ptr<ImageReader> openImage(const InputFile& file, std::span<const ImageFormat> formats) {
    auto found = formats.end();
    for (const bool early : {true, false}) {
        const auto takes = [&](const ImageFormat& each) {
            return each.mayStartLikeTiff == early && each.recognises(file);
        };
        if (found == formats.end())
            found = std::ranges::find_if(formats, takes);
    }
    if (found == formats.end())
        return nullptr;
    auto reader = file.withPathInErrors([&] { return found->open(file); });
    if (reader)
        reader->readSideFile();
    return reader;
}

decltype(ImageFormat::open) decodeAndCrop(ImageSeries (*describe)(std::string_view, ReadDiagnostics&),
                                          std::vector<cv::Mat> (*decode)(std::string_view, ReadDiagnostics&)) {
    struct WholeFileReader : ImageReader {
        WholeFileReader(const InputFile& file, decltype(describe) describeFile, decltype(decode) decodeFile)
            : ImageReader(file), decodePages(decodeFile) {
            addSeries(describeFile(file.bytes, diagnostics_));
        }

        Image readPart(const ImagePart& part) override {
            const Image whole =
                makeImage(decodePages(file_.bytes, diagnostics_), series().front(), resolve({}), diagnostics_);
            std::vector<cv::Mat> pages;
            for (const cv::Mat& page : std::span(whole.pages()).subspan(part.z.start, part.z.size())) {
                const cv::Mat box = page(part.y, part.x);
                pages.push_back(box.isSubmatrix() ? box.clone() : box);
            }
            return whole.withPages(std::move(pages), {whole.axes().channels, part.z.size()});
        }

        decltype(decode) decodePages;
    };
    return [=](const InputFile& file) { return std::make_unique<WholeFileReader>(file, describe, decode); };
}

} // namespace gyxel

#include "core/chain/source_link.h"

#include "core/base/sha256.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/named_image.h"

namespace gyxel {
namespace {

std::string fingerprintOf(const Image& image) {
    std::string hashes;
    for (const cv::Mat& page : image.pages()) {
        const cv::Mat samples = page.isContinuous() ? page : page.clone();
        hashes += sha256({samples.ptr<char>(), samples.total() * samples.elemSize()});
    }
    return sha256(hashes);
}

} // namespace

std::shared_ptr<const Source> Source::linked(LoadedValue loaded, std::shared_ptr<const SourceLink> link) {
    const auto source = std::make_shared<Source>(std::move(loaded), link->file.text());
    source->link_ = std::move(link);
    return source;
}

std::shared_ptr<const Source> openLink(const FileName& file, const SourceLink* earlier) {
    const InputFile input = mapFile(file.path);
    const OpenOptions& options = file.options;
    const auto reader = options.isStack || options.raw ? openNamedImage(input, options) : openImage(input);
    if (!reader)
        throw Error(file.path.string() + ": this is no image that Gyxel can read; choose the image that was linked");
    const Image image = readNamedImage(*reader, options);
    const SourceLink link{{absolute(file.path).lexically_normal(), options}, fingerprintOf(image), input.bytes.size()};
    LoadedValue loaded{image, reader->diagnostics().notes, reader->diagnostics().warnings};
    if (earlier && (earlier->fingerprint != link.fingerprint || earlier->bytes != link.bytes))
        loaded.warnings.push_back(file.path.filename().string() +
                                  " has changed since the workspace was saved, so the results may differ. Check that "
                                  "it is the right file, and save the workspace to accept it.");
    return Source::linked(std::move(loaded), std::make_shared<const SourceLink>(link));
}

} // namespace gyxel

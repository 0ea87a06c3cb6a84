#include "core/files/reader/converters.h"

#include "core/files/reader/image_format.h"

#include <mutex>

namespace gyxel {
namespace {

struct InstalledConverters {
    std::mutex guard;
    std::vector<Converter> all;
};

InstalledConverters& installedConverters() {
    static InstalledConverters converters;
    return converters;
}

std::optional<Converter> converterFor(const std::filesystem::path& path) {
    InstalledConverters& converters = installedConverters();
    const std::scoped_lock lock(converters.guard);
    const auto found = std::ranges::find_if(converters.all,
                                            [&](const Converter& each) { return hasExtension(path, each.extensions); });
    return found == converters.all.end() ? std::nullopt : std::optional(*found);
}

/// Stands for the original file, and reads the converted one.
class ConvertedReader : public ImageReader {
public:
    ConvertedReader(const InputFile& file, const Converter& converter) : ImageReader(file) {
        InputFile converted = converter.convert(file.path);
        converted.path.clear();
        inner_ = openImage(converted);
        if (!inner_)
            throw Error("the plugin " + converter.name + " did not write an image; check its command in plugin.json");
        for (ImageSeries series : inner_->series()) {
            series.orientation = 1;
            addSeries(std::move(series));
        }
        for (const std::filesystem::path& path : converter.ownFiles)
            addOtherFile(path);
        diagnostics_.note("The file was converted by the plugin " + converter.name + ".");
        diagnostics_.add(inner_->diagnostics());
    }

private:
    Image readPart(const ImagePart& part) override {
        Image image = inner_->read(part);
        diagnostics_.add(inner_->diagnostics());
        return image;
    }

    std::unique_ptr<ImageReader> inner_;
};

} // namespace

void setConverters(std::vector<Converter> converters) {
    InstalledConverters& installed = installedConverters();
    const std::scoped_lock lock(installed.guard);
    installed.all = std::move(converters);
}

bool hasConverter(const std::filesystem::path& path) {
    return converterFor(path).has_value();
}

std::unique_ptr<ImageReader> openConverted(const InputFile& file) {
    const auto converter = converterFor(file.path);
    if (!converter)
        return nullptr;
    return file.withPathInErrors([&] { return std::make_unique<ConvertedReader>(file, *converter); });
}

} // namespace gyxel

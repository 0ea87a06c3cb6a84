#include "core/base/limits.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"
#include "core/files/reader/pixel_rules.h"

#include <gif_lib.h>
#include <opencv2/core.hpp>

#include <functional>
#include <memory>

namespace gyxel {
namespace {

/// Reads record by record, because `DGifSlurp` allocates each frame before its size can be checked.
class GifDecoder {
public:
    explicit GifDecoder(std::string_view file) : rest_(file) {
        int error = 0;
        gif_.reset(DGifOpen(this, supply, &error));
        if (!gif_)
            refuse(error);
    }
    GifDecoder(const GifDecoder&) = delete;
    GifDecoder& operator=(const GifDecoder&) = delete;

    /// Skips through the file, so that one that is cut short or too long is refused before any frame is built.
    ImageSeries describe() {
        // giflib sets up its tables even for a frame that it skips, which takes seconds for millions of them.
        constexpr int maxFrames = 1 << 16;
        int frames = 0;
        forEachFrame([&] {
            int codeSize = 0;
            GifByteType* block = nullptr;
            require(DGifGetCode(gif_.get(), &codeSize, &block));
            while (block)
                require(DGifGetCodeNext(gif_.get(), &block));
            if (++frames > maxFrames)
                refuseUnsupported("a GIF of more than " + std::to_string(maxFrames) + " frames");
        });
        if (frames == 0)
            refuseDamaged("it has no frames");
        constexpr int workingFrames = 2;
        checkImageSize(screen_.width, screen_.height, 4, frames + workingFrames);
        return {.levels = {screen_}, .isColour = true, .axes = Axes::plain(frames)};
    }

    std::vector<cv::Mat> decode() {
        std::vector<cv::Mat> pages;
        forEachFrame([&] { pages.push_back(readFrame()); });
        return pages;
    }

private:
    static int supply(GifFileType* gif, GifByteType* target, int count) {
        std::string_view& rest = static_cast<GifDecoder*>(gif->UserData)->rest_;
        const std::size_t copied = rest.copy(reinterpret_cast<char*>(target), count);
        rest.remove_prefix(copied);
        return static_cast<int>(copied);
    }

    [[noreturn]] void refuse(int error) const {
        if (rest_.empty())
            refuseTruncated();
        refuseDamaged(GifErrorString(error) ? GifErrorString(error) : "a frame cannot be decoded");
    }

    void require(int status) const {
        if (status != GIF_OK)
            refuse(gif_->Error);
    }

    void readExtension() {
        int code = 0;
        GifByteType* block = nullptr;
        require(DGifGetExtension(gif_.get(), &code, &block));
        if (code == GRAPHICS_EXT_FUNC_CODE && block)
            require(DGifExtensionToGCB(block[0], block + 1, &control_));
        while (block)
            require(DGifGetExtensionNext(gif_.get(), &block));
    }

    cv::Mat readIndices(cv::Size size) {
        cv::Mat indices = newPixels(size, CV_8U);
        using Passes = std::vector<std::pair<int, int>>;
        for (const auto& [first, step] :
             gif_->Image.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
            for (int y = first; y < size.height; y += step)
                require(DGifGetLine(gif_.get(), indices.ptr(y), size.width));
        }
        return indices;
    }

    cv::Mat colourTable() const {
        const ColorMapObject* map = gif_->Image.ColorMap ? gif_->Image.ColorMap : gif_->SColorMap;
        if (!map)
            refuseDamaged("its palette is missing");
        cv::Mat_<cv::Vec4b> table(std::max(map->ColorCount, control_.TransparentColor + 1), 1, cv::Vec4b());
        for (int i = 0; i < map->ColorCount; ++i)
            table(i) = {map->Colors[i].Red, map->Colors[i].Green, map->Colors[i].Blue, 255};
        if (control_.TransparentColor != NO_TRANSPARENT_COLOR)
            table(control_.TransparentColor) = cv::Vec4b();
        return table;
    }

    cv::Rect frameArea() const { return {gif_->Image.Left, gif_->Image.Top, gif_->Image.Width, gif_->Image.Height}; }

    void forEachFrame(const std::function<void()>& visit) {
        for (GifRecordType record = UNDEFINED_RECORD_TYPE; record != TERMINATE_RECORD_TYPE;) {
            require(DGifGetRecordType(gif_.get(), &record));
            if (record == EXTENSION_RECORD_TYPE)
                readExtension();
            if (record != IMAGE_DESC_RECORD_TYPE)
                continue;
            require(DGifGetImageDesc(gif_.get()));
            const cv::Point end = frameArea().br();
            if (screen_.empty())
                screen_ = {std::max(gif_->SWidth, end.x), std::max(gif_->SHeight, end.y)};
            if (end.x > screen_.width || end.y > screen_.height)
                refuseDamaged("a frame lies outside the picture");
            visit();
        }
    }

    cv::Mat readFrame() {
        const cv::Rect area = frameArea();
        const cv::Mat indices = readIndices(area.size());
        if (canvas_.empty())
            canvas_ = zeroPixels(screen_, CV_8UC4);
        cv::Mat shown = canvas_.clone();
        const cv::Mat colours = lookUp(indices, colourTable());
        cv::Mat opaque;
        cv::extractChannel(colours, opaque, 3);
        colours.copyTo(shown(area), opaque);
        if (control_.DisposalMode != DISPOSE_PREVIOUS)
            shown.copyTo(canvas_);
        if (control_.DisposalMode == DISPOSE_BACKGROUND)
            canvas_(area) = cv::Scalar::all(0);
        control_ = noControl;
        return shown;
    }

    static constexpr GraphicsControlBlock noControl{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};

    std::string_view rest_;
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_{nullptr,
                                                              [](GifFileType* gif) { DGifCloseFile(gif, nullptr); }};
    GraphicsControlBlock control_ = noControl;
    cv::Size screen_;
    cv::Mat canvas_;
};

} // namespace

/// Every frame, as it is shown, is a page.
ImageFormat gifFormat() {
    const auto recognises = [](const InputFile& file) {
        return file.bytes.starts_with("GIF87a") || file.bytes.starts_with("GIF89a");
    };
    const auto describeGif = [](std::string_view file, ReadDiagnostics&) { return GifDecoder(file).describe(); };
    const auto decodeGif = [](std::string_view file, ReadDiagnostics&) { return GifDecoder(file).decode(); };
    return {"GIF", {".gif"}, recognises, decodeAndCrop(describeGif, decodeGif)};
}

} // namespace gyxel

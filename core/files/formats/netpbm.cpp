#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/bytes/byte_view.h"
#include "core/files/reader/image_format.h"

#include <opencv2/core.hpp>

#include <algorithm>

namespace gyxel {
namespace {

/// The words of a header or of plain samples, between blanks and comments.
class NetpbmTokens {
public:
    explicit NetpbmTokens(std::string_view text) : rest_(text) {}

    /// At most `longest` characters of the next word.
    std::string_view word(std::size_t longest = 64) {
        while (!rest_.empty() && endsWord(rest_.front()))
            rest_.remove_prefix(rest_.front() == '#' ? std::min(rest_.find_first_of("\r\n"), rest_.size()) : 1);
        if (rest_.empty())
            refuseTruncated();
        const std::string_view ahead = rest_.substr(0, longest);
        const std::string_view found(ahead.begin(), std::ranges::find_if(ahead, endsWord));
        rest_.remove_prefix(found.size());
        return found;
    }

    std::int64_t number(std::size_t longest = 64) {
        const auto value = parseInteger(word(longest));
        if (!value || *value < 0)
            refuseDamaged("a number is missing");
        return *value;
    }

    /// The raw samples, which follow the one blank that ends the header.
    std::string_view raw(std::uint64_t size) {
        if (rest_.starts_with('#'))
            rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
        const std::size_t blank = rest_.starts_with("\r\n") && rest_.size() == size + 2 ? 2 : 1;
        const std::string_view bytes = ByteView{rest_}.slice(blank, size);
        rest_.remove_prefix(blank + size);
        return bytes;
    }

    std::string_view rest() const { return rest_; }

private:
    static bool endsWord(char letter) { return letter == ' ' || letter == '#' || (letter >= '\t' && letter <= '\r'); }

    std::string_view rest_;
};

struct NetpbmHeader {
    char format = 0;
    std::int64_t width = 0;
    std::int64_t height = 0;
    std::int64_t channels = 1;
    std::int64_t highest = 1;
    ByteOrder order = ByteOrder::Big;

    bool isBitmap() const { return format == '1' || format == '4'; }
    bool isFloat() const { return format == 'f' || format == 'F'; }
    bool isText() const { return format <= '3'; }
    cv::Size size() const { return {static_cast<int>(width), static_cast<int>(height)}; }
    std::uint64_t rowBytes() const { return isBitmap() ? (width + 7) / 8 : width * channels * CV_ELEM_SIZE1(depth()); }
    int depth() const { return isFloat() ? CV_32F : highest > 255 ? CV_16U : CV_8U; }
};

NetpbmHeader readNetpbmHeader(NetpbmTokens& tokens) {
    NetpbmHeader header{tokens.word(2).back()};
    if (header.format == '7') {
        for (std::string_view key = tokens.word(); key != "ENDHDR"; key = tokens.word()) {
            for (const auto& [name, field] :
                 {std::pair("WIDTH", &header.width), std::pair("HEIGHT", &header.height),
                  std::pair("DEPTH", &header.channels), std::pair("MAXVAL", &header.highest)}) {
                if (key == name)
                    *field = tokens.number();
            }
        }
    } else {
        header.channels = header.format == '3' || header.format == '6' || header.format == 'F' ? 3 : 1;
        header.width = tokens.number();
        header.height = tokens.number();
        header.highest = header.isBitmap() || header.isFloat() ? 1 : tokens.number();
        if (header.isFloat() && tokens.word().starts_with('-'))
            header.order = ByteOrder::Little;
    }
    if (header.highest < 1 || header.highest > UINT16_MAX || header.channels < 1 || header.channels > 4)
        refuseUnsupported("a Netpbm file with such a highest value or number of channels");
    checkImageSize(header.width, header.height, header.channels * CV_ELEM_SIZE1(header.depth()));
    return header;
}

template <class T, class Next>
void fillSamples(cv::Mat& pixels, const NetpbmHeader& header, Next next) {
    const auto highest = static_cast<std::uint64_t>(header.highest);
    std::generate_n(pixels.ptr<T>(), pixels.total() * pixels.channels(), [&] {
        const std::uint64_t value = next();
        if (value > highest)
            refuseDamaged("a sample is above the highest value that the header allows");
        return static_cast<T>(value);
    });
}

cv::Mat readNetpbmPage(NetpbmTokens& tokens, const NetpbmHeader& header) {
    cv::Mat pixels = newPixels(header.size(), CV_MAKETYPE(header.depth(), static_cast<int>(header.channels)));
    const std::size_t bytes = header.rowBytes() * header.height;
    const auto fill = [&](auto next) {
        if (pixels.depth() == CV_8U)
            fillSamples<std::uint8_t>(pixels, header, next);
        else
            fillSamples<std::uint16_t>(pixels, header, next);
    };
    std::uint64_t index = 0;
    if (header.isFloat()) {
        const ByteView data{tokens.raw(bytes), header.order};
        std::generate_n(pixels.ptr<float>(), bytes / 4, [&] { return data.get<float>(4 * index++); });
        cv::flip(pixels, pixels, 0);
    } else if (header.isText()) {
        if (tokens.rest().size() < pixels.total())
            refuseTruncated();
        fill([&] { return tokens.number(header.isBitmap() ? 1 : 64); });
    } else if (header.isBitmap()) {
        const std::string_view data = tokens.raw(bytes);
        fill([&] {
            const std::uint64_t x = index % header.width;
            return data[index++ / header.width * header.rowBytes() + x / 8] >> (7 - x % 8) & 1;
        });
    } else {
        const ByteView data{tokens.raw(bytes), ByteOrder::Big};
        fill([&, width = static_cast<int>(pixels.elemSize1())] { return data.number(width * index++, width); });
    }
    if (header.isBitmap())
        pixels.convertTo(pixels, -1, -255, 255);
    else if (header.highest < 255 && !header.isFloat())
        pixels.convertTo(pixels, -1, 255.0 / static_cast<double>(header.highest));
    return pixels;
}

/// Calls `visit(tokens, header)`, which must take the samples, for each page up to the first of another size.
void forEachNetpbmPage(std::string_view file, ReadDiagnostics& diagnostics, const auto& visit) {
    NetpbmTokens tokens(file);
    for (cv::Size size; tokens.rest().starts_with(file.substr(0, 2));) {
        const NetpbmHeader header = readNetpbmHeader(tokens);
        if (!size.empty() && size != header.size())
            return diagnostics.warn("The pages differ in size, and only those before the first change were read; save "
                                    "the others as separate files.");
        if (header.highest > 1 && header.highest < 255)
            diagnostics.note("White is " + std::to_string(header.highest) +
                             " in the file; the values were scaled to 255.");
        size = header.size();
        visit(tokens, header);
    }
}

ImageSeries describeNetpbm(std::string_view file, ReadDiagnostics& diagnostics) {
    ImageSeries series{.axes = Axes::plain(0)};
    forEachNetpbmPage(file, diagnostics, [&](NetpbmTokens& tokens, const NetpbmHeader& header) {
        series = {{header.size()},
                  std::max(series.type, static_cast<SampleType>(header.depth())),
                  header.channels > 2,
                  Axes::plain(series.axes.slices + 1)};
        // A file of text holds only one page, so its samples need not be skipped.
        if (!header.isText())
            tokens.raw(header.rowBytes() * header.height);
    });
    return series;
}

std::vector<cv::Mat> decodeNetpbm(std::string_view file, ReadDiagnostics& diagnostics) {
    std::vector<cv::Mat> pages;
    forEachNetpbmPage(file, diagnostics, [&](NetpbmTokens& tokens, const NetpbmHeader& header) {
        const cv::Mat& page = pages.emplace_back(readNetpbmPage(tokens, header));
        checkImageSize(page.cols, page.rows, static_cast<std::int64_t>(page.elemSize()), std::ssize(pages));
    });
    return pages;
}

bool isNetpbm(const InputFile& file) {
    const std::string_view start = file.bytes.substr(0, 32);
    const auto isOneOf = [&](std::size_t at, std::string_view letters) {
        return start.find_first_of(letters, at) == at;
    };
    return start.starts_with('P') && isOneOf(1, "1234567fF") && isOneOf(2, " \t\r\n#") &&
           (start[1] == '7' || isOneOf(start.find_first_not_of(" \t\r\n", 2), "#0123456789"));
}

} // namespace

/// PBM, PGM and PPM, raw or plain, PAM and PFM. A highest value below 255 is scaled to 255.
ImageFormat netpbmFormat() {
    return {"Netpbm",
            {".pbm", ".pgm", ".ppm", ".pnm", ".pam", ".pfm"},
            isNetpbm,
            decodeAndCrop(describeNetpbm, decodeNetpbm)};
}

} // namespace gyxel

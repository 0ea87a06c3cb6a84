#include "tests/core/microscopes/made_files.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "tests/core/files/fuzz_seeds.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"

#include <QScopeGuard>

#include <random>

namespace gyxel::test {
namespace {

std::unique_ptr<ImageReader> openCopy(const std::string& bytes) {
    // Of the exact size, so that a sanitizer sees a read beyond its end.
    const auto copy = std::make_shared<std::vector<char>>(bytes.begin(), bytes.end());
    auto reader = openImage({.bytes = {copy->data(), copy->size()}, .owner = copy});
    if (!reader)
        throw Error("no format recognises the file; choose another");
    return reader;
}

std::string refusalOfReading(const std::string& bytes) {
    return refusalOf([&] {
        const auto reader = openCopy(bytes);
        for (int series = 0; series < std::min<int>(4, static_cast<int>(reader->series().size())); ++series) {
            for (int level = 0; level < std::ssize(reader->series()[series].levels); ++level)
                reader->read({series, level});
        }
    });
}

} // namespace

std::string padded(std::string text, std::size_t size) {
    text.resize(std::max(size, text.size()));
    return text;
}

std::string patched(std::string file, std::size_t offset, std::string_view bytes) {
    return file.replace(offset, bytes.size(), bytes);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

std::string utf16Bytes(std::string_view text, ByteOrder order) {
    std::string bytes;
    for (const char16_t unit : toUtf16(text))
        bytes += bytesOf(unit, order);
    return bytes;
}

cv::Mat noisePixels(cv::Size size, int type, int seed) {
    cv::Mat pixels(size, type);
    const double bound = pixels.depth() >= CV_32F ? 100 : 2e9;
    cv::RNG(seed + 1).fill(pixels, cv::RNG::UNIFORM, cv::Scalar::all(-bound), cv::Scalar::all(bound), true);
    return pixels;
}

std::string sampleBytes(const cv::Mat& pixels, ByteOrder order) {
    const cv::Mat whole = pixels.clone();
    std::string bytes(whole.ptr<char>(), whole.total() * whole.elemSize());
    const auto size = static_cast<std::ptrdiff_t>(whole.elemSize1());
    for (auto sample = bytes.begin(); order == ByteOrder::Big && sample != bytes.end(); sample += size)
        std::reverse(sample, sample + size);
    return bytes;
}

cv::Mat reversedColours(const cv::Mat& pixels) {
    cv::Mat reversed;
    cv::cvtColor(pixels, reversed, cv::COLOR_RGB2BGR);
    return reversed;
}

std::unique_ptr<ImageReader> opened(const std::string& bytes) {
    keepSeed(bytes);
    return openCopy(bytes);
}

std::string pageDifference(ImageReader& reader, const std::vector<cv::Mat>& pages, ImagePart part) {
    const Image whole = reader.read(part);
    if (whole.pageCount() != std::ssize(pages))
        return "there are " + std::to_string(whole.pageCount()) + " pages";
    part.x = {whole.width() / 3, whole.width() - whole.width() / 4};
    part.y = {whole.height() / 2, whole.height()};
    part.z = {whole.axes().slices / 2, whole.axes().slices};
    const Image box = reader.read(part);
    for (int page = 0; page < whole.pageCount(); ++page) {
        Position position = whole.axes().positionOf(page);
        position.slice -= part.z.start;
        std::string difference = firstDifference(whole.pixels(page), pages[page]);
        if (difference.empty() && position.slice >= 0)
            difference = firstDifference(box.pixels(box.axes().pageAt(position)), pages[page](part.y, part.x));
        if (!difference.empty())
            return "page " + std::to_string(page) + ": " + difference;
    }
    return {};
}

std::string faultUnderDamage(const std::string& bytes, std::size_t needed, int changes) {
    keepSeed(bytes);
    const auto restore = qScopeGuard([budget = memoryBudget()] { setMemoryBudget(budget); });
    setMemoryBudget(8 << 20);
    if (std::string refusal = refusalOfReading(bytes); !refusal.empty())
        return refusal;
    for (std::size_t length = 0; length < needed; length += needed / 200 + 1) {
        if (refusalOfReading(bytes.substr(0, length)).empty())
            return "the first " + std::to_string(length) + " bytes were read";
    }
    std::mt19937 random(static_cast<unsigned>(bytes.size()));
    constexpr std::array<std::uint32_t, 8> edges{0, 1, 2, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF, 0x100000, '9'};
    for (int i = 0; i < changes; ++i) {
        std::string damaged = bytes;
        for (int k = 0; k <= i % 3; ++k) {
            const std::string value =
                bytesOf(i % 2 == 0 ? edges[random() % edges.size()] : static_cast<std::uint32_t>(random()));
            damaged = patched(damaged, random() % (bytes.size() - 4), value.substr(0, i % 4 < 2 ? 1 : 4));
        }
        // What escapes from OpenCV or the standard library names no remedy for the file.
        const std::string refusal = refusalOfReading(damaged);
        constexpr std::array remedies{"; copy", "; export", "; choose", "; work on", "; it needs", "; scale"};
        if (!refusal.empty() &&
            std::ranges::none_of(remedies, [&](const char* each) { return refusal.find(each) != std::string::npos; }))
            return "change " + std::to_string(i) + ": " + refusal;
    }
    return {};
}

} // namespace gyxel::test

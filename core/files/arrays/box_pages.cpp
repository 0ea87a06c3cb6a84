#include "core/files/arrays/box_pages.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/files/reader/pixel_rules.h"

#include <opencv2/core.hpp>

#include <cfloat>
#include <cmath>

namespace gyxel {

BoxPages::BoxPages(const ImagePart& part, const ArrayShape& whole, SampleFormat format)
    : part_(part), format_(format), start_{{part.x.start, part.y.start, part.z.start}}, end_(whole.lengths) {
    using enum ArrayAxis;
    end_[X] = part.x.end;
    end_[Y] = part.y.end;
    end_[Z] = part.z.end;
    const int type = CV_MAKETYPE(format.depth(), static_cast<int>(end_[Colour]));
    const std::int64_t count = part.z.size() * end_[Channel] * end_[Frame];
    checkStackSize({part.x.size(), part.y.size()}, CV_ELEM_SIZE(type), count);
    pages_.resize(count);
    for (cv::Mat& page : pages_)
        page = newPixels({part.x.size(), part.y.size()}, type);
}

bool BoxPages::meets(const ArrayIndex& origin, const ArrayShape& block) const {
    for (std::size_t i = 0; i < origin.values.size(); ++i) {
        if (origin.values[i] >= end_.values[i] || origin.values[i] + block.lengths.values[i] <= start_.values[i])
            return false;
    }
    return true;
}

void BoxPages::copy(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes) {
    copyPages(origin, block, ByteView{bytes}.items(0, block.sampleCount, format_.bytes).bytes, false);
}

void BoxPages::copyInParallel(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes) {
    copyPages(origin, block, ByteView{bytes}.items(0, block.sampleCount, format_.bytes).bytes, true);
}

void BoxPages::fill(const ArrayIndex& origin, ArrayShape block, std::string_view sample) {
    block.steps = {};
    copyPages(origin, block, ByteView{sample}.slice(0, format_.bytes), false);
}

void BoxPages::copyPages(const ArrayIndex& origin, const ArrayShape& block, std::string_view bytes, bool inParallel) {
    using enum ArrayAxis;
    if (!meets(origin, block))
        return;
    ArrayIndex first;
    ArrayIndex count;
    for (std::size_t i = 0; i < first.values.size(); ++i) {
        first.values[i] = std::max(origin.values[i], start_.values[i]);
        count.values[i] = std::min(origin.values[i] + block.lengths.values[i], end_.values[i]) - first.values[i];
    }
    const int colours = static_cast<int>(end_[Colour]);
    const bool interleaved = count[Colour] == colours && block.steps[Colour] == 1 && block.steps[X] == colours;
    const auto copyPage = [&](int index) {
        ArrayIndex at = first;
        at[Channel] += index % count[Channel];
        at[Z] += index / count[Channel] % count[Z];
        at[Frame] += index / count[Channel] / count[Z];
        cv::Mat& page = pages_[(at[Frame] * (end_[Z] - start_[Z]) + at[Z] - start_[Z]) * end_[Channel] + at[Channel]];
        std::int64_t corner = 0;
        for (std::size_t i = 0; i < at.values.size(); ++i)
            corner += (at.values[i] - origin.values[i]) * block.steps.values[i];
        // Whole rows that follow each other, in the file and in the page, are one run.
        const bool joined = count[X] == page.cols && block.steps[Y] == count[X] * block.steps[X] && colours == 1;
        const int run = static_cast<int>(joined ? count[X] * count[Y] : count[X]);
        for (int y = 0; y < (joined ? 1 : count[Y]); ++y) {
            const char* source = &bytes[(corner + y * block.steps[Y]) * format_.bytes];
            std::uint8_t* target =
                page.ptr(static_cast<int>(at[Y] - start_[Y]) + y, static_cast<int>(at[X] - start_[X]));
            if (interleaved)
                convertSamples(source, 1, format_, target, 1, run * colours);
            for (int c = 0; !interleaved && c < count[Colour]; ++c)
                convertSamples(source + c * block.steps[Colour] * format_.bytes, block.steps[X], format_,
                               target + (at[Colour] + c) * page.elemSize1(), colours, run);
        }
    };
    const int pageCount = static_cast<int>(count[Channel] * count[Z] * count[Frame]);
    constexpr int worthThreads = 1 << 18;
    if (inParallel && pageCount * count[X] * count[Y] >= worthThreads)
        return forEachIndex(0, pageCount, copyPage);
    for (int index = 0; index < pageCount; ++index)
        copyPage(index);
}

Image BoxPages::toImage(const ImageSeries& series, ReadDiagnostics& diagnostics) && {
    for (cv::Mat& page : pages_) {
        if (page.depth() == CV_64F)
            page = narrowed(page, format_.number != SampleFormat::Number::Real, diagnostics);
    }
    return makeImage(std::move(pages_), series, part_, diagnostics);
}

cv::Mat newBuffer(std::uint64_t size) {
    checkMemory(static_cast<double>(size), "decoding a block of this file");
    constexpr int rowBytes = 4096;
    cv::Mat buffer(static_cast<int>(size / rowBytes + 1), rowBytes, CV_8U);
    adviseHugePages(buffer);
    return buffer;
}

SampleType Rescale::typeFor(SampleFormat format) const {
    if (*this == Rescale())
        return format.type();
    const bool staysWhole = format.number != SampleFormat::Number::Real && format.bytes <= 2 &&
                            slope == std::floor(slope) && intercept == std::floor(intercept) &&
                            std::abs(slope) * 65536 + std::abs(intercept) < 1 << 24;
    return staysWhole ? SampleType::Int32 : SampleType::Float32;
}

void Rescale::apply(cv::Mat& page, SampleType type) const {
    if (*this == Rescale() && (page.depth() == CV_64F || page.depth() == static_cast<int>(type)))
        return;
    cv::Mat result = page.depth() == static_cast<int>(type)
                         ? page
                         : newPixels(page.size(), CV_MAKETYPE(static_cast<int>(type), page.channels()));
    if (type == SampleType::Int32) {
        page.convertTo(result, CV_32S, slope, intercept);
    } else {
        // OpenCV would compute in float32, and differently on each instruction set.
        cv::Mat row;
        for (int y = 0; y < page.rows; ++y) {
            page.row(y).convertTo(row, CV_64F);
            const auto* stored = row.ptr<double>();
            auto* physical = result.ptr<float>(y);
            for (int x = 0; x < page.cols * page.channels(); ++x) {
                const double value = stored[x] * slope + intercept;
                if (std::abs(value) > FLT_MAX && std::isfinite(stored[x]))
                    refuseDamaged("its slope and intercept give values beyond float32");
                physical[x] = static_cast<float>(value);
            }
        }
    }
    page = result;
}

std::string Rescale::describe() const {
    return "The file's slope of " + formatNumber(slope, 7) + " and intercept of " + formatNumber(intercept, 7) +
           " were applied to the stored values.";
}

} // namespace gyxel

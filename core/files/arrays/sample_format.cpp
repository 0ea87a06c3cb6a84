#include "core/files/arrays/sample_format.h"

#include "core/base/text.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gyxel {
namespace {

using Number = SampleFormat::Number;

constexpr ByteOrder machineOrder = std::endian::native == std::endian::big ? ByteOrder::Big : ByteOrder::Little;

std::optional<SampleFormat> validFormat(Number number, std::int64_t bytes, ByteOrder order) {
    const bool valid =
        bytes == 1 ? number != Number::Real : number != Number::Boolean && (bytes == 2 || bytes == 4 || bytes == 8);
    return valid ? std::optional(SampleFormat{number, static_cast<int>(bytes), order}) : std::nullopt;
}

template <class Stored>
Stored loadStored(const char* source, bool swapped) {
    std::array<char, sizeof(Stored)> bytes{};
    std::memcpy(bytes.data(), source, bytes.size());
    for (std::size_t i = 0; swapped && i < bytes.size() / 2; ++i)
        std::swap(bytes[i], bytes[bytes.size() - 1 - i]);
    return std::bit_cast<Stored>(bytes);
}

template <class Stored, class Target>
void convertRun(const char* source, std::int64_t sourceStep, bool swapped, void* into, int targetStep, int count) {
    auto* target = static_cast<Target*>(into);
    if (sourceStep == 1 && targetStep == 1 && !swapped) {
        constexpr int depth = cv::DataType<Target>::depth;
        if constexpr (std::is_same_v<Stored, Target>) {
            std::memcpy(target, source, sizeof(Target) * count);
            return;
        } else if constexpr (std::is_same_v<Stored, std::int16_t>) {
            // Most CT and MR data. OpenCV converts with vector instructions.
            if (reinterpret_cast<std::uintptr_t>(source) % sizeof(Stored) == 0)
                return cv::Mat(1, count, CV_16S, const_cast<char*>(source))
                    .convertTo(cv::Mat(1, count, depth, target), depth);
        }
    }
    for (std::int64_t i = 0; i < count; ++i) {
        const auto stored = loadStored<Stored>(source + i * sourceStep * sizeof(Stored), swapped);
        target[i * targetStep] = static_cast<Target>(stored); // NOLINT(bugprone-signed-char-misuse): a number.
    }
}

using RunConverter = void (*)(const char*, std::int64_t, bool, void*, int, int);

RunConverter converterOf(SampleFormat format) {
    const bool isSigned = format.number == Number::Signed;
    if (format.number == Number::Real)
        return format.bytes == 2   ? convertRun<cv::float16_t, float>
               : format.bytes == 4 ? convertRun<float, float>
                                   : convertRun<double, double>;
    if (format.bytes == 1)
        return isSigned ? convertRun<std::int8_t, std::int32_t> : convertRun<std::uint8_t, std::uint8_t>;
    if (format.bytes == 2)
        return isSigned ? convertRun<std::int16_t, std::int32_t> : convertRun<std::uint16_t, std::uint16_t>;
    if (format.bytes == 4)
        return isSigned ? convertRun<std::int32_t, std::int32_t> : convertRun<std::uint32_t, double>;
    return isSigned ? convertRun<std::int64_t, double> : convertRun<std::uint64_t, double>;
}

} // namespace

int SampleFormat::depth() const {
    if (number == Number::Real)
        return bytes <= 4 ? CV_32F : CV_64F;
    if (number == Number::Signed)
        return bytes <= 4 ? CV_32S : CV_64F;
    return bytes == 1 ? CV_8U : bytes == 2 ? CV_16U : CV_64F;
}

SampleType SampleFormat::type() const {
    return static_cast<SampleType>(std::min(depth(), number == Number::Real ? CV_32F : CV_32S));
}

std::optional<SampleFormat> sampleFormatNamed(std::string_view name) {
    if (name == "bool")
        return SampleFormat{Number::Boolean};
    for (const auto& [prefix, number] : {std::pair<std::string_view, Number>{"uint", Number::Unsigned},
                                         {"int", Number::Signed},
                                         {"float", Number::Real}}) {
        const std::int64_t bits = name.starts_with(prefix) ? parseInteger(name.substr(prefix.size())).value_or(1) : 1;
        if (bits % 8 == 0)
            return validFormat(number, bits / 8, ByteOrder::Little);
    }
    return std::nullopt;
}

std::optional<SampleFormat> sampleFormatOfDtype(std::string_view dtype) {
    constexpr std::string_view letters = "uifb";
    if (dtype.size() != 3 || letters.find(dtype[1]) == std::string_view::npos ||
        (dtype[0] != '<' && dtype[0] != '>' && (dtype[0] != '|' || dtype[2] != '1')))
        return std::nullopt;
    return validFormat(static_cast<Number>(letters.find(dtype[1])), dtype[2] - '0',
                       dtype[0] == '>' ? ByteOrder::Big : ByteOrder::Little);
}

std::string dtypeOf(SampleType type) {
    const std::string order = machineOrder == ByteOrder::Big ? ">" : "<";
    if (type == SampleType::UInt8)
        return "|u1";
    return order + (type == SampleType::UInt16 ? "u2" : type == SampleType::Int32 ? "i4" : "f4");
}

void convertSamples(const char* source, std::int64_t sourceStep, SampleFormat format, void* target, int targetStep,
                    int count) {
    if (format.number != Number::Boolean)
        return converterOf(format)(source, sourceStep, format.bytes > 1 && format.order != machineOrder, target,
                                   targetStep, count);
    for (std::int64_t i = 0; i < count; ++i)
        static_cast<std::uint8_t*>(target)[i * targetStep] = source[i * sourceStep] != 0 ? 255 : 0;
}

std::optional<std::string> storedBytes(double value, SampleFormat format) {
    std::uint64_t bits = 0;
    if (format.number == Number::Real) {
        const auto single = static_cast<float>(value);
        bits = format.bytes == 8   ? std::bit_cast<std::uint64_t>(value)
               : format.bytes == 4 ? std::bit_cast<std::uint32_t>(single)
                                   : cv::float16_t(single).bits();
    } else {
        const bool isSigned = format.number == Number::Signed;
        const double end = std::ldexp(1.0, 8 * format.bytes - (isSigned ? 1 : 0));
        if (value != std::floor(value) || value >= end || value < (isSigned ? -end : 0))
            return std::nullopt;
        bits = isSigned ? static_cast<std::int64_t>(value) : static_cast<std::uint64_t>(value);
    }
    return numberBytes(bits, format.bytes, format.order);
}

} // namespace gyxel

#include "core/files/czi/jpeg_xr.h"

#include "core/base/limits.h"
#include "core/base/shared_library.h"
#include "core/files/bytes/byte_view.h"
#include "core/values/pixels.h"

#include <opencv2/imgproc.hpp>

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <memory>

// Last, since its macros break the standard headers.
#include <JXRGlue.h>
#undef min
#undef max

namespace gyxel {
namespace {

struct JxrFunctions {
    SharedLibrary library{"libjxrglue.so.0", "decodes JPEG XR", "libjxr0"};
    decltype(CreateWS_Memory)* createStream = library.find<decltype(CreateWS_Memory)>("CreateWS_Memory");
    decltype(PKImageDecode_Create_WMP)* createDecoder =
        library.find<decltype(PKImageDecode_Create_WMP)>("PKImageDecode_Create_WMP");
};

enum class JxrOutcome { Damaged, OtherType, Done };

/// The start of the memory that the child shares with its parent, which is 0 until the child writes to it.
struct alignas(128) JxrAnswer {
    JxrOutcome outcome;
    bool blueIsFirst;
};

/// The ids of the usual pixel formats differ only in their last byte.
struct JxrPixelFormat {
    int lastByte;
    int type;
    bool blueIsFirst = false;
};

constexpr std::array<JxrPixelFormat, 6> jxrPixelFormats{
    {{0x08, CV_8U}, {0x0B, CV_16U}, {0x0C, CV_8UC3, true}, {0x0D, CV_8UC3}, {0x11, CV_32F}, {0x15, CV_16UC3}}};

/// Releases nothing, since the process ends after it.
JxrAnswer decodeJxrInto(const JxrFunctions& jxr, std::string_view bytes, cv::Mat& room, cv::Size size, int tolerance) {
    WMPStream* stream = nullptr;
    PKImageDecode* decoder = nullptr;
    PKPixelFormatGUID id{};
    PKRect whole{};
    if (Failed(jxr.createStream(&stream, const_cast<char*>(bytes.data()), bytes.size())) ||
        Failed(jxr.createDecoder(&decoder)) || Failed(decoder->Initialize(decoder, stream)) ||
        Failed(decoder->GetPixelFormat(decoder, &id)) || Failed(decoder->GetSize(decoder, &whole.Width, &whole.Height)))
        return {};
    const auto differs = [&](std::int64_t found, int stated) {
        return found < 1 || std::abs(found - stated) > tolerance;
    };
    // The library reads beyond the end of a stream without a word. The stated length may include the header.
    const WmpDEMisc& container = decoder->WMP.wmiDEMisc;
    const bool isComplete = ByteView{bytes}.holds(container.uImageOffset, container.uImageByteCount) ||
                            container.uImageByteCount == bytes.size();
    if (!isComplete || differs(whole.Width, size.width) || differs(whole.Height, size.height))
        return {};
    const auto* format = std::ranges::find(jxrPixelFormats, id.Data4[7], &JxrPixelFormat::lastByte);
    if (id.Data1 != 0x6FDDC324 || format == jxrPixelFormats.end() || format->type != room.type())
        return {JxrOutcome::OtherType};
    if (Failed(decoder->Copy(decoder, &whole, room.data, static_cast<U32>(room.step[0]))))
        return {};
    return {JxrOutcome::Done, format->blueIsFirst};
}

/// The child must end quietly, whatever happens, and must not hold the pipes of its parent open.
void confineJxrChild(cv::Size size) {
    for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV})
        std::signal(signal, [](int) { _exit(1); });
    closefrom(0);
    const rlim_t seconds = 1 + size.area() / 1'000'000;
    const rlimit limit{seconds, seconds};
    setrlimit(RLIMIT_CPU, &limit);
}

} // namespace

cv::Mat decodeJpegXr(std::string_view stream, cv::Size size, int type, int tolerance) {
    static const JxrFunctions jxr;
    checkImageSize(size.width, size.height, 2 * CV_ELEM_SIZE(type));
    // The library works in blocks of 16 pixels.
    const cv::Size roomSize = size + cv::Size(tolerance + 16, tolerance + 16);
    const std::size_t length =
        sizeof(JxrAnswer) + std::size_t{1} * roomSize.width * roomSize.height * CV_ELEM_SIZE(type);
    void* memory = mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        throw std::bad_alloc();
    const std::shared_ptr<JxrAnswer> answer(static_cast<JxrAnswer*>(memory),
                                            [=](void* start) { munmap(start, length); });
    cv::Mat room(roomSize, type, answer.get() + 1);

    const pid_t child = fork();
    if (child < 0)
        throw Error("no process could be started to decode JPEG XR; close other programs, and try again");
    if (child == 0) {
        confineJxrChild(size);
        *answer = decodeJxrInto(jxr, stream, room, size, tolerance);
        _exit(0);
    }
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
    if (answer->outcome == JxrOutcome::OtherType)
        refuseUnsupported("a JPEG XR tile with alpha, or of another pixel type than its file states,");
    if (answer->outcome != JxrOutcome::Done)
        refuseDamaged("a JPEG XR tile cannot be decoded");
    cv::Mat pixels = newPixels(size, type);
    if (answer->blueIsFirst)
        cv::cvtColor(room(cv::Rect({}, size)), pixels, cv::COLOR_BGR2RGB);
    else
        room(cv::Rect({}, size)).copyTo(pixels);
    return pixels;
}

} // namespace gyxel

// Decodes frames of JPEG, JPEG-LS and JPEG 2000 for the DICOM reader; see core/files/dicom/decoder_pool.h.

#include "core/files/dicom/decoder_request.h"

#include <gdcmImage.h>
#include <gdcmSequenceOfFragments.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <string_view>
#include <vector>

#include <sys/resource.h>
#include <unistd.h>

namespace {

using gyxel::DecoderRequest;

bool decode(const DecoderRequest& request, const std::vector<char>& stream, std::vector<char>& samples) {
    using Syntax = gdcm::TransferSyntax;
    using Photometric = gdcm::PhotometricInterpretation;
    constexpr std::array syntaxes{Syntax::JPEGExtendedProcess2_4, Syntax::JPEGLosslessProcess14,
                                  Syntax::JPEGLSNearLossless, Syntax::JPEG2000};
    gdcm::Fragment fragment;
    fragment.SetByteValue(stream.data(), static_cast<std::uint32_t>(stream.size()));
    const gdcm::SmartPointer<gdcm::SequenceOfFragments> fragments = new gdcm::SequenceOfFragments;
    fragments->AddFragment(fragment);
    gdcm::DataElement pixels(gdcm::Tag(0x7FE0, 0x0010));
    pixels.SetValue(*fragments);
    pixels.SetVLToUndefined();

    const auto word = [](std::uint32_t number) { return static_cast<unsigned short>(number); };
    gdcm::Image image;
    image.SetNumberOfDimensions(2);
    image.SetDimension(0, request.width);
    image.SetDimension(1, request.height);
    image.SetPixelFormat(gdcm::PixelFormat(word(request.samples), word(8 * request.sampleBytes()), word(request.bits),
                                           word(request.bits - 1), word(request.isSigned)));
    image.SetPhotometricInterpretation(request.samples == 1 ? Photometric::MONOCHROME2 : Photometric::RGB);
    image.SetTransferSyntax(syntaxes.at(static_cast<std::size_t>(request.codec)));
    image.SetDataElement(pixels);
    samples.assign(request.decodedBytes() + 1, 0);
    return image.GetBuffer(samples.data()) && image.GetBufferLength() == request.decodedBytes();
}

bool serve() {
    // The libraries may print, so the answers get a descriptor of their own.
    std::FILE* answers = fdopen(dup(STDOUT_FILENO), "wb");
    // libjpeg invents the pixels of a damaged stream, and tells of that only by printing.
    std::FILE* printed = std::tmpfile();
    if (printed)
        dup2(fileno(printed), STDERR_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    if (!answers || std::fputc(gyxel::decoderGreeting, answers) == EOF)
        return false;
    std::vector<char> stream;
    std::vector<char> samples;
    for (DecoderRequest request; std::fflush(answers) == 0 && std::fread(&request, sizeof request, 1, stdin) == 1;) {
        stream.resize(request.length);
        if (std::fread(stream.data(), 1, stream.size(), stdin) != stream.size())
            return false;
        // A decoder that loops is ended. Sound streams take a small part of this time.
        alarm(static_cast<unsigned>(30 + (request.decodedBytes() >> 18)));
        const off_t start = lseek(STDERR_FILENO, 0, SEEK_CUR);
        if (!decode(request, stream, samples))
            return false;
        alarm(0);
        std::array<char, 1024> text{};
        if (pread(STDERR_FILENO, text.data(), text.size() - 1, start) > 0) {
            const std::string_view warning = text.data();
            if (warning.find("Corrupt JPEG") != std::string_view::npos &&
                warning.find("extraneous") == std::string_view::npos)
                return false;
        }
        std::fwrite(samples.data(), 1, request.decodedBytes(), answers);
    }
    return true;
}

} // namespace

int main() {
    const rlimit noCoreFile{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFile);
    std::signal(SIGALRM, SIG_DFL);
    try {
        return serve() ? 0 : 1;
    } catch (...) {
        return 1;
    }
}

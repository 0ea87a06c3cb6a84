// Reading and writing 4096×4096 files against OpenCV's imgcodecs, and the start of gyxel-cli.

#include "core/files/value_file.h"
#include "tests/benchmarks/harness/race.h"

#include <opencv2/imgcodecs.hpp>

#include <cstdlib>
#include <random>

namespace gyxel::bench {
namespace {

enum class Picture { Mask, Grey8, Grey16, Colour };

Image imageOf(Picture picture) {
    if (picture == Picture::Mask)
        return Image::mask(noiseMask());
    if (picture == Picture::Grey8)
        return Image::grey(noiseGrey());
    cv::Mat pixels;
    if (picture == Picture::Colour) {
        cv::merge(std::vector<cv::Mat>{noiseGrey(), noiseGrey().t(), ~noiseGrey()}, pixels);
        return Image::colour(pixels);
    }
    pixels.create(noiseGrey().size(), CV_16U);
    cv::RNG(1).fill(pixels, cv::RNG::UNIFORM, 0, 16);
    cv::addWeighted(noiseGrey(), 16, pixels, 1, 0, pixels, CV_16U);
    return Image::grey(pixels);
}

struct TemporaryFile {
    explicit TemporaryFile(const char* extension)
        : path(std::filesystem::temp_directory_path() /
               ("gyxel-" + std::to_string(std::random_device()()) + extension)) {}
    ~TemporaryFile() { remove(); }

    void remove() const {
        std::error_code ignored;
        std::filesystem::remove(path, ignored);
    }

    std::filesystem::path path;
};

/// Both read the file that OpenCV wrote.
void raceReading(benchmark::State& state, const char* extension, Picture picture) {
    const TemporaryFile file(extension);
    cv::imwrite(file.path.string(), imageOf(picture).pixels());
    race(state, [&] { readValue(file.path); }, [&] { cv::imread(file.path.string(), cv::IMREAD_UNCHANGED); });
}

/// Each writes a new file, with its default compression.
void raceWriting(benchmark::State& state, const char* extension, Picture picture) {
    const Image image = imageOf(picture);
    const TemporaryFile ours(extension);
    const TemporaryFile theirs(extension);
    const auto writeOurs = [&] {
        ours.remove();
        writeValue(ours.path, image);
    };
    const auto writeTheirs = [&] {
        theirs.remove();
        cv::imwrite(theirs.path.string(), image.pixels());
    };
    race(state, writeOurs, writeTheirs);
    state.counters["size_ratio"] =
        static_cast<double>(file_size(ours.path)) / static_cast<double>(file_size(theirs.path));
}

/// The peer is a shell that starts a program that does nothing.
void raceVersion(benchmark::State& state) {
    const auto run = [&](const char* command) {
        if (std::system(command) != 0)
            state.SkipWithError("the program failed");
    };
    race(state, [&] { run("\"" GYXEL_CLI "\" --version >/dev/null"); }, [&] { run("/bin/true"); });
}

const bool registered = [] {
    const std::array pictures{"mask", "grey8", "grey16", "colour"};
    for (const auto& [verb, measure] : {std::pair("read", &raceReading), std::pair("write", &raceWriting)}) {
        for (const char* extension : {".tif", ".png"}) {
            for (std::size_t i = 0; i < pictures.size(); ++i) {
                const std::string name = std::string(verb) + "/" + pictures[i] + extension;
                benchmark::RegisterBenchmark(name.c_str(), measure, extension, static_cast<Picture>(i))->Apply(asRace);
            }
        }
    }
    benchmark::RegisterBenchmark("version", raceVersion)->Apply(asRace);
    return true;
}();

} // namespace
} // namespace gyxel::bench

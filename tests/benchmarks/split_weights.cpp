// Gives scripts/fit-split-weights the features that `split` computes, and scores the weights that it fits.
//
//   bench_split_weights weights                         the shipped weights
//   bench_split_weights features GROWTH FILE...         a line for each candidate cut
//   bench_split_weights score GROWTH "WEIGHTS" FILE...  the numbers of matched, found and true objects
//
// Each FILE holds true labels, which are first grown by GROWTH pixels. The intensities of NAME_labels.png are NAME.png.

#include "core/files/value_file.h"
#include "operators/common/samples.h"
#include "operators/measure/split/merging.h"
#include "tests/reference/measures.h"

#include <opencv2/imgproc.hpp>

#include <algorithm>
#include <iostream>
#include <map>
#include <span>
#include <sstream>

using namespace gyxel;
using namespace gyxel::measure;
using namespace gyxel::reference;

namespace {

struct Example {
    cv::Mat1i truth;
    /// Empty if there is no such file.
    cv::Mat intensity;
};

Example exampleIn(const std::string& file, int growth) {
    const auto pixelsOf = [](const std::string& path) { return std::get<Image>(readValue(path).value).pixels(); };
    cv::Mat labels = atDepth(pixelsOf(file), CV_16U).clone();
    for (int round = 0; round < growth; ++round) {
        cv::Mat grown;
        cv::dilate(labels, grown, cv::getStructuringElement(cv::MORPH_CROSS, {3, 3}));
        grown.copyTo(labels, labels == 0);
    }
    const std::string picture = file.substr(0, file.rfind('_')) + ".png";
    return {labels, std::filesystem::exists(picture) ? luminance(pixelsOf(picture)) : cv::Mat()};
}

/// For each piece, the true object that holds most of its pixels; 0 for a piece without pixels.
std::vector<int> objectsOf(const Pieces& pieces, const cv::Mat1i& truth) {
    std::vector<std::map<int, int>> areas(pieces.count, {{0, 0}});
    for (int y = 0; y < truth.rows; ++y) {
        for (int i = pieces.rowStart[y]; i < pieces.rowStart[y + 1]; ++i) {
            for (int x = pieces.runs[i].begin; x < pieces.runs[i].end; ++x)
                ++areas[pieces.runs[i].piece][truth(y, x)];
        }
    }
    std::vector<int> objects(areas.size());
    std::ranges::transform(areas, objects.begin(), [](const std::map<int, int>& area) {
        return std::ranges::max_element(area, {}, &std::pair<const int, int>::second)->first;
    });
    return objects;
}

/// Each chord is described as it would be if every other chord were decided correctly. Its line starts with `index`,
/// and with 1 if it separates two true objects.
void printFeatures(const Example& example, std::size_t index) {
    const cv::Mat1i& truth = example.truth;
    Progress progress;
    const Oversegmentation cut = oversegment(truth != 0, example.intensity, progress);
    const std::vector<int> objects = objectsOf(cut.pieces, truth);
    for (std::size_t chord = 0; chord < cut.chords.size(); ++chord) {
        DisjointSets parts(cut.pieces.count);
        for (std::size_t other = 0; other < cut.chords.size(); ++other) {
            if (const auto [a, b] = cut.pieces.sides[other]; other != chord && objects[a] == objects[b])
                parts.unite(a, b);
        }
        const auto [a, b] = cut.pieces.sides[chord];
        if (objects[a] == 0 || objects[b] == 0 || parts.find(a) == parts.find(b))
            continue;
        std::vector<PartShape> shapes(cut.pieces.count);
        for (int piece = 0; piece < cut.pieces.count; ++piece)
            shapes[parts.find(piece)].add(cut.shapes[piece]);
        std::cout << index << ' ' << (objects[a] != objects[b]);
        for (const double value : neckFeatures(cut, cut.chords[chord], shapes[parts.find(a)], shapes[parts.find(b)]))
            std::cout << ' ' << value;
        std::cout << '\n';
    }
}

void printScore(std::span<const std::string> files, int growth, const std::string& numbers) {
    NeckWeights weights{};
    std::istringstream stream(numbers);
    for (double& weight : weights)
        stream >> weight;
    ObjectMatches matches;
    for (const std::string& file : files) {
        const auto [truth, intensity] = exampleIn(file, growth);
        Progress progress;
        matches.add(splitObjects(truth != 0, {1, 1}, 0.5, progress, weights, intensity).labels, truth, 0.75);
    }
    std::cout << matches.matched << ' ' << matches.found << ' ' << matches.expected << '\n';
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() == 1 && words[0] == "weights") {
        for (const double weight : objectNeckWeights)
            std::cout << weight << ' ';
    } else if (words.size() > 2 && words[0] == "features") {
        for (std::size_t i = 2; i < words.size(); ++i)
            printFeatures(exampleIn(words[i], std::stoi(words[1])), i - 2);
    } else if (words.size() > 3 && words[0] == "score") {
        printScore(std::span(words).subspan(3), std::stoi(words[1]), words[2]);
    } else {
        throw std::invalid_argument("give 'weights', 'features GROWTH FILE...' or 'score GROWTH WEIGHTS FILE...'");
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

// Gives scripts/fit-split-weights the features that `split` computes, and scores the weights that it fits.
//
//   bench_split_weights features NUCLEI_FOLDER            a line for each candidate cut in the tuning half
//   bench_split_weights score NUCLEI_FOLDER [WEIGHT...]   the weights (the shipped ones by default), and F1 on each
//   half

#include "core/files/value_file.h"
#include "operators/measure/split/merging.h"
#include "tests/reference/measures.h"

#include <algorithm>
#include <iostream>
#include <map>
#include <numeric>

using namespace gyxel;
using namespace gyxel::measure;
using namespace gyxel::reference;

namespace {

cv::Mat1i truthIn(const std::filesystem::path& file) {
    return std::get<Image>(readValue(file).value).pixels();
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

/// Each chord is described as it would be if every other chord were decided correctly. The last number on its line is 1
/// if it separates two true objects.
void printFeatures(const cv::Mat1i& truth) {
    Progress progress;
    const Oversegmentation cut = oversegment(truth != 0, progress);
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
        const NeckFeatures found =
            neckFeatures(cut.outlines, cut.chords[chord], shapes[parts.find(a)], shapes[parts.find(b)]);
        std::cout << found.narrowness << ' ' << found.concavitySum << ' ' << found.concavityMin << ' '
                  << found.roundness << ' ' << 1 / found.smallerRadius << ' ' << (objects[a] != objects[b]) << '\n';
    }
}

void printScores(const std::filesystem::path& folder, const NeckWeights& weights) {
    std::cout << weights.narrowness << ' ' << weights.concavitySum << ' ' << weights.concavityMin << ' '
              << weights.roundness << ' ' << weights.inverseRadius << ' '
              << std::reduce(weights.intercepts.begin(), weights.intercepts.end());
    for (const Half half : {Half::Tuning, Half::HeldOut}) {
        ObjectMatches matches;
        for (const auto& file : nucleiLabelFiles(folder, half)) {
            const cv::Mat1i truth = truthIn(file);
            Progress progress;
            matches.add(splitObjects(truth != 0, {1, 1}, 0.5, progress, weights).labels, truth, 0.75);
        }
        std::cout << ' ' << matches.f1();
    }
    std::cout << '\n';
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const auto weight = [&](int i) { return std::stod(words[2 + i]); };
    if (words.size() == 2 && words[0] == "features") {
        for (const auto& file : nucleiLabelFiles(words[1], Half::Tuning))
            printFeatures(truthIn(file));
    } else if (words.size() == 2 && words[0] == "score") {
        printScores(words[1], {});
    } else if (words.size() == 8 && words[0] == "score") {
        printScores(words[1], {weight(0), weight(1), weight(2), weight(3), weight(4), {weight(5), 0, 0}});
    } else {
        throw std::invalid_argument("give 'features FOLDER', or 'score FOLDER' with no weights or six");
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}

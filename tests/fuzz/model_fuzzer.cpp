// libFuzzer's entry to the readers of models. Each must give an `Error`, or a model that can be saved and run.

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/files/models/model_file.h"
#include "operators/learning/classifier/encoding.h"
#include "operators/learning/forest/vote_kernel.h"

#include <opencv2/core.hpp>

#include <cstdlib>
#include <numeric>

namespace {

void saveAndRun(const gyxel::learning::Classifier& classifier) {
    using namespace gyxel::learning;
    if (decodeClassifier(encodeClassifier(classifier)) != classifier || classifier.evidence.smallest() < 0)
        std::abort();
    const std::size_t featureCount = classifier.input.featureGroups().size() + 1;
    std::vector<std::int8_t> features(featureCount * blockPixels);
    cv::RNG(1).fill(cv::Mat(features), cv::RNG::UNIFORM, -128, 128);
    std::vector<std::uint8_t> votes(classifier.forest.classCount * blockPixels);
    countVotes(classifier.forest, features.data(), featureCount, votes.data(), 1);
    if (std::accumulate(votes.begin(), votes.end(), std::size_t{0}) != classifier.forest.roots.size() * blockPixels)
        std::abort();
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace gyxel;
    setMemoryBudget(1 << 20);
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    try {
        // After a 'C' come bare contents, since no mutation would get past the checksum.
        if (bytes.starts_with('C'))
            saveAndRun(learning::decodeClassifier(modelOfContents(bytes.substr(1))));
        else if (hasModelSignature(bytes))
            saveAndRun(learning::decodeClassifier(readModel(bytes, Model::Format::Forest)));
        else
            readModel(bytes, Model::Format::Onnx);
    } catch (const Error&) {
        return 0;
    }
    return 0;
}

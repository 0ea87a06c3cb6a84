#include "tests/operators/skeleton/shapes.h"

#include "core/files/value_file.h"
#include "operators/distance/maps/distance_map.h"
#include "operators/skeleton/graph/skeleton_graph.h"
#include "operators/skeleton/lines/skeleton.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"

#include <set>

namespace gyxel::test {

const std::vector<NamedMask>& publicMasks() {
    static const std::vector<NamedMask> masks = [] {
        std::set<std::filesystem::path> paths;
        for (const char* folder : {"shapes", "fibres/retina_chasedb1", "pores/rock_ct"}) {
            for (const auto& entry : std::filesystem::recursive_directory_iterator(dataFolder() / folder)) {
                if (entry.is_regular_file() && entry.path().extension() != ".md" && entry.path().extension() != ".jpg")
                    paths.insert(entry.path());
            }
        }
        std::vector<NamedMask> all;
        for (const std::filesystem::path& path : paths) {
            cv::Mat first;
            cv::extractChannel(std::get<Image>(readValue(path).value).pixels(), first, 0);
            const std::string folder = path.parent_path().filename().string();
            const cv::Mat bright = first > cv::norm(first, cv::NORM_INF) / 2;
            // The Kimia shapes are black on white; in a rock, both the pores and the solid are of interest.
            if (folder != "kimia99")
                all.push_back({folder + "/" + path.filename().string(), bright});
            if (folder == "kimia99" || folder == "rock_ct")
                all.push_back({folder + "/" + path.filename().string() + " (dark)", ~bright});
        }
        return all;
    }();
    return masks;
}

std::vector<NamedMask> noiseMasks() {
    std::vector<NamedMask> masks;
    for (int seed = 0; seed < 4; ++seed) {
        for (const double density : {0.3, 0.5, 0.65, 0.8, 0.93, 0.995})
            masks.push_back({"density " + std::to_string(density), randomMask({63 + seed, 60}, density, seed)});
        for (const double sigma : {1.0, 2.0, 4.0, 12.0})
            masks.push_back({"sigma " + std::to_string(sigma), blobMask({127 + seed, 140}, sigma, seed)});
    }
    return masks;
}

Image mapImageOf(const cv::Mat& mask, const std::string& metric, Border border) {
    Progress progress;
    const DistanceRule rule{Metric::parse(metric), border};
    return Image::distance(distance::distanceMap(mask, rule.metric, border, progress), rule);
}

Image skeletonImageOf(const cv::Mat& mask, const std::string& metric, double prune) {
    Progress progress;
    const DistanceRule rule{Metric::parse(metric), Border::Background, Support::Skeleton};
    return Image::distance(
        skeleton::weightedSkeleton(mapImageOf(mask, metric).pixels(), rule.metric, rule.border, prune, progress), rule);
}

Graph graphOfShape(const cv::Mat& mask, const std::string& metric, double prune) {
    Progress progress;
    return skeleton::skeletonGraph(skeletonImageOf(mask, metric, prune).pixels(), Metric::parse(metric), progress);
}

} // namespace gyxel::test

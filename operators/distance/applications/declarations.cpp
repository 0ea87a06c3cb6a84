#include "core/operator/declare.h"
#include "core/values/pixels.h"
#include "operators/distance/applications/chamfer_match.h"
#include "operators/distance/applications/voronoi.h"
#include "operators/distance/family.h"
#include "operators/distance/maps/lengths.h"

#include <opencv2/imgproc.hpp>

namespace gyxel::distance {
namespace {

std::vector<Value> runVoronoi(Call& call) {
    cv::Mat seeds = call.pixels();
    if (call.image().kind() == Kind::Mask) {
        seeds = newPixels(seeds.size(), CV_32S);
        // Of OpenCV's methods, this one numbers the objects in raster order.
        cv::connectedComponents(call.pixels(), seeds, call.connectivity() == Connectivity::Eight ? 8 : 4, CV_32S,
                                cv::CCL_WU);
    }
    return results(
        Image::labels(voronoi(seeds, call.metric(), call.image().calibration().pixelSize(), call.progress())));
}

std::vector<Value> runChamferMatch(Call& call) {
    requireMatchingPixels(call.image(), call.metric());
    const cv::Size2d pixel = call.image().calibration().pixelSize();
    const cv::Mat& pattern = call.pixels(1);
    const cv::Mat1f scores = matchScores(call.pixels(), pattern, call.metric(), pixel, call.progress());
    const int spacing =
        call.isAuto("spacing") ? std::max(std::min(pattern.cols, pattern.rows) / 2, 1) : call.integer("spacing");
    if (call.isAuto("spacing"))
        call.reading("spacing", std::int64_t{spacing});

    Column::Integers ranks;
    Column::Reals xs;
    Column::Reals ys;
    Column::Reals best;
    for (const cv::Point at : bestMatches(scores, call.integer("count"), spacing)) {
        ranks.push_back(std::ssize(ranks) + 1);
        xs.push_back(at.x * pixel.width);
        ys.push_back(at.y * pixel.height);
        best.push_back(scores(at));
    }
    const Calibration& calibration = call.image().calibration();
    return results(Image::grey(scores).withCalibration(calibration),
                   Table({{"rank", ranks},
                          {"x", xs},
                          {"y", ys},
                          {"score", best},
                          {"unit", Column::Texts(ranks.size(), calibration.unit)}}));
}

} // namespace

void declareApplications(Registry& registry) {
    registry.add({
        .id = "voronoi",
        .help = "Gives every pixel the label of its nearest seed. Seeds may have any shape; the objects of a mask are "
                "labelled first.",
        .source = "Thiel 1994, §2.5.2",
        .aliases = {"Voronoi", "Influence Zones", "Dilate Labels"},
        .inputs = {ports::labels("labels")},
        .parameters = {parameters::metric(), parameters::connectivity()},
        .outputs = {ports::labels("zones")},
        .run = runVoronoi,
    });
    registry.add({
        .id = "chamfer_match",
        .help = "Finds where a template of edge pixels fits an edge mask. The template is centred on each pixel in "
                "turn. The score is the mean distance from its pixels to the nearest edge (under squared, the root "
                "mean square), so 0 is a perfect fit.",
        .source = "Thiel 1994, §2.5; Barrow et al. 1977",
        .aliases = {"Template Matching", "Chamfer Matching"},
        .inputs = {ports::mask("edges"), ports::mask("template")},
        .parameters =
            {parameters::metric(),
             parameters::integer("count", 10).between(1, 10000).slider(1, 100).about("How many positions to list."),
             parameters::integer("spacing", 1)
                 .between(1, 1 << 20)
                 .slider(1, 100)
                 .automatic()
                 .about("The minimum distance in pixels between listed positions; auto is half the template's size.")},
        .outputs = {ports::grey("score"), ports::table("matches")},
        .scale = Scale::Own,
        .run = runChamferMatch,
    });
}

} // namespace gyxel::distance

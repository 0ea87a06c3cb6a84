// The accuracy of the measuring operators and the stock macros, on shapes of known size and on public images.
// The counters are the figures; the times mean nothing.

#include "app/startup/startup.h"
#include "core/files/value_file.h"
#include "core/operator/invoke.h"
#include "tests/benchmarks/harness/race.h"
#include "tests/reference/measures.h"

#include <opencv2/imgproc.hpp>

#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>
#include <set>

using namespace gyxel;
using namespace gyxel::reference;

namespace {

/// The result of an operator or a stock macro at the output named `output`.
template <class Result>
Result resultOf(const std::string& id, const std::optional<Image>& input, std::string_view output,
                const Arguments& arguments = {}) {
    static Registry registry;
    [[maybe_unused]] static const auto problems = fillRegistry(registry);
    const OperatorPtr op = findOperator(id, registry);
    Progress progress;
    const auto port = std::ranges::find(op->outputs, output, &Port::name) - op->outputs.begin();
    const auto inputs = input ? std::vector{share(*input)} : std::vector<ValuePtr>();
    return std::get<Result>(*invoke(*op, inputs, arguments, progress).values.at(port));
}

Image imageAt(const std::filesystem::path& path) {
    return std::get<Image>(readValue(path).value);
}

/// The files of a folder of public images whose names end in `ending`, in order of name.
std::set<std::filesystem::path> publicFiles(benchmark::State& state, const char* folder, std::string_view ending) {
    std::set<std::filesystem::path> files;
    if (const char* data = std::getenv("GYXEL_TEST_DATA")) {
        for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::path(data) / folder)) {
            if (entry.path().string().ends_with(ending))
                files.insert(entry.path());
        }
    } else {
        state.SkipWithError("set GYXEL_TEST_DATA to the folder of public images");
    }
    return files;
}

/// The mean and the maximum of absolute errors.
struct Errors {
    double sum = 0;
    double worst = 0;
    int count = 0;

    void add(double error) {
        sum += std::abs(error);
        worst = std::max(worst, std::abs(error));
        ++count;
    }

    void report(benchmark::State& state, const std::string& name) const {
        state.counters[name + "_mean"] = sum / count;
        state.counters[name + "_worst"] = worst;
    }
};

const char* nameOf(Half half) {
    return half == Half::Tuning ? "_tuning" : "_held_out";
}

std::vector<std::filesystem::path> nucleiOf(benchmark::State& state, Half half) {
    const auto all = publicFiles(state, "nuclei", "_labels.png");
    return all.empty() ? std::vector<std::filesystem::path>() : nucleiLabelFiles(all.begin()->parent_path(), half);
}

/// Starts from the true outlines, merged into one mask.
void splitMergedNuclei(benchmark::State& state) {
    const Arguments arguments{{"sensitivity", static_cast<double>(state.range(0)) / 100}};
    for (const Half half : {Half::Tuning, Half::HeldOut}) {
        ObjectMatches matches;
        for (const auto& file : nucleiOf(state, half)) {
            const cv::Mat1i truth = imageAt(file).pixels();
            matches.add(resultOf<Image>("split", Image::mask(truth != 0), "labels", arguments).pixels(), truth, 0.75);
        }
        state.counters[std::string("f1") + nameOf(half)] = matches.f1();
    }
}

/// Starts from the pictures. Those with a dark background are fluorescence; the others get `objects=dark method=otsu`.
void countRawNuclei(benchmark::State& state, bool fluorescence) {
    const Arguments arguments{{"objects", std::string(fluorescence ? "bright" : "dark")},
                              {"method", std::string(fluorescence ? "li" : "otsu")}};
    for (const Half half : {Half::Tuning, Half::HeldOut}) {
        const auto counter = [&](const std::string& name) -> double& { return state.counters[name + nameOf(half)]; };
        ObjectMatches loose;
        ObjectMatches strict;
        for (const auto& file : nucleiOf(state, half)) {
            const Image raw = imageAt(file.string().substr(0, file.string().rfind('_')) + ".png");
            if ((cv::mean(raw.pixels())[0] < 100) != fluorescence)
                continue;
            const cv::Mat labels = resultOf<Image>("count_cells", raw, "labels", arguments).pixels();
            const cv::Mat1i truth = imageAt(file).pixels();
            loose.add(labels, truth, 0.5);
            strict.add(labels, truth, 0.75);
            counter("images") += 1;
        }
        counter("f1_50") = loose.f1();
        counter("f1_75") = strict.f1();
        counter("found") = loose.found;
        counter("true") = loose.expected;
    }
}

void singleFibres(benchmark::State& state, bool bent) {
    cv::RNG random(7);
    Errors width;
    Errors length;
    Errors curvature;
    for (int pixels = 3; pixels <= 25; ++pixels) {
        for (int angle = 0; angle < 180; angle += 5) {
            const cv::Point2d middle{random.uniform(115.0, 116.0), random.uniform(115.0, 116.0)};
            const KnownFibre fibre{middle, 1.0 * angle, 200, 1.0 * pixels, bent ? 1 / random.uniform(60.0, 300.0) : 0};
            const auto table = resultOf<Table>("fibres", Image::mask(maskOfFibres(232, {fibre})), "fibres");
            state.counters["not_one_fibre"] += table.rowCount() == 1 ? 0 : 1;
            width.add(table.column("width").number(0) - fibre.width);
            length.add(100 * (table.column("length").number(0) / fibre.length - 1));
            const double found = table.column("curvature").number(0);
            curvature.add(bent ? 100 * (found / fibre.curvature - 1) : found);
        }
    }
    width.report(state, "width_px");
    length.report(state, "length_pct");
    curvature.report(state, bent ? "curvature_pct" : "curvature");
}

cv::Point2d pointOf(const Graph& graph, int vertex) {
    return {graph.vertices[vertex].x, graph.vertices[vertex].y};
}

/// Masks go to `fibres`, and pictures of layered mats to `measure_fibres`.
void fibreMats(benchmark::State& state, bool isLayered, const char* tracing) {
    constexpr int mats = 20;
    const auto perMat = static_cast<int>(state.range(0));
    Errors width;
    Errors length;
    double rows = 0;
    for (int seed = 100; seed < 100 + mats; ++seed) {
        const Arguments recipe{
            {"picture", std::string("mat")}, {"seed", std::int64_t{seed}}, {"count", std::int64_t{perMat}}};
        const std::vector<KnownFibre> truth =
            isLayered ? fibresOfMat(resultOf<Table>("synthesize", {}, "truth", recipe)) : fibreMat(512, perMat, seed);
        const Image image =
            isLayered ? resultOf<Image>("synthesize", {}, "image", recipe) : Image::mask(maskOfFibres(512, truth));
        const std::string id = isLayered ? "measure_fibres" : "fibres";
        const auto table = resultOf<Table>(id, image, "fibres", {{"tracing", std::string(tracing)}});
        const auto graph = resultOf<Graph>(id, image, "graph", {{"tracing", std::string(tracing)}});
        rows += static_cast<double>(table.rowCount());
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            if (const auto* fibre = fibreTracedBy(truth, graph, row)) {
                width.add(table.column("width").number(row) - fibre->width);
                length.add(100 * (table.column("length").number(row) / fibre->length - 1));
            }
        }
    }
    state.counters["whole_pct"] = 100.0 * width.count / (mats * perMat);
    state.counters["rows_per_fibre"] = rows / (mats * perMat);
    width.report(state, "width_px");
    length.report(state, "length_pct");
}

/// Prints a line for each picture. Widths are means that are weighted by length.
void realRods(benchmark::State& state, const char* tracing) {
    std::vector<double> errors;
    for (const auto& file : publicFiles(state, "objects/rods_emps/test", "truth.csv")) {
        const auto truth = std::get<Table>(readValue(file).value);
        for (std::size_t row = 0; row < truth.rowCount(); ++row) {
            const Image image = imageAt(file.parent_path() / truth.column("image").text(row)).withCalibration({});
            const Arguments arguments{{"objects", truth.column("objects").text(row)},
                                      {"tracing", std::string(tracing)}};
            const auto rods = resultOf<Table>("measure_fibres", image, "fibres", arguments);
            double length = 0;
            double area = 0;
            for (std::size_t rod = 0; rod < rods.rowCount(); ++rod) {
                length += rods.column("length").number(rod);
                area += rods.column("length").number(rod) * rods.column("width").number(rod);
            }
            const double error =
                100 * ((length > 0 ? area / length : 0) / truth.column("mean_width_px").number(row) - 1);
            std::cout << truth.column("image").text(row) << ": " << error << " %\n";
            errors.push_back(std::abs(error));
        }
    }
    std::ranges::sort(errors);
    state.counters["width_pct_median"] = errors.empty() ? 0 : errors[errors.size() / 2];
}

struct TracedRoot {
    std::vector<cv::Point2f> points;
    std::vector<double> diameters;
};

/// The roots of an RSML file, each of which lists its own points and diameters before its laterals.
std::vector<TracedRoot> rootsIn(const std::filesystem::path& file) {
    std::ifstream stream(file);
    std::vector<TracedRoot> roots;
    for (std::string tag; std::getline(stream, tag, '<');) {
        const auto after = [&](const char* mark) { return std::stod(tag.substr(tag.find(mark) + std::strlen(mark))); };
        if (tag.starts_with("root "))
            roots.emplace_back();
        else if (tag.starts_with("point ") && roots.back().diameters.empty()) // Later points are annotations.
            roots.back().points.emplace_back(after(" x=\""), after(" y=\""));
        else if (tag.starts_with("sample"))
            roots.back().diameters.push_back(after(tag.starts_with("sample>") ? ">" : "value=\""));
    }
    return roots;
}

/// The branch that passes within the root at most of its points, or −1 if none does at half of them.
int branchAlong(const TracedRoot& root, const Graph& graph) {
    int best = -1;
    std::size_t most = (root.points.size() - 1) / 2;
    for (int branch = 0; branch < std::ssize(graph.branches); ++branch) {
        std::size_t hits = 0;
        for (std::size_t i = 0; i < root.points.size(); ++i) {
            hits += std::ranges::any_of(graph.branches[branch].vertices, [&](int vertex) {
                return cv::norm(pointOf(graph, vertex) - cv::Point2d(root.points[i])) < root.diameters[i] / 2 + 2;
            });
        }
        if (hits > most) {
            most = hits;
            best = branch;
        }
    }
    return best;
}

/// Prints a line for each root. Its traced width is the mean along its length.
void rootTracings(benchmark::State& state) {
    Errors width;
    Errors length;
    for (const auto& file : publicFiles(state, "fibres/roots_rsml", ".rsml")) {
        const std::string stem = file.stem().string().substr(0, file.stem().string().find("_with"));
        const Image image = imageAt(file.parent_path() / (stem + ".png")).withCalibration({});
        const Arguments arguments{{"objects", std::string(cv::mean(image.pixels())[0] < 128 ? "bright" : "dark")}};
        const auto table = resultOf<Table>("measure_fibres", image, "fibres", arguments);
        const auto graph = resultOf<Graph>("measure_fibres", image, "graph", arguments);
        state.counters["fibres"] += static_cast<double>(table.rowCount());
        for (const TracedRoot& root : rootsIn(file)) {
            state.counters["roots"] += 1;
            const double traced = cv::arcLength(root.points, false);
            double area = 0;
            for (std::size_t i = 1; i < root.points.size(); ++i)
                area += cv::norm(root.points[i] - root.points[i - 1]) * (root.diameters[i] + root.diameters[i - 1]) / 2;
            std::cout << stem << ": traced " << traced << " by " << area / traced;
            if (const int row = branchAlong(root, graph); row >= 0) {
                length.add(100 * (table.column("length").number(row) / traced - 1));
                width.add(table.column("width").number(row) - area / traced);
                std::cout << ", found " << table.column("length").number(row) << " by "
                          << table.column("width").number(row);
            }
            std::cout << '\n';
        }
    }
    state.counters["matched"] = width.count;
    width.report(state, "width_px");
    length.report(state, "length_pct");
}

/// The network's conductivity over that of the pixels themselves.
void compareConductivity(benchmark::State& state, const std::vector<cv::Mat>& solids) {
    std::set<double> ratios;
    for (const cv::Mat& solid : solids) {
        const auto table = resultOf<Table>("conductivity", Image::mask(solid), "conductivity");
        if (const double truth = conductivityOnPixels(solid); truth > 1e-4)
            ratios.insert(table.column("conductivity_x").number(0) / truth);
    }
    state.counters["spanning"] = static_cast<double>(ratios.size());
    state.counters["ratio_least"] = ratios.empty() ? 0 : *ratios.begin();
    state.counters["ratio_most"] = ratios.empty() ? 0 : *ratios.rbegin();
}

void conductivityOfStruts(benchmark::State& state) {
    std::vector<cv::Mat> solids(5);
    for (int seed = 0; seed < std::ssize(solids); ++seed)
        solids[seed] = maskOfFibres(512, fibreMat(512, 30, seed))(cv::Rect(156, 156, 200, 200));
    compareConductivity(state, solids);
}

void conductivityOfRock(benchmark::State& state) {
    std::vector<cv::Mat> solids;
    for (const auto& file : publicFiles(state, "pores/rock_ct", ".png"))
        solids.push_back(nonZero(imageAt(file).pixels()(cv::Rect(0, 0, 200, 200))));
    compareConductivity(state, solids);
}

/// Registers `figure(state, arguments...)` to run once.
template <class Figure, class... Values>
benchmark::internal::Benchmark* once(const char* name, Figure figure, Values... values) {
    const auto run = [=](benchmark::State& state) {
        while (state.KeepRunning())
            figure(state, values...);
    };
    return benchmark::RegisterBenchmark(name, run)->Iterations(1)->Unit(benchmark::kMillisecond);
}

[[maybe_unused]] const std::array figures{
    once("splitMergedNuclei", splitMergedNuclei)->Arg(0)->Arg(30)->Arg(50)->Arg(70),
    once("countFluorescentNuclei", countRawNuclei, true),
    once("countStainedNuclei", countRawNuclei, false),
    once("rods", singleFibres, false),
    once("arcs", singleFibres, true),
    once("fibreMats", fibreMats, false, "mask")->Arg(10)->Arg(20)->Arg(30),
    once("layeredMats", fibreMats, true, "auto")->Arg(30),
    once("layeredMatsByMask", fibreMats, true, "mask")->Arg(30),
    once("realRods", realRods, "auto"),
    once("realRodsByMask", realRods, "mask"),
    once("rootTracings", rootTracings),
    once("conductivityOfStruts", conductivityOfStruts),
    once("conductivityOfRock", conductivityOfRock),
};

} // namespace

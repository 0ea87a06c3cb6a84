#include "operators/morphology/convex/one_scan.h"

#include "core/values/pixels.h"
#include "operators/morphology/convex/scan_kernel.h"

#include <algorithm>

namespace gyxel::morphology {
namespace {

LookUp lookUpIn(const std::vector<int>& levels) {
    LookUp lookUp;
    std::ranges::transform(levels, lookUp.table.begin(), [](int level) { return static_cast<std::uint8_t>(level); });
    return lookUp;
}

void writeLevels(std::uint8_t* out, const std::uint8_t* row, const DiscTables& tables, int width) {
    LookUp outputLevels = lookUpIn(tables.outputLevels);
    outputLevels.entries = row;
    lookUpLeast(out, {&outputLevels, 1}, tables.top(), width);
}

void writeLevels(std::int32_t* out, const std::int32_t* row, const DiscTables& tables, int width) {
    std::transform(row, row + width, out, [&](int level) { return tables.outputLevels[level]; });
}

/// Gives each row of the map to `scanRow(object, above, row)`. Both rows of levels have a 0 beyond each end.
template <class Level, class ScanRow>
cv::Mat scanDown(const cv::Mat& mask, const DiscTables& tables, Progress& progress, const ScanRow& scanRow) {
    cv::Mat map = newPixels(mask.size(), cv::DataType<Level>::type);
    std::vector<Level> above(mask.cols + 2);
    std::vector<Level> row(mask.cols + 2);
    for (int y = 0; y < mask.rows; ++y, above.swap(row)) {
        if (y % 256 == 0)
            progress.report(1.0 * y / mask.rows);
        scanRow(mask.ptr(y), &above[1], &row[1]);
        writeLevels(map.ptr<Level>(y), &row[1], tables, mask.cols);
    }
    return map;
}

template <class Level>
cv::Mat scanPixelByPixel(const cv::Mat& mask, const DiscTables& tables, ScanForm form, Progress& progress) {
    const bool byRuns = form == ScanForm::Vector;
    const int* fromLeft = tables.transform[byRuns ? DiscTables::run : Left].data();
    const int* fromUpLeft = tables.transform[UpLeft].data();
    const int* fromUp = tables.transform[Up].data();
    const int* fromUpRight = tables.transform[UpRight].data();
    const int top = tables.top();
    const int width = mask.cols;
    return scanDown<Level>(mask, tables, progress, [=](const std::uint8_t* object, const Level* above, Level* row) {
        for (int x = 0, run = 0, level = 0; x < width; ++x) {
            run = object[x] ? std::min(run + 1, top) : 0;
            const int allowed =
                std::min(std::min(fromUpLeft[above[x - 1]], fromUp[above[x]]), fromUpRight[above[x + 1]]);
            level = object[x] ? std::min(allowed, fromLeft[byRuns ? run : level]) : 0;
            row[x] = static_cast<Level>(level);
        }
    });
}

cv::Mat scanByVectors(const cv::Mat& mask, const DiscTables& tables, Progress& progress) {
    std::array lookUps{lookUpIn(tables.transform[DiscTables::run]), lookUpIn(tables.transform[UpLeft]),
                       lookUpIn(tables.transform[Up]), lookUpIn(tables.transform[UpRight])};
    std::vector<std::uint8_t> runs(mask.cols + 2 * runMargin);
    lookUps[0].entries = &runs[runMargin];
    const auto scanRow = [&](const std::uint8_t* object, const std::uint8_t* above, std::uint8_t* row) {
        measureRuns(&runs[runMargin], object, tables.top(), mask.cols);
        for (const int k : {1, 2, 3})
            lookUps[k].entries = above + k - 2;
        lookUpLeast(row, lookUps, tables.top(), mask.cols);
    };
    return scanDown<std::uint8_t>(mask, tables, progress, scanRow);
}

} // namespace

DiscTables::DiscTables(std::span<const XuShape> shapes) : outputLevels{0, 1} {
    construction.fill({0, 0});
    construction[run][1] = 1;
    bool severalRows = false;
    for (const XuShape& shape : shapes) {
        const int before = top();
        const int steps = std::ranges::max(shape.reach);
        for (int step = 1; step <= steps; ++step) {
            for (int k = 0; k < priorCount; ++k) {
                const bool taken = shape.reach[k] == steps || (shape.reach[k] > 0 && step == steps);
                const int disc = shape.reach[k] == steps ? before + step - 1 : before;
                construction[k].push_back(taken ? disc : construction[k].back());
            }
            construction[run].push_back(construction[run].back() + (shape.reach[Left] > 0 ? 1 : 0));
            outputLevels.push_back(step == 1 && shape.reach[Left] == 2 && severalRows ? before : before + step);
        }
        severalRows = severalRows || shape.cells.find('/') != std::string_view::npos;
    }
    for (std::size_t k = 0; k < transform.size(); ++k) {
        for (int level = 0; level <= top(); ++level)
            transform[k].push_back(
                static_cast<int>(std::ranges::upper_bound(construction[k], level) - construction[k].begin()) - 1);
    }
}

cv::Mat pseudoDistance(const cv::Mat& mask, const DiscTables& tables, ScanForm form, Progress& progress) {
    if (tables.top() > 255)
        return scanPixelByPixel<std::int32_t>(mask, tables, form, progress);
    return form == ScanForm::Vector ? scanByVectors(mask, tables, progress)
                                    : scanPixelByPixel<std::uint8_t>(mask, tables, form, progress);
}

cv::Mat erosionFromLevels(const cv::Mat& map, int top, const Element& element) {
    const cv::Point last(element.chords().back().right, element.chords().back().y);
    const cv::Rect domain({}, map.size());
    const cv::Rect seen = domain & (domain - last);
    cv::Mat eroded = zeroPixels(map.size(), CV_8U);
    visitSamples(map, [&]<class T>(T) {
        for (int y = seen.y; y < seen.br().y; ++y) {
            const T* levels = map.ptr<T>(y + last.y) + seen.x + last.x;
            std::transform(levels, levels + seen.width, eroded.ptr(y) + seen.x,
                           [top](T level) -> std::uint8_t { return level == static_cast<T>(top) ? 255 : 0; });
        }
    });
    return eroded;
}

} // namespace gyxel::morphology

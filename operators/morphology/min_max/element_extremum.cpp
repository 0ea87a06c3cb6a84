#include "operators/morphology/min_max/element_extremum.h"

#include "core/base/parallel.h"
#include "operators/morphology/min_max/chord_tables.h"
#include "operators/morphology/min_max/van_herk.h"

#include <algorithm>

namespace gyxel::morphology {

void extremumOverElement(const Patch& source, const Element& element, const RowExtremum& combine, cv::Mat& target,
                         Progress& progress) {
    const std::vector<PeriodicPart> parts = splitPeriodically(element);
    // Each band also reads the rows around it, as many as the element is tall.
    const int grain = std::max(32, std::min(2 * element.bounds().height, target.rows / 2));
    forEachBand(target.rows, grain, progress, [&](int begin, int end) {
        Patch band{target.rowRange(begin, end), {0, begin}};
        for (int y = begin; y < end; ++y)
            combine.fillNeutral(target.ptr(y), target.cols);
        for (const auto& [line, starts] : parts) {
            const cv::Range rows(begin + starts.bounds().y, end + starts.bounds().br().y - 1);
            combineChords(extremumOverLine(source, line, rows, combine), starts, combine, band, progress);
        }
    });
}

} // namespace gyxel::morphology

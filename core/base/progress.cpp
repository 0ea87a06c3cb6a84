#include "core/base/progress.h"

#include "core/base/error.h"

#include <algorithm>
#include <utility>

namespace gyxel {

Progress::Progress(std::function<void(double)> listener) : listener_(std::move(listener)) {}

Progress::Progress(Progress& whole, double from, double to)
    : listener_([&whole, from, to](double fraction) { whole.report(from + (to - from) * fraction); }), whole_(&whole) {}

void Progress::report(double fraction) {
    if (listener_)
        listener_(std::clamp(fraction, 0.0, 1.0));
    check();
}

void Progress::check() const {
    if (cancelled())
        throw Cancelled();
}

} // namespace gyxel

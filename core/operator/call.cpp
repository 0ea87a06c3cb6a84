#include "core/operator/call.h"

#include "core/base/error.h"

namespace gyxel {

void Call::requireSameSize(std::size_t first, std::size_t second) const {
    const auto told = [&](std::size_t input) {
        const cv::Size size = image(input).size();
        return "'" + op_.inputs[input].name + "' is " + std::to_string(size.width) + " × " +
               std::to_string(size.height);
    };
    if (image(first).size() != image(second).size())
        throw Error("input " + told(first) + " but " + told(second) + "; crop, pad or resize one to the other's size");
}

int Call::integer(std::string_view name) const {
    return static_cast<int>(std::get<std::int64_t>(argument(name)));
}

double Call::real(std::string_view name) const {
    const auto* whole = std::get_if<std::int64_t>(&argument(name));
    return whole ? static_cast<double>(*whole) : std::get<double>(argument(name));
}

Metric Call::metric() const {
    Metric metric = Metric::parse(text("metric"));
    if (metric.family() == Metric::Family::Chamfer3d && !isOnVolume())
        throw Error("the mask " + metric.text() +
                    " is for volumes; run as_volume first, or give a mask such as 5-7-11");
    return metric;
}

void Call::warn(std::string sentence, int page) {
    diagnostics_.warn({std::move(sentence), page == everyPage ? std::vector<int>() : std::vector{page}});
}

void Call::reading(const std::string& parameter, Argument found, int page) {
    diagnostics_.readings[parameter].emplace(page, std::move(found));
}

const Argument& Call::argument(std::string_view name) const {
    return arguments_.at(op_.parameter(name).name);
}

} // namespace gyxel

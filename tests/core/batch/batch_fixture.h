#pragma once

#include "core/base/text.h"
#include "core/batch/batch.h"
#include "core/files/atomic_file.h"
#include "core/files/value_file.h"
#include "core/operator/declare.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <opencv2/core.hpp>

namespace gyxel::test {

/// A scratch folder, and an operator that hands its image on and tabulates `sum + add`, counting its runs.
class BatchFixture {
public:
    BatchFixture() {
        registry_.add({
            .id = "total",
            .inputs = {ports::image("image"), ports::image("other").optional()},
            .parameters = {parameters::integer("add", 0), parameters::text("note", "")},
            .outputs = {ports::image("same"), ports::table("sums")},
            .run =
                [this](Call& call) {
                    ++runs;
                    double sum = cv::sum(call.pixels())[0] + call.integer("add");
                    sum += call.has(1) ? 100 * cv::sum(call.pixels(1))[0] : 0;
                    return results(call.image(), Table({{"sum", Column::Reals{sum}}}));
                },
        });
    }

    std::string at(std::string_view name) const { return (folder_ / name).string(); }
    std::string read(std::string_view name) const { return readBytes(at(name), 1 << 24); }

    void put(std::string_view name, int value, int pages = 1) const {
        const cv::Mat pixel(1, 1, CV_8U, cv::Scalar(value));
        writeValue(at(name), Image(Kind::Grey, std::vector<cv::Mat>(pages, pixel)));
    }

    BatchRequest order(std::vector<std::vector<std::string>> sources = {{"in"}}, std::string_view out = "out") const {
        for (auto& input : sources)
            std::ranges::transform(input, input.begin(), [&](const std::string& name) { return at(name); });
        return {.op = registry_.get("total"), .sources = std::move(sources), .folder = at(out)};
    }

    static BatchReport run(const BatchRequest& order, const BatchOptions& options = {}) {
        Progress progress;
        return runBatch(planBatch(order), options, progress);
    }

    /// The merged table on one line.
    std::string sums(const std::string& out = "out") const {
        return QString::fromStdString(read(out + "/sums.csv")).trimmed().replace("\r\n", " ").toStdString();
    }

    std::atomic<int> runs = 0;

private:
    Scratch folder_;
    Registry registry_;
};

} // namespace gyxel::test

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

/// A scratch folder, and an operator that returns its image and a table of `sum + add`. It counts its runs, and warns
/// of a sum of 0.
class BatchFixture {
public:
    BatchFixture() {
        registry_.add({
            .id = "total",
            .inputs = {ports::image("image"), ports::image("other").optional()},
            .parameters = {parameters::integer("add", 0), parameters::text("note", ""),
                           parameters::integer("frame", 0)},
            .outputs = {ports::image("same"), ports::table("sums")},
            .run =
                [this](Call& call) {
                    ++runs;
                    double sum = cv::sum(call.pixels())[0] + call.integer("add");
                    sum += call.has(1) ? 100 * cv::sum(call.pixels(1))[0] : 0;
                    call.reading("add", sum);
                    if (sum == 0)
                        call.warn("It is empty.");
                    if (whileRunning)
                        whileRunning(call);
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

    BatchRequest request(std::vector<std::vector<std::string>> sources = {{"in"}}, std::string_view out = "out") const {
        for (auto& input : sources)
            std::ranges::transform(input, input.begin(), [&](const std::string& name) { return at(name); });
        return {.op = registry_.get("total"), .sources = std::move(sources), .folder = at(out)};
    }

    static BatchReport run(const BatchRequest& request, const BatchOptions& options = {}) {
        Progress progress;
        return runBatch(planBatch(request), options, progress);
    }

    /// The merged table on one line.
    std::string sums(const std::string& out = "out") const {
        return QString::fromStdString(read(out + "/sums.csv")).trimmed().replace("\r\n", " ").toStdString();
    }

    std::atomic<int> runs = 0;
    std::function<void(Call&)> whileRunning;

private:
    Scratch folder_;
    Registry registry_;
};

} // namespace gyxel::test

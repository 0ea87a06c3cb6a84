#pragma once

#include "core/chain/editing.h"
#include "core/operator/declare.h"
#include "core/workspace/workspace.h"
#include "tests/harness/pictures.h"

#include <atomic>
#include <thread>

namespace gyxel::test {

/// Tiny operators on 1×1 images, which count their runs and can be held up.
struct Probes {
    Probes() {
        registry.add({.id = "plus",
                      .inputs = {ports::image("a"), ports::image("b").optional()},
                      .parameters = {parameters::integer("n", 1).between(-1, 100)},
                      .outputs = {ports::image("sum")},
                      .run = [this](Call& call) { return plus(call); }});
    }

    std::vector<Value> plus(Call& call) {
        ++runs;
        call.progress().report(0.5);
        while (stalled) {
            if (heedsCancel)
                call.progress().check();
            std::this_thread::yield();
        }
        if (call.integer("n") < 0)
            throw Error("n is negative; raise it");
        if (call.integer("n") == 99)
            call.warn("n is large.");
        const double sum =
            sampleAt(call.pixels(), {}) + (call.has(1) ? sampleAt(call.pixels(1), {}) : 0) + call.real("n");
        return results(Image::grey(cv::Mat(1, 1, CV_32S, cv::Scalar(sum))));
    }

    Id source(int value) {
        const Image image = Image::grey(cv::Mat(1, 1, CV_32S, cv::Scalar(value)));
        return addSource(chain, std::make_shared<const Source>(LoadedValue{image}, "a file.tif"), "source");
    }

    /// Gives the output of the new step.
    Id add(const std::vector<Id>& inputs, std::int64_t n) {
        return chain.steps.at(addStep(chain, *registry.get("plus"), inputs, {{"n", n}})).outputs[0];
    }

    ChainStep& stepOf(Id node) { return chain.steps.at(chain.producerOf(node)); }

    Registry registry;
    Workspace chain;
    std::atomic<int> runs = 0;
    std::atomic<bool> stalled = false;
    std::atomic<bool> heedsCancel = true;
};

} // namespace gyxel::test

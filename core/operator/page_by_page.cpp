#include "core/operator/page_by_page.h"

#include "core/base/detailed_error.h"
#include "core/base/limits.h"
#include "core/base/parallel.h"

#include <algorithm>
#include <mutex>

namespace gyxel {
namespace {

void tellHowInputsMeet(Call& call, const std::vector<Axes>& inputs, const Axes& common) {
    const auto hasBoth = [](const Axes& own) { return own.slices > 1 && own.frames > 1; };
    if (hasBoth(common) && std::ranges::none_of(inputs, hasBoth))
        call.warn("One input has slices and another has frames, so every slice was combined with every frame. If they "
                  "are the same axis, say so with set_axes.");
    if (std::ranges::none_of(inputs, [&](const Axes& own) { return own.pageCount() == common.pageCount(); }))
        call.note("The inputs vary along different axes, so the result has " + common.describe() + ".");
    for (const Axes& own : inputs) {
        if (own.pageCount() == common.pageCount() && own.slices != common.slices)
            call.note("The inputs have " + own.describe() + " and " + common.describe() +
                      "; they were paired page by page.");
    }
}

/// Large pages keep all threads busy by themselves, unless there are so many that the last ones do not matter.
/// A plugin may keep state from page to page.
bool sharesOutPages(const Call& call, int pages, double resultBytes) {
    double pixels = 0;
    for (const ValuePtr& input : call.inputs()) {
        if (const auto* image = as<Image>(input))
            pixels = std::max(pixels, double(image->width()) * image->height());
    }
    constexpr double smallPage = 1 << 20;
    constexpr double workingBytesPerPixel = 128;
    const int threads = threadCount();
    return call.op().isBuiltIn() && threads > 1 && (pixels <= smallPage ? pages > threads : pages >= 16 * threads) &&
           resultBytes + threads * pixels * workingBytesPerPixel <= static_cast<double>(memoryBudget());
}

std::string describePage(const Axes& axes, int page) {
    const bool isPlain = axes.slices == axes.pageCount();
    return "page " + std::to_string(page + 1) + (isPlain ? "" : " (" + axes.describePosition(page) + ")");
}

struct PageResult {
    std::vector<Value> values;
    Diagnostics diagnostics;
};

} // namespace

void rethrowAt(const std::string& place) {
    try {
        throw;
    } catch (const Cancelled&) {
        throw;
    } catch (const UsageError&) {
        throw; // The call is wrong, whatever the page.
    } catch (const DetailedError& error) {
        throw DetailedError(place + ": " + error.what(), error.details());
    } catch (const std::exception& failure) {
        throw Error(place + ": " + describe(failure));
    }
}

std::vector<Value> runPageByPage(Call& call, const std::function<std::vector<Value>(Call&)>& run) {
    std::vector<Axes> own(call.inputs().size());
    std::ranges::transform(call.inputs(), own.begin(), axesOf);
    const Axes axes = commonAxes(own);
    const int count = axes.pageCount();
    if (count == 1)
        return run(call);
    tellHowInputsMeet(call, own, axes);

    checkMemory(double(count) * sizeof(PageResult), "the resulting stack");
    std::vector<PageResult> pages(count);
    const auto runPage = [&](int page, Progress& progress) {
        std::vector<ValuePtr> inputs(own.size());
        for (std::size_t i = 0; i < inputs.size(); ++i)
            inputs[i] = pageOf(call.inputs()[i], own[i].pageServing(axes, page));
        Call single(call.op(), inputs, call.arguments(), progress, pages[page].diagnostics, {&axes, page});
        try {
            pages[page].values = run(single);
        } catch (...) {
            rethrowAt(describePage(axes, page));
        }
    };
    const auto runInTurn = [&](int page) {
        Progress step(call.progress(), page / double(count), (page + 1) / double(count));
        runPage(page, step);
        step.report(1);
    };

    runInTurn(0);
    double resultBytes = 0;
    for (const Value& value : pages[0].values) {
        checkMemory(static_cast<double>(byteCount(value)) * count, "the resulting stack");
        resultBytes += static_cast<double>(byteCount(value)) * count;
    }
    if (sharesOutPages(call, count, resultBytes)) {
        std::mutex guard;
        int done = 1;
        forEachIndex(1, count, [&](int page) {
            Progress silent = Progress::silentPartOf(call.progress());
            runPage(page, silent);
            const std::scoped_lock lock(guard);
            call.progress().report(++done / double(count));
        });
    } else {
        for (int page = 1; page < count; ++page)
            runInTurn(page);
    }

    Diagnostics all;
    for (int page = 0; page < count; ++page)
        all.add(pages[page].diagnostics, page);
    for (Warning& warning : all.warnings) {
        if (std::ssize(warning.pages) == count)
            warning.pages.clear();
    }
    call.diagnostics().add(all);

    std::vector<Value> stacks;
    for (std::size_t output = 0; output < pages[0].values.size(); ++output) {
        std::vector<Value> parts;
        parts.reserve(count);
        for (PageResult& page : pages)
            parts.push_back(std::move(page.values[output]));
        stacks.push_back(stackPages(parts, axes));
    }
    return stacks;
}

} // namespace gyxel

// Where the time of the three stock macros goes, on the largest public images. Needs GYXEL_TEST_DATA.

#include "app/startup/startup.h"
#include "core/files/value_file.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_run.h"
#include "tests/benchmarks/harness/race.h"

#include <cstdlib>
#include <map>

namespace gyxel::bench {
namespace {

/// Reports the mean milliseconds of each operator that takes a twentieth of the time or more.
void profileMacro(benchmark::State& state, const char* id, const char* file) {
    const char* data = std::getenv("GYXEL_TEST_DATA");
    if (!data)
        return state.SkipWithError("set GYXEL_TEST_DATA to the folder of public images");
    Registry registry;
    fillRegistry(registry);
    const auto program = macroOf(*registry.get(id));
    const ValuePtr image = share(readValue(std::filesystem::path(data) / file).value);
    std::map<std::string, double> spent;
    double total = 0;
    while (state.KeepRunning()) {
        Progress progress;
        for (MacroRun run(program, {image}, program->declaration.complete({})); !run.finished();) {
            double& own = spent[program->steps[run.nextStep()].op->id];
            const double milliseconds = millisecondsOf([&] { run.step(progress); });
            own += milliseconds;
            total += milliseconds;
        }
    }
    for (const auto& [op, milliseconds] : spent) {
        if (milliseconds >= total / 20)
            state.counters[op] = benchmark::Counter(milliseconds, benchmark::Counter::kAvgIterations);
    }
}

void asProfile(benchmark::internal::Benchmark* benchmark) {
    benchmark->UseRealTime()->Iterations(5)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(profileMacro, cells, "count_cells", "nuclei/1b44d2264383.png")->Apply(asProfile);
BENCHMARK_CAPTURE(profileMacro, fibres, "measure_fibres", "fibres/sem/PLGA-1500_1.tif")->Apply(asProfile);
BENCHMARK_CAPTURE(profileMacro, pores, "analyse_pores", "pores/foam/frameAV_077.jpg")->Apply(asProfile);

} // namespace
} // namespace gyxel::bench

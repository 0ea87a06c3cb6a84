// What running in another process adds to a call: the Builder's starter plugin, which copies its input, against an
// operator that makes the same copy in our own process.

#include "core/operator/invoke.h"
#include "plugins/host/catalogue/loading.h"
#include "plugins/host/process/temporary_folder.h"
#include "plugins/host/project/build.h"
#include "plugins/host/project/project.h"
#include "tests/benchmarks/harness/race.h"

#include <cstdlib>

using namespace gyxel;
using namespace gyxel::bench;

namespace {

std::vector<Value> copyHere(Call& call) {
    cv::Mat copy = newPixels(call.pixels().size(), call.pixels().type());
    call.pixels().copyTo(copy);
    return results(Image::grey(copy));
}

void pluginCall(benchmark::State& state, Language language) {
    const TemporaryFolder folder(std::filesystem::temp_directory_path());
    setenv("GYXEL_PLUGIN_PATH", (folder.path() / "plugins").c_str(), 1);
    Registry registry;
    Progress progress;
    const Manifest manifest = starterManifest("starter", language);
    writeProject(folder.path() / "project", manifest);
    const OperatorPtr plugin =
        buildPlugin(folder.path() / "project", registry, Testing::Run, [](std::string_view) {}, progress);
    Operator peer = manifest.declaration;
    peer.run = copyHere;

    const ValuePtr image = share(Image::grey(noiseGrey()));
    const auto call = [&](const Operator& op) { return invoke(op, {image}, {}, progress).values[0]; };
    ValuePtr first;
    state.counters["first_ms"] = millisecondsOf([&] { first = call(*plugin); });
    if (*first != *image)
        return state.SkipWithError("the plugin did not copy its input");
    race(state, [&] { call(*plugin); }, [&] { call(peer); });
    state.counters["added_ms"] = state.counters["ours_ms"] - state.counters["peer_ms"];
}

} // namespace

BENCHMARK_CAPTURE(pluginCall, c, Language::C)->Apply(asRace);
BENCHMARK_CAPTURE(pluginCall, cxx, Language::Cxx)->Apply(asRace);
BENCHMARK_CAPTURE(pluginCall, fortran, Language::Fortran)->Apply(asRace);
BENCHMARK_CAPTURE(pluginCall, pascal, Language::Pascal)->Apply(asRace);
BENCHMARK_CAPTURE(pluginCall, python, Language::Python)->Apply(asRace);

#include "plugins/host/calls/plugin_operator.h"

#include "core/base/detailed_error.h"
#include "core/base/folders.h"
#include "core/base/text.h"
#include "plugins/host/calls/program_call.h"
#include "plugins/host/calls/session.h"
#include "plugins/host/process/programs.h"

namespace gyxel {
namespace {

/// Counts the plugins that wait on this thread for one another, each of which holds two processes.
class PluginNesting {
public:
    PluginNesting() {
        if (depth() >= 16)
            throw Error("plugins call one another 16 deep; check that none calls itself without end");
        ++depth();
    }
    ~PluginNesting() { --depth(); }
    PluginNesting(const PluginNesting&) = delete;
    PluginNesting& operator=(const PluginNesting&) = delete;

private:
    static int& depth() {
        thread_local int count = 0;
        return count;
    }
};

Launch workerLaunch(const Plugin& plugin) {
    const auto code = plugin.folder / infoOf(*plugin.manifest.language).loadedFile;
    if (plugin.manifest.language == Language::Python)
        return {{pythonWithNumpy(), "-u", "-B", shareFolder() / "python" / "run_plugin.py", code}, plugin.folder};
    const auto runner = programFolder().parent_path() / "libexec" / "gyxel" / "gyxel-plugin-runner";
    return {{runner, code}, plugin.folder, {{"GFORTRAN_UNBUFFERED_PRECONNECTED", "y"}}};
}

/// Gives an `Error` of `work` the log of the process.
std::vector<Value> withLog(Watch& watch, const std::function<std::vector<Value>()>& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw DetailedError(error.what(), watch.log());
    }
}

class PluginRun {
public:
    PluginRun(Plugin plugin, const Registry& registry, LogListener listener)
        : plugin_(std::move(plugin)), registry_(&registry), listener_(std::move(listener)) {}

    const Plugin& plugin() const { return plugin_; }

    std::vector<Value> operator()(Call& call) const {
        try {
            const PluginNesting nesting;
            return plugin_.manifest.language ? runInWorker(call) : runProgram(call);
        } catch (const Error& error) {
            const auto* detailed = dynamic_cast<const DetailedError*>(&error);
            const std::string prefix = "plugin " + plugin_.manifest.declaration.id + ": ";
            const std::string reason = error.what();
            throw DetailedError(reason.starts_with(prefix) ? reason : prefix + reason,
                                detailed ? detailed->details() : "");
        }
    }

private:
    double timeLimit() const {
        const auto chosen = parseReal(environmentText("GYXEL_PLUGIN_TIME_LIMIT"));
        return chosen && *chosen > 0 ? *chosen : plugin_.manifest.timeLimit;
    }

    std::vector<Value> runInWorker(Call& call) const {
        std::unique_ptr<PluginWorker> worker = idle_->take();
        if (!worker)
            worker = std::make_unique<PluginWorker>(workerLaunch(plugin_));
        Watch watch(worker->process(), call.progress(), timeLimit(), listener_);
        auto outputs =
            withLog(watch, [&] { return serveCall(*worker, watch, plugin_.manifest.declaration, call, *registry_); });
        watch.log(); // Its last lines must not turn up in the log of the next call.
        idle_->keep(std::move(worker));
        return outputs;
    }

    std::vector<Value> runProgram(Call& call) const {
        ProgramCall program(plugin_.manifest, plugin_.folder, call);
        ChildProcess process(program.launch());
        Watch watch(process, call.progress(), timeLimit(), [&](std::string_view line) {
            program.hear(line);
            if (listener_)
                listener_(line);
        });
        return withLog(watch, [&] {
            const Ending ending = watch.waitForEnd();
            watch.log();
            return program.finish(ending);
        });
    }

    Plugin plugin_;
    const Registry* registry_;
    LogListener listener_;
    std::shared_ptr<IdleWorkers> idle_ = std::make_shared<IdleWorkers>();
};

} // namespace

Operator pluginOperator(Plugin plugin, const Registry& registry, LogListener listener) {
    Operator op = plugin.manifest.declaration;
    op.scale = Scale::Own;
    op.origin = std::make_shared<const Plugin>(plugin);
    op.run = PluginRun(std::move(plugin), registry, std::move(listener));
    return op;
}

const Plugin* pluginOf(const Operator& op) {
    const auto* run = op.run.target<PluginRun>();
    return run ? &run->plugin() : nullptr;
}

} // namespace gyxel

// gyxel-plugin-runner LIBRARY, which only Gyxel starts. It loads a plugin once and forks for each call: a call then
// costs no loading, and inherits neither the leaks nor the static variables of the one before.

#include "plugins/host/runner/call.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

namespace {

using namespace gyxel;
using Entry = decltype(&gyxel_plugin_run);

Entry loadEntry(const char* path) {
    void* library = dlopen(path, RTLD_NOW);
    if (!library)
        runner::fail("its library does not load (" + std::string(dlerror()) + "); rebuild it");
    const auto version = reinterpret_cast<decltype(&gyxel_plugin_version)>(dlsym(library, "gyxel_plugin_version"));
    const auto entry = reinterpret_cast<Entry>(dlsym(library, "gyxel_plugin_run"));
    if (!version || !entry)
        runner::fail("its library lacks gyxel_plugin_version or gyxel_plugin_run; define them with GYXEL_PLUGIN");
    if (version() < 1 || version() > GYXEL_PLUGIN_VERSION)
        runner::fail("its library is of interface version " + std::to_string(version()) + " and this Gyxel has " +
                     std::to_string(GYXEL_PLUGIN_VERSION) + "; update Gyxel or rebuild the plugin");
    return entry;
}

/// Exits in the same way as the process of a call, so that Gyxel sees the cause.
[[noreturn]] void exitWith(int status) {
    if (WIFSIGNALED(status)) {
        std::signal(WTERMSIG(status), SIG_DFL);
        std::raise(WTERMSIG(status));
    }
    _exit(WEXITSTATUS(status));
}

[[noreturn]] void serve(Entry entry) {
    void* shared = mmap(nullptr, sizeof(bool), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        runner::fail("there is no memory to run it; close other programs");
    volatile bool& served = *static_cast<bool*>(shared);
    while (true) {
        served = false;
        const pid_t child = fork();
        if (child < 0)
            runner::fail("the system starts no more processes; close other programs");
        if (child == 0) {
            GyxelCall call(std::get<wire::Start>(runner::receive()));
            entry(&call);
            call.finish();
            served = true;
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        if (!served || runner::cancelled())
            exitWith(status);
    }
}

} // namespace

int main(int argc, char** argv) {
    if (argc != 2 || fcntl(wire::socketDescriptor, F_SETFD, FD_CLOEXEC) != 0) {
        std::fputs("Gyxel starts this program itself; run a plugin with 'gyxel-cli apply'\n", stderr);
        return 2;
    }
    // What a plugin printed must reach the log even if it then crashes.
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    runner::catchCancellation();
    serve(loadEntry(argv[1]));
}

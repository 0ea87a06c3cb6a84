#include "core/files/dicom/decoder_pool.h"

#include "core/base/folders.h"
#include "core/files/bytes/byte_view.h"

#include <array>
#include <cerrno>

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace gyxel {

class DecoderPool::Process {
public:
    /// A pair of sockets, since writing to a pipe whose reader has died would raise a signal.
    Process() {
        std::array<int, 2> ends{};
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
            return;
        socket_ = ends[0];
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
        std::string path = program().string();
        const std::array<char*, 2> arguments{path.data(), nullptr};
        if (posix_spawn(&id_, path.c_str(), &actions, nullptr, arguments.data(), environ) != 0)
            id_ = 0;
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
    }

    /// The program ends when its input does.
    ~Process() {
        if (socket_ >= 0) {
            shutdown(socket_, SHUT_RDWR);
            close(socket_);
        }
        while (id_ > 0 && waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    static std::filesystem::path program() {
        return programFolder().parent_path() / "libexec" / "gyxel" / "gyxel-dicom-decoder";
    }

    bool write(std::string_view bytes) const {
        while (!bytes.empty()) {
            const ssize_t done = send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
            if (done < 0 && errno != EINTR)
                return false;
            bytes.remove_prefix(std::max<ssize_t>(done, 0));
        }
        return true;
    }

    bool read(char* target, std::size_t size) const {
        for (std::size_t filled = 0; filled < size;) {
            const ssize_t done = recv(socket_, target + filled, size - filled, MSG_WAITALL);
            if (done == 0 || (done < 0 && errno != EINTR))
                return false;
            filled += std::max<ssize_t>(done, 0);
        }
        return true;
    }

private:
    int socket_ = -1;
    pid_t id_ = 0;
};

DecoderPool::DecoderPool() = default;
DecoderPool::~DecoderPool() = default;

void DecoderPool::decode(DecoderRequest request, std::string_view stream, char* target) {
    std::unique_ptr<Process> process;
    if (const std::scoped_lock lock(guard_); !idle_.empty()) {
        process = std::move(idle_.back());
        idle_.pop_back();
    }
    if (char greeting = 0; !process) {
        process = std::make_unique<Process>();
        if (!process->read(&greeting, 1) || greeting != decoderGreeting)
            throw Error("the program that decodes compressed DICOM, " + Process::program().string() +
                        ", cannot be started; install Gyxel and libgdcm3.0 again");
    }
    request.length = stream.size();
    if (!process->write({reinterpret_cast<const char*>(&request), sizeof request}) || !process->write(stream) ||
        !process->read(target, request.decodedBytes()))
        refuseDamaged("its compressed pixels cannot be decoded");
    const std::scoped_lock lock(guard_);
    idle_.push_back(std::move(process));
}

} // namespace gyxel

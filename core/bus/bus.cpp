#include "core/bus/bus.h"

#include <boost/signals2/signal.hpp>

#include <map>
#include <mutex>

namespace gyxel {

struct Bus::Topics {
    using Signal = boost::signals2::signal<void(const void*)>;

    Signal& operator[](std::type_index topic) {
        const std::scoped_lock lock(guard);
        return signals[topic];
    }

    std::mutex guard;
    std::map<std::type_index, Signal> signals;
};

Bus::Bus() : topics_(std::make_unique<Topics>()) {}

Bus::~Bus() = default;

Bus::Subscription Bus::connect(std::type_index topic, const std::function<void(const void*)>& listener) {
    return std::make_shared<boost::signals2::scoped_connection>((*topics_)[topic].connect(listener));
}

void Bus::send(std::type_index topic, const void* message) {
    (*topics_)[topic](message);
}

} // namespace gyxel

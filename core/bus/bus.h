#pragma once

#include <functional>
#include <memory>
#include <typeindex>

namespace gyxel {

/// Carries messages between parts that do not know one another. A message is any struct, and its type is its topic.
/// Listeners run on the thread that publishes, in the order in which they subscribed.
class Bus {
public:
    /// Listens for as long as it is kept. It may outlive the bus, and may be dropped inside a listener.
    using Subscription = std::shared_ptr<void>;

    Bus();
    ~Bus();
    Bus(const Bus&) = delete;
    Bus& operator=(const Bus&) = delete;

    template <class Message, class Listener>
    [[nodiscard]] Subscription subscribe(Listener listener) {
        return connect(typeid(Message), [listener = std::move(listener)](const void* message) {
            listener(*static_cast<const Message*>(message));
        });
    }

    template <class Message>
    void publish(const Message& message) {
        send(typeid(Message), &message);
    }

private:
    Subscription connect(std::type_index topic, const std::function<void(const void*)>& listener);
    void send(std::type_index topic, const void* message);

    /// Hides Boost.Signals2, which is slow to compile.
    struct Topics;
    std::unique_ptr<Topics> topics_;
};

} // namespace gyxel

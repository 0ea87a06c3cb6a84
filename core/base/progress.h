#pragma once

#include <atomic>
#include <functional>

namespace gyxel {

/// How long work says how far it is, and learns that it should stop. Safe to use from any thread.
class Progress {
public:
    Progress() = default;
    /// `listener` is called on the working thread, with a fraction from 0 to 1.
    explicit Progress(std::function<void(double)> listener);
    /// One step of `whole`, which covers its fractions `from` to `to` and is cancelled with it.
    Progress(Progress& whole, double from, double to);
    /// Cancelled with `whole`, but tells it no fractions: for parts that run at the same time.
    static Progress silentPartOf(const Progress& whole) { return Progress(&whole); }

    /// Publishes `fraction`, then does as `check`.
    void report(double fraction);
    /// Throws `Cancelled` once `cancel` has been called.
    void check() const;

    void cancel() { cancelled_ = true; }
    bool cancelled() const { return cancelled_ || (whole_ && whole_->cancelled()); }

private:
    explicit Progress(const Progress* whole) : whole_(whole) {}

    std::function<void(double)> listener_;
    const Progress* whole_ = nullptr;
    std::atomic<bool> cancelled_ = false;
};

} // namespace gyxel

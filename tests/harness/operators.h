#pragma once

#include "core/operator/invoke.h"
#include "core/operator/registry.h"

#include <functional>

namespace gyxel::test {

/// Runs operators by id, as a macro would.
class Operators {
public:
    /// `Operators ops{distance::declareOperators};`
    Operators(std::initializer_list<void (*)(Registry&)> families);

    Registry& registry() { return registry_; }

    /// `arguments` are as on the command line: "metric=3-4 border=ignore".
    std::vector<Value> run(std::string_view id, const std::vector<Value>& inputs,
                           std::string_view arguments = "") const;
    /// The first output that is an image, or a table.
    Image image(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments = "") const;
    Table table(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments = "") const;

private:
    Registry registry_;
};

/// Calls `check` once for each instruction set that Highway can dispatch to on this processor, with its name.
void forEachVectorTarget(const std::function<void(const char* target)>& check);

/// Sets the number of threads while it lives.
class WithThreads {
public:
    explicit WithThreads(int count);
    ~WithThreads();
    WithThreads(const WithThreads&) = delete;
    WithThreads& operator=(const WithThreads&) = delete;

private:
    int before_;
};

} // namespace gyxel::test

#pragma once

#include <memory>
#include <string>
#include <vector>

namespace gyxel::measure {

/// An expression that muparser has compiled, of the variables v0, v1 and so on. The library is loaded on first use.
class Expression {
public:
    /// Besides muparser's own functions, `text` may call round, floor, ceil and if. Throws `Error`.
    Expression(const std::string& text, std::size_t variables);

    void set(std::size_t variable, double value) { variables_[variable] = value; }
    double evaluate();

private:
    /// The parser holds their addresses.
    std::vector<double> variables_;
    std::unique_ptr<void, void (*)(void*)> parser_;
};

} // namespace gyxel::measure

#pragma once

#include "core/base/detailed_error.h"
#include "plugins/host/catalogue/loading.h"
#include "tests/harness/operators.h"
#include "tests/harness/places.h"

namespace gyxel::test {

/// Sets an environment variable while it lives.
class WithVariable {
public:
    WithVariable(const char* name, const std::string& value);
    ~WithVariable();
    WithVariable(const WithVariable&) = delete;
    WithVariable& operator=(const WithVariable&) = delete;

private:
    const char* name_;
    QByteArray before_;
};

/// The built-in operators, and a plugin folder of its own with a space in its name.
class PluginYard {
public:
    PluginYard();

    Operators& ops() { return ops_; }
    Registry& registry() { return ops_.registry(); }
    std::filesystem::path plugins() const { return scratch_ / "my plugins"; }
    /// A place outside the plugin folder.
    std::filesystem::path place(std::string_view name) const { return scratch_ / "my work" / name; }

    /// Puts a manifest into the plugin folder `name`.
    void put(std::string_view name, std::string_view manifest) const;
    /// Compiles the plugin.c of `source` straight into the plugin folder `name`, with its manifest.
    void compile(std::string_view name, const std::filesystem::path& source,
                 const std::vector<std::string>& flags = {}) const;
    PluginSurvey load() { return loadPlugins(registry()); }
    /// Builds and installs a project. Gives its log, which an `Error` also carries in its text.
    std::string build(const std::filesystem::path& project);

    /// What the operator `id` throws. Throws `std::logic_error` if it succeeds.
    DetailedError failureOf(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments);

private:
    Scratch scratch_;
    WithVariable path_;
    Operators ops_;
};

std::filesystem::path specimen(std::string_view name);
std::string textOfFile(const std::filesystem::path& file);
/// Replaces the first `old` in a file. Throws `std::logic_error` if there is none.
void editFile(const std::filesystem::path& file, std::string_view old, std::string_view fresh);
/// Runs a program to its end, and gives what it printed. Throws `std::logic_error` on another status than `expected`.
std::string outputOf(const std::filesystem::path& program, const std::vector<std::string>& arguments, int expected = 0);

} // namespace gyxel::test

#define GYXEL_HOLDS(text, part)                                                                                        \
    do {                                                                                                               \
        const std::string wholeText = std::string().append(text);                                                      \
        QVERIFY2(wholeText.find(part) != std::string::npos, wholeText.c_str());                                        \
    } while (false)

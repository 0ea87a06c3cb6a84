#include "tests/plugins/yard/plugin_yard.h"

#include "core/files/atomic_file.h"
#include "operators/catalogue.h"
#include "plugins/host/project/build.h"

#include <QProcess>

namespace gyxel::test {

WithVariable::WithVariable(const char* name, const std::string& value) : name_(name), before_(qgetenv(name)) {
    qputenv(name, QByteArray::fromStdString(value));
}

WithVariable::~WithVariable() {
    if (before_.isNull())
        qunsetenv(name_);
    else
        qputenv(name_, before_);
}

PluginYard::PluginYard() : path_("GYXEL_PLUGIN_PATH", plugins()), ops_{registerBuiltInOperators} {}

void PluginYard::put(std::string_view name, std::string_view manifest) const {
    create_directories(plugins() / name);
    writeBytes(plugins() / name / manifestFile, manifest);
}

void PluginYard::compile(std::string_view name, const std::filesystem::path& source,
                         const std::vector<std::string>& flags) const {
    put(name, textOfFile(source / manifestFile));
    std::vector<std::string> arguments{"-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-pedantic"};
    arguments.insert(arguments.end(), {"-I", buildFolder() / "include", source / "plugin.c"});
    arguments.insert(arguments.end(), {"-o", plugins() / name / "plugin.so"});
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    outputOf("cc", arguments);
}

std::string PluginYard::build(const std::filesystem::path& project) {
    std::string log;
    Progress progress;
    const auto keep = [&](std::string_view line) { log.append(line).append("\n"); };
    try {
        buildPlugin(project, registry(), Testing::Run, keep, progress);
    } catch (const Error& error) {
        throw Error(error.what() + ("\n" + log));
    }
    return log;
}

DetailedError PluginYard::failureOf(std::string_view id, const std::vector<Value>& inputs, std::string_view arguments) {
    try {
        ops_.run(id, inputs, arguments);
    } catch (const DetailedError& error) {
        return error;
    }
    throw std::logic_error("the plugin did not fail");
}

std::filesystem::path specimen(std::string_view name) {
    return sourceFolder() / "tests" / "plugins" / "specimens" / name;
}

std::string textOfFile(const std::filesystem::path& file) {
    return readBytes(file, 1 << 24);
}

void editFile(const std::filesystem::path& file, std::string_view old, std::string_view fresh) {
    std::string text = textOfFile(file);
    writeBytes(file, text.replace(text.find(old), old.size(), fresh));
}

std::string outputOf(const std::filesystem::path& program, const std::vector<std::string>& arguments, int expected) {
    QStringList words;
    for (const std::string& argument : arguments)
        words << QString::fromStdString(argument);
    QProcess process;
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.start(QString::fromStdString(program), words);
    const bool ended = process.waitForFinished(300'000) && process.exitStatus() == QProcess::NormalExit;
    std::string output = process.readAll().toStdString();
    if (!ended || process.exitCode() != expected)
        throw std::logic_error(program.string() + " ended with " + std::to_string(process.exitCode()) + ": " + output);
    return output;
}

} // namespace gyxel::test

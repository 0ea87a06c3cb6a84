#include "core/batch/plan/settings_hash.h"

#include "core/base/folders.h"
#include "core/base/sha256.h"
#include "core/base/version.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"

#include <fstream>

namespace gyxel {
namespace {

std::string release1Signature(const Operator& op) {
    static const auto signatures = [] {
        std::map<std::string, std::string> byId;
        std::ifstream file(shareFolder() / "release_1" / "signatures.txt");
        for (std::string line; std::getline(file, line);)
            byId[line.substr(0, line.find('('))] = line;
        return byId;
    }();
    return op.isBuiltIn() && signatures.contains(op.id) ? signatures.at(op.id) : op.signature();
}

using SignatureOf = std::function<std::string(const Operator&)>;

std::string definitionHash(const Operator& op, const SignatureOf& signatureOf,
                           std::map<const Operator*, std::string>& known) {
    if (const auto found = known.find(&op); found != known.end())
        return found->second;
    std::string definition = signatureOf(op);
    if (const auto program = macroOf(op)) {
        for (std::size_t i = 0; i < program->steps.size(); ++i) {
            definition += writeStep(program->macro.steps[i]);
            definition += definitionHash(*program->steps[i].op, signatureOf, known);
        }
    }
    return known[&op] = sha256(definition);
}

std::string hashWith(std::string text, const Arguments& arguments) {
    for (const auto& [name, value] : arguments)
        text.append(name).append("=").append(writeLiteral(value)).append(",");
    return sha256(text);
}

} // namespace

SettingsHasher::SettingsHasher(const Operator& op, std::string_view environment) : op_(op) {
    const auto prefix = [&](std::string_view release, const SignatureOf& signatureOf) {
        std::map<const Operator*, std::string> known;
        return std::string(release).append(environment).append(definitionHash(op, signatureOf, known));
    };
    prefix_ = prefix(version(), &Operator::signature);
    release1Prefix_ = prefix("1.0.0", release1Signature);
}

std::string SettingsHasher::hash(const Arguments& arguments) const {
    return hashWith(prefix_, arguments);
}

std::string SettingsHasher::release1Hash(const Arguments& arguments) const {
    const std::string then = release1Signature(op_);
    const std::string now = op_.signature();
    Arguments known;
    for (const auto& [name, value] : arguments) {
        if (then.find(" " + name + "=") != std::string::npos)
            known[name] = value;
        else if (value != op_.parameter(name).defaultValue)
            return {};
    }
    return then.ends_with(now.substr(now.rfind(") → "))) ? hashWith(release1Prefix_, known) : "";
}

} // namespace gyxel

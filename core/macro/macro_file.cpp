#include "core/macro/macro_file.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/macro/macro_text.h"

#include <algorithm>

namespace gyxel {
namespace {

/// Loads one macro file, and once each the files beside it that it calls.
class MacroLoader {
public:
    MacroLoader(std::filesystem::path folder, const Registry& registry)
        : folder_(std::move(folder)), registry_(registry) {}

    Operator load(const std::filesystem::path& file, std::string_view bytes) {
        callers_.push_back(macroIdOf(file));
        try {
            MacroProgram program =
                compileMacro(callers_.back(), readMacro(bytes), [this](const std::string& id) { return find(id); });
            program.text = decodeText(bytes);
            program.path = file;
            callers_.pop_back();
            return macroOperator(std::move(program));
        } catch (const MacroError& error) {
            throw MacroError(error.position(), error.cause(), file.string());
        }
    }

private:
    OperatorPtr find(const std::string& id) {
        OperatorPtr registered = registry_.find(id);
        if (registered && !macroOf(*registered))
            return registered;
        if (const auto loop = std::ranges::find(callers_, id); loop != callers_.end())
            throw Error("endless recursion: " + join({loop, callers_.end()}, " calls ") + " calls " + id +
                        "; remove one of these calls");
        if (const auto known = loaded_.find(id); known != loaded_.end())
            return known->second;
        if (!neighbours_)
            neighbours_ = folder_.empty() ? std::vector<std::filesystem::path>() : macroFilesIn(folder_);
        if (const auto file = std::ranges::find(*neighbours_, id, macroIdOf); file != neighbours_->end())
            return loaded_[id] = loadNeighbour(*file);
        if (!registered)
            refuseUnknown(id);
        return registered;
    }

    OperatorPtr loadNeighbour(const std::filesystem::path& file) {
        if (std::ssize(callers_) >= maxCallDepth)
            throw Error("macros call each other more than " + std::to_string(maxCallDepth) +
                        " levels deep; write some of them out in their callers");
        try {
            return std::make_shared<const Operator>(load(file, readBytes(file, maxMacroBytes)));
        } catch (const Error& error) {
            // The outermost call and the innermost fault are reported; the calls between them would only hide these.
            if (innermostFault_.empty())
                innermostFault_ = error.what();
            throw Error("this call leads to a fault in " + innermostFault_);
        }
    }

    [[noreturn]] void refuseUnknown(const std::string& id) const {
        std::vector<std::string> known(neighbours_->size());
        std::ranges::transform(*neighbours_, known.begin(), macroIdOf);
        std::erase(known, callers_.back());
        for (const OperatorPtr& op : registry_.all())
            known.push_back(op->id);
        const std::string nearest = suggestion(id, known);
        throw Error("there is no operator or macro '" + id + "'" +
                    (nearest.empty() ? "; 'gyxel-cli list' shows them all" : nearest));
    }

    std::filesystem::path folder_;
    const Registry& registry_;
    std::optional<std::vector<std::filesystem::path>> neighbours_;
    std::map<std::string, OperatorPtr> loaded_;
    std::vector<std::string> callers_;
    std::string innermostFault_;
};

} // namespace

std::string macroIdOf(const std::filesystem::path& file) {
    std::string id = file.stem().string();
    std::ranges::replace_if(id, [](char c) { return !isIdentifier(std::string{'_', c}); }, '_');
    return isIdentifier(id) ? id : id.empty() ? "macro" : "_" + id;
}

std::vector<std::filesystem::path> macroFilesIn(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> files;
    std::error_code fault;
    for (std::filesystem::directory_iterator entry(folder, fault); !fault && entry != end(entry);
         entry.increment(fault)) {
        const std::filesystem::path& file = entry->path();
        if (lowerCase(file.extension().string()) == ".gxm" && !file.filename().string().starts_with('.'))
            files.push_back(file);
    }
    std::ranges::sort(files);
    return files;
}

Operator loadMacro(const std::filesystem::path& file, const Registry& registry) {
    return loadMacro(file, readBytes(file, maxMacroBytes), registry);
}

Operator loadMacro(const std::filesystem::path& file, std::string_view bytes, const Registry& registry) {
    return MacroLoader(file.has_parent_path() || file.empty() ? file.parent_path() : ".", registry).load(file, bytes);
}

} // namespace gyxel

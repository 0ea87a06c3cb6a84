#include "app/cli/commands.h"

#include "app/cli/console.h"
#include "app/cli/settings.h"
#include "core/base/error.h"
#include "core/files/value_file.h"
#include "core/operator/invoke.h"

namespace gyxel::cli {

bool runMacro(const Request& request, const OperatorPtr& op) {
    if (request.outputs.size() != 1)
        throw UsageError("name one folder for the results, with -o FOLDER");
    const FilesAndSettings call = sortWords(request.words, *op);
    std::vector<std::filesystem::path> files;
    for (const std::string& word : call.files) {
        if (!std::filesystem::is_directory(word)) {
            files.emplace_back(word);
            continue;
        }
        for (const auto& entry : std::filesystem::directory_iterator(word)) {
            if (looksLikeImage(entry.path()))
                files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    if (op->inputs.empty())
        files = {op->id};
    const std::filesystem::path folder = request.outputs.front();
    std::map<std::string, Table> tables;
    bool succeeded = true;
    for (const auto& file : files) {
        try {
            Progress progress;
            std::vector<ValuePtr> inputs;
            if (!op->inputs.empty())
                inputs.push_back(share(readValue(file).value));
            const Outcome outcome = invoke(*op, inputs, call.settings, progress);
            for (std::size_t i = 0; i < outcome.values.size(); ++i) {
                const Value& value = *outcome.values[i];
                const std::string& name = op->outputs[i].name;
                if (const auto* table = std::get_if<Table>(&value)) {
                    tables[name].append(
                        table->withLeadingColumn({"file", Column::Texts(table->rowCount(), file.filename().string())}));
                    continue;
                }
                create_directories(folder / name);
                writeValue(folder / name / file.stem() += nativeExtension(value), value);
            }
        } catch (const Error& error) {
            tell(file.string() + ": " + error.what());
            succeeded = false;
        }
    }
    create_directories(folder);
    for (const auto& [name, table] : tables)
        writeValue(folder / (name + ".csv"), table);
    return succeeded;
}

} // namespace gyxel::cli

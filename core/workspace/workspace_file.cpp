#include "core/workspace/workspace_file.h"

#include "core/base/error.h"
#include "core/chain/source_link.h"
#include "core/files/bytes/json_text.h"
#include "core/workspace/layout.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace gyxel {
namespace {

using Json = nlohmann::json;

constexpr std::string_view formatName = "gyxel workspace";

[[noreturn]] void refuseWorkspace(const std::string& cause) {
    throw Error("the workspace is damaged (" + cause + "); open another copy of it");
}

Json argumentsToJson(const Arguments& arguments) {
    Json object = Json::object();
    for (const auto& [name, argument] : arguments)
        object[name] = std::visit([](const auto& value) { return Json(value); }, argument);
    return object;
}

Arguments argumentsFrom(const Json& owner) {
    Arguments arguments;
    for (const auto& [name, value] : memberOf(owner, "arguments").items()) {
        if (value.is_boolean())
            arguments[name] = value.get<bool>();
        else if (value.is_number_integer())
            arguments[name] = value.get<std::int64_t>();
        else if (value.is_number())
            arguments[name] = value.get<double>();
        else
            arguments[name] = value.get<std::string>();
    }
    return arguments;
}

std::map<std::string, std::string> textsFrom(const Json& object) {
    return object.is_null() ? std::map<std::string, std::string>() : object.get<std::map<std::string, std::string>>();
}

int wholeNumber(const Json& value, int least) {
    constexpr int most = 1 << 24;
    if (!value.is_number_integer() || value.get<std::int64_t>() < least || value.get<std::int64_t>() > most)
        refuseWorkspace("an id or a position is out of range");
    return value.get<int>();
}

void writeDisplay(Json& icon, const DisplaySettings& display) {
    if (!display.palette.empty())
        icon["palette"] = display.palette;
    if (display.contrast)
        icon["contrast"] = *display.contrast;
    for (const auto& [index, channel] : display.channels) {
        Json& entry = icon["channels"].emplace_back(Json{{"channel", index}, {"shown", channel.isShown}});
        if (channel.colour)
            entry["colour"] = *channel.colour;
        if (channel.contrast)
            entry["contrast"] = *channel.contrast;
    }
}

DisplaySettings displayFrom(const Json& icon) {
    const auto contrastIn = [](const Json& owner) {
        return owner.contains("contrast") ? std::optional(owner.at("contrast").get<std::pair<double, double>>())
                                          : std::nullopt;
    };
    DisplaySettings display{icon.value("palette", ""), contrastIn(icon)};
    for (const Json& entry : memberOf(icon, "channels")) {
        ChannelDisplay channel{.contrast = contrastIn(entry), .isShown = entry.value("shown", true)};
        if (entry.contains("colour"))
            channel.colour = wholeNumber(entry.at("colour"), 0) & 0xffffff;
        display.setChannel(wholeNumber(entry.at("channel"), 0), channel);
    }
    return display;
}

class WorkspaceReader {
public:
    WorkspaceReader(const Json& root, std::string_view values, LinkOpener opener)
        : values_(values), opener_(std::move(opener)) {
        for (const Json& node : root.at("data"))
            readNode(node);
        for (const Json& step : root.at("steps"))
            readStep(step);
        workspace.macros = textsFrom(memberOf(root, "macros"));
        workspace.shown = wiresFrom(memberOf(root, "shown"));
        workspace.order();
        if (workspace.positions.size() < workspace.ids().size())
            tidyUp(workspace);
    }

    Workspace workspace;

private:
    /// Reads what data nodes and steps have in common.
    Id readIcon(const Json& icon) {
        const auto id = static_cast<Id>(wholeNumber(icon.at("id"), 1));
        if (workspace.contains(id))
            refuseWorkspace("two icons have one id");
        constexpr int least = -(1 << 24);
        if (const Json& position = memberOf(icon, "place"); !position.is_null())
            workspace.positions[id] = {wholeNumber(position.at(0), least), wholeNumber(position.at(1), least)};
        return id;
    }

    std::shared_ptr<const Source> linkFrom(const Json& link) const {
        if (!opener_)
            throw Error("the workspace links to a large image; open it in the workbench");
        return opener_({{link.at("path").get<std::string>(), OpenOptions::parse(link.at("options").get<std::string>())},
                        link.at("sha256").get<std::string>(),
                        link.at("bytes").get<std::uint64_t>()});
    }

    std::shared_ptr<const Source> sourceFrom(const Json& source) {
        const Json& offset = source.at("offset");
        const Json& size = source.at("size");
        if (!offset.is_number_unsigned() || !size.is_number_unsigned())
            refuseWorkspace("a source has no offset or size");
        const auto start = offset.get<std::size_t>();
        if (start > values_.size() || size.get<std::size_t>() > values_.size() - start)
            refuseWorkspace("it is cut short");
        auto& shared = sources_[start];
        if (!shared)
            shared = Source::unpack(values_.substr(start, size.get<std::size_t>()), source.value("file", ""),
                                    source.value("warnings", std::vector<std::string>()));
        return shared;
    }

    void readNode(const Json& icon) {
        DataNode node{.name = icon.at("name").get<std::string>()};
        if (icon.contains("source"))
            node.source = sourceFrom(icon.at("source"));
        else if (icon.contains("link"))
            node.source = linkFrom(icon.at("link"));
        for (const Json& edit : memberOf(icon, "edits"))
            node.edits.push_back({edit.at("operator").get<std::string>(), argumentsFrom(edit)});
        const Id id = readIcon(icon);
        workspace.data.emplace(id, std::move(node));
        workspace.setDisplay(id, displayFrom(icon));
    }

    std::vector<Id> wiresFrom(const Json& ports) const {
        std::vector<Id> data;
        for (const Json& port : ports) {
            data.push_back(static_cast<Id>(wholeNumber(port, 0)));
            if (data.back() != Id::None && !workspace.data.contains(data.back()))
                refuseWorkspace("a wire leads nowhere");
        }
        return data;
    }

    void readStep(const Json& icon) {
        ChainStep step{.operatorId = icon.at("operator").get<std::string>(),
                       .name = icon.value("name", ""),
                       .arguments = argumentsFrom(icon),
                       .inputs = wiresFrom(memberOf(icon, "inputs")),
                       .outputs = wiresFrom(memberOf(icon, "outputs")),
                       .manual = icon.value("manual", false),
                       .exposed = textsFrom(memberOf(icon, "raised"))};
        // A step is saved with all its arguments, so one that lacks this is of release 1.0, and keeps its counts.
        if (step.operatorId == "split")
            step.arguments.try_emplace("weights", std::string("pores"));
        for (const auto& [key, lines] : memberOf(icon, "comments").items())
            step.comments[key] = {lines.at("above").get<std::vector<std::string>>(),
                                  lines.at("beside").get<std::string>()};
        for (const Id output : step.outputs) {
            if (output != Id::None && (workspace.data.at(output).source || !produced_.insert(output).second))
                refuseWorkspace("an image has two origins");
        }
        workspace.steps.emplace(readIcon(icon), std::move(step));
    }

    std::string_view values_;
    LinkOpener opener_;
    std::map<std::size_t, std::shared_ptr<const Source>> sources_;
    std::set<Id> produced_;
};

} // namespace

std::string writeWorkspace(const Workspace& workspace) {
    Json root{{"format", formatName}, {"version", workspaceFormatVersion}, {"macros", workspace.macros}};
    for (const Id node : workspace.shown) {
        if (workspace.data.contains(node))
            root["shown"].push_back(node);
    }
    const auto cornerOf = [&](Id icon) {
        const auto found = workspace.positions.find(icon);
        return found == workspace.positions.end() ? Json() : Json{found->second.x, found->second.y};
    };
    Json& data = root["data"] = Json::array();
    std::string values;
    std::map<const Source*, std::size_t> offsets;
    for (const auto& [id, node] : workspace.data) {
        Json& icon = data.emplace_back(Json{{"id", id}, {"name", node.name}, {"place", cornerOf(id)}});
        if (const SourceLink* link = node.source ? node.source->link().get() : nullptr) {
            icon["link"] = {{"path", link->file.path.string()},
                            {"options", link->file.options.text()},
                            {"sha256", link->fingerprint},
                            {"bytes", link->bytes}};
        } else if (const Source* source = node.source.get()) {
            if (offsets.emplace(source, values.size()).second)
                values += source->packed();
            icon["source"] = {{"file", source->file()}, {"offset", offsets[source]}, {"size", source->packed().size()}};
            if (!source->warnings().empty())
                icon["source"]["warnings"] = source->warnings();
        }
        for (const Edit& edit : node.edits)
            icon["edits"].push_back(
                {{"operator", edit.operatorId()}, {"arguments", argumentsToJson(edit.arguments())}});
        writeDisplay(icon, workspace.displayOf(id));
    }
    Json& steps = root["steps"] = Json::array();
    for (const auto& [id, step] : workspace.steps) {
        steps.push_back({{"id", id},
                         {"operator", step.operatorId},
                         {"name", step.name},
                         {"place", cornerOf(id)},
                         {"arguments", argumentsToJson(step.arguments)},
                         {"inputs", step.inputs},
                         {"outputs", step.outputs},
                         {"manual", step.manual},
                         {"raised", step.exposed}});
        for (const auto& [key, comments] : step.comments)
            steps.back()["comments"][key] = {{"above", comments.above}, {"beside", comments.beside}};
    }
    // A file name need not be UTF-8, and must not keep the work from being saved.
    std::string bytes = root.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
    if (!values.empty())
        bytes.append(1, '\0').append(values);
    return bytes;
}

Workspace readWorkspace(std::string_view bytes, const LinkOpener& openLink) {
    const std::string_view text = bytes.substr(0, bytes.find('\0'));
    try {
        const Json root = Json::parse(text, nullptr, false);
        if (root.is_discarded() && text.starts_with('{'))
            refuseWorkspace("it is cut short or was changed by hand");
        if (!root.is_object() || root.value("format", "") != formatName)
            throw Error("this is not a Gyxel workspace; open a .gxw file that Gyxel saved");
        if (const int version = wholeNumber(root.at("version"), 1); version > workspaceFormatVersion)
            throw Error("the workspace has format " + std::to_string(version) + " and this Gyxel reads up to " +
                        std::to_string(workspaceFormatVersion) + "; open it with a newer Gyxel");
        return WorkspaceReader(root, bytes.substr(std::min(bytes.size(), text.size() + 1)), openLink).workspace;
    } catch (const Json::exception&) {
        refuseWorkspace("a field is missing or of the wrong type");
    }
}

} // namespace gyxel

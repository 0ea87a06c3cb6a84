#pragma once

#include "core/chain/source.h"
#include "core/macro/macro.h"

#include <map>
#include <set>

namespace gyxel {

/// Names a data node or a step of a chain.
enum class Id : int { None = 0 };

/// An operator that changes a data node in place, with no step of its own: a pen stroke, a calibration.
/// It is immutable and its copies share it, since every step of undo holds all the strokes before it.
class Edit {
public:
    Edit() : Edit({}, {}) {}
    Edit(std::string operatorId, Arguments arguments);

    const std::string& operatorId() const { return call_->operatorId; }
    const Arguments& arguments() const { return call_->arguments; }
    /// `hashOf(arguments())`, computed once.
    std::size_t argumentHash() const { return call_->argumentHash; }

    bool operator==(const Edit& other) const {
        return call_ == other.call_ || (operatorId() == other.operatorId() && arguments() == other.arguments());
    }

private:
    struct OperatorCall {
        std::size_t argumentHash;
        std::string operatorId;
        Arguments arguments;
    };

    std::shared_ptr<const OperatorCall> call_;
};

std::size_t hashOf(const Arguments& arguments);

/// An image, table or graph in a chain, and a variable in a macro. Its value is its source, or else what its
/// producer gives, with the edits applied. With neither, the first edit makes it from nothing.
struct DataNode {
    std::string name;
    std::shared_ptr<const Source> source;
    std::vector<Edit> edits;

    bool operator==(const DataNode&) const = default;
};

/// A call of an operator in a chain, and a line in a macro.
struct ChainStep {
    std::string operatorId;
    /// Empty for the operator's title.
    std::string name;
    Arguments arguments;
    /// By port. `Id::None` is an input with no wire, or an output that was deleted.
    std::vector<Id> inputs;
    std::vector<Id> outputs;
    /// Runs only when asked.
    bool manual = false;
    /// The parameters that a macro made of this step exposes as its own, and the names that they take there.
    std::map<std::string, std::string> exposed;
    /// The comments of the macro that it was unfolded from, so that folding gives them back. Under "step" are those of
    /// its line; the first step also keeps "help", "output", "input N" and "param NAME".
    std::map<std::string, Comments> comments;

    bool operator==(const ChainStep&) const = default;
};

/// A pipeline: data nodes and steps joined by wires, without cycles. It is a plain value that needs no canvas and no
/// registry, so undo keeps copies of it, and a step survives the absence of its operator.
struct Chain {
    std::map<Id, DataNode> data;
    std::map<Id, ChainStep> steps;
    /// The macros that belong to this chain: id and text.
    std::map<std::string, std::string> macros;

    bool empty() const { return data.empty() && steps.empty(); }
    bool contains(Id id) const { return data.contains(id) || steps.contains(id); }
    std::vector<Id> ids() const;

    Id add(DataNode node);
    Id add(ChainStep step);
    /// The highest id so far. New nodes get higher ones, and never one that `skipIds` has named.
    Id lastId() const;
    void skipIds(Id upTo) { lastId_ = std::max(lastId_, upTo); }

    /// The step that gives `node`; `Id::None` for a source.
    Id producerOf(Id node) const;
    /// The outputs of `step` that have not been deleted.
    std::set<Id> outputsOf(Id step) const;
    /// `from` and all data and steps that depend on them.
    std::set<Id> downstream(const std::set<Id>& from) const;
    /// The data that `node` is made from, nearest first.
    std::vector<Id> ancestors(Id node) const;
    /// Whether two data nodes have a common ancestor, or one is an ancestor of the other.
    bool areRelated(Id a, Id b) const;
    /// Every step, after those that it depends on. Throws an `Error` on a cycle.
    std::vector<Id> order() const;

    /// Wires `node` to an input of `step`. Throws an `Error` if that would close a cycle.
    void connect(Id node, Id step, std::size_t port);
    /// Removes data and steps. Removing a step removes its outputs, and removing its last output removes the step.
    void remove(const std::set<Id>& removed);

    bool operator==(const Chain& other) const {
        return data == other.data && steps == other.steps && macros == other.macros;
    }

private:
    Id freshId();

    /// Keeps a new node from getting the id of a deleted one.
    Id lastId_ = Id::None;
};

} // namespace gyxel

#pragma once

#include "core/chain/chain.h"
#include "core/operator/operator.h"

#include <optional>

namespace gyxel {

/// `wanted`, or with a number after it if a data node already has that name.
std::string freeName(const Chain& chain, const std::string& wanted);

/// Adds a source under a free name.
Id addSource(Chain& chain, std::shared_ptr<const Source> source, const std::string& name);

/// Adds a step with every parameter spelt out. The data in `reused` become its first outputs, and keep
/// their names, wires and windows; the other outputs are created. Throws `Error`.
Id addStep(Chain& chain, const Operator& op, const std::vector<Id>& inputs, const Arguments& arguments = {},
           const std::vector<Id>& reused = {});

/// Whether a step may take `node` over as its output without losing anything that cannot be computed again.
bool isReusable(const Chain& chain, Id node);

/// Gives a step the ports, outputs and parameters that its operator declares and it lacks.
/// Deleted outputs come back only if `restoreOutputs`.
void completeStep(Chain& chain, Id step, const Operator& op, bool restoreOutputs = false);
/// Takes from a step the wires, results and settings that its operator no longer declares.
void trimStep(Chain& chain, Id step, const Operator& op);

/// The settings of a step that are not the defaults of `op`.
Arguments changedArguments(const ChainStep& step, const Operator& op);
/// The first required input with no wire.
std::optional<std::size_t> firstUnwired(const ChainStep& step, const Operator& op);

} // namespace gyxel

#pragma once

#include "app/workbench/document/document.h"

namespace gyxel {

/// The tables that answer for a selected icon.
struct Answer {
    /// The step that gives them; `Id::None` for a table that was opened.
    Id step = Id::None;
    std::vector<Id> tables;
    /// The one to show first.
    Id shown = Id::None;

    bool operator==(const Answer&) const = default;
};

/// That of the table, measure or macro that `icon` is or comes from; else of the table that its step uses; else of the
/// first measure that depends on it, so that the answer stays in sight while an earlier step is tuned.
Answer answerFor(const Document& document, Id icon);

/// The id of the operator from which `summaryText` learns what the rows of `table` are called. For the plain measures
/// of labels, that is the operator that found them, or the macro that was unfolded into the steps that did.
std::string operatorNamingRows(const Document& document, Id table);

/// The warnings of the answer's step and of everything that it depends on, each once.
std::vector<std::string> warningsBehind(const Document& document, const Answer& answer);

} // namespace gyxel

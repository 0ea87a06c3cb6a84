#pragma once

#include "app/workbench/document/document.h"

class QMimeData;

namespace gyxel {

// How things get into a workspace and out of it: files, the clipboard, drag and drop.

/// Reads images, tables, graphs and macros in the background, and adds an icon for each, from `place` on if given.
/// A folder stands for the images in it. A workspace is asked for on the bus.
void importFiles(Document& document, const std::vector<std::filesystem::path>& files,
                 std::optional<Place> place = std::nullopt);

/// Writes the value of a datum in the background.
void exportDatum(Document& document, Id datum, const std::filesystem::path& file);

/// The icons for the clipboard or a drag. Another Gyxel gets them whole; other programs get a picture or a table.
QMimeData* mimeDataFor(const Document& document, const std::vector<Id>& icons);
bool canTake(const QMimeData& mime);
/// Adds what was pasted or dropped.
void take(Document& document, const QMimeData& mime, std::optional<Place> place = std::nullopt);

/// The type under which the operator list drags an operator's id.
inline constexpr const char* operatorMimeType = "application/x-gyxel-operator";

/// `chain` with the text of every macro of the user's that it calls, so that it opens whole on another machine.
Chain withCalledMacros(Chain chain, const Registry& registry);

} // namespace gyxel

#pragma once

#include "app/workbench/document/document.h"

class QMimeData;

namespace gyxel {

/// The icons for the clipboard or a drag. Another Gyxel gets them whole; other programs get a picture or a table.
QMimeData* mimeDataFor(const Document& document, const std::vector<Id>& icons);
bool canTake(const QMimeData& mime);
/// Adds what was pasted or dropped.
void take(Document& document, const QMimeData& mime, std::optional<cv::Point> position = std::nullopt);

/// The type under which the operator list drags an operator's id.
inline constexpr const char* operatorMimeType = "application/x-gyxel-operator";

} // namespace gyxel

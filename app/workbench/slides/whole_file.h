#pragma once

#include "app/workbench/document/document.h"
#include "core/batch/plan/plan.h"

namespace gyxel {

/// `file` without the options that name a box, as an absolute path that ends in its name.
FileName wholeFileOf(FileName file);
/// Its name without the extension, of which `.ome` is part.
std::string plainNameOf(const FileName& file);
/// The newest data node that links to a part of `file`, or with an empty path to any file. `Id::None` if there is none.
Id partLinkedTo(const Chain& chain, const FileName& file = {});

/// The batch that computes on the whole of `file` what the chain computes from its part. Models, regions and other
/// sources are taken as they are now, and saved below `folder`. Throws `Error`.
BatchRequest wholeFileRequest(const Document& document, const FileName& file, const std::filesystem::path& folder,
                              TileSettings tiles);
/// The images that such a batch has written for `file` below `folder`, sorted.
std::vector<std::filesystem::path> wholeFileResults(const FileName& file, const std::filesystem::path& folder);

} // namespace gyxel

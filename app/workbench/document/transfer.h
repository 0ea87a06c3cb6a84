#pragma once

#include "app/workbench/document/document.h"
#include "core/files/reader/open_options.h"

class QImage;

namespace gyxel {

// Import into a workspace, and export from it.

/// The user should choose among the series of a file.
struct SeriesWanted {
    FileName file;
    std::vector<ImageSeries> series;
    std::optional<cv::Point> position;
};

/// The user should say how a file with no header stores its samples.
struct RawLayoutWanted {
    FileName file;
    std::uint64_t fileBytes = 0;
    std::optional<cv::Point> position;
};

/// A file is too large to open whole, and should be shown as an overview.
struct OverviewWanted {
    FileName file;
};

/// Reads images, tables, graphs and macros in the background, and adds an icon for each, from `position` on if given.
/// A folder stands for the images in it. A workspace is opened first, through the bus, so that the other files are
/// added to it. A file may have options; where it needs some, they are asked for through the bus.
void importFiles(Document& document, std::vector<std::filesystem::path> files,
                 std::optional<cv::Point> position = std::nullopt);
void importPicture(Document& document, const QImage& picture, std::optional<cv::Point> position);
/// Adds and selects the icons of `part`, as one step of undo named `title`.
void addIcons(Document& document, const QString& title, Workspace part, std::optional<cv::Point> position);

/// Writes the value of a data node in the background.
void exportNode(Document& document, Id node, const std::filesystem::path& file);

/// `workspace` with the text of every macro of the user's that it calls, so that it opens whole on another machine.
Workspace withCalledMacros(Workspace workspace, const Registry& registry);

} // namespace gyxel

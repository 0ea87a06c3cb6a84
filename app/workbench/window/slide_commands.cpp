#include "app/workbench/window/slide_commands.h"

#include "app/workbench/controls/file_dialogs.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/slides/slide_window.h"
#include "app/workbench/theme/strings.h"
#include "core/chain/source_link.h"

namespace gyxel {

void addSlideCommands(Commands& commands, Document& document, QWidget& window) {
    document.listen<OverviewWanted>(&window, [&document, &window](const OverviewWanted& message) {
        SlideWindow::showFor(document, message.file, window);
    });
    const auto open = [&document, &window] {
        for (const QString& file : askFilesToOpen(&window))
            SlideWindow::showFor(document, splitOptions(toPath(file)), window);
    };
    const auto showWhole = [&document, &window] {
        const Chain& chain = document.chain();
        SlideWindow::showFor(document, chain.data.at(partLinkedTo(chain)).source->link()->file, window);
    };
    commands.add({"open_large", SlideWindow::tr("Open as an o&verview…"), open});
    commands.add({"run_whole_file", SlideWindow::tr("Run on the &whole file…"), showWhole, {}, "batch", [&document] {
                      return partLinkedTo(document.chain()) != Id::None;
                  }});
}

} // namespace gyxel

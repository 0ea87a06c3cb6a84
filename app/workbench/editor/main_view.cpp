#include "app/workbench/editor/main_view.h"

#include "app/workbench/document/region_edits.h"
#include "app/workbench/editor/comparison/comparison_strip.h"
#include "app/workbench/editor/image_editor.h"
#include "app/workbench/editor/subjects.h"
#include "app/workbench/loupe/necks.h"

#include <QApplication>
#include <QBoxLayout>
#include <QKeyEvent>

#include <ranges>

namespace gyxel {

MainView::MainView(Document& document, QWidget* parent)
    : QMainWindow(parent, Qt::Widget), document_(document), editor_(new ImageEditor(document, Id::None, false)) {
    setWindowFlags(Qt::Widget);
    setObjectName("main_view");
    setDockOptions(AllowNestedDocks | AllowTabbedDocks);
    auto* centre = new QWidget;
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(editor_, 1);
    column->addWidget(new ComparisonStrip(document, *editor_));
    setCentralWidget(centre);
    qApp->installEventFilter(this);

    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) { followSelection(); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { replaceLostSubject(); });
    document.listen<DataChanged>(this, [this](const DataChanged& message) {
        // Some results tell only by their value that they are tables.
        if (message.node == editor_->feed().subject())
            replaceLostSubject();
    });
    document.listen<WorkspaceReplaced>(this, [this](const WorkspaceReplaced&) {
        editor_->feed().choose({.position = {.slice = editor_->feed().position().slice}});
    });
    connect(&editor_->teachAction(), &QAction::enabledChanged, this, &MainView::teachIfAsked, Qt::QueuedConnection);
    replaceLostSubject();
}

void MainView::followSelection() {
    Id subject = Id::None;
    std::vector<Id> regions;
    bool necks = false;
    for (const Id icon : document_.selection()) {
        const Id result = mainResultOf(document_, icon);
        if (holdsRegions(document_, result))
            regions.push_back(result);
        else if (result != Id::None)
            subject = result;
        const ValuePtr value = document_.valueOf(icon);
        necks = as<Table>(value) && listsNecks(*as<Table>(value));
    }
    if (subject == Id::None && regions.empty())
        return;
    LayerFeed& feed = editor_->feed();
    if (subject == Id::None) {
        subject = regions.back();
        regions.pop_back();
    }
    feed.setSubject(subject);
    if (necks == feed.choice().necks && regions.empty())
        return;
    feed.change([&](LayerChoice& choice) {
        choice.necks = necks;
        std::ranges::copy_if(regions, std::back_inserter(choice.regions),
                             [known = choice.regions](Id node) { return std::ranges::count(known, node) == 0; });
    });
}

void MainView::replaceLostSubject() {
    LayerFeed& feed = editor_->feed();
    Id subject = mainResultOf(document_, feed.subject());
    // The newest step that is left is the best guess, or else the newest image.
    for (const Id icon : document_.chain().steps | std::views::keys | std::views::reverse)
        subject = subject == Id::None ? mainResultOf(document_, icon) : subject;
    for (const Id icon : document_.chain().data | std::views::keys | std::views::reverse)
        subject = subject == Id::None && !holdsRegions(document_, icon) ? mainResultOf(document_, icon) : subject;
    feed.setSubject(subject);
}

void MainView::startTeaching() {
    teachingWanted_ = true;
    teachIfAsked();
}

void MainView::teachIfAsked() {
    QAction& teach = editor_->teachAction();
    if (!teach.isEnabled() || !std::exchange(teachingWanted_, false))
        return;
    if (!teach.isChecked())
        teach.trigger();
    editor_->setFocus();
}

bool MainView::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::WindowDeactivate && watched == this)
        editor_->showInputAlone(false);
    if (type != QEvent::KeyPress && type != QEvent::KeyRelease)
        return false;
    const auto* key = static_cast<QKeyEvent*>(event);
    if (key->key() != Qt::Key_F3 || !isActiveWindow())
        return false;
    if (!key->isAutoRepeat())
        editor_->showInputAlone(type == QEvent::KeyPress);
    return true;
}

} // namespace gyxel

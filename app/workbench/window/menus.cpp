#include "app/workbench/window/menus.h"

#include "app/workbench/controls/user_settings.h"
#include "app/workbench/display/colouring.h"
#include "app/workbench/document/wiring.h"
#include "app/workbench/panels/operator_list.h"
#include "app/workbench/panels/start_page.h"
#include "app/workbench/panels/tasks.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/usual_metrics.h"
#include "app/workbench/window/preferences.h"

#include <QDesktopServices>
#include <QDir>
#include <QDockWidget>
#include <QFileSystemWatcher>
#include <QMainWindow>
#include <QMenuBar>
#include <QToolBar>
#include <QUrl>

namespace gyxel {
namespace {

void addOption(QMenu& menu, const QString& title, bool chosen, const std::function<void()>& choose) {
    QAction* action = menu.addAction(title, choose);
    action->setCheckable(true);
    action->setChecked(chosen);
}

/// A submenu that is filled each time it opens.
QMenu* addLiveMenu(QMenu* menu, const std::function<void(QMenu&)>& fill) {
    QObject::connect(menu, &QMenu::aboutToShow, menu, [menu, fill] {
        menu->clear();
        fill(*menu);
    });
    return menu;
}

void addOperatorMenus(QMenu& menu, Document& document, const std::vector<MenuSection>& sections) {
    std::map<QStringList, QMenu*> submenus{{{}, &menu}};
    for (const MenuSection& section : sections) {
        for (qsizetype depth = 1; depth <= section.path.size(); ++depth) {
            if (QMenu*& submenu = submenus[section.path.mid(0, depth)]; !submenu) {
                submenu = submenus[section.path.mid(0, depth - 1)]->addMenu(menuText(section.path[depth - 1]));
                submenu->setTearOffEnabled(true);
                submenu->setToolTipsVisible(true);
            }
        }
        for (const OperatorPtr& op : section.operators) {
            QAction* action = submenus[section.path]->addAction(
                menuText(toQt(op->title)), [&document, id = op->id] { applyOperator(document, id); });
            action->setObjectName("operator_" + toQt(op->id));
            action->setToolTip(asPlainTip(toQt(op->summary())));
        }
    }
}

class MenuBuilder {
    Q_DECLARE_TR_FUNCTIONS(Menus)

public:
    MenuBuilder(QMainWindow& window, Commands& commands, Document& document)
        : window_(window), commands_(commands), document_(document) {}

    QMenu* add(const QString& title, std::initializer_list<const char*> ids) {
        QMenu* menu = window_.menuBar()->addMenu(title);
        commands_.fill(*menu, ids);
        return menu;
    }

    void addFileMenu(WorkspaceFiles& files) {
        QMenu* menu = add(tr("&File"), {"new", "new_image", "open", "open_stack", "open_large"});
        QMenu* tasks = menu->addMenu(tr("Open for a &task"));
        for (const Task& task : allTasks())
            commands_.fill(*tasks, {task.name});
        addLiveMenu(menu->addMenu(tr("Open &recent")), [&files](QMenu& recent) {
            for (const QString& file : WorkspaceFiles::recentFiles())
                recent.addAction(menuText(file), [&files, file] { files.open({file}); });
            if (recent.isEmpty())
                recent.addAction(tr("Nothing yet"))->setEnabled(false);
        });
        QMenu* examples = menu->addMenu(tr("Open a &demo"));
        for (const Demo& demo : demos())
            examples->addAction(demo.title,
                                [&files, name = demo.name] { files.open({pathText(demoFolder() / name) + ".gxw"}); });
        commands_.fill(*menu, {"-", "save", "save_as", "export", "-", "quit"});
    }

    void addViewMenu() {
        QMenu* menu = add(tr("&View"), {"view", "view_again", "next_window", "close_window", "-", "zoom_in", "zoom_out",
                                        "fit_canvas", "enlarge_canvas", "tidy", "all_outputs", "-"});
        for (const QDockWidget* panel : window_.findChildren<QDockWidget*>())
            menu->addAction(panel->toggleViewAction());
        addLiveMenu(menu->addMenu(tr("&Theme")), [](QMenu& themes) {
            for (const auto& [name, title] : {std::pair("system", tr("As the &desktop")),
                                              std::pair("light", tr("&Light")), std::pair("dark", tr("D&ark"))})
                addOption(themes, title, userSettings().value("theme", "system") == name,
                          [theme = name] { chooseTheme(theme); });
        });
    }

    void addOperatorMenu(OperatorList& list) {
        QMenu* menu = add(tr("&Operators"), {});
        menu->setObjectName("operator_menu");
        const auto customise = [] {
            QDir().mkpath(pathText(userMenuFile().parent_path()));
            QFile::copy(pathText(stockMenuFile()), pathText(userMenuFile()));
            QFile::setPermissions(pathText(userMenuFile()),
                                  QFile::permissions(pathText(userMenuFile())) | QFile::WriteOwner);
            QDesktopServices::openUrl(QUrl::fromLocalFile(pathText(userMenuFile())));
        };
        QAction* edit = commands_.add({"edit_menu", tr("Rearrange this menu…"), customise});
        auto* watcher = new QFileSystemWatcher(menu);
        const auto rebuild = [&commands = commands_, &document = document_, &list, menu, watcher] {
            qDeleteAll(menu->findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
            menu->clear();
            QStringList problems;
            const std::vector<MenuSection> sections = loadOperatorMenu(document.registry(), problems);
            commands.fill(*menu, {"find_operator", "-"});
            addOperatorMenus(*menu, document, sections);
            commands.fill(*menu, {"-", "run", "cancel", "manual", "attach", "detach", "pin", "-", "edit_menu"});
            list.setSections(sections);
            for (const QString& problem : problems)
                document.announce(problem, Announcement::Severity::Note);
            if (QFile::exists(pathText(userMenuFile())))
                watcher->addPath(pathText(userMenuFile()));
        };
        // This is deferred, because the change may have come from an entry of this menu.
        auto* rebuildTimer = new QTimer(menu);
        rebuildTimer->setSingleShot(true);
        QObject::connect(rebuildTimer, &QTimer::timeout, menu, rebuild);
        QObject::connect(watcher, &QFileSystemWatcher::fileChanged, rebuildTimer,
                         [rebuildTimer] { rebuildTimer->start(100); });
        QObject::connect(edit, &QAction::triggered, rebuildTimer, [&document = document_, rebuildTimer] {
            document.announce(
                tr("The menu follows %1. Delete that file to get the usual menu back.").arg(pathText(userMenuFile())),
                Announcement::Severity::Note);
            rebuildTimer->start(0);
        });
        document_.listen<OperatorsChanged>(rebuildTimer,
                                           [rebuildTimer](const OperatorsChanged&) { rebuildTimer->start(0); });
        rebuildTimer->start(0);
    }

    void addMetricMenu() {
        addLiveMenu(add(tr("Met&ric"), {}), [&commands = commands_, &document = document_](QMenu& menu) {
            menu.addAction(tr("For new operators:"))->setEnabled(false);
            std::vector<std::pair<std::string, QString>> metrics{{"", tr("Each operator's default")}};
            for (const auto& [text, hint] : usualMetrics)
                metrics.emplace_back(text, toQt(text) + ": " + QCoreApplication::translate("Metric", hint));
            if (std::ranges::none_of(metrics,
                                     [&](const auto& metric) { return metric.first == document.preferredMetric; }))
                metrics.emplace_back(document.preferredMetric, toQt(document.preferredMetric));
            for (const auto& [metric, title] : metrics)
                addOption(menu, title, metric == document.preferredMetric,
                          [&document, chosen = metric] { document.preferredMetric = chosen; });
            commands.fill(menu, {"-", "designer"});
        })->setObjectName("metric_menu");
    }

    void addToolBar() {
        QToolBar* bar = window_.addToolBar(tr("Tools"));
        bar->setMovable(false);
        bar->setIconSize({18, 18});
        bar->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        commands_.fill(*bar, {"open", "new_image", "save", "-", "undo", "redo", "-", "tidy", "fit_canvas",
                              "enlarge_canvas", "-", "record", "save_macro", "batch", "-", "explain"});
    }

private:
    QMainWindow& window_;
    Commands& commands_;
    Document& document_;
};

} // namespace

void addMenus(QMainWindow& window, Commands& commands, Document& document, WorkspaceFiles& files, OperatorList& list) {
    MenuBuilder menus(window, commands, document);
    menus.addFileMenu(files);
    menus.add(MenuBuilder::tr("&Edit"), {"undo", "redo", "-", "cut", "copy", "paste", "duplicate", "delete", "-",
                                         "select_all", "rename", "stack", "-", "preferences"});
    menus.addViewMenu();
    menus.addOperatorMenu(list);
    menus.addMetricMenu();
    menus.add(MenuBuilder::tr("&Macro"), {"record", "-", "fold", "unfold", "new_macro", "edit_macro", "-", "save_macro",
                                          "copy_python", "batch", "run_whole_file", "review"});
    menus.add(MenuBuilder::tr("&Plugins"), {"new_plugin", "open_plugin", "-", "plugins"});
    menus.add(MenuBuilder::tr("&Help"),
              {"explain", "whats_this", "-", "manual_index", "tour", "from_imagej", "-", "about"});
    menus.addToolBar();
}

void fillIconMenu(QMenu& menu, const Commands& commands, Document& document) {
    const Id icon = document.selection().empty() ? Id::None : document.selection().back();
    if (icon == Id::None)
        return commands.fill(menu, {"open", "new_image", "paste", "-", "select_all", "tidy", "fit_canvas"}, true);
    if (document.chain().steps.contains(icon))
        commands.fill(menu, {"run", "manual", "attach", "detach", "pin", "-", "edit_macro", "unfold", "explain"}, true);
    else
        commands.fill(menu, {"view", "view_again", "export"}, true);
    const auto* image = as<Image>(document.valueOf(icon));
    if (image && image->kind() != Kind::Colour) {
        QMenu* choices = menu.addMenu(MenuBuilder::tr("&Palette"));
        for (const NamedPalette& palette : palettes()) {
            addOption(*choices, palette.title, palette.id == document.workspace().displayOf(icon).palette,
                      [&document, icon, id = palette.id] {
                          document.change(MenuBuilder::tr("Change palette"), [&](Workspace& workspace) {
                              DisplaySettings display = workspace.displayOf(icon);
                              display.palette = id;
                              workspace.setDisplay(icon, display);
                          });
                      });
        }
    }
    if (document.chain().data.contains(icon)) {
        QStringList problems;
        addOperatorMenus(*menu.addMenu(MenuBuilder::tr("&Apply")), document,
                         loadOperatorMenu(document.registry(), problems));
    }
    commands.fill(menu,
                  {"-", "all_outputs", "rename", "duplicate", "copy", "stack", "delete", "-", "fold", "save_macro",
                   "copy_python", "batch"},
                  true);
}

} // namespace gyxel

#include "app/workbench/window/main_window.h"

#include "app/workbench/builder/builder.h"
#include "app/workbench/controls/user_settings.h"
#include "app/workbench/designer/mask_designer.h"
#include "app/workbench/document/own_macros.h"
#include "app/workbench/panels/answer_panel.h"
#include "app/workbench/panels/help_window.h"
#include "app/workbench/panels/inspector.h"
#include "app/workbench/panels/message_bar.h"
#include "app/workbench/panels/operator_list.h"
#include "app/workbench/panels/start_page.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/strings.h"
#include "app/workbench/window/activity.h"
#include "app/workbench/window/icon_commands.h"
#include "app/workbench/window/menus.h"
#include "app/workbench/window/modal_task.h"
#include "app/workbench/window/preferences.h"
#include "app/workbench/window/slide_commands.h"
#include "app/workbench/window/work_area.h"
#include "core/base/version.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QDockWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QScreen>
#include <QStackedWidget>
#include <QStatusBar>
#include <QWhatsThis>

namespace gyxel {
namespace {

constexpr int settingsWidth = 268;

} // namespace

MainWindow::MainWindow(Document& document, Registry& installed)
    : document_(document), commands_(document, *this), viewers_(document, *this), files_(document, viewers_, *this),
      macros_(document, installed, *this), tasks_(document, *this), canvas_(new Canvas(document)),
      operators_(new OperatorList(document)), messages_(new MessageBar), pages_(new QStackedWidget) {
    setWindowIcon(iconNamed("gyxel"));
    files_.addCommands(commands_);
    macros_.addCommands(commands_);
    tasks_.addCommands(commands_);
    addIconCommands(commands_, document, *canvas_);
    addSlideCommands(commands_, document, *this);
    addWindowCommands();
    addToolCommands(installed);
    addPages();
    addPanels();
    addMenus(*this, commands_, document, files_, *operators_);
    operators_->setCommands(commands_.all());
    statusBar()->setSizeGripEnabled(false);
    statusBar()->addPermanentWidget(newActivityBox(document, commands_["cancel"]));

    connect(&tasks_, &TaskRunner::teachingWanted, &viewers_.mainView(), &MainView::startTeaching);
    connect(&files_, &WorkspaceFiles::openingCancelled, &tasks_, &TaskRunner::abandon);
    connect(canvas_, &Canvas::menuWanted, this, &MainWindow::showIconMenu);
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { follow(); });
    document.listen<SelectionChanged>(this, [this](const SelectionChanged&) { commands_.refresh(); });
    document.listen<ActivityChanged>(this, [this](const ActivityChanged&) { commands_.refresh(); });
    document.listen<FileTasksChanged>(this, [this](const FileTasksChanged&) { commands_.refresh(); });
    document.listen<OperatorsChanged>(this, [this](const OperatorsChanged&) { commands_.refresh(); });
    document.listen<Announcement>(this, [this](const Announcement& message) {
        if (message.severity == Announcement::Severity::Status)
            statusBar()->showMessage(message.text, 8000);
        else
            messages_->showMessage(message.text, message.severity == Announcement::Severity::Failure);
    });
    follow();

    if (!restoreGeometry(userSettings().value("geometry").toByteArray())) {
        const bool hasScreen = QGuiApplication::platformName() != "offscreen";
        resize(hasScreen ? QSize(1440, 900).boundedTo(screen()->availableSize() - QSize(0, 28)) : QSize(1366, 768));
    }
}

void MainWindow::addPages() {
    auto* start = new StartPage(document_, {commands_["open"], commands_["new_image"], commands_["tour"]});
    const auto listRecent = [start] { start->setRecentFiles(WorkspaceFiles::recentFiles()); };
    connect(&files_, &WorkspaceFiles::recentChanged, start, listRecent);
    listRecent();
    auto* answer = new AnswerPanel(document_);
    connect(answer, &AnswerPanel::exportWanted, &files_, &WorkspaceFiles::exportValue);
    auto* work = new WorkArea(*canvas_, viewers_.mainView(), *answer);
    pages_->addWidget(work);
    QAction* enlarge = commands_.add({"enlarge_canvas",
                                      tr("Chain &only"),
                                      [] {},
                                      {Qt::Key_F4},
                                      "enlarge",
                                      [this] { return !document_.chain().empty(); }});
    enlarge->setCheckable(true);
    connect(enlarge, &QAction::toggled, work, &WorkArea::setCanvasAlone);
    const auto showResults = [enlarge](const auto& /*message*/) { enlarge->setChecked(false); };
    document_.listen<ViewWanted>(this, showResults);
    document_.listen<FileOpened>(this, showResults);
    document_.listen<TaskWanted>(this, showResults);
    document_.listen<WorkspaceReplaced>(this, showResults);
    auto* scrolling = new QScrollArea;
    scrolling->setFrameShape(QFrame::NoFrame);
    scrolling->setFocusPolicy(Qt::NoFocus);
    scrolling->setWidgetResizable(true);
    scrolling->setWidget(start);
    pages_->addWidget(scrolling);
    auto* centre = new QWidget;
    auto* column = new QVBoxLayout(centre);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(messages_);
    column->addWidget(pages_, 1);
    setCentralWidget(centre);
}

void MainWindow::addPanels() {
    auto* inspector = new Inspector(document_);
    const auto addSide = [this](Qt::DockWidgetArea side, const char* name, const QString& title, QWidget* panel,
                                int width) {
        auto* dock = new QDockWidget(title, this);
        dock->setObjectName(name);
        dock->setFeatures(QDockWidget::DockWidgetClosable);
        dock->setTitleBarWidget(new QWidget);
        dock->setWidget(panel);
        addDockWidget(side, dock);
        resizeDocks({dock}, {width}, Qt::Horizontal);
        return dock;
    };
    addSide(Qt::LeftDockWidgetArea, "operator_panel", tr("&Operator panel"), operators_, 204);
    settings_ = addSide(Qt::RightDockWidgetArea, "settings_panel", tr("&Settings panel"), inspector, settingsWidth);
    setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    setDockOptions(AllowNestedDocks | AllowTabbedDocks);

    const auto explain = [this](const QString& id) { help().showOperator(id); };
    connect(operators_, &OperatorList::helpWanted, this, explain);
    connect(operators_, &OperatorList::searchEnded, canvas_, qOverload<>(&QWidget::setFocus));
    connect(inspector, &Inspector::helpWanted, this, explain);
    connect(&viewers_, &Viewers::helpWanted, this, explain);
    connect(inspector, &Inspector::pinWanted, &viewers_, &Viewers::pin);
}

void MainWindow::addWindowCommands() {
    const auto search = [this] {
        operators_->parentWidget()->show();
        operators_->startSearch();
    };
    const auto page = [this](const char* file) { return [this, file] { help().showPage(file); }; };
    commands_.add({"quit", tr("&Quit"), [this] { close(); }, {Qt::CTRL | Qt::Key_Q}});
    commands_.add({"preferences", tr("Pre&ferences…"), [this] { editPreferences(this); }, {Qt::CTRL | Qt::Key_Comma}});
    commands_.add({"find_operator", tr("&Search"), search, {Qt::CTRL | Qt::Key_L, QKeySequence::Find}, "search"});
    commands_.add({"pin",
                   tr("&Pin its parameter box"),
                   [this] { viewers_.pin(document_.selectedStep()); },
                   {},
                   "pin",
                   [this] { return document_.selectedStep() != Id::None; }});
    commands_.add({"next_window", tr("Ne&xt window"), [this] { viewers_.focusNext(*canvas_); }, {Qt::Key_F6}});
    commands_.add({"close_window", tr("&Close window"), [this] { viewers_.closeFocused(); }, {Qt::CTRL | Qt::Key_W}});
    commands_.add({"explain", tr("&Help"), [this] { showHelp(); }, {QKeySequence::HelpContents}, "help"});
    commands_.add({"whats_this", tr("&What is this?"), QWhatsThis::enterWhatsThisMode, {Qt::SHIFT | Qt::Key_F1}});
    commands_.add({"manual_index", tr("The &manual"), page("README.md")});
    commands_.add({"tour", tr("Ten-minute &tour"), page("tour.md"), {}, "help"});
    commands_.add({"from_imagej", tr("Coming from &ImageJ"), page("imagej.md")});
    commands_.add({"about", tr("&About Gyxel"), [this] { showAbout(); }});
}

void MainWindow::addToolCommands(Registry& installed) {
    auto* builder = new Builder(installed, this);
    connect(builder, &Builder::operatorChanged, this,
            [this, &installed] { reloadInstalledMacros(document_, installed); });
    commands_.add({"new_plugin", tr("&New plugin…"), [builder] { builder->newPlugin(); }, {}, "operator"});
    commands_.add({"open_plugin", tr("&Open a plugin project…"), [builder] { builder->chooseProject(); }});
    commands_.add({"plugins", tr("&Plugins…"), [builder] { builder->showPlugins(); }});

    commands_.add({"designer", tr("Mask &designer…"), [this] { designMask(); }, {}, "numbers"});
}

void MainWindow::designMask() {
    const auto step = std::make_shared<Id>(document_.selectedStep());
    const auto hasMetric = [this, step] {
        return document_.operatorOf(*step) && document_.operatorOf(*step)->findParameter("metric");
    };
    const std::string start =
        hasMetric() ? toText(document_.chain().steps.at(*step).arguments.at("metric")) : document_.preferredMetric;
    auto* designer = new MaskDesigner(toQt(start), this);
    designer->setAttribute(Qt::WA_DeleteOnClose);
    document_.listen<WorkspaceReplaced>(designer, [step](const WorkspaceReplaced&) { *step = Id::None; });
    connect(designer, &MaskDesigner::metricChosen, this, [this, step, hasMetric](const QString& metric) {
        document_.preferredMetric = metric.toStdString();
        document_.announce(tr("New operators will use the metric %1.").arg(metric));
        if (hasMetric())
            document_.change(tr("Set metric"),
                             [&](Chain& chain) { chain.steps.at(*step).arguments["metric"] = metric.toStdString(); });
    });
    designer->show();
}

HelpWindow& MainWindow::help() {
    if (!help_)
        help_ = new HelpWindow(document_.registry(), this);
    return *help_;
}

void MainWindow::showHelp() {
    if (const QString id = operators_->currentOperator(); !id.isEmpty())
        help().showOperator(id);
    else if (const Id step = document_.selectedStep(); step != Id::None)
        help().showOperator(toQt(document_.chain().steps.at(step).operatorId));
    else
        help().showPage("workbench.md");
}

void MainWindow::showAbout() {
    QMessageBox about(this);
    about.setWindowTitle(tr("About Gyxel"));
    about.setIconPixmap(windowIcon().pixmap(QSize(56, 56), devicePixelRatio()));
    about.setText(
        tr("<h3>Gyxel %1</h3><p>A workbench for measuring and understanding shapes in images.</p><p>It "
           "succeeds IPS and GOLT, the programs of E. Thiel's thesis <i>Les distances de chanfrein en analyse "
           "d'images</i> (1994).</p><p>It uses Qt %2 and other libraries. The manual lists them with their "
           "licences.</p>")
            .arg(toQt(version()), QString::fromLatin1(qVersion())));
    QPushButton* licences = about.addButton(tr("&Licences"), QMessageBox::ActionRole);
    licences->setObjectName("licences");
    about.setDefaultButton(about.addButton(QMessageBox::Close));
    about.exec();
    if (about.clickedButton() == licences)
        help().showPage("licences.md");
}

void MainWindow::showIconMenu(QPoint onScreen) {
    auto* menu = new QMenu(this);
    menu->setObjectName("icon_menu");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    fillIconMenu(*menu, commands_, document_);
    menu->popup(onScreen);
}

void MainWindow::follow() {
    setWindowTitle(files_.name().replace("[*]", "[*][*]") + "[*] – Gyxel");
    setWindowModified(document_.isModified());
    if (const int page = document_.chain().empty() ? 1 : 0; page != pages_->currentIndex()) {
        pages_->setCurrentIndex(page);
        settings_->setVisible(page == 0);
        resizeDocks({settings_}, {settingsWidth}, Qt::Horizontal);
        layout()->activate();
        canvas_->fitReadably();
        canvas_->setFocus();
    }
    commands_.refresh();
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    // Typing on the canvas searches.
    const bool isLetter =
        !event->text().isEmpty() && event->text()[0].isLetter() && !(event->modifiers() & ~Qt::ShiftModifier);
    if (isLetter && (canvas_->hasFocus() || !focusWidget()))
        operators_->startSearch(event->text());
    else
        QMainWindow::keyPressEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(macros_.mayClose() && files_.mayDiscard());
    if (!event->isAccepted())
        return;
    // Exports that are still being written come first.
    runModalTask(document_, [] {});
    userSettings().setValue("geometry", saveGeometry());
}

} // namespace gyxel

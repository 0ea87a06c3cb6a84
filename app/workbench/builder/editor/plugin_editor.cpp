#include "app/workbench/builder/editor/plugin_editor.h"

#include "app/workbench/builder/editor/build_log.h"
#include "app/workbench/builder/editor/code_pane.h"
#include "app/workbench/builder/wizard/builder_wizard.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "plugins/host/calls/plugin_operator.h"
#include "plugins/host/project/build.h"
#include "plugins/host/project/starter.h"

#include <QBoxLayout>
#include <QCloseEvent>
#include <QComboBox>
#include <QDir>
#include <QMenu>
#include <QMessageBox>
#include <QPushButton>
#include <QShortcut>
#include <QSplitter>
#include <QTextBlock>

namespace gyxel {
namespace {

constexpr int mostLogLines = 2000;

} // namespace

PluginEditor::PluginEditor(Registry& registry, const std::filesystem::path& project, QWidget* parent)
    : QWidget(parent, Qt::Window), registry_(registry), project_(std::filesystem::weakly_canonical(project)),
      files_(new QComboBox(this)), declaration_(new QPushButton(tr("&Declaration…"), this)),
      build_(new QPushButton(iconNamed("run"), tr("&Build"), this)), code_(new CodePane(this)),
      log_(new BuildLog(project_, this)), success_(new Note({}, Tone::Good, this)),
      failure_(new Note({}, Tone::Bad, this)) {
    // A faulty manifest opens too, so that it can be fixed here. `readManifest` reports a missing one.
    if (!exists(project_ / manifestFile))
        readManifest(project_);
    layOut();
    connect(files_, &QComboBox::textActivated, this,
            [this](const QString& name) { showFile(project_ / toPath(name)); });
    connect(declaration_, &QPushButton::clicked, this, [this] { attempt([this] { changeDeclaration(); }); });
    connect(build_, &QPushButton::clicked, this, [this] { tasks_.busy() ? tasks_.requestStop() : startBuild(); });
    connect(log_, &BuildLog::locationChosen, this, [this](const SourceLocation& location) {
        showFile(location.file);
        code_->goTo(location.line, location.column);
    });
    connect(code_, &QPlainTextEdit::modificationChanged, this, &QWidget::setWindowModified);
    new QShortcut(QKeySequence::Save, this, [this] { attempt([this] { save(); }); });
    new QShortcut(QKeySequence(tr("Ctrl+B")), this, [this] { startBuild(); });
    showProject();
}

PluginEditor::~PluginEditor() {
    tasks_.cancel();
    // The workbench may quit without closing this window first.
    attempt([this] { save(); });
}

void PluginEditor::layOut() {
    setWindowTitle(tr("%1[*] – Builder").arg(pathText(project_.filename())));
    files_->setObjectName("files");
    files_->setAccessibleName(tr("File"));
    files_->setToolTip(asPlainTip(pathText(project_)));
    files_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    declaration_->setObjectName("declaration");
    declaration_->setToolTip(tr("Change its name, ports and parameters"));
    build_->setObjectName("build");
    build_->setToolTip(tr("Save, compile, test and install (Ctrl+B)"));
    success_->setObjectName("build_success");
    failure_->setObjectName("build_failure");
    auto* insert = new QPushButton(tr("&Insert"));
    insert->setObjectName("insert");
    insert->setToolTip(tr("Insert the code that reads an input or a parameter"));
    insert->setMenu(new QMenu(insert));
    connect(insert->menu(), &QMenu::aboutToShow, this,
            [this, insert] { attempt([&] { listReadings(*insert->menu()); }); });

    auto* bar = new QHBoxLayout;
    bar->addWidget(files_);
    bar->addWidget(insert);
    bar->addStretch();
    bar->addWidget(declaration_);
    bar->addWidget(build_);
    auto* panes = new QSplitter(Qt::Vertical);
    panes->addWidget(code_);
    panes->addWidget(log_);
    panes->setSizes({450, 130});
    panes->setStretchFactor(0, 1);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(bar);
    layout->addWidget(panes, 1);
    layout->addWidget(success_);
    layout->addWidget(failure_);
    showOutcome({}, {});
    resize(980, 660);
}

bool PluginEditor::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const std::exception& failure) {
        showOutcome({}, toQt(describe(failure)));
        return false;
    }
}

void PluginEditor::showOutcome(const QString& success, const QString& failure) {
    const QString project = pathText(project_);
    success_->say(success);
    failure_->say(failure.startsWith(project + ": ") ? asSentence(failure.mid(project.size() + 2).toStdString())
                                                     : QString(failure).remove(project + "/"));
}

void PluginEditor::save() {
    if (const auto kept = code_->save())
        log_->addLine(tr("Another program had changed this file; its version is now %1.")
                          .arg(pathText(kept->filename()))
                          .toStdString());
}

void PluginEditor::showProject() {
    files_->clear();
    files_->addItems(QDir(pathText(project_)).entryList(QDir::Files, QDir::Name));
    files_->removeItem(files_->findText("plugin.so"));
    auto file = project_ / manifestFile;
    attempt([&] {
        if (const auto language = readManifest(project_).language)
            file = project_ / infoOf(*language).sourceFile;
    });
    showFile(file);
    if (const QTextCursor mark = code_->document()->find("Your code goes here"); !mark.isNull())
        code_->goTo(mark.blockNumber() + 1, mark.block().length());
}

void PluginEditor::showFile(const std::filesystem::path& file) {
    attempt([&] {
        if (file == code_->file())
            return code_->follow();
        save();
        code_->open(file);
    });
    const QString name = pathText(code_->file().lexically_relative(project_));
    if (files_->findText(name) < 0)
        files_->addItem(name);
    files_->setCurrentText(name);
    code_->setFocus();
}

void PluginEditor::listReadings(QMenu& menu) {
    menu.clear();
    save();
    const Manifest manifest = readManifest(project_);
    for (const std::string& expression :
         manifest.language ? readingExpressions(manifest) : std::vector<std::string>()) {
        menu.addAction(toQt(expression), this, [this, expression] {
            code_->insertPlainText(toQt(expression));
            code_->setFocus();
        });
    }
    if (menu.isEmpty())
        menu.addAction(tr("No inputs or parameters to read"))->setEnabled(false);
}

void PluginEditor::changeDeclaration() {
    save();
    const Manifest manifest = readManifest(project_);
    if (!manifest.language)
        return showFile(project_ / manifestFile);
    auto* wizard = new BuilderWizard(registry_, {manifest, project_, true}, this);
    wizard->setAttribute(Qt::WA_DeleteOnClose);
    connect(wizard, &QDialog::accepted, this, [this] {
        showOutcome(tr("The declaration is saved. Insert offers the code that reads it; Build applies it."), {});
        showProject();
    });
    wizard->open();
}

void PluginEditor::startBuild() {
    if (tasks_.busy())
        return;
    log_->restart();
    if (!attempt([this] { save(); }))
        return;
    showOutcome(tr("Building…"), {});
    build_->setText(tr("&Stop"));
    build_->setIcon(iconNamed("stop"));
    declaration_->setEnabled(false);
    tasks_.start([this](RunningTask& task) { return build(task); },
                 [this](const std::string& failure) { finishBuild(nullptr, toQt(failure)); });
}

/// Runs in the background, so only its continuations may touch the widgets.
Continuation PluginEditor::build(RunningTask& task) {
    int lines = 0;
    const auto show = [&](std::string_view line) {
        if (++lines <= mostLogLines) {
            const std::string text(lines < mostLogLines ? line : "…");
            task.send([this, text] { log_->addLine(text); });
        }
    };
    try {
        return
            [this, op = buildPlugin(project_, registry_, Testing::Run, show, task.progress)] { finishBuild(op, {}); };
    } catch (const Cancelled&) {
        throw Error(tr("The build was stopped.").toStdString());
    }
}

void PluginEditor::finishBuild(const OperatorPtr& op, const QString& failure) {
    build_->setText(tr("&Build"));
    build_->setIcon(iconNamed("run"));
    declaration_->setEnabled(true);
    if (!op)
        return showOutcome({}, failure);
    const QString menu = op->menu.empty() ? tr("Plugins") : toQt(op->menu).replace("/", " › ");
    const std::string extensions = join(pluginOf(*op)->manifest.extensions, ", ");
    showOutcome(extensions.empty()
                    ? tr("Built and installed. “%1” is in the operator menu, under %2.").arg(toQt(op->title), menu)
                    : tr("Installed. It now opens %1 files.").arg(toQt(extensions)),
                {});
    emit operatorChanged(toQt(op->id));
}

void PluginEditor::closeEvent(QCloseEvent* event) {
    if (attempt([this] { save(); }))
        return;
    const auto answer = QMessageBox::warning(this, tr("Builder"), tr("The file cannot be saved. Discard your edits?"),
                                             QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Cancel);
    event->setAccepted(answer == QMessageBox::Discard);
}

void PluginEditor::changeEvent(QEvent* event) {
    if (event->type() == QEvent::ActivationChange && isActiveWindow())
        attempt([this] { code_->follow(); });
    QWidget::changeEvent(event);
}

} // namespace gyxel

#include "app/workbench/batch/batch_form.h"

#include "app/workbench/batch/path_field.h"
#include "app/workbench/batch/saved_input.h"
#include "app/workbench/controls/parameter_box.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "plugins/host/catalogue/revisions.h"

#include <QCheckBox>
#include <QDir>
#include <QFileInfo>
#include <QFormLayout>
#include <QLineEdit>

namespace gyxel {

BatchForm::BatchForm(OperatorPtr op, QWidget* parent)
    : QWidget(parent), op_(std::move(op)), form_(new QFormLayout(this)),
      volumes_(new QCheckBox(tr("Treat each file as a volume"))),
      results_(new PathField("folder", tr("Folder for the results"), false)),
      parameters_(new ParameterBox(op_->parameters, this)), sweeps_(new QLineEdit(this)), jobs_(new WholeNumberField),
      resume_(new QCheckBox(tr("Keep results that are up to date"))) {
    form_->setContentsMargins(0, 0, 12, 0);
    form_->setRowWrapPolicy(QFormLayout::WrapAllRows);
    for (const Port& port : op_->inputs) {
        const QString title =
            (port.isOptional ? tr("Files for “%1” (optional)") : tr("Files for “%1”")).arg(toQt(port.name));
        const Input& input = inputs_.emplace_back(
            Input{new PathField("source_" + toQt(port.name), title, true), new QCheckBox, nullptr});
        input.fromChain->setObjectName("chain_" + toQt(port.name));
        connect(input.fromChain, &QCheckBox::toggled, input.files, &QWidget::setDisabled);
        form_->addRow(title, input.files);
        form_->addRow(input.fromChain);
        form_->setRowVisible(input.fromChain, false);
    }
    volumes_->setObjectName("volumes");
    form_->addRow(volumes_);
    form_->setRowVisible(volumes_, false);
    if (inputs_.size() > 1)
        form_->addRow(new Note(tr("Files are paired by name. A single file is used with all the others.")));
    if (!inputs_.empty())
        connect(inputs_.front().files, &PathField::chosen, this, &BatchForm::proposeResultFolder);
    form_->addRow(tr("Folder for the results"), results_);
    setFocusProxy(inputs_.empty() ? results_ : inputs_.front().files);

    jobs_->setObjectName("jobs");
    jobs_->setAccessibleName(tr("Files in parallel"));
    jobs_->setRange(1, std::max(threadCount(), 64));
    jobs_->setValue(threadCount());
    resume_->setObjectName("resume");
    resume_->setChecked(true);
    auto* row = new QHBoxLayout;
    row->addWidget(resume_, 1);
    row->addWidget(new QLabel(tr("Files in parallel")));
    row->addWidget(jobs_);
    form_->addRow(row);

    sweeps_->setObjectName("sweeps");
    sweeps_->setAccessibleName(tr("Sweeps"));
    sweeps_->setPlaceholderText(tr("name=a,b,c; other=x,y"));
    sweeps_->setToolTip(tr("Runs every file with each combination of these values."));
    if (op_->parameters.empty()) {
        parameters_->hide();
        sweeps_->hide();
    } else {
        QLabel* heading = newHeading(tr("Parameters"));
        heading->setContentsMargins(0, 12, 0, 0);
        form_->addRow(heading);
        form_->addRow(parameters_);
        form_->addRow(tr("Try several values (optional)"), sweeps_);
    }
}

void BatchForm::setArguments(const Arguments& arguments) {
    parameters_->setArguments(op_->complete(arguments));
}

void BatchForm::setChainInputs(const std::vector<ValuePtr>& inputs) {
    const bool isVolume = !inputs.empty() && axesOf(inputs.front()).isVolume;
    form_->setRowVisible(volumes_, isVolume);
    volumes_->setChecked(isVolume);
    for (std::size_t port = 1; port < std::min(inputs.size(), inputs_.size()); ++port) {
        if (!as<Model>(inputs[port]) && !as<Regions>(inputs[port]))
            continue;
        Input& input = inputs_[port];
        input.value = inputs[port];
        input.fromChain->setText(as<Model>(input.value) ? tr("Use the model of the chain for all files")
                                                        : tr("Use the regions of the chain for all files"));
        input.fromChain->setChecked(true);
        form_->setRowVisible(input.fromChain, true);
    }
}

void BatchForm::proposeFolder(const QString& folder) {
    if (inputs_.empty())
        return;
    inputs_.front().files->setPaths({folder});
    inputs_.front().files->findChild<QLineEdit*>()->selectAll();
}

void BatchForm::proposeResultFolder() {
    const QStringList given = inputs_.front().files->paths();
    if (given.isEmpty() || (results_->paths() != proposedFolder_ && !results_->paths().isEmpty()))
        return;
    QFileInfo folder(QDir::cleanPath(QFileInfo(given.front()).absoluteFilePath()));
    while (!folder.isDir() && folder.absolutePath() != folder.filePath())
        folder = QFileInfo(folder.absolutePath());
    proposedFolder_ = {folder.filePath() + "-" + toQt(op_->id)};
    results_->setPaths(proposedFolder_);
}

BatchRequest BatchForm::request() const {
    BatchRequest request{.op = op_, .settings = parameters_->arguments(), .folder = toPath(results_->paths().value(0))};
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        std::vector<std::string>& paths = request.sources.emplace_back();
        for (const QString& path : inputs_[i].files->paths())
            paths.push_back(toPath(path).string());
        if (paths.empty() && !op_->inputs[i].isOptional && !inputs_[i].fromChain->isChecked())
            throw UsageError(tr("Choose the files for “%1”.").arg(toQt(op_->inputs[i].name)).toStdString());
    }
    request.environment = pluginRevisions(*op_);
    if (request.folder.empty())
        throw UsageError(tr("Choose a folder for the results.").toStdString());
    for (const QString& text : sweeps_->text().split(';')) {
        if (text.trimmed().isEmpty())
            continue;
        const Parameter& swept =
            op_->parameter(request.sweeps.emplace_back(parseSweep(text.toStdString(), *op_)).parameter);
        request.settings.erase(swept.name);
        if (swept.impliesCondition && !swept.applies(request.settings))
            request.settings.erase(swept.condition->parameter);
    }
    request.openOptions.isVolume = volumes_->isChecked();
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        if (inputs_[i].fromChain->isChecked())
            request.sources[i] = {savedInput(*inputs_[i].value, request.folder)};
    }
    return request;
}

BatchOptions BatchForm::options() const {
    return {.jobs = jobs_->value(), .resume = resume_->isChecked()};
}

} // namespace gyxel

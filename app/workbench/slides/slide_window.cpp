#include "app/workbench/slides/slide_window.h"

#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "app/workbench/theme/strings.h"
#include "core/base/limits.h"
#include "core/chain/editing.h"
#include "core/chain/source_link.h"
#include "core/summary/quantity.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDesktopServices>
#include <QMessageBox>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>

namespace gyxel {
namespace {

QRect rectOfPart(const OpenOptions& options, cv::Size whole) {
    const cv::Range x = options.x & cv::Range(0, whole.width);
    const cv::Range y = options.y & cv::Range(0, whole.height);
    return {x.start, y.start, x.size(), y.size()};
}

} // namespace

SlideWindow::SlideWindow(Document& document, FileName file, std::shared_ptr<const SlideFile> slide, QWidget* parent)
    : QDialog(parent, Qt::Window), document_(document), file_(std::move(file)), slide_(std::move(slide)),
      view_(new SlideView(slide_)), run_(new WholeRunBox(document, file_, *slide_)),
      slice_(new QSlider(Qt::Horizontal)), depth_(new WholeNumberField), boxText_(new Note), open_(new QPushButton),
      results_(new QComboBox), tables_(new QPushButton(iconNamed("table"), tr("Open the folder"))), problem_(new Note) {
    setObjectName("slide_window");
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("%1 – Overview").arg(pathText(file_.path.filename())).replace("[*]", "[*][*]"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(newViewSide(), 1);
    row->addWidget(newPanel());
    for (QPushButton* button : findChildren<QPushButton*>())
        button->setAutoDefault(false);

    connect(view_, &SlideView::boxChanged, this, &SlideWindow::describeBox);
    connect(view_, &SlideView::moved, this, &SlideWindow::describeBox);
    connect(depth_, &QSpinBox::valueChanged, this, &SlideWindow::describeBox);
    connect(slice_, &QSlider::valueChanged, this, &SlideWindow::describeBox);
    connect(view_, &SlideView::failed, this, [this](const QString& text) { problem_->say(text, Tone::Bad); });
    connect(open_, &QPushButton::clicked, this, &SlideWindow::openBox);
    connect(run_, &WholeRunBox::resultsChanged, this, &SlideWindow::listResults);
    connect(results_, &QComboBox::currentIndexChanged, this, &SlideWindow::showResults);
    connect(tables_, &QPushButton::clicked, this,
            [this] { QDesktopServices::openUrl(QUrl::fromLocalFile(pathText(run_->folder()))); });
    document.listen<ChainChanged>(this, [this](const ChainChanged&) { describeBox(); });
    if (const Id part = partLinkedTo(document.chain(), file_); part != Id::None)
        view_->setBox(rectOfPart(document.chain().data.at(part).source->link()->file.options, slide_->size()));
    listResults();
    resize(1080, 700);
    view_->setFocus();
}

void SlideWindow::showFor(Document& document, const FileName& file, QWidget& parent) {
    const FileName whole = wholeFileOf(file);
    const auto raiseOpenWindow = [&parent, whole] {
        const QList<SlideWindow*> windows = parent.findChildren<SlideWindow*>();
        const auto own =
            std::ranges::find(windows, whole.text(), [](const SlideWindow* each) { return each->file_.text(); });
        if (own == windows.end() || !(*own)->isVisible())
            return false;
        (*own)->raise();
        (*own)->activateWindow();
        return true;
    };
    if (raiseOpenWindow())
        return;
    document.fileTasks().read([&document, &parent, whole, raiseOpenWindow]() -> Continuation {
        Progress progress;
        return
            [&document, &parent, whole, raiseOpenWindow, slide = std::make_shared<const SlideFile>(whole, progress)] {
                if (!raiseOpenWindow())
                    (new SlideWindow(document, whole, slide, &parent))->show();
            };
    });
}

QWidget* SlideWindow::newViewSide() {
    auto* tools = new QHBoxLayout;
    tools->setContentsMargins(8, 4, 8, 4);
    const auto addTool = [&](const char* icon, const QString& text, const QKeySequence& key,
                             const std::function<void()>& act) {
        auto* button = new QToolButton;
        button->setObjectName(icon);
        button->setIcon(iconNamed(icon));
        button->setText(text);
        button->setToolTip(text + " (" + key.toString(QKeySequence::NativeText) + ")");
        button->setShortcut(key);
        button->setAutoRaise(true);
        connect(button, &QToolButton::clicked, this, act);
        tools->addWidget(button);
        return button;
    };
    QToolButton* draw = addTool("rectangle", tr("Draw a box"), Qt::Key_B, [] {});
    draw->setCheckable(true);
    draw->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    connect(draw, &QToolButton::toggled, view_, &SlideView::setDrawsBox);
    connect(view_, &SlideView::boxDrawn, draw, [draw] { draw->setChecked(false); });
    addTool("zoom-out", tr("Zoom out"), Qt::Key_Minus, [this] { view_->zoomBy(0.5); });
    addTool("zoom-in", tr("Zoom in"), Qt::Key_Plus, [this] { view_->zoomBy(2); });
    addTool("fit", tr("Fit"), Qt::Key_0, [this] { view_->fit(); });
    addTool("lens", tr("Full resolution"), Qt::Key_1, [this] { view_->zoomBy(1 / view_->viewport().zoom); });
    auto* zoom = new QLabel;
    connect(view_, &SlideView::moved, zoom, [this, zoom] {
        const double percent = 100 * view_->viewport().zoom;
        zoom->setText(tr("%1 %").arg(percent, 0, 'f', percent < 10 ? 1 : 0));
    });
    tools->addWidget(zoom);
    tools->addStretch();

    const int slices = slide_->axes().slices;
    auto* sliceText = new QLabel;
    slice_->setObjectName("slide_slice");
    slice_->setAccessibleName(tr("Slice"));
    slice_->setRange(0, slices - 1);
    const auto showSlice = [this, sliceText, slices](int slice) {
        view_->setSlice(slice);
        sliceText->setText(tr("Slice %1 of %2").arg(slice + 1).arg(slices));
    };
    connect(slice_, &QSlider::valueChanged, this, showSlice);
    slice_->setValue(slices / 2);
    tools->addWidget(sliceText);
    tools->addWidget(slice_, 1);

    auto* side = new QWidget;
    auto* column = new QVBoxLayout(side);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(tools);
    column->addWidget(view_, 1);
    slice_->setVisible(slices > 1);
    return side;
}

QWidget* SlideWindow::newPanel() {
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins(14, 12, 14, 12);
    const cv::Size size = slide_->size();
    const Calibration& scale = slide_->calibration();
    QString facts = tr("%L1 × %L2 pixels").arg(size.width).arg(size.height);
    if (slide_->axes().pageCount() > 1)
        facts += ", " + toQt(slide_->axes().describe());
    if (scale.hasScale())
        facts += "\n" + toQt(quantityText(size.width * scale.pixelWidth, scale.unit) + " × " +
                             quantityText(size.height * scale.pixelHeight, scale.unit));
    column->addWidget(new Note(facts));
    const auto addHeading = [&](const QString& text) {
        column->addSpacing(10);
        column->addWidget(newHeading(text));
    };
    addHeading(tr("1. Build the chain on a box"));
    column->addWidget(boxText_);
    depth_->setObjectName("box_depth");
    depth_->setAccessibleName(tr("Depth of the box"));
    depth_->setRange(std::min(2, slide_->axes().slices), slide_->axes().slices);
    depth_->setValue(128);
    depth_->setSuffix(tr(" slices deep"));
    column->addWidget(depth_);
    depth_->setVisible(slide_->axes().slices > 1);
    open_->setObjectName("open_box");
    open_->setIcon(iconNamed("open"));
    column->addWidget(open_);
    addHeading(tr("2. Run it on all tiles"));
    column->addWidget(run_);
    addHeading(tr("3. Look at the results"));
    results_->setObjectName("slide_results");
    results_->setAccessibleName(tr("Result to show"));
    column->addWidget(results_);
    column->addWidget(tables_);
    column->addWidget(problem_);
    problem_->hide();
    column->addStretch();

    auto* scrolling = new QScrollArea;
    scrolling->setFrameShape(QFrame::NoFrame);
    scrolling->setWidgetResizable(true);
    scrolling->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scrolling->setFixedWidth(std::max(290, panel->minimumSizeHint().width() + 20));
    scrolling->setWidget(panel);
    return scrolling;
}

FileName SlideWindow::chosenPart() const {
    const QRect box = view_->box().isEmpty() ? view_->viewport().visiblePixels(slide_->size()) : view_->box();
    FileName part = file_;
    part.options.x = {box.left(), box.right() + 1};
    part.options.y = {box.top(), box.bottom() + 1};
    if (const int slices = slide_->axes().slices; slices > 1) {
        const int first = std::clamp(slice_->value() - depth_->value() / 2, 0, slices - depth_->value());
        part.options.z = {first, first + depth_->value()};
    }
    return part;
}

void SlideWindow::describeBox() {
    const OpenOptions part = chosenPart().options;
    const double pixels =
        1.0 * part.x.size() * part.y.size() * depth_->value() * slide_->axes().withoutSlices().pageCount();
    // A chain holds several images of the size of its input.
    const bool fits = pixels > 0 && pixels <= std::min(static_cast<double>(memoryBudget()) / 32, 1.0 * (1 << 27));
    const bool hasBox = !view_->box().isEmpty();
    const bool isOpen = partLinkedTo(document_.chain(), file_) != Id::None;
    open_->setEnabled(fits);
    open_->setText(!hasBox ? tr("Open what shows") : isOpen ? tr("Move the chain to this box") : tr("Open the box"));
    const QString size = tr("%L1 × %L2 pixels").arg(part.x.size()).arg(part.y.size());
    if (!hasBox)
        boxText_->say(tr("Zoom in with the wheel, and drag to move. Shift and drag draws a box around a typical part."),
                      Tone::Muted);
    else if (fits)
        boxText_->say(tr("%1, from x = %L2, y = %L3.").arg(size).arg(part.x.start).arg(part.y.start), Tone::Muted);
    else
        boxText_->say(tr("%1 are too many to work on at once. Draw a smaller box.").arg(size), Tone::Warning);
}

void SlideWindow::openBox() {
    const FileName part = chosenPart();
    view_->setBox(rectOfPart(part.options, slide_->size()));
    problem_->say({});
    const auto add = [this](const std::shared_ptr<const Source>& source) {
        Id node = partLinkedTo(document_.chain(), file_);
        const bool isNew = node == Id::None;
        document_.change(tr("Open a box"), [&](Workspace& workspace) {
            if (isNew)
                node = addSource(workspace, source, plainNameOf(file_));
            else
                workspace.data.at(node).source = source;
        });
        if (isNew) {
            document_.selectAndReveal({node});
            document_.bus().publish(FileOpened{file_.text(), node, true});
            document_.announce(tr("Build the chain on this box. Then choose Macro > Run on the whole file."));
        }
        parentWidget()->raise();
        parentWidget()->activateWindow();
    };
    openingBox_.start(
        [add, part](RunningTask&) -> Continuation { return [add, source = openLink(part)] { add(source); }; },
        [this](const std::string& message) { problem_->say(asSentence(message), Tone::Bad); });
}

void SlideWindow::listResults() {
    const QString before = results_->currentText();
    const std::vector<std::filesystem::path> stores = wholeFileResults(file_, run_->folder());
    {
        const QSignalBlocker quiet(results_);
        results_->clear();
        results_->addItem(stores.empty() ? tr("No results yet") : tr("The image alone"));
        for (const std::filesystem::path& store : stores)
            results_->addItem(pathText(store.parent_path().filename()), pathText(store));
        const int labels = results_->findText("labels", Qt::MatchStartsWith);
        const int kept = results_->findText(before);
        results_->setCurrentIndex(kept > 0 ? kept : labels > 0 ? labels : results_->count() - 1);
    }
    results_->setEnabled(!stores.empty());
    std::error_code ignored;
    tables_->setEnabled(exists(run_->folder() / "manifest.json", ignored));
    showResults();
}

void SlideWindow::showResults() {
    openingResults_.cancel();
    view_->setResults(nullptr);
    if (results_->currentIndex() <= 0)
        return;
    const auto read = [this, store = toPath(results_->currentData().toString())](RunningTask& task) -> Continuation {
        const auto results = std::make_shared<const SlideFile>(FileName{store}, task.progress);
        if (results->size() != slide_->size())
            throw Error("these results have another size than the image; run the chain on the whole file again");
        return [this, results] { view_->setResults(results); };
    };
    openingResults_.start(read, [this](const std::string& message) { problem_->say(asSentence(message), Tone::Bad); });
}

void SlideWindow::reject() {
    if (!run_->isRunning() ||
        QMessageBox::question(this, tr("Stop the run?"),
                              tr("Closing this window stops the run. The tiles that are done are kept. Close it?")) ==
            QMessageBox::Yes)
        QDialog::reject();
}

} // namespace gyxel

#include "tests/app/workbench/driver.h"

#include "app/startup/startup.h"
#include "app/workbench/theme/strings.h"
#include "operators/general/family.h"
#include "tests/harness/operators.h"

#include <QMimeData>
#include <QProcess>
#include <QWindow>

#include <span>

namespace gyxel::test {
namespace {

const Registry& filled(Registry& registry) {
    if (const auto problems = fillRegistry(registry); !problems.empty())
        throw std::logic_error(problems.front());
    return registry;
}

QWindow* windowOf(const QWidget& widget) {
    return widget.window()->windowHandle();
}

} // namespace

Driver::Driver() : document(filled(installed)), window(document, installed), canvas(child<Canvas>(window, "canvas")) {
    window.resize(1366, 768);
    window.show();
    window.activateWindow();
    if (!QTest::qWaitForWindowActive(&window))
        throw std::logic_error("the window did not open");
    settle();
}

void Driver::settle() {
    QTest::qWait(0);
    const auto idle = [this] { return !document.isBusy() && !TaskQueue::anyBusy(); };
    if (!QTest::qWaitFor(idle, 300'000))
        throw std::logic_error("the workbench does not come to rest");
    QTest::qWait(0);
}

void Driver::click(QWidget& widget, std::optional<QPoint> at, Qt::KeyboardModifiers modifiers) {
    QTest::mouseClick(windowOf(widget), Qt::LeftButton, modifiers,
                      widget.mapTo(widget.window(), at.value_or(widget.rect().center())));
}

void Driver::hover(QWidget& widget, QPoint at) {
    QTest::mouseMove(windowOf(widget), widget.mapTo(widget.window(), at));
}

void Driver::drag(QWidget& widget, const std::vector<QPoint>& path, const std::function<void()>& underway) {
    QTest::mousePress(windowOf(widget), Qt::LeftButton, {}, widget.mapTo(widget.window(), path.front()));
    for (const QPoint point : std::span(path).subspan(1)) {
        hover(widget, point);
        if (underway)
            underway();
    }
    QTest::mouseRelease(windowOf(widget), Qt::LeftButton, {}, widget.mapTo(widget.window(), path.back()));
}

void Driver::press(const QKeySequence& keys) {
    QTest::keySequence(QGuiApplication::focusWindow() ? QGuiApplication::focusWindow() : windowOf(window), keys);
    settle();
}

void Driver::type(const QString& text) {
    for (const QChar letter : text)
        QTest::sendKeyEvent(QTest::Click, windowOf(window), static_cast<Qt::Key>(letter.toUpper().unicode()),
                            QString(letter), {});
    settle();
}

void Driver::expectDialogs(std::vector<std::function<void(QDialog&)>> answers) {
    auto* watch = new QTimer(&window);
    QObject::connect(watch, &QTimer::timeout,
                     [this, watch, answers = std::move(answers), next = std::size_t{0}]() mutable {
                         auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
                         if (!dialog)
                             return;
                         if (next + 1 == answers.size())
                             watch->stop();
                         answers[next++](*dialog);
                         window.activateWindow();
                     });
    watch->start(5);
}

std::function<void(QDialog&)> Driver::naming(const std::filesystem::path& file) {
    return [file](QDialog& dialog) {
        child<QLineEdit>(dialog, "fileNameEdit").setText(pathText(file));
        dialog.accept();
    };
}

QPoint Driver::onCanvas(QPointF scenePoint) const {
    return canvas.mapFromScene(scenePoint);
}

QPoint Driver::middleOf(Id icon) const {
    const QRectF frame = canvas.icons().item(icon).frame();
    canvas.ensureVisible(frame, 10, 10);
    return onCanvas(frame.center());
}

void Driver::clickIcon(Id icon, Qt::KeyboardModifiers modifiers) {
    click(canvas, middleOf(icon), modifiers);
    settle();
}

void Driver::doubleClickIcon(Id icon) {
    QTest::mouseDClick(windowOf(window), Qt::LeftButton, {}, canvas.mapTo(&window, middleOf(icon)));
    settle();
}

Id Driver::clickOperator(const QString& id) {
    auto& tree = child<QTreeWidget>(window, "operators");
    QTreeWidgetItemIterator item(&tree);
    while (*item && (*item)->data(0, Qt::UserRole) != id)
        ++item;
    if (!*item)
        throw std::logic_error("the panel does not list " + id.toStdString());
    tree.scrollToItem(*item);
    click(*tree.viewport(), tree.visualItemRect(*item).center());
    settle();
    return document.selection().empty() ? Id::None : document.selection().back();
}

void Driver::command(const char* id) {
    window.findChild<QAction*>(id, Qt::FindDirectChildrenOnly)->trigger();
    settle();
}

Id Driver::drop(const std::filesystem::path& file) {
    QMimeData mime;
    mime.setUrls({QUrl::fromEncoded("file://" + QByteArray(file.c_str()).toPercentEncoding("/"))});
    QWidget* target = chain().empty() ? &child<QWidget>(window, "start_page") : canvas.viewport();
    QDragEnterEvent enter({80, 100}, Qt::CopyAction, &mime, Qt::LeftButton, {});
    QDropEvent landing({80, 100}, Qt::CopyAction, &mime, Qt::LeftButton, {});
    QApplication::sendEvent(target, &enter);
    QApplication::sendEvent(target, &landing);
    settle();
    return document.selection().empty() ? Id::None : document.selection().back();
}

Id Driver::drop(const Value& value) {
    const auto file = scratch / ("dropped" + std::string(nativeExtension(value)));
    writeValue(file, value);
    return drop(file);
}

void Driver::set(Id node, const std::string& parameter, const Argument& value) {
    document.change("Set",
                    [&](Chain& edited) { edited.steps.at(edited.producerOf(node)).arguments[parameter] = value; });
    settle();
}

Value Driver::valueOf(Id node) const {
    if (const ValuePtr value = document.currentValueOf(node))
        return *value;
    throw std::logic_error(canvas.icons().item(node).description().toStdString());
}

QString Driver::message() const {
    const auto& text = child<QLabel>(window, "message");
    return text.isVisible() ? text.text() : QString();
}

QString workbenchProgram() {
    return pathText(buildFolder() / "bin" / "gyxel");
}

QString failureOfCli(const QStringList& arguments) {
    QProcess program;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.remove("DISPLAY");
    program.setProcessEnvironment(environment);
    program.start(pathText(buildFolder() / "bin" / "gyxel-cli"), arguments);
    const bool succeeded =
        program.waitForFinished(300'000) && program.exitStatus() == QProcess::NormalExit && program.exitCode() == 0;
    return succeeded ? QString() : "failed: " + QString::fromUtf8(program.readAllStandardError());
}

Image nucleiPicture(int seed, int width, int height) {
    const QString arguments = QString("seed=%1 width=%2 height=%3").arg(seed).arg(width).arg(height);
    return Operators{general::declareOperators}.image("synthesize", {}, arguments.toStdString());
}

} // namespace gyxel::test

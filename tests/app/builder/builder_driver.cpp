#include "tests/app/builder/builder_driver.h"

namespace gyxel::test {

BuilderDriver::BuilderDriver() : home_("HOME", fixture_.place("home")), builder_(fixture_.registry(), &window_) {
    QObject::connect(&builder_, &Builder::operatorChanged, [this](const QString& id) { changedIds_ << id; });
    window_.show();
}

QString BuilderDriver::pageProblem() const {
    return child<QLabel>(page(), "page_problem").text();
}

bool BuilderDriver::next() const {
    auto* button = shown<BuilderWizard>().button(page().isFinalPage() ? QWizard::FinishButton : QWizard::NextButton);
    const bool enabled = button->isEnabled();
    QTest::mouseClick(button, Qt::LeftButton);
    return enabled;
}

QString BuilderDriver::build() const {
    const auto& editor = shown<PluginEditor>();
    click(editor, "build");
    if (!QTest::qWaitFor([&] { return child<QPushButton>(editor, "build").text() == "&Build"; }, 300'000))
        return "the build does not end";
    return child<QLabel>(editor, "build_failure").text();
}

void retype(QWidget& field, const QString& text) {
    QTest::keyClick(&field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(&field, Qt::Key_Delete);
    for (const QChar letter : text) {
        if (letter == '\n')
            QTest::keyClick(&field, Qt::Key_Return);
        else
            QTest::sendKeyEvent(QTest::Click, &field, Qt::Key_unknown, QString(letter), Qt::NoModifier);
    }
}

void retype(const QObject& parent, const char* name, const QString& text) {
    retype(child<QWidget>(parent, name), text);
}

void pick(QComboBox& list, const QString& entry) {
    QTest::keyClick(&list, Qt::Key_Home);
    for (int step = 0; step < list.count() && list.currentText() != entry; ++step)
        QTest::keyClick(&list, Qt::Key_Down);
    QCOMPARE(list.currentText(), entry);
}

void click(const QObject& parent, const char* name) {
    auto& button = child<QAbstractButton>(parent, name);
    QTest::mouseClick(&button, Qt::LeftButton, {}, {8, button.height() / 2});
}

} // namespace gyxel::test

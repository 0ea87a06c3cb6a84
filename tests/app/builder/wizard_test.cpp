#include "app/workbench/builder/editor/build_log.h"
#include "app/workbench/controls/parameter_box.h"
#include "core/files/value_file.h"
#include "tests/app/builder/builder_driver.h"
#include "tests/harness/pictures.h"

#include <QListWidget>
#include <QRegularExpression>
#include <QTextBlock>

using namespace gyxel;
using namespace gyxel::test;

class BuilderWizardTest : public QObject {
    Q_OBJECT

    const QString awkwardTitle_ = R"(Halve "it" <b>*/ }' \)";
    const QString awkwardHelp_ = "Halves µ.\n\"\"\" */ ! { @id@ ${x}";
    Scratch prefix_;

    static void addPort(const BuilderDriver& driver, const char* side, const QString& name, const QString& kind) {
        const auto& list = child<QWidget>(driver.page(), side);
        click(list, "add_port");
        retype(*list.findChildren<QLineEdit*>().last(), name);
        pick(*list.findChildren<QComboBox*>().last(), kind);
    }

    static void addParameter(const BuilderDriver& driver, const QString& name, const QString& type) {
        click(driver.page(), "add_parameter");
        retype(driver.page(), "parameter_name", name);
        pick(child<QComboBox>(driver.page(), "parameter_type"), type);
    }

    /// Every kind of port and parameter, under names that are keywords in one language or another.
    void declareEverything(BuilderDriver& driver, const char* language) {
        driver.builder().newPlugin();
        retype(driver.page(), "title", awkwardTitle_);
        retype(driver.page(), "id", "halve");
        retype(*child<QComboBox>(driver.page(), "menu").lineEdit(), "Plugins/Mine");
        retype(driver.page(), "help", awkwardHelp_);
        photograph(driver.shown<BuilderWizard>(), "builder_identity");
        QVERIFY(driver.next());

        addPort(driver, "inputs", "in", "Table");
        child<QWidget>(driver.page(), "inputs").findChildren<QCheckBox*>().last()->click();
        addPort(driver, "outputs", "type", "Grey image");
        addPort(driver, "outputs", "end", "Mask");
        addPort(driver, "outputs", "label", "Labels");
        addPort(driver, "outputs", "size", "Table");
        photograph(driver.shown<BuilderWizard>(), "builder_ports");
        QVERIFY(driver.next());

        addParameter(driver, "int", "Integer");
        addParameter(driver, "real", "Real");
        addParameter(driver, "class", "Text");
        retype(driver.page(), "parameter_default", awkwardTitle_);
        addParameter(driver, "not", "Check box");
        addParameter(driver, "case", "Choice");
        retype(driver.page(), "parameter_choices", "plain\nit's \"odd\"");
        addParameter(driver, "gain", "Real slider");
        retype(driver.page(), "parameter_default", "2.5");
        pick(child<QComboBox>(driver.page(), "parameter_rule"), "Unless case is…");
        photograph(driver.shown<BuilderWizard>(), "builder_parameters");
        QVERIFY(driver.next());

        click(driver.page(), language);
        retype(driver.page(), "folder", driver.fixture().place("my plugin").c_str());
        photograph(driver.shown<BuilderWizard>(), "builder_language");
        QVERIFY(driver.next());
    }

    /// Breaks the line at the cursor, and follows the log's link back to it.
    static void checkErrorLink(const BuilderDriver& driver) {
        auto& code = driver.shown<CodePane>();
        QTest::keyClicks(&code, "\r)(");
        const int broken = code.textCursor().blockNumber();
        QVERIFY(!driver.build().isEmpty());
        code.goTo(1, 1);

        auto& log = driver.shown<BuildLog>();
        QTextBlock line = log.document()->begin();
        while (line.isValid() && !line.begin().fragment().charFormat().isAnchor())
            line = line.next();
        QVERIFY2(line.isValid(), qPrintable(log.toPlainText()));
        QTextCursor inside(line);
        inside.movePosition(QTextCursor::Right, QTextCursor::MoveAnchor, 4);
        QTest::mouseClick(log.viewport(), Qt::LeftButton, {}, log.cursorRect(inside).center());
        photograph(driver.shown<PluginEditor>(), QString("builder_error_") + QTest::currentDataTag());
        QVERIFY2(code.textCursor().blockNumber() == broken, qPrintable(log.toPlainText()));
        while (code.document()->isUndoAvailable())
            QTest::keyClick(&code, Qt::Key_Z, Qt::ControlModifier);
    }

    static void uncommentExample(CodePane& code) {
        QTextBlock line = code.document()->find("For example").block().next();
        for (; !line.text().isEmpty(); line = line.next()) {
            QTextCursor whole(line);
            whole.select(QTextCursor::LineUnderCursor);
            whole.insertText(line.text().replace(QRegularExpression("^( *)(//|!|#) "), "\\1"));
        }
    }

private slots:
    void initTestCase() {
        outputOf("cmake", {"--install", buildFolder(), "--component", "cli", "--prefix", prefix_ / "first place"});
        rename(prefix_ / "first place", prefix_ / "moved here");
    }

    void theWizardAsksForWholeVolumes() {
        BuilderDriver driver;
        driver.builder().newPlugin();
        retype(driver.page(), "title", "Deep");
        QVERIFY(driver.next());
        child<QCheckBox>(driver.page(), "volumes").click();
        photograph(driver.shown<BuilderWizard>(), "builder_volumes");
        QVERIFY(driver.next() && driver.next());
        click(driver.page(), "python");
        retype(driver.page(), "folder", driver.fixture().place("deep").c_str());
        QVERIFY(driver.next());
        QCOMPARE(driver.build(), "");
        QVERIFY(driver.fixture().registry().get("deep")->runOnVolume);
    }

    void whatTheWizardWritesBuildsAndRuns_data() {
        QTest::addColumn<bool>("unused");
        for (const char* language : {"c", "c++", "fortran", "pascal", "python"})
            QTest::newRow(language) << true;
    }

    void whatTheWizardWritesBuildsAndRuns() {
        BuilderDriver driver;
        PluginFixture& fixture = driver.fixture();
        declareEverything(driver, QTest::currentDataTag());
        QCOMPARE(driver.build(), "");
        QCOMPARE(driver.changedIds(), QStringList{"halve"});
        photograph(driver.shown<PluginEditor>(), QString("builder_built_") + QTest::currentDataTag());

        const OperatorPtr op = fixture.registry().get("halve");
        QCOMPARE(op->title, awkwardTitle_.toStdString());
        QCOMPARE(op->help, awkwardHelp_.toStdString());
        QCOMPARE(op->menu, "Plugins/Mine");
        QCOMPARE(op->signature(), "halve(image, in?; int=1, real=1, class=" + op->title +
                                      ", not=true, case=plain, gain=2.5) → result, type, end, label, size");
        QVERIFY(!op->parameter("gain").applies({{"case", "it's \"odd\""}}));
        const Image image = Image::grey(numbersOf("0 2 400", CV_16U)).withCalibration({2, 2, "nm"});
        const auto outputs = fixture.ops().run("halve", {image});
        QVERIFY(std::get<Image>(outputs[0]) == image && std::get<Image>(outputs[1]) == image);
        QCOMPARE(drawn(std::get<Image>(outputs[2]).pixels()), ".##");
        QVERIFY(std::get<Image>(outputs[3]).kind() == Kind::Labels);
        QCOMPARE(listed(std::get<Image>(outputs[3]).pixels()), "0 2 400");
        QCOMPARE(std::get<Table>(outputs[4]).column("width").number(0), 3);
        const Image colour = Image::colour(cv::Mat(1, 1, CV_8UC3, cv::Scalar(1, 2, 6)));
        QCOMPARE(listed(std::get<Image>(fixture.ops().run("halve", {colour})[1]).pixels()), "3");

        checkErrorLink(driver);
        QVERIFY(fixture.registry().get("halve") == op);

        // An installed copy builds the same project, now with the example that its comment offers.
        uncommentExample(driver.shown<CodePane>());
        driver.shown<PluginEditor>().close();
        const auto cli = prefix_ / "moved here" / "bin" / "gyxel-cli";
        outputOf(cli, {"plugin", "build", fixture.place("my plugin")});
        writeValue(fixture.place("in.tif"), image);
        outputOf(cli, {"apply", "halve", fixture.place("in.tif"), "-o", fixture.place("out.tif")});
        QCOMPARE(listed(std::get<Image>(readValue(fixture.place("out.tif")).value).pixels()), "0 1 200");
        if (const auto rules = fixture.place("my plugin/build/build.ninja"); exists(rules))
            QVERIFY(textOfFile(rules).find(buildFolder().string()) == std::string::npos);
    }

    void eachPageRefusesWhatIsWrongOnIt() {
        BuilderDriver driver;
        const auto refuses = [&](const char* reason) {
            return driver.pageProblem().contains(reason) && !driver.next();
        };
        driver.builder().newPlugin();
        retype(driver.page(), "title", "Détecter 2 bords!");
        QCOMPARE(child<QLineEdit>(driver.page(), "id").text(), "detecter_2_bords");
        for (const auto& [id, reason] : {std::pair{"erode", "taken"}, {"2d", "letter first"}, {"", "empty"}}) {
            retype(driver.page(), "id", id);
            QVERIFY2(refuses(reason), id);
        }
        retype(driver.page(), "id", "mine");
        QVERIFY(driver.next());

        click(child<QWidget>(driver.page(), "outputs"), "remove_port");
        QVERIFY(refuses("no output"));
        addPort(driver, "outputs", "sizes", "Table");
        QVERIFY(driver.next());

        addParameter(driver, "radius", "Integer slider");
        retype(driver.page(), "parameter_maximum", "1x5");
        QVERIFY(refuses("not a number"));
        retype(driver.page(), "parameter_maximum", "0.5");
        QVERIFY(refuses("default"));
        photograph(driver.shown<BuilderWizard>(), "builder_refusal");
        click(driver.page(), "remove_parameter");
        QVERIFY(driver.next());

        const WithVariable path("PATH", "/nowhere");
        click(driver.page(), "pascal");
        QVERIFY(child<QLabel>(driver.page(), "missing_tools").text().contains("fp-compiler"));
        retype(driver.page(), "folder", "relative");
        QVERIFY(refuses("full path"));
        retype(driver.page(), "folder", "/dev/null/mine");
        driver.next();
        QVERIFY(driver.pageProblem().contains("cannot make a folder"));
    }

    void thePreviewFollowsTheTypingAndHidesWhatDoesNotApply() {
        BuilderDriver driver;
        driver.builder().newPlugin();
        QVERIFY(driver.next() && driver.next());
        addParameter(driver, "smooth", "Check box");
        addParameter(driver, "sigma", "Real");
        pick(child<QComboBox>(driver.page(), "parameter_rule"), "Unless smooth is…");
        click(driver.page(), "raise_parameter");
        QTest::keyClick(&child<QListWidget>(driver.page(), "parameter_list"), Qt::Key_End);
        retype(driver.page(), "parameter_name", "blur");

        const auto& box = driver.shown<ParameterBox>();
        QVERIFY(child<QWidget>(box, "sigma").isEnabled());
        box.findChild<QCheckBox*>()->click();
        QVERIFY(!child<QWidget>(box, "sigma").isEnabled());
        QVERIFY((box.arguments() == Arguments{{"blur", false}, {"sigma", 1.0}}));
    }

    void runningItAgainKeepsTheCodeAndARebuildReplacesTheOperator() {
        BuilderDriver driver;
        driver.builder().newPlugin();
        QVERIFY(driver.next() && driver.next() && driver.next() && driver.next());
        QCOMPARE(driver.build(), "");
        auto& code = driver.shown<CodePane>();
        code.find("gyxel_give_image");
        QTest::keyClick(&code, Qt::Key_Left);
        QTest::keyClicks(&code, "gyxel_set(result_out, 0, 0, 0, ");
        const QString mine = code.toPlainText();

        click(driver.shown<PluginEditor>(), "declaration");
        QVERIFY(driver.next() && driver.next());
        addParameter(driver, "corner", "Integer");
        QVERIFY(driver.next() && driver.next());
        QCOMPARE(code.toPlainText(), mine);

        QMenu& readings = *child<QPushButton>(driver.shown<PluginEditor>(), "insert").menu();
        QVERIFY(code.find("0, 0, 0, "));
        QTest::keyClick(&code, Qt::Key_Right);
        readings.popup({});
        QTest::mouseClick(&readings, Qt::LeftButton, {}, readings.actionGeometry(readings.actions().last()).center());
        QTest::keyClicks(&code, ");\r");
        QCOMPARE(driver.build(), "");
        QCOMPARE(driver.changedIds(), (QStringList{"my_operator", "my_operator"}));
        const Image image = Image::grey(numbersOf("1 2"));
        QCOMPARE(listed(driver.fixture().ops().image("my_operator", {image}, "corner=9").pixels()), "9 2");
    }
};

GYXEL_SUITE(BuilderWizardTest)
#include "wizard_test.moc"

#include "app/workbench/panels/help_window.h"

#include "app/workbench/theme/strings.h"
#include "app/workbench/theme/theme.h"
#include "core/base/folders.h"
#include "core/base/text.h"

#include <QBoxLayout>
#include <QDir>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace gyxel {
namespace {

QDir manualFolder() {
    return {pathText(shareFolder() / "docs")};
}

/// The first line of a page, without its mark.
QString headingOfPage(const QString& file) {
    QFile page(manualFolder().filePath(file));
    return page.open(QIODevice::ReadOnly) ? QString::fromUtf8(page.readLine()).mid(2).remove('`').trimmed() : file;
}

QString escaped(std::string_view text) {
    return toQt(text).toHtmlEscaped().replace('\n', "<br>");
}

QString operatorPage(const Operator& op) {
    QString page = "<h1>" + escaped(op.title) + "</h1><p>" + escaped(op.help) + "</p><p><code>" +
                   escaped(op.signature()) + "</code></p><table>";
    const auto addRow = [&](const std::string& name, const QString& text) {
        page += "<tr><td><code>" + escaped(name) + "</code></td><td>" + text + "</td></tr>";
    };
    for (const Port& port : op.inputs)
        addRow(port.name, (port.isOptional ? HelpWindow::tr("Optional input: %1") : HelpWindow::tr("Input: %1"))
                              .arg(toQt(name(port.type))));
    for (const Parameter& parameter : op.parameters) {
        addRow(parameter.name,
               escaped(parameter.help) + "<br><i>" +
                   HelpWindow::tr("Takes %1; the default is %2.")
                       .arg(escaped(parameter.domainWithUnit()), escaped(toText(parameter.defaultValue))) +
                   "</i>");
    }
    for (const Port& port : op.outputs)
        addRow(port.name, HelpWindow::tr("Output: %1").arg(toQt(name(port.type))));
    page += "</table>";
    if (!op.source.empty())
        page += "<p>" + HelpWindow::tr("Source: %1").arg(escaped(op.source)) + "</p>";
    if (!op.aliases.empty())
        page += "<p>" + HelpWindow::tr("Also known as: %1").arg(escaped(join(op.aliases, ", "))) + "</p>";
    return page;
}

} // namespace

/// Gives Markdown the spacing, table lines and picture sizes that Qt leaves out.
class HelpWindow::Browser : public QTextBrowser {
public:
    Browser() {
        setFrameShape(NoFrame);
        setOpenExternalLinks(true);
        connect(this, &QTextBrowser::sourceChanged, this, &Browser::typeset);
    }

    QVariant loadResource(int type, const QUrl& name) override {
        if (type != QTextDocument::ImageResource)
            return QTextBrowser::loadResource(type, name);
        QImage picture(manualFolder().filePath("images/" + name.fileName()));
        constexpr int widest = 680;
        const int width = qRound(std::min(picture.width(), widest) * devicePixelRatio());
        picture = picture.scaledToWidth(width, Qt::SmoothTransformation);
        picture.setDevicePixelRatio(devicePixelRatio());
        return picture;
    }

    void typeset() {
        document()->setDocumentMargin(20);
        QTextCursor whole(document());
        whole.beginEditBlock();
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            QTextCursor cursor(block);
            QTextBlockFormat format = block.blockFormat();
            if (format.hasProperty(QTextFormat::BlockCodeFence))
                format.setBackground(palette().alternateBase());
            else if (!cursor.currentTable())
                format.setBottomMargin(block.textList() ? 4 : 8);
            if (format.headingLevel() > 1)
                format.setTopMargin(18);
            cursor.setBlockFormat(format);
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setBorder(1);
                format.setBorderCollapse(true);
                format.setBorderBrush(colourOf(Tone::Line));
                format.setCellPadding(5);
                format.setBottomMargin(10);
                table->setFormat(format);
            }
        }
        whole.endEditBlock();
    }
};

HelpWindow::HelpWindow(const Registry& registry, QWidget* parent)
    : QWidget(parent, Qt::Window), registry_(registry), contents_(new QListWidget), browser_(new Browser) {
    setObjectName("help_window");
    setWindowTitle(tr("Gyxel manual"));
    contents_->setAccessibleName(tr("Contents"));
    contents_->setFrameShape(QFrame::NoFrame);
    contents_->setSpacing(2);
    contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    browser_->setAccessibleName(tr("Page"));
    (new QListWidgetItem(tr("Contents"), contents_))->setData(Qt::UserRole, "README.md");
    QFile index(manualFolder().filePath("README.md"));
    index.open(QIODevice::ReadOnly);
    static const QRegularExpression link(R"(\]\(([\w-]+\.md)[)#])");
    for (const QRegularExpressionMatch& page : link.globalMatch(QString::fromUtf8(index.readAll()))) {
        if (!entryOf(page.captured(1)))
            (new QListWidgetItem(headingOfPage(page.captured(1)), contents_))->setData(Qt::UserRole, page.captured(1));
    }
    connect(browser_, &QTextBrowser::sourceChanged, this, [this](const QUrl& page) {
        const QSignalBlocker quiet(contents_);
        contents_->setCurrentItem(entryOf(page.fileName()));
    });
    connect(contents_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item)
            showPage(item->data(Qt::UserRole).toString());
    });

    auto* find = new QLineEdit;
    find->setPlaceholderText(tr("Find in this page"));
    find->setAccessibleName(find->placeholderText());
    connect(find, &QLineEdit::returnPressed, this, [this, find] {
        if (!browser_->find(find->text())) {
            browser_->moveCursor(QTextCursor::Start);
            browser_->find(find->text());
        }
    });
    new QShortcut(QKeySequence::Find, this, find, qOverload<>(&QWidget::setFocus));
    new QShortcut(Qt::Key_Escape, this, this, &QWidget::close);
    auto* side = new QWidget;
    side->setFixedWidth(220);
    auto* column = new QVBoxLayout(side);
    column->addWidget(find);
    column->addWidget(contents_);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(side);
    row->addWidget(browser_);
    resize(980, 660);
}

QListWidgetItem* HelpWindow::entryOf(const QString& file) const {
    for (int row = 0; row < contents_->count(); ++row) {
        if (contents_->item(row)->data(Qt::UserRole).toString() == file)
            return contents_->item(row);
    }
    return nullptr;
}

void HelpWindow::showPage(const QString& file) {
    const QUrl page = QUrl::fromLocalFile(manualFolder().filePath(file));
    if (browser_->source() == page)
        browser_->reload();
    browser_->setSource(page, QTextDocument::MarkdownResource);
    show();
    raise();
}

void HelpWindow::showOperator(const QString& id) {
    const OperatorPtr op = registry_.find(id.toStdString());
    if (!op)
        return showPage("plugins.md");
    contents_->setCurrentItem(nullptr);
    browser_->setHtml(operatorPage(*op));
    browser_->typeset();
    show();
    raise();
}

} // namespace gyxel

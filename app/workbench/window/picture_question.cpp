#include "app/workbench/window/picture_question.h"

#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"

#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QShortcut>
#include <QToolButton>

namespace gyxel {

PictureQuestion::PictureQuestion(const QString& question, const QString& explanation,
                                 const std::vector<Option>& options, std::size_t suggested, QWidget* parent)
    : QDialog(parent) {
    setObjectName("picture_question");
    setWindowTitle(question);
    constexpr int columns = 4;
    auto* cards = new QWidget;
    auto* grid = new QGridLayout(cards);
    grid->setContentsMargins({});
    cards->setStyleSheet("QToolButton { border: 2px solid palette(mid); border-radius: 8px; background: palette(base) }"
                         "QToolButton:focus, QToolButton:hover { border-color: palette(highlight) }");
    QList<QToolButton*> buttons;
    for (const Option& option : options) {
        const auto index = static_cast<int>(buttons.size());
        auto* button = buttons.emplace_back(new QToolButton);
        button->setObjectName(QString("option_%1").arg(index));
        button->setText(menuText(fontMetrics().elidedText(option.title, Qt::ElideRight, pictureSize.width())));
        button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        button->setIconSize(pictureSize);
        button->setFixedSize(pictureSize + QSize(20, 24 + fontMetrics().height()));
        button->setFocusPolicy(Qt::StrongFocus);
        grid->addWidget(button, index / columns, index % columns);
        connect(button, &QToolButton::clicked, this, [this, choose = option.choose] {
            accept();
            choose();
        });
        pictures_.start([button, draw = option.picture](RunningTask&) -> Continuation {
            return [button, picture = draw()] { button->setIcon(pictureIcon(picture, pictureSize)); };
        });
    }
    auto* scrolling = new QScrollArea;
    scrolling->setWidget(cards);
    scrolling->setFrameShape(QFrame::NoFrame);
    scrolling->setFocusPolicy(Qt::NoFocus);
    scrolling->setAlignment(Qt::AlignHCenter);
    const QSize whole = cards->sizeHint();
    const int tallest = 2 * buttons.front()->height() + 40;
    scrolling->setMinimumSize(whole.width() + (whole.height() > tallest ? 24 : 0), std::min(whole.height(), tallest));
    auto* cancel = new QPushButton(tr("Cancel"));
    cancel->setAutoDefault(false);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(16, 14, 16, 12);
    column->addWidget(newHeading(question, 1.3));
    column->addWidget(new Note(explanation));
    column->addWidget(scrolling, 1);
    column->addWidget(cancel, 0, Qt::AlignRight);

    for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Enter}) {
        new QShortcut(key, this, this, [this] {
            if (auto* button = qobject_cast<QAbstractButton*>(focusWidget()))
                button->click();
        });
    }
    connect(cancel, &QPushButton::clicked, this, &QDialog::reject);
    connect(this, &QDialog::finished, this, &QObject::deleteLater);
    buttons.at(static_cast<qsizetype>(suggested))->setFocus();
    open();
}

} // namespace gyxel

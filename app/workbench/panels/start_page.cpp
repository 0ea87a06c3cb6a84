#include "app/workbench/panels/start_page.h"

#include "app/workbench/display/thumbnail.h"
#include "app/workbench/document/clipboard.h"
#include "app/workbench/document/transfer.h"
#include "app/workbench/theme/icons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/strings.h"
#include "core/base/folders.h"

#include <QAction>
#include <QBoxLayout>
#include <QDropEvent>
#include <QFileInfo>
#include <QPushButton>
#include <QToolButton>
#include <utility>

namespace gyxel {
namespace {

constexpr QSize demoPicture(132, 88);

} // namespace

std::vector<Demo> demos() {
    return {
        {"medial_axis",
         StartPage::tr("Medial axis"),
         StartPage::tr("Distances and the axis in the loupe"),
         "cells",
         {"threshold", "distance"}},
        {"count_cells", StartPage::tr("Count cells"), StartPage::tr("Split touching nuclei and measure them"), "cells"},
        {"measure_fibres", StartPage::tr("Size fibres"), StartPage::tr("Widths and lengths, through crossings"),
         "fibres"},
        {"analyse_pores", StartPage::tr("Describe pores"), StartPage::tr("Sizes, throats and conductivity"), "foam"},
        {"gyxels",
         StartPage::tr("Decompose a shape"),
         StartPage::tr("Its skeleton, spines and gyxels"),
         "silhouette",
         {"distance", "skeleton", "skeleton_graph", "polygonize", "draw_gyxels"}}};
}

std::filesystem::path demoFolder() {
    return shareFolder() / "demos";
}

StartPage::StartPage(Document& document, const QList<QAction*>& actions)
    : document_(document), recent_(new QVBoxLayout) {
    setObjectName("start_page");
    setAcceptDrops(true);
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Base);

    auto* logo = new QLabel;
    logo->setPixmap(iconNamed("gyxel").pixmap(QSize(60, 60), devicePixelRatio()));
    auto* words = new QVBoxLayout;
    words->setSpacing(0);
    words->addWidget(newHeading(tr("Gyxel"), 2.2));
    words->addWidget(new Note(tr("Drop an image here, then click an operator on the left.")));
    auto* head = new QHBoxLayout;
    head->setSpacing(14);
    head->addWidget(logo);
    head->addLayout(words, 1);

    auto* buttons = new QHBoxLayout;
    for (QAction* action : actions) {
        auto* button = new QPushButton(action->icon(), " " + action->text().remove('&'));
        button->setMinimumSize(140, 34);
        connect(button, &QPushButton::clicked, action, &QAction::trigger);
        buttons->addWidget(button);
    }
    buttons->addStretch();

    auto* cards = new QHBoxLayout;
    for (const Demo& demo : demos()) {
        auto* card = new QToolButton;
        card->setObjectName(demo.name);
        card->setText(demo.title);
        card->setToolTip(demo.description);
        card->setAccessibleDescription(demo.description);
        card->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        card->setIconSize(demoPicture);
        card->setMinimumSize(demoPicture + QSize(8, 34));
        card->setAutoRaise(true);
        cards->addWidget(card);
        connect(card, &QToolButton::clicked, this, [this, name = std::string(demo.name)] {
            document_.bus().publish(WorkspaceWanted{demoFolder() / (name + ".gxw")});
        });
    }

    auto* column = new QVBoxLayout;
    column->setSpacing(8);
    column->addStretch(2);
    column->addLayout(head);
    column->addSpacing(12);
    column->addLayout(buttons);
    column->addSpacing(20);
    column->addWidget(newHeading(tr("Demos"), 1.15));
    column->addLayout(cards);
    column->addSpacing(12);
    column->addLayout(recent_);
    column->addStretch(3);
    recent_->setSpacing(0);
    auto* centred = new QHBoxLayout(this);
    centred->addStretch();
    centred->addLayout(column);
    centred->addStretch();
}

void StartPage::setRecentFiles(const QStringList& files) {
    while (const std::unique_ptr<QLayoutItem> item{recent_->takeAt(0)})
        item->widget()->deleteLater();
    if (!files.isEmpty())
        recent_->addWidget(newHeading(tr("Recent"), 1.15));
    for (const QString& file : files.mid(0, 5)) {
        auto* button = new QToolButton;
        button->setText(menuText(fontMetrics().elidedText(QFileInfo(file).fileName(), Qt::ElideMiddle, 500)));
        button->setToolTip(asPlainTip(file));
        button->setIcon(iconNamed(file.endsWith(".gxw") ? "tidy" : "image"));
        button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
        button->setAutoRaise(true);
        recent_->addWidget(button);
        connect(button, &QToolButton::clicked, this, [this, file] { importFiles(document_, {toPath(file)}); });
    }
}

void StartPage::showEvent(QShowEvent* /*event*/) {
    if (std::exchange(illustrated_, true))
        return;
    tasks_.start([this, all = demos(), &registry = document_.installed()](RunningTask& task) -> Continuation {
        std::vector<QImage> pictures;
        for (const Demo& demo : all) {
            const Arguments picture{{"picture", std::string(demo.picture)},
                                    {"width", demoPicture.width() * 2.0},
                                    {"height", demoPicture.height() * 2.0}};
            ValuePtr value = gyxel::invoke(*registry.get("synthesize"), {}, picture, task.progress).values[0];
            for (const char* id : demo.operators)
                value = gyxel::invoke(*registry.get(id), {value}, {}, task.progress).values[0];
            pictures.push_back(thumbnailOf(*value, demoPicture * 2));
        }
        return [this, all, pictures] {
            for (std::size_t i = 0; i < all.size(); ++i)
                findChild<QToolButton*>(all[i].name)->setIcon(QPixmap::fromImage(pictures[i]));
        };
    });
}

void StartPage::dragEnterEvent(QDragEnterEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->setAccepted(canTake(*event->mimeData()));
}

void StartPage::dropEvent(QDropEvent* event) {
    take(document_, *event->mimeData());
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace gyxel

#pragma once

#include "app/workbench/builder/builder.h"
#include "app/workbench/builder/editor/code_pane.h"
#include "app/workbench/builder/editor/plugin_editor.h"
#include "app/workbench/builder/wizard/builder_wizard.h"
#include "tests/app/harness/widgets.h"
#include "tests/plugins/fixture/plugin_fixture.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QTreeWidget>

namespace gyxel::test {

/// A workbench window with the Builder, worked by mouse and keys.
class BuilderDriver {
public:
    BuilderDriver();

    /// The open window of that class. Throws if there is none.
    template <class Window>
    Window& shown() const {
        for (Window* candidate : window_.findChildren<Window*>()) {
            if (candidate->isVisible())
                return *candidate;
        }
        throw std::logic_error("that window is not open");
    }

    QWizardPage& page() const { return *shown<BuilderWizard>().currentPage(); }
    QString pageProblem() const;
    /// Clicks Next, or Finish on the last page. Gives whether the button was enabled.
    bool next() const;
    /// Clicks Build and waits. Gives the failure that the editor shows.
    QString build() const;

    PluginFixture& fixture() { return fixture_; }
    Builder& builder() { return builder_; }
    const QStringList& changedIds() const { return changedIds_; }

private:
    PluginFixture fixture_;
    WithVariable home_;
    QWidget window_;
    Builder builder_;
    QStringList changedIds_;
};

/// Replaces the text of a field by typing.
void retype(QWidget& field, const QString& text);
void retype(const QObject& parent, const char* name, const QString& text);
/// Picks an entry of a combo box with the arrow keys.
void pick(QComboBox& list, const QString& entry);
void click(const QObject& parent, const char* name);

} // namespace gyxel::test

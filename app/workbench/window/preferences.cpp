#include "app/workbench/window/preferences.h"

#include "app/workbench/controls/user_settings.h"
#include "app/workbench/theme/dialog_buttons.h"
#include "app/workbench/theme/labels.h"
#include "app/workbench/theme/number_fields.h"
#include "core/base/limits.h"

#include <QCoreApplication>
#include <QFormLayout>
#include <QThread>

namespace gyxel {
namespace {

class PreferencesDialog : public QDialog {
    Q_DECLARE_TR_FUNCTIONS(PreferencesDialog)

public:
    explicit PreferencesDialog(QWidget* parent) : QDialog(parent), form_(new QFormLayout(this)) {
        setWindowTitle(tr("Preferences"));
        form_->addRow(new Note(tr("The memory budget limits the size of an image, and what undo and caches keep. No "
                                  "preference changes a result.")));
        addNumber("memory_mb", tr("&Memory budget"), 1 << 24, tr(" MiB"), tr("Three quarters of the memory"))
            ->setSingleStep(256);
        addNumber("threads", tr("&Threads, from the next start"), QThread::idealThreadCount(), {}, tr("All cores"));
        form_->addRow(newDialogButtons(*this));
    }

private:
    QSpinBox* addNumber(const char* key, const QString& title, int most, const QString& suffix, const QString& zero) {
        auto* field = new WholeNumberField;
        field->setObjectName(key);
        field->setRange(0, most);
        field->setSuffix(suffix);
        field->setSpecialValueText(zero);
        field->setValue(userSettings().value(key).toInt());
        form_->addRow(title, field);
        connect(this, &QDialog::accepted, this, [key, field] { userSettings().setValue(key, field->value()); });
        return field;
    }

    QFormLayout* form_;
};

} // namespace

void applyPreferences() {
    static const Theme desktopTheme = currentTheme();
    static const std::uint64_t usualBudget = memoryBudget();
    const QSettings settings = userSettings();
    const QString theme = settings.value("theme").toString();
    applyTheme(theme == "dark" ? Theme::Dark : theme == "light" ? Theme::Light : desktopTheme);
    const int mebibytes = qEnvironmentVariableIsSet("GYXEL_MEMORY_MB") ? 0 : settings.value("memory_mb").toInt();
    setMemoryBudget(mebibytes > 0 ? static_cast<std::uint64_t>(mebibytes) << 20 : usualBudget);
}

int preferredThreadCount() {
    return userSettings().value("threads").toInt();
}

void chooseTheme(const QString& name) {
    userSettings().setValue("theme", name);
    applyPreferences();
}

void editPreferences(QWidget* parent) {
    if (PreferencesDialog(parent).exec() == QDialog::Accepted)
        applyPreferences();
}

} // namespace gyxel

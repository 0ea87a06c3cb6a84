#pragma once

#include <QDialog>
#include <QDialogButtonBox>

namespace gyxel {

/// A row with Cancel, which rejects `dialog`, and `accepting`, which accepts it.
inline QDialogButtonBox* newDialogButtons(QDialog& dialog,
                                          QDialogButtonBox::StandardButton accepting = QDialogButtonBox::Ok) {
    auto* buttons = new QDialogButtonBox(accepting | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return buttons;
}

} // namespace gyxel

#pragma once

#include "app/workbench/theme/numbered_edit.h"

#include <filesystem>

namespace gyxel {

class CodeColours;

/// Edits one source file, with line numbers, colours and automatic indentation.
class CodePane : public NumberedEdit {
    Q_OBJECT

public:
    explicit CodePane(QWidget* parent = nullptr);

    const std::filesystem::path& file() const { return file_; }
    /// Drops what is not saved. Throws `Error`.
    void open(const std::filesystem::path& file);
    /// Reloads the file if another program has changed it, unless there are edits here.
    void follow();
    /// Writes the edits, if any. If another program has changed the file meanwhile, its version is kept as another
    /// file, whose path is returned. Throws `Error`.
    std::optional<std::filesystem::path> save();
    /// Both count from 1.
    void goTo(int line, int column);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void markCurrentLine();
    bool changedElsewhere() const;

    CodeColours* colours_;
    std::filesystem::path file_;
    /// The file as it was last read or written.
    std::string known_;
};

} // namespace gyxel

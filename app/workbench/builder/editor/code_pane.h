#pragma once

#include <QPlainTextEdit>

#include <filesystem>

namespace gyxel {

class CodeColours;

/// Edits one source file, with line numbers, colours and automatic indentation.
class CodePane : public QPlainTextEdit {
    Q_OBJECT

public:
    explicit CodePane(QWidget* parent = nullptr);

    const std::filesystem::path& file() const { return file_; }
    /// Drops what is not saved. Throws `Error`.
    void open(const std::filesystem::path& file);
    /// Takes over what another program has written to the file, unless there are edits here.
    void follow();
    /// Writes the edits, if any. If another program has changed the file meanwhile, its version is kept as another
    /// file, whose path is given. Throws `Error`.
    std::optional<std::filesystem::path> save();
    /// Both count from 1.
    void goTo(int line, int column);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void placeGutter();
    void paintGutter();
    void markCurrentLine();
    bool changedElsewhere() const;

    QWidget* gutter_;
    CodeColours* colours_;
    std::filesystem::path file_;
    /// The file as it was last read or written.
    std::string known_;
};

/// The system's font of fixed pitch, at the size of the interface.
QFont codeFont();

} // namespace gyxel

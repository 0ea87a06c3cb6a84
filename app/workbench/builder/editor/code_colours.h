#pragma once

#include <QRegularExpression>
#include <QSyntaxHighlighter>

namespace gyxel {

/// Colours comments, quoted texts and numbers, which is what all the plugin languages have in common.
class CodeColours : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

    /// Picks the comment marks for files that end in `extension`, such as ".f90".
    void setExtension(std::string_view extension);

protected:
    void highlightBlock(const QString& text) override;

private:
    QRegularExpression tokens_;
    /// What ends a comment that may span lines.
    QString closer_;
};

} // namespace gyxel

#pragma once

#include <QSyntaxHighlighter>

namespace gyxel {

/// Colours a macro by the tokens that its reader sees.
class MacroHighlighter : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

protected:
    void highlightBlock(const QString& line) override;
};

/// Where a column, which counts characters from 1, lies among the UTF-16 units of `line`.
int offsetOfColumn(const QString& line, int column);

} // namespace gyxel

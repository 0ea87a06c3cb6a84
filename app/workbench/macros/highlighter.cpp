#include "app/workbench/macros/highlighter.h"

#include "app/workbench/theme/theme.h"
#include "core/base/text.h"
#include "core/macro/macro_text.h"
#include "core/macro/tokens.h"

namespace gyxel {
namespace {

QTextCharFormat formatOfToken(const MacroToken& token, const MacroToken& next, bool startsLine) {
    using Type = MacroToken::Type;
    QTextCharFormat format;
    if (token.type == Type::Comment) {
        format.setForeground(colourOf(Tone::Muted));
        format.setFontItalic(true);
    } else if (token.type == Type::Text || token.type == Type::OpenText) {
        format.setForeground(colourOf(Tone::Good));
    } else if (token.type != Type::Word) {
        return format;
    } else if (!isIdentifier(token.text) || isReservedWord(token.text)) {
        format.setForeground(colourOf(Tone::Warning));
    } else if (next.is('(')) {
        format.setForeground(colourOf(Tone::Accent));
    } else if (startsLine && next.type == Type::Word) {
        format.setFontWeight(QFont::Bold);
    } else if (!startsLine && next.is('=') && next.column == token.column + token.length) {
        format.setForeground(colourOf(Tone::Muted));
    }
    return format;
}

} // namespace

void MacroHighlighter::highlightBlock(const QString& line) {
    const std::vector<MacroToken> tokens = tokensOf(line.toStdString());
    const bool oneUnitEach = line.toUcs4().size() == line.size();
    const auto offset = [&](int column) { return oneUnitEach ? column - 1 : offsetOfColumn(line, column); };
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const int start = offset(tokens[i].column);
        setFormat(start, offset(tokens[i].column + tokens[i].length) - start,
                  formatOfToken(tokens[i], tokens[i + 1], i == 0));
    }
}

int offsetOfColumn(const QString& line, int column) {
    int offset = 0;
    for (; column > 1 && offset < line.size(); --column)
        offset += line[offset].isHighSurrogate() ? 2 : 1;
    return offset;
}

} // namespace gyxel

#include "app/workbench/builder/editor/code_colours.h"

#include "app/workbench/theme/theme.h"

namespace gyxel {
namespace {

struct CommentMarks {
    const char* line;
    const char* opener;
    const char* closer;
};

CommentMarks commentMarksOf(std::string_view extension) {
    if (extension == ".f90")
        return {"!", "", ""};
    if (extension == ".pas")
        return {"//", "{", "}"};
    if (extension == ".py" || extension == ".txt" || extension == ".sh")
        return {"#", R"(""")", R"(""")"};
    return {"//", "/*", "*/"};
}

} // namespace

void CodeColours::setExtension(std::string_view extension) {
    const CommentMarks marks = commentMarksOf(extension);
    closer_ = marks.closer;
    const QString opener = closer_.isEmpty() ? "(?!)" : QRegularExpression::escape(marks.opener);
    tokens_.setPattern("(?<opener>" + opener + ")|(?<comment>" + QRegularExpression::escape(marks.line) +
                       R"(.*)|(?<text>"(?:\\.|[^"\\])*"|'[^']*')|\b\d[\w.]*)");
}

void CodeColours::highlightBlock(const QString& text) {
    if (tokens_.pattern().isEmpty())
        return;
    const auto paint = [this](qsizetype from, qsizetype to, Tone tone) {
        setFormat(static_cast<int>(from), static_cast<int>(to - from), colourOf(tone));
    };
    bool inComment = previousBlockState() == 1;
    for (qsizetype at = 0; at < text.size();) {
        if (inComment) {
            const qsizetype closing = text.indexOf(closer_, at);
            const qsizetype end = closing < 0 ? text.size() : closing + closer_.size();
            paint(at, end, Tone::Muted);
            inComment = closing < 0;
            at = end;
            continue;
        }
        const QRegularExpressionMatch token = tokens_.match(text, at);
        if (!token.hasMatch())
            break;
        inComment = token.hasCaptured(u"opener");
        const bool muted = inComment || token.hasCaptured(u"comment");
        at = token.capturedEnd();
        paint(token.capturedStart(), at, muted ? Tone::Muted : token.hasCaptured(u"text") ? Tone::Good : Tone::Accent);
    }
    setCurrentBlockState(inComment ? 1 : 0);
}

} // namespace gyxel

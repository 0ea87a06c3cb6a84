#pragma once

#include <QDir>
#include <QString>
#include <QUrl>

#include <algorithm>
#include <filesystem>
#include <string_view>

namespace gyxel {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// A path as text, from which `toPath` gives back the same bytes. A byte that is not UTF-8 becomes a private-use
/// character, which Qt's own file functions do not understand.
QString pathText(const std::filesystem::path& path);
std::filesystem::path toPath(const QString& text);
/// The file that a local URL names.
std::filesystem::path localFileOf(const QUrl& url);

/// A message of the core, which starts in lower case and has no full stop, as a sentence of its own.
inline QString asSentence(std::string_view message) {
    QString text = toQt(message);
    // A first word such as "area_open" or "scan.tif:" is a name, and stays as it is.
    const QString word = text.section(' ', 0, 0);
    if (!word.isEmpty() && std::ranges::all_of(word, [](QChar c) { return c.isLetter(); }))
        text[0] = text[0].toUpper();
    return text.isEmpty() || text.endsWith('.') || text.endsWith('?') ? text : text + '.';
}

/// `text` for a menu, a button or a tab, where Qt would take `&` for the mark of a shortcut.
inline QString menuText(QString text) {
    return text.replace('&', "&&");
}

/// A path as the user typed it, with `~` for the home folder.
inline QString withHomeExpanded(const QString& typed) {
    return typed == "~" || typed.startsWith("~/") ? QDir::homePath() + typed.mid(1) : typed;
}

/// `text` for a tooltip or another place where Qt would guess at markup: it shows as typed.
inline QString asPlainTip(const QString& text) {
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

} // namespace gyxel

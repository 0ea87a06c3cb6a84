#include "app/workbench/theme/strings.h"

namespace gyxel {

#ifdef Q_OS_WIN

QString pathText(const std::filesystem::path& path) {
    return QString::fromStdWString(path.native());
}

std::filesystem::path toPath(const QString& text) {
    return text.toStdWString();
}

std::filesystem::path localFileOf(const QUrl& url) {
    return toPath(url.toLocalFile());
}

#else

namespace {

/// The bytes from 0x80 to 0xFF are written as this code plus their value.
constexpr int escapeBase = 0xEF00;

bool isEscapedByte(QChar letter) {
    return letter.unicode() >= escapeBase + 0x80 && letter.unicode() <= escapeBase + 0xFF;
}

} // namespace

QString pathText(const std::filesystem::path& path) {
    QString text;
    for (std::string_view rest = path.native(); !rest.empty();) {
        const int lead = static_cast<unsigned char>(rest.front());
        const std::string_view bytes = rest.substr(0, lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1);
        const QString letter = toQt(bytes);
        const bool isLetter = letter.toStdString() == bytes && !isEscapedByte(letter.front());
        text += isLetter ? letter : QString(QChar(escapeBase + lead));
        rest.remove_prefix(isLetter ? bytes.size() : 1);
    }
    return text;
}

std::filesystem::path toPath(const QString& text) {
    std::string bytes;
    qsizetype start = 0;
    for (qsizetype i = 0; i < text.size(); ++i) {
        if (isEscapedByte(text[i])) {
            bytes += text.mid(start, i - start).toStdString() + static_cast<char>(text[i].unicode() - escapeBase);
            start = i + 1;
        }
    }
    return bytes + text.mid(start).toStdString();
}

std::filesystem::path localFileOf(const QUrl& url) {
    // QUrl decodes a path as UTF-8, and loses every other byte.
    if (!url.host().isEmpty())
        return toPath(url.toLocalFile());
    return QByteArray::fromPercentEncoding(url.path(QUrl::FullyEncoded).toLatin1()).toStdString();
}

#endif

} // namespace gyxel

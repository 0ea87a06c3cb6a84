#pragma once

#include <QString>

#include <filesystem>
#include <string_view>

namespace gyxel {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

inline QString pathText(const std::filesystem::path& path) {
    return QString::fromLocal8Bit(path.string().c_str());
}

inline std::filesystem::path toPath(const QString& text) {
    return text.toLocal8Bit().toStdString();
}

/// `text` for a tooltip or another place where Qt would guess at markup: it shows as typed.
inline QString asPlainTip(const QString& text) {
    return "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

} // namespace gyxel

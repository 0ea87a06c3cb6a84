#pragma once

#include "core/operator/registry.h"

#include <QStringList>

#include <filesystem>

namespace gyxel {

struct MenuSection {
    /// The titles of the submenus that lead to it.
    QStringList path;
    std::vector<OperatorPtr> operators;
};

/// The sections of a menu file. `[Title]` or `[Title/Subtitle]` begins one, operator ids follow, and `#` begins a
/// comment. Operators that it does not place go where their declaration says, or under "Other". What is wrong with the
/// text is added to `problems`.
std::vector<MenuSection> parseOperatorMenu(std::string_view bytes, const Registry& registry, QStringList& problems);

/// The menu from `userMenuFile` if that exists, else from `stockMenuFile`.
std::vector<MenuSection> loadOperatorMenu(const Registry& registry, QStringList& problems);
std::filesystem::path stockMenuFile();
std::filesystem::path userMenuFile();

/// The operators that match every word of `query` by title, id, ImageJ name or help, the best first. Of those that
/// match equally well, the ones that are made for an input of the type `given` come first.
std::vector<OperatorPtr> searchOperators(const Registry& registry, const QString& query, PortType given);

} // namespace gyxel

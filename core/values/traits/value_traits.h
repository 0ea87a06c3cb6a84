#pragma once

namespace gyxel {

/// How one type of `Value` does what value.h offers for all. Each type has its specialisation in this folder.
template <class Type>
struct ValueTraits;

} // namespace gyxel

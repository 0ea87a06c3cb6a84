#include "core/chain/source.h"

namespace gyxel {

Source::Source(LoadedValue loaded, std::string file)
    : value_(share(std::move(loaded.value))), file_(std::move(file)), notices_(std::move(loaded.notes)),
      printResolution_(std::move(loaded.printResolution)) {}

std::shared_ptr<const Source> Source::unpack(std::string_view bytes, std::string file) {
    const auto source = std::make_shared<Source>(LoadedValue{unpackValue(bytes)}, std::move(file));
    source->packed_ = bytes;
    return source;
}

const std::string& Source::packed() const {
    const std::scoped_lock lock(guard_);
    if (packed_.empty())
        packed_ = packValue(*value_);
    return packed_;
}

} // namespace gyxel

#include "tests/harness/places.h"

namespace gyxel::test {

std::filesystem::path sourceFolder() {
    return GYXEL_SOURCE_DIR;
}

std::filesystem::path buildFolder() {
    return GYXEL_BINARY_DIR;
}

std::filesystem::path dataFolder() {
    return qEnvironmentVariable("GYXEL_TEST_DATA").toStdString();
}

} // namespace gyxel::test

gyxel_foundation()

gyxel_library(gyxel_core)
target_link_libraries(gyxel_core PRIVATE Boost::headers nlohmann_json::nlohmann_json)
set_property(SOURCE base/version.cpp PROPERTY COMPILE_DEFINITIONS GYXEL_VERSION="${PROJECT_VERSION}")

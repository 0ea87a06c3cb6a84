find_package(Eigen3 3.4 REQUIRED NO_MODULE)

gyxel_library(gyxel_measure)
target_link_libraries(gyxel_measure PUBLIC gyxel_core gyxel_distance gyxel_common gyxel_skeleton PRIVATE Eigen3::Eigen)

# muparser is loaded when a formula needs it, so the build takes only its header.
find_path(MUPARSER_INCLUDE_DIR muParserDLL.h REQUIRED)
target_include_directories(gyxel_measure SYSTEM PRIVATE ${MUPARSER_INCLUDE_DIR})

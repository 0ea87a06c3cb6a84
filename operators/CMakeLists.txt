add_subdirectory(common)
add_subdirectory(distance)
add_subdirectory(morphology)
add_subdirectory(geodesy)
add_subdirectory(skeleton)
add_subdirectory(measure)
add_subdirectory(general)
add_subdirectory(learning)
add_subdirectory(detection)

add_library(gyxel_operators STATIC catalogue.cpp)
gyxel_warnings(gyxel_operators)
target_link_libraries(gyxel_operators
    PUBLIC gyxel_distance gyxel_morphology gyxel_geodesy gyxel_skeleton gyxel_measure gyxel_general
    gyxel_detection gyxel_learning)
target_precompile_headers(gyxel_operators REUSE_FROM gyxel_precompiled)

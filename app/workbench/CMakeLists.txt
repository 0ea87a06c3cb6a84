find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg Charts GLOBAL)

# Widget code waits for people, not for the optimiser: -O1 takes a third off its build time.
add_library(gyxel_widget_settings INTERFACE)
target_link_libraries(gyxel_widget_settings INTERFACE gyxel_settings Qt6::Widgets Qt6::Svg)
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_library(gyxel_widget_precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_link_libraries(gyxel_widget_precompiled PRIVATE gyxel_widget_settings)
target_precompile_headers(gyxel_widget_precompiled PRIVATE ${GYXEL_COMMON_HEADERS} ${GYXEL_WIDGET_HEADERS})
if(NOT MSVC AND NOT GYXEL_SANITIZERS)
    add_compile_options(-O1)
    target_compile_options(gyxel_widget_precompiled PRIVATE -O1)
endif()

# The library gyxel_FOLDER, from the sources below that folder, linked to the libraries given.
function(gyxel_widgets folder)
    add_library(gyxel_${folder} STATIC)
    gyxel_sources(gyxel_${folder} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    gyxel_warnings(gyxel_${folder})
    target_link_libraries(gyxel_${folder} PUBLIC gyxel_widget_settings gyxel_core ${ARGN})
    target_precompile_headers(gyxel_${folder} REUSE_FROM gyxel_widget_precompiled)
    set_target_properties(gyxel_${folder} PROPERTIES AUTOMOC ON)
endfunction()

gyxel_widgets(theme)
gyxel_widgets(display gyxel_theme)
gyxel_widgets(controls gyxel_theme)
gyxel_widgets(builder gyxel_controls gyxel_plugins)
gyxel_widgets(macros gyxel_display)
gyxel_widgets(batch gyxel_controls gyxel_startup)
gyxel_widgets(document gyxel_display gyxel_startup)
gyxel_widgets(canvas gyxel_document)

gyxel_share(${PROJECT_SOURCE_DIR}/resources/icons icons)

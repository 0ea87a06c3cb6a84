# How Gyxel's libraries and programs are put together.

# Adds every .cpp below the given folders to `target`. In a unity build each folder is one translation unit, so names
# are unique within a folder. Highway kernels (*_kernel.cpp) include themselves once per instruction set and stand alone.
function(gyxel_sources target)
    list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    target_sources(${target} PRIVATE ${sources})
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
        if(source MATCHES "_kernel\\.cpp$")
            set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES
                SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
        else()
            cmake_path(GET source PARENT_PATH folder)
            cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
            string(MAKE_C_IDENTIFIER ${folder} group)
            set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
endfunction()

function(gyxel_warnings target)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W4 /utf-8)
    else()
        # Declarations are designated initialisers that leave out what has a default.
        target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-sign-conversion
            -Wno-missing-field-initializers)
    endif()
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
        # GCC 12 reports std::string concatenation under this warning (GCC bug 105329).
        target_compile_options(${target} PRIVATE -Wno-restrict)
    endif()
    if(NOT GYXEL_WARNINGS_AS_ERRORS)
        # A new value of an enum must be a compile error in every switch that lacks it, in any build.
        target_compile_options(${target} PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/we4062,-Werror=switch>)
    endif()
    set_target_properties(${target} PROPERTIES COMPILE_WARNING_AS_ERROR ${GYXEL_WARNINGS_AS_ERRORS})
endfunction()

set(GYXEL_COMMON_HEADERS <algorithm> <array> <cmath> <cstdint> <filesystem> <functional> <map> <memory> <numeric>
    <optional> <set> <span> <string> <string_view> <variant> <vector> <opencv2/core.hpp> <opencv2/imgproc.hpp>)

# What every library without Qt builds on, and the owner of their one precompiled header.
function(gyxel_foundation)
    add_library(gyxel_settings INTERFACE)
    target_include_directories(gyxel_settings INTERFACE ${PROJECT_SOURCE_DIR})
    target_link_libraries(gyxel_settings INTERFACE opencv_core opencv_imgproc hwy::hwy Threads::Threads)
    # An x86 processor without SSE4 takes Highway's portable path, which spares the build one target.
    target_compile_definitions(gyxel_settings INTERFACE HWY_DISABLED_TARGETS=HWY_SSSE3)
    file(CONFIGURE OUTPUT empty.cpp CONTENT "")
    add_library(gyxel_precompiled OBJECT ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
    target_link_libraries(gyxel_precompiled PRIVATE gyxel_settings)
    target_precompile_headers(gyxel_precompiled PRIVATE ${GYXEL_COMMON_HEADERS})
endfunction()

# A static library without Qt, from the sources below the current folder, or below the folders given.
function(gyxel_library target)
    add_library(${target} STATIC)
    if(ARGN)
        gyxel_sources(${target} ${ARGN})
    else()
        gyxel_sources(${target} ${CMAKE_CURRENT_SOURCE_DIR})
    endif()
    gyxel_warnings(${target})
    target_link_libraries(${target} PUBLIC gyxel_settings)
    target_precompile_headers(${target} REUSE_FROM gyxel_precompiled)
endfunction()

# A precompiled header serves only code compiled as it was, and ours belong to position-independent libraries.
function(gyxel_reuse_precompiled program owner)
    set_target_properties(${program} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${program} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
    target_precompile_headers(${program} REUSE_FROM ${owner})
endfunction()

set(GYXEL_WIDGET_HEADERS <QAction> <QApplication> <QBoxLayout> <QCheckBox> <QComboBox> <QDialog> <QFormLayout>
    <QGraphicsItem> <QGraphicsView> <QLabel> <QLineEdit> <QMainWindow> <QMenu> <QMouseEvent> <QPainter> <QPainterPath>
    <QPointer> <QPushButton> <QSpinBox> <QTimer> <QToolButton> <QTreeWidget>)

# Makes `folder` available as share/gyxel/NAME beside bin/, in the build tree and once installed. A third argument
# names its component, if that is not "cli".
function(gyxel_share folder name)
    set(component ${ARGN} cli)
    list(GET component 0 component)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/gyxel)
    file(CREATE_LINK ${folder} ${PROJECT_BINARY_DIR}/share/gyxel/${name} SYMBOLIC)
    install(DIRECTORY ${folder}/ DESTINATION share/gyxel/${name} COMPONENT ${component} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
endfunction()

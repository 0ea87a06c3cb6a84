# find_package(Gyxel) gives:
#
#   Gyxel::plugin                      the headers gyxel/plugin.h and gyxel/plugin.hpp
#   gyxel_add_plugin(TARGET SOURCE...) builds plugin.so from C, C++, Fortran or Pascal, beside a copy of plugin.json
#
# `cmake --install BUILD --prefix ~/.local` then puts the plugin into the user's plugin folder.

get_filename_component(Gyxel_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET Gyxel::plugin)
    add_library(Gyxel::plugin INTERFACE IMPORTED)
    set_target_properties(Gyxel::plugin PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${Gyxel_PREFIX}/include")
endif()

# CMake does not know Pascal. The first source is the library; fpc finds the units that it uses.
function(_gyxel_add_pascal_plugin target main)
    find_program(GYXEL_FPC fpc REQUIRED)
    set(units "${Gyxel_PREFIX}/share/gyxel/pascal")
    add_custom_command(OUTPUT plugin.so
        COMMAND "${GYXEL_FPC}" -B -Cg -O2 -gl -l- -v0ewb "-Fu${units}" -FU. -FE. -oplugin.so
            "${CMAKE_CURRENT_SOURCE_DIR}/${main}"
        DEPENDS "${main}" ${ARGN} "${units}/gyxel.pas" VERBATIM)
    add_custom_target(${target} ALL DEPENDS plugin.so)
endfunction()

function(_gyxel_add_compiled_plugin target)
    add_library(${target} MODULE ${ARGN})
    target_link_libraries(${target} PRIVATE Gyxel::plugin m)
    set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME plugin SUFFIX .so)
    # A misspelt function would otherwise go unnoticed until the plugin is loaded.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:C,GNU,Clang>:-Werror=implicit-function-declaration>)

    get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
    if("CXX" IN_LIST languages)
        find_package(OpenCV QUIET COMPONENTS core imgproc)
        if(NOT OpenCV_FOUND)
            message(FATAL_ERROR "C++ plugins need OpenCV; install the package libopencv-dev")
        endif()
        target_link_libraries(${target} PRIVATE opencv_core opencv_imgproc)
        target_compile_features(${target} PRIVATE cxx_std_17)
    endif()
    if("Fortran" IN_LIST languages)
        set(modules "${Gyxel_PREFIX}/share/gyxel/fortran")
        target_sources(${target} PRIVATE "${modules}/gyxel_c.f90" "${modules}/gyxel.f90")
        target_compile_options(${target} PRIVATE
            $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-ffree-line-length-none -fcheck=bounds -fdiagnostics-plain-output>)
    endif()
endfunction()

function(gyxel_add_plugin target first)
    if(first MATCHES "\\.(pas|pp)$")
        _gyxel_add_pascal_plugin(${target} "${first}" ${ARGN})
    else()
        _gyxel_add_compiled_plugin(${target} "${first}" ${ARGN})
    endif()
    configure_file(plugin.json plugin.json COPYONLY)
    file(READ "${CMAKE_CURRENT_SOURCE_DIR}/plugin.json" manifest)
    string(JSON id GET "${manifest}" id)
    install(FILES plugin.json "${CMAKE_CURRENT_BINARY_DIR}/plugin.so" DESTINATION "share/gyxel/plugins/${id}")
    install(DIRECTORY data DESTINATION "share/gyxel/plugins/${id}" OPTIONAL)
endfunction()

# Settings that every target shares.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(GYXEL_CCACHE ccache)
if(GYXEL_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT MSVC)
    # Relative paths let several checkouts share one cache; the sloppiness is what ccache needs for precompiled headers.
    # The other two settings spare a pass of the preprocessor, and hashing those headers again for each file.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_DEPEND=1 CCACHE_INODECACHE=1
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${GYXEL_CCACHE})
endif()

find_program(GYXEL_MOLD mold)
if(GYXEL_MOLD AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_link_options(-fuse-ld=mold -Wl,--as-needed)
endif()

if(NOT MSVC)
    # A fused multiply-add rounds differently, and results must not depend on the instruction set.
    add_compile_options(-ffp-contract=off)
endif()

if(GYXEL_SANITIZERS)
    add_compile_options(-fsanitize=${GYXEL_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${GYXEL_SANITIZERS})
endif()

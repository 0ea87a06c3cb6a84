cmake_minimum_required(VERSION 3.25)
project(Gyxel VERSION 2.0.0 DESCRIPTION "A workbench for measuring and understanding shapes in images" LANGUAGES C CXX)

option(GYXEL_WORKBENCH "Build the desktop program (needs Qt)" ON)
option(GYXEL_PYTHON_MODULE "Build the Python module, if the headers of Python and pybind11 are there" ON)
option(GYXEL_TESTS "Build the tests (needs Qt)" ON)
option(GYXEL_BENCHMARKS "Build the benchmarks" OFF)
option(GYXEL_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
set(GYXEL_SANITIZERS "" CACHE STRING "Value of -fsanitize=, such as address,undefined")

include(GNUInstallDirs)
include(cmake/toolchain.cmake)
include(cmake/targets.cmake)

find_package(Threads REQUIRED)
find_package(OpenCV 4.6 REQUIRED COMPONENTS core imgproc)
find_package(Boost 1.74 REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(core)
add_subdirectory(operators)
add_subdirectory(plugins)
add_subdirectory(app)

gyxel_share(${PROJECT_SOURCE_DIR}/resources/macros macros)
gyxel_share(${PROJECT_SOURCE_DIR}/resources/release_1 release_1)
gyxel_share(${PROJECT_SOURCE_DIR}/docs docs)

include(cmake/packaging.cmake)

if(GYXEL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(GYXEL_BENCHMARKS)
    add_subdirectory(tests/benchmarks)
endif()

find_package(benchmark REQUIRED)

gyxel_library(gyxel_benchmark_harness ${CMAKE_CURRENT_SOURCE_DIR}/harness)
target_link_libraries(gyxel_benchmark_harness PUBLIC gyxel_operators benchmark::benchmark_main)

# One program, bench_NAME, from NAME.cpp and the libraries given.
function(gyxel_benchmark name)
    add_executable(bench_${name} ${name}.cpp)
    target_link_libraries(bench_${name} PRIVATE gyxel_benchmark_harness ${ARGN})
    gyxel_reuse_precompiled(bench_${name} gyxel_precompiled)
    set_target_properties(bench_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)
endfunction()

if(GYXEL_WORKBENCH)
    gyxel_benchmark(workbench gyxel_window)
endif()
gyxel_benchmark(distance)
gyxel_benchmark(pages)
gyxel_benchmark(skeleton)
gyxel_benchmark(skeleton_shapes)

find_package(OpenCV 4.6 REQUIRED COMPONENTS imgcodecs)
gyxel_benchmark(files opencv_imgcodecs)
target_compile_definitions(bench_files PRIVATE GYXEL_CLI="$<TARGET_FILE:gyxel-cli>")
add_dependencies(bench_files gyxel-cli)
gyxel_benchmark(plugins gyxel_plugins)
gyxel_benchmark(batch)
find_library(GYXEL_LEPTONICA NAMES leptonica lept REQUIRED)
gyxel_benchmark(morphology ${GYXEL_LEPTONICA})
gyxel_benchmark(measure)
gyxel_benchmark(accuracy gyxel_startup gyxel_reference)
# Not a benchmark: scripts/fit-split-weights runs it.
gyxel_benchmark(split_weights gyxel_measure gyxel_reference)
gyxel_benchmark(macros gyxel_startup)

# The program in which native plugins run. It exports the functions of gyxel/plugin.h, and links nothing that is slow
# to load. It stays free of sanitizers, which would take over a plugin's crash.
add_executable(gyxel-plugin-runner)
gyxel_sources(gyxel-plugin-runner ${CMAKE_CURRENT_SOURCE_DIR}/host/runner)
gyxel_warnings(gyxel-plugin-runner)
target_include_directories(gyxel-plugin-runner PRIVATE ${PROJECT_SOURCE_DIR} sdk/include)
target_link_libraries(gyxel-plugin-runner PRIVATE ${CMAKE_DL_LIBS} Threads::Threads nlohmann_json::nlohmann_json)
target_compile_options(gyxel-plugin-runner PRIVATE -fno-sanitize=all)
target_link_options(gyxel-plugin-runner PRIVATE -fno-sanitize=all)
set_target_properties(gyxel-plugin-runner PROPERTIES
    ENABLE_EXPORTS ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/gyxel)
install(TARGETS gyxel-plugin-runner RUNTIME DESTINATION libexec/gyxel COMPONENT cli)

set(folders process manifest calls catalogue project)
list(TRANSFORM folders PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/host/)
gyxel_library(gyxel_plugins ${folders})
target_link_libraries(gyxel_plugins PUBLIC gyxel_core PRIVATE Boost::headers nlohmann_json::nlohmann_json)
add_dependencies(gyxel_plugins gyxel-plugin-runner)

gyxel_share(${CMAKE_CURRENT_SOURCE_DIR}/templates templates)
gyxel_share(${CMAKE_CURRENT_SOURCE_DIR}/examples examples)
foreach(language fortran pascal python)
    gyxel_share(${CMAKE_CURRENT_SOURCE_DIR}/sdk/${language} ${language})
endforeach()

# The build tree is laid out like an installed prefix, so one package file serves both.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/sdk/include/gyxel ${PROJECT_BINARY_DIR}/include/gyxel SYMBOLIC)
install(DIRECTORY sdk/include/gyxel DESTINATION include COMPONENT cli)

include(CMakePackageConfigHelpers)
set(package ${PROJECT_BINARY_DIR}/share/gyxel/cmake)
configure_file(sdk/cmake/GyxelConfig.cmake ${package}/GyxelConfig.cmake COPYONLY)
write_basic_package_version_file(${package}/GyxelConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY ${package} DESTINATION share/gyxel COMPONENT cli)
# For those who set Gyxel_DIR to the build folder itself.
foreach(file GyxelConfig.cmake GyxelConfigVersion.cmake)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/${file} @ONLY
        CONTENT "include(\"\${CMAKE_CURRENT_LIST_DIR}/share/gyxel/cmake/@file@\")\n")
endforeach()

# The tests build these as an author would. Here they are only compiled, so that they are checked like all other code.
if(GYXEL_TESTS)
    file(GLOB sources CONFIGURE_DEPENDS examples/*/*.c examples/*/*.cpp
        ${PROJECT_SOURCE_DIR}/tests/plugins/samples/*/*.c ${PROJECT_SOURCE_DIR}/tests/compatibility/*/*.c)
    add_library(gyxel_plugin_samples OBJECT ${sources})
    gyxel_warnings(gyxel_plugin_samples)
    target_include_directories(gyxel_plugin_samples PRIVATE sdk/include)
    target_link_libraries(gyxel_plugin_samples PRIVATE opencv_core opencv_imgproc)
    set_target_properties(gyxel_plugin_samples PROPERTIES UNITY_BUILD OFF CXX_STANDARD 17)
endif()

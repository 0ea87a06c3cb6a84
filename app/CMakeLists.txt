gyxel_library(gyxel_startup ${CMAKE_CURRENT_SOURCE_DIR}/startup)
target_link_libraries(gyxel_startup PUBLIC gyxel_core gyxel_operators gyxel_plugins)

add_subdirectory(cli)
add_subdirectory(dicom_decoder)

if(GYXEL_WORKBENCH)
    add_subdirectory(workbench)
endif()

if(GYXEL_WORKBENCH)
    add_subdirectory(workbench)
endif()

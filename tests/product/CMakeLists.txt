# Tests of the product as a whole: its manual, its installation, and what it promised to keep.

set(suites docs compatibility)
if(NOT GYXEL_SANITIZERS)
    list(APPEND suites install)
endif()
foreach(suite IN LISTS suites)
    add_test(NAME product/${suite} COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${suite}_test.py)
    set_tests_properties(product/${suite} PROPERTIES ENVIRONMENT GYXEL_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
endforeach()

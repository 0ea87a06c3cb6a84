# Tests of the product as a whole: its manual, its installation, and what it promised to keep.

# A Python that comes first on the path may not see the system's NumPy and tifffile.
find_program(GYXEL_SYSTEM_PYTHON python3 HINTS /usr/bin)

set(suites docs report compatibility)
if(NOT GYXEL_SANITIZERS)
    list(APPEND suites install)
endif()
foreach(suite IN LISTS suites)
    add_test(NAME product/${suite} COMMAND ${GYXEL_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${suite}_test.py)
    set_tests_properties(product/${suite} PROPERTIES
        ENVIRONMENT GYXEL_BUILD=${PROJECT_BINARY_DIR} TIMEOUT ${GYXEL_TEST_SECONDS})
endforeach()

add_test(NAME product/released_results
    COMMAND ${GYXEL_SYSTEM_PYTHON} -B ${PROJECT_SOURCE_DIR}/tests/compatibility/results_test.py $<TARGET_FILE:gyxel-cli>)
set_tests_properties(product/released_results PROPERTIES TIMEOUT ${GYXEL_TEST_SECONDS})

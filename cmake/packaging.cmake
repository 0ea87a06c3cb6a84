# What is installed beside the programs, and the Debian packages gyxel-cli, gyxel and python3-gyxel.

set(desktop ${PROJECT_SOURCE_DIR}/resources/desktop)
install(FILES ${desktop}/gyxel-cli.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT cli)
install(FILES ${desktop}/gyxel-cli.bash RENAME gyxel-cli DESTINATION share/bash-completion/completions COMPONENT cli)
if(GYXEL_WORKBENCH)
    install(FILES ${desktop}/gyxel.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT workbench)
    install(FILES ${desktop}/gyxel.desktop DESTINATION share/applications COMPONENT workbench)
    install(FILES ${desktop}/gyxel.xml DESTINATION share/mime/packages COMPONENT workbench)
    install(FILES resources/icons/gyxel.svg DESTINATION share/icons/hicolor/scalable/apps COMPONENT workbench)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Gyxel maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_CLI_PACKAGE_NAME gyxel-cli)
set(CPACK_DEBIAN_CLI_DESCRIPTION "The command line, the stock macros and the plugin kit. It needs no display.")
# These are loaded when a job needs them, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_CLI_PACKAGE_DEPENDS "libzstd1, libjxr0, libmuparser2v5, libblosc1, libopenslide0")
set(CPACK_DEBIAN_CLI_PACKAGE_RECOMMENDS "cmake, ninja-build, g++, python3-numpy")
set(CPACK_DEBIAN_CLI_PACKAGE_SUGGESTS "gfortran, fp-compiler, libopencv-dev, slurm-client")

set(CPACK_DEBIAN_WORKBENCH_PACKAGE_NAME gyxel)
set(CPACK_DEBIAN_WORKBENCH_DESCRIPTION "The desktop program: canvas, loupe, macro recorder and plugin builder.")
# Qt loads its platform plugins and fonts at run time, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_WORKBENCH_PACKAGE_DEPENDS "gyxel-cli (= ${PROJECT_VERSION}), qt6-qpa-plugins, fonts-dejavu-core")
set(CPACK_DEBIAN_WORKBENCH_PACKAGE_RECOMMENDS "qt6-wayland, xdg-utils")

if(TARGET gyxel_python_module)
    get_target_property(python gyxel_python_module PYTHON_VERSION)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-gyxel)
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
    set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python module: every operator, macro and plugin as a function on arrays.")
    set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS
        "gyxel-cli (= ${PROJECT_VERSION}), python3 (>= ${python}~), python3 (<< ${python}.999), python3-numpy")
    set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS "gyxel, python3-pandas, python3-matplotlib")
endif()
include(CPack)

gyxel_foundation()

# Each format's own library, and not OpenCV's imgcodecs, which loads 140 libraries at every start.
find_package(TIFF 4.5 REQUIRED)
find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(GIF 5 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(DEFLATE_LIBRARY deflate REQUIRED)
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

gyxel_library(gyxel_core)
target_include_directories(gyxel_core SYSTEM PRIVATE ${DEFLATE_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_link_libraries(gyxel_core PRIVATE Boost::headers nlohmann_json::nlohmann_json
    TIFF::TIFF PNG::PNG JPEG::JPEG GIF::GIF EXPAT::EXPAT ZLIB::ZLIB ${DEFLATE_LIBRARY} ${ZIP_LIBRARY})
find_package(OpenSSL 3 REQUIRED COMPONENTS Crypto)
target_link_libraries(gyxel_core PRIVATE OpenSSL::Crypto)

# These are loaded when a file needs them (base/shared_library.h), so the build takes only their headers.
target_link_libraries(gyxel_core PRIVATE ${CMAKE_DL_LIBS})
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
target_include_directories(gyxel_core SYSTEM PRIVATE ${ZSTD_INCLUDE_DIR})
find_path(JXR_INCLUDE_DIR JXRGlue.h PATH_SUFFIXES jxrlib REQUIRED)
set_property(SOURCE files/czi/jpeg_xr.cpp PROPERTY COMPILE_OPTIONS -isystem ${JXR_INCLUDE_DIR} -D__ANSI__)
find_path(BLOSC_INCLUDE_DIR blosc.h REQUIRED)
find_path(OPENSLIDE_INCLUDE_DIR openslide/openslide.h REQUIRED)
target_include_directories(gyxel_core SYSTEM PRIVATE ${BLOSC_INCLUDE_DIR} ${OPENSLIDE_INCLUDE_DIR})

set_property(SOURCE base/version.cpp PROPERTY COMPILE_DEFINITIONS GYXEL_VERSION="${PROJECT_VERSION}")

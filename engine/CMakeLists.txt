find_package(Threads REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(LibArchive 3.4 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Lz4 REQUIRED IMPORTED_TARGET liblz4)
pkg_check_modules(Zstd REQUIRED IMPORTED_TARGET libzstd)

# Globbing keeps a new policy or format at one file and one table row.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(cachescope_engine STATIC ${sources})
add_library(CacheScope::engine ALIAS cachescope_engine)
set_target_properties(cachescope_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(cachescope_engine PUBLIC cxx_std_20)
target_include_directories(cachescope_engine PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(cachescope_engine
    PUBLIC Threads::Threads fmt::fmt
    PRIVATE ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::Zstd PkgConfig::Lz4 LibArchive::LibArchive
        simdjson::simdjson $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_precompile_headers(cachescope_engine PRIVATE
    <algorithm> <chrono> <cmath> <functional> <map> <memory> <mutex> <optional> <span> <stop_token> <string> <vector>
    <fmt/core.h>)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/CacheScope)
write_basic_package_version_file(CacheScopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS cachescope_engine EXPORT CacheScopeTargets COMPONENT dev)
install(DIRECTORY api/cachescope TYPE INCLUDE COMPONENT dev)
install(EXPORT CacheScopeTargets NAMESPACE CacheScope:: DESTINATION ${package_dir} COMPONENT dev)
install(FILES api/CacheScopeConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/CacheScopeConfigVersion.cmake
    DESTINATION ${package_dir} COMPONENT dev)

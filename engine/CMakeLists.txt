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

set(public_libraries Threads::Threads fmt::fmt)
set(private_libraries ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA PkgConfig::Zstd PkgConfig::Lz4 LibArchive::LibArchive
    simdjson::simdjson ${CMAKE_DL_LIBS})

add_library(cachescope_engine STATIC)
add_library(CacheScope::engine ALIAS cachescope_engine)
set_target_properties(cachescope_engine PROPERTIES EXPORT_NAME engine)
target_compile_features(cachescope_engine PUBLIC cxx_std_20)
target_include_directories(cachescope_engine PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(cachescope_engine PUBLIC ${public_libraries} PRIVATE ${private_libraries})

# Globbing keeps a new policy, format or analysis at one file and one table row.
function(add_folders options)
    foreach(folder IN LISTS ARGN)
        string(MAKE_C_IDENTIFIER engine_${folder} part)
        file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
        add_library(${part} OBJECT ${sources})
        target_compile_options(${part} PRIVATE ${options})
        target_include_directories(${part} PRIVATE ${PROJECT_SOURCE_DIR})
        target_link_libraries(${part} PRIVATE ${public_libraries} ${private_libraries} nlohmann_json::nlohmann_json)
        target_sources(cachescope_engine PRIVATE $<TARGET_OBJECTS:${part}>)
    endforeach()
endfunction()

add_folders("" recording trace locality policies plugins curves processor)
add_folders($<$<CONFIG:Release>:-O2> core input formats formats/readers insight workloads)
add_folders(${cold_code} formats/tables formats/positional questions analysis report api)

# The build tree has the layout of an install, so that the programs find the recorder in one way.
file(RELATIVE_PATH recorder_from_programs ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/cachescope)
target_compile_definitions(engine_recording PRIVATE RECORDER_FROM_PROGRAMS="${recorder_from_programs}")
add_subdirectory(recorder)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/CacheScope)
write_basic_package_version_file(CacheScopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS cachescope_engine EXPORT CacheScopeTargets COMPONENT dev)
install(DIRECTORY api/cachescope TYPE INCLUDE COMPONENT dev)
install(EXPORT CacheScopeTargets NAMESPACE CacheScope:: DESTINATION ${package_dir} COMPONENT dev)
install(FILES api/CacheScopeConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/CacheScopeConfigVersion.cmake
    DESTINATION ${package_dir} COMPONENT dev)

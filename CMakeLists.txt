cmake_minimum_required(VERSION 3.22)
project(CacheScope
    VERSION 1.0.0
    DESCRIPTION "Exact cache analysis of memory, storage and web traces"
    LANGUAGES C CXX)

option(CACHESCOPE_GUI "Build the window; without it, Qt is needed only for the tests" ON)
option(CACHESCOPE_TESTS "Build the tests and benchmarks" ON)
option(CACHESCOPE_WERROR "Treat compiler warnings as errors" OFF)
set(CACHESCOPE_SANITIZE "" CACHE STRING "For -fsanitize: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# Most of a file's compile time goes to headers, so each folder is compiled as one file.
# moc cannot parse <chrono> if it comes before Qt's own headers, and needs nothing from it.
set(CMAKE_AUTOMOC_MOC_OPTIONS -D_GLIBCXX_CHRONO)
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one file")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
# With the compiler's macros, Qt 6.4's moc reads libstdc++'s <concepts> and fails.
set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF)
include(GNUInstallDirs)

# Fused multiply-adds would make results differ between processors.
add_compile_options(-Wall -Wextra -Wconversion -Wno-sign-conversion $<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor> -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Clang raises this one on every defaulted <=>.
    add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wzero-as-null-pointer-constant>)
    # Once std::optional and std::string are inlined, GCC 12 raises the last four on correct code (bugs 80635, 105329).
    add_compile_options(-Wshadow=local -Wno-maybe-uninitialized -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)
endif()
if(CACHESCOPE_WERROR)
    add_compile_options(-Werror)
endif()
if(CACHESCOPE_SANITIZE)
    add_compile_options(-fsanitize=${CACHESCOPE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${CACHESCOPE_SANITIZE})
endif()

# For code that runs once a file, a click or a result: optimizing it would cost more time than it saves.
set(cold_code $<$<CONFIG:Release>:-Og>)
if(CACHESCOPE_SANITIZE AND NOT CACHESCOPE_SANITIZE MATCHES fuzzer)
    set(cold_code -O0)
endif()

add_subdirectory(engine)
if(CACHESCOPE_GUI)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Charts Svg)
    add_subdirectory(ui)
endif()
add_subdirectory(app)
add_subdirectory(resources)
if(CACHESCOPE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

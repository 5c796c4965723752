find_package(CLI11 2 REQUIRED)
add_compile_options(${cold_code})

file(GLOB argument_sources CONFIGURE_DEPENDS *.cpp */*_options.cpp)
list(FILTER argument_sources EXCLUDE REGEX "/gui/[^/]*$")
add_library(cachescope_arguments STATIC ${argument_sources})
target_compile_definitions(cachescope_arguments PRIVATE CACHESCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(cachescope_arguments PUBLIC cachescope_engine PRIVATE CLI11::CLI11)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp */*_command.cpp)
add_executable(cachescope-cli ${cli_sources})
target_link_libraries(cachescope-cli PRIVATE cachescope_arguments)
install(TARGETS cachescope-cli COMPONENT programs)

if(CACHESCOPE_GUI)
    add_executable(cachescope gui/main.cpp gui/export_options.cpp)
    target_link_libraries(cachescope PRIVATE cachescope_arguments cachescope_ui)
    install(TARGETS cachescope COMPONENT programs)
endif()

find_package(CLI11 2 REQUIRED)

add_library(cachescope_arguments STATIC arguments.cpp common_options.cpp)
target_compile_definitions(cachescope_arguments PRIVATE CACHESCOPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(cachescope_arguments PUBLIC cachescope_engine PRIVATE CLI11::CLI11)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(cachescope-cli ${cli_sources})
target_link_libraries(cachescope-cli PRIVATE cachescope_arguments)
install(TARGETS cachescope-cli COMPONENT programs)

# Where this cannot be built, programs are recorded with valgrind's lackey.
if(Valgrind_FOUND)
    pkg_get_variable(platform valgrind platform)
    pkg_get_variable(load_address valgrind valt_load_address)
    foreach(part coregrind vex gcc-sup)
        find_library(Valgrind_${part} lib${part}-${platform}.a HINTS ${Valgrind_LIBRARY_DIRS} ${Valgrind_LIBDIR}/valgrind)
    endforeach()
endif()
if(NOT platform STREQUAL "amd64-linux" OR NOT Valgrind_coregrind OR NOT Valgrind_vex OR NOT Valgrind_gcc-sup)
    message(WARNING "The recorder needs valgrind 3.19 or later for x86-64, with its headers and static libraries. "
        "Without it, recording is far slower and names no lines.")
    return()
endif()

# The project's options are for C++, and a sanitizer needs a C library.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "" LINK_OPTIONS "")
add_executable(recorder calls.c instrument.c main.c output.c places.c thread_locals.c variables.c)
set_target_properties(recorder PROPERTIES
    OUTPUT_NAME cachescope-${platform}
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${recorder_from_programs}
    POSITION_INDEPENDENT_CODE OFF
    UNITY_BUILD OFF)
target_include_directories(recorder SYSTEM PRIVATE ${Valgrind_INCLUDE_DIRS})
target_compile_definitions(recorder PRIVATE VGA_amd64 VGO_linux VGP_amd64_linux VGPV_amd64_linux_vanilla)
target_compile_options(recorder PRIVATE -std=gnu11 -O2 -Wall -Wextra -Wconversion $<$<BOOL:${CACHESCOPE_WERROR}>:-Werror>
    -ffreestanding -fno-pie -fno-stack-protector -fno-strict-aliasing -U_FORTIFY_SOURCE)
# Other linkers lack -Ttext-segment.
target_link_options(recorder PRIVATE -fuse-ld=bfd -static -no-pie -nodefaultlibs -nostartfiles LINKER:-u,_start
    LINKER:--build-id=none LINKER:-Ttext-segment=${load_address})
target_link_libraries(recorder PRIVATE ${Valgrind_coregrind} ${Valgrind_vex} gcc ${Valgrind_gcc-sup})
add_dependencies(cachescope_engine recorder)
install(TARGETS recorder DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/cachescope COMPONENT programs)

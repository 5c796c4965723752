find_package(Qt6 6.4 COMPONENTS Test QUIET)
if(NOT TARGET Qt6::Test)
    message(STATUS "Qt Test was not found, so the tests are not built")
    return()
endif()
set(CMAKE_AUTOMOC ON)
# Optimizing tests would cost more time than it saves.
add_compile_options(-O0)

file(GLOB naive_sources CONFIGURE_DEPENDS support/naive*.cpp)
add_library(test_support STATIC support/format_fixtures.cpp support/long_fixtures.cpp support/recordings.cpp
    support/traces.cpp ${naive_sources})
set_source_files_properties(${naive_sources} PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
target_link_libraries(test_support PUBLIC cachescope_engine Qt6::Test)
target_compile_definitions(test_support PUBLIC
    SOURCE_DIR="${PROJECT_SOURCE_DIR}" PROGRAM_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# Every tst_*.cpp in a folder is a suite, labelled with the folder's name.
function(add_suites folder library)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/tst_*.cpp)
    add_custom_target(${folder}_tests)
    foreach(source IN LISTS sources)
        get_filename_component(name ${source} NAME_WE)
        add_executable(${name} ${source})
        target_link_libraries(${name} PRIVATE ${library})
        if(first)
            target_precompile_headers(${name} REUSE_FROM ${first})
        else()
            set(first ${name})
            target_precompile_headers(${name} PRIVATE ${ARGN})
        endif()
        add_dependencies(${folder}_tests ${name})
        add_test(NAME ${name} COMMAND ${name})
        set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 600 ENVIRONMENT
            "QT_QPA_PLATFORM=offscreen;TSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/tsan-suppressions.txt")
    endforeach()
endfunction()

add_suites(engine test_support support/traces.h)

# The suites for TSan. Between them they start every kind of thread that the engine has.
set(threaded_suites tst_archives tst_core tst_curves tst_first_view tst_processor tst_recordings tst_saved_analysis
    tst_scale tst_session tst_streaming)
add_custom_target(threaded_tests DEPENDS ${threaded_suites})
set_property(TEST ${threaded_suites} APPEND PROPERTY LABELS threaded)

# The example, and a policy that is broken in each way that a test asks for.
function(add_plugin name source)
    add_library(${name} MODULE ${source})
    set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} UNITY_BUILD OFF AUTOMOC OFF)
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/engine/api)
    target_compile_options(${name} PRIVATE -O2 -Wno-unused-parameter -Wno-unused-function ${ARGN})
    add_dependencies(test_support ${name})
endfunction()
add_plugin(my_clock ${PROJECT_SOURCE_DIR}/docs/examples/my_clock.c)
add_plugin(careless support/careless_plugin.c)
add_plugin(future_version support/careless_plugin.c -DVERSION=2)
add_plugin(no_symbol support/careless_plugin.c -DSYMBOL=something_else)
add_plugin(no_function support/careless_plugin.c -DVICTIM=0)

add_suites(cli test_support <QTest>)
add_dependencies(tst_cli cachescope-cli)
add_dependencies(tst_diagnose cachescope-cli)
add_dependencies(tst_recorder cachescope-cli)
add_dependencies(tst_redis cachescope-cli)

if(CACHESCOPE_GUI)
    add_library(window_driver STATIC ui/window_driver.cpp)
    target_link_libraries(window_driver PUBLIC test_support cachescope_ui)
    add_suites(ui window_driver ui/window_driver.h)
    add_dependencies(tst_export cachescope cachescope-cli)
    add_dependencies(tst_processor_tab cachescope cachescope-cli)
    add_dependencies(tst_store_tab cachescope cachescope-cli)
    add_executable(bench_window bench/bench_window.cpp)
    target_link_libraries(bench_window PRIVATE window_driver)
endif()

# These are compiled in every build, so that they are type-checked and linted with the rest.
add_library(unlinked_sources OBJECT fuzz/fuzz_readers.cpp fuzz/fuzz_stored.cpp fuzz/write_seeds.cpp package/example.cpp)
set_target_properties(unlinked_sources PROPERTIES UNITY_BUILD OFF)
target_link_libraries(unlinked_sources PRIVATE cachescope_engine)

if(CACHESCOPE_SANITIZE MATCHES fuzzer)
    foreach(fuzzer IN ITEMS fuzz_readers fuzz_stored)
        add_executable(${fuzzer} fuzz/${fuzzer}.cpp)
        target_link_libraries(${fuzzer} PRIVATE cachescope_engine -fsanitize=fuzzer)
    endforeach()
    add_executable(write_seeds fuzz/write_seeds.cpp support/format_fixtures.cpp)
    target_link_libraries(write_seeds PRIVATE cachescope_engine)
    set(corpus ${PROJECT_BINARY_DIR}/corpus)
    file(GLOB stored_files fixtures/*.csrec fixtures/*.cachescope)
    # The default schedule, a stack for each allocation and a large quarantine would take most of the time.
    set(fuzzing ${CMAKE_COMMAND} -E env ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16)
    set(options -max_total_time=300 -entropic=0 -reload=0 -detect_leaks=0)
    add_custom_target(fuzz USES_TERMINAL
        COMMAND ${CMAKE_COMMAND} -E make_directory ${corpus}/readers ${corpus}/stored
        COMMAND write_seeds ${corpus}/readers ${corpus}/stored ${stored_files}
        COMMAND ${fuzzing} $<TARGET_FILE:fuzz_readers> ${options} -max_len=200 ${corpus}/readers
        COMMAND ${fuzzing} $<TARGET_FILE:fuzz_stored> ${options} -rss_limit_mb=512 -malloc_limit_mb=128 -timeout=10
            ${corpus}/stored)
elseif(NOT CACHESCOPE_SANITIZE)
    add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check-install.sh ${PROJECT_BINARY_DIR} ${CMAKE_CXX_COMPILER})
endif()

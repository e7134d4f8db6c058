# libFuzzer programs for the readers. They need clang, and are built only by the target minty_fuzzers.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  return()
endif()
find_package(ZLIB QUIET)
if(NOT ZLIB_FOUND)
  return()
endif()

file(GLOB readers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/support/formats/*.cpp)
add_library(minty_fuzzed STATIC EXCLUDE_FROM_ALL ${readers})
target_include_directories(minty_fuzzed PUBLIC ${PROJECT_SOURCE_DIR}/examples)
target_compile_options(minty_fuzzed PUBLIC -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
                                           -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_link_options(minty_fuzzed PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(minty_fuzzed PUBLIC minty_checked ZLIB::ZLIB)

add_custom_target(minty_fuzzers)
foreach(reader IN ITEMS mps lp cbf sdpa table libsvm)
  add_executable(fuzz_${reader} EXCLUDE_FROM_ALL ${reader}.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE minty_fuzzed)
  add_dependencies(minty_fuzzers fuzz_${reader})
endforeach()

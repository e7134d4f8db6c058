# AREA/*_test.cpp       one Catch2 program, test_AREA
# compatibility/*.cpp   users' programs, which must compile and exit 0
# compile_fail/*.cpp    must be refused by the compiler, with the text that their first line expects
# A folder with a CMakeLists.txt builds itself, and adds what it needs built to the target minty_tests.
add_custom_target(minty_tests)

# Eigen code compiles as fast at -O1 as at -O0, and runs far faster. Assertions stay on in every build type.
add_library(minty_testing INTERFACE)
target_link_libraries(minty_testing INTERFACE minty_checked)
target_compile_options(minty_testing INTERFACE $<$<NOT:$<CONFIG:Debug>>:-O1> -UNDEBUG)
target_include_directories(minty_testing INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})

file(GLOB sources CONFIGURE_DEPENDS compatibility/*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE minty_testing)
  add_dependencies(minty_tests ${name})
  add_test(NAME compatibility/${name} COMMAND ${name})
endforeach()

set(includes "$<TARGET_PROPERTY:minty,INTERFACE_INCLUDE_DIRECTORIES>")
file(GLOB sources CONFIGURE_DEPENDS compile_fail/*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_test(NAME compile_fail/${name}
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} "-DINCLUDES=${includes}" -DSOURCE=${source}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/compile_fail/expect_error.cmake)
endforeach()

minty_add_subdirectories()

find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
  minty_skip("the unit tests" catch2)
  return()
endif()

# What every area shares: Catch2's main, the helpers, and a precompiled header.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(minty_test_support STATIC ${sources})
target_link_libraries(minty_test_support PUBLIC minty_testing Catch2::Catch2)
target_precompile_headers(minty_test_support PRIVATE <Eigen/Dense> <Eigen/SparseCore> support/catch.hpp)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -O0)

file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM areas REPLACE "/.*" "")
list(REMOVE_DUPLICATES areas)
foreach(area IN LISTS areas)
  if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${area}/CMakeLists.txt)
    file(GLOB sources CONFIGURE_DEPENDS ${area}/*_test.cpp)
    add_executable(test_${area} ${sources})
    target_link_libraries(test_${area} PRIVATE minty_test_support)
    target_precompile_headers(test_${area} REUSE_FROM minty_test_support)
    # One translation unit for each area, so that its files share Eigen's instantiations.
    set_target_properties(test_${area} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    add_dependencies(minty_tests test_${area})
    add_test(NAME ${area} COMMAND test_${area})
  endif()
endforeach()

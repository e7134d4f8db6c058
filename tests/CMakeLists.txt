# AREA/*_test.cpp       one Catch2 program, test_AREA
# compatibility/*.cpp   users' programs, which must compile and exit 0
# compile_fail/*.cpp    must be refused by the compiler, with the text that their first line expects
# A folder with a CMakeLists.txt builds itself.
#
# The target minty_tests builds the everyday tests. Those that are slow to compile are labelled "thorough", and
# minty_all_tests builds them too.
add_custom_target(minty_tests)
add_custom_target(minty_all_tests)
add_dependencies(minty_all_tests minty_tests)
set(thorough operators units forms compatibility/operators compatibility/splittings compatibility/problems
             compatibility/presolve compatibility/worst_case compatibility/cone_program compatibility/program_stopping
             compatibility/mpi compatibility/mpi_program mpi/1 mpi/2 mpi/3 headers/link)

# minty_add_test(NAME PROGRAM [COMMAND...]): a test that runs the target PROGRAM, or a command that needs it.
function(minty_add_test name program)
  if(NOT ARGN)
    set(ARGN ${program})
  endif()
  add_test(NAME ${name} COMMAND ${ARGN})
  if(program MATCHES "^test_")
    # CTest starts the longest first, so that the short ones fill the cores at the end.
    set_tests_properties(${name} PROPERTIES COST 100)
  endif()
  if(name IN_LIST thorough)
    add_dependencies(minty_all_tests ${program})
    set_tests_properties(${name} PROPERTIES LABELS thorough)
  else()
    add_dependencies(minty_tests ${program})
  endif()
endfunction()

# Eigen code compiles about as fast at -O1 as at -O0, and runs far faster.
# Assertions stay on in every build type.
add_library(minty_testing INTERFACE)
target_link_libraries(minty_testing INTERFACE minty_checked)
target_compile_options(minty_testing INTERFACE -UNDEBUG $<$<NOT:$<CONFIG:Debug>>:-O1>)
target_include_directories(minty_testing INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})

# Debian's Python comes first, as it is the one that sees Debian's modules.
find_program(MINTY_PYTHON python3 HINTS /usr/bin)
set(includes "$<TARGET_PROPERTY:minty,INTERFACE_INCLUDE_DIRECTORIES>")

# Lets Open MPI run as root and on more ranks than cores, as in a container. It leaks by design.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
                    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1
                    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1 ASAN_OPTIONS=detect_leaks=0)

file(GLOB sources CONFIGURE_DEPENDS compatibility/*.cpp)
if(NOT TARGET minty::mpi)
  list(FILTER sources EXCLUDE REGEX "/mpi[a-z_]*.cpp$")
endif()
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(user_${name} ${source})
  target_link_libraries(user_${name} PRIVATE minty_testing)
  # Their problems are so small that optimising them would only cost time.
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -O0)
  # The users of programs that are not named here test the headers alone.
  if(name MATCHES "^(noise_rows|phases|presolve|program_stopping|variational_inequality|worst_case)$")
    target_link_libraries(user_${name} PRIVATE minty_solvers)
  endif()
  if(name MATCHES "^mpi")
    target_link_libraries(user_${name} PRIVATE minty::mpi)
    minty_add_test(compatibility/${name} user_${name}
                   ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:user_${name}>)
    set_tests_properties(compatibility/${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "${mpi_environment}")
  else()
    minty_add_test(compatibility/${name} user_${name})
  endif()
endforeach()

# The compiler reads libraries.hpp.gch in place of the copy beside it, or parses that copy if the .gch is not built.
set(preamble "")
if(CMAKE_CXX_COMPILER_ID MATCHES "^(GNU|Clang)$")
  set(header ${CMAKE_CURRENT_BINARY_DIR}/compile_fail/libraries.hpp)
  configure_file(compile_fail/libraries.hpp ${header} COPYONLY)
  add_custom_command(OUTPUT ${header}.gch
                     COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 "-I$<JOIN:${includes},;-I>" -MD -MF ${header}.d
                             -MT ${header}.gch ${header} -o ${header}.gch
                     DEPENDS ${header} DEPFILE ${header}.d COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(minty_compile_fail_header ALL DEPENDS ${header}.gch)
  add_dependencies(minty_tests minty_compile_fail_header)
  # The .gch does not keep the pragma by which Eigen turns this warning off.
  set(preamble -include${header} -Wno-ignored-attributes)
endif()

file(GLOB sources CONFIGURE_DEPENDS compile_fail/*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_test(NAME compile_fail/${name}
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} "-DINCLUDES=${includes}" -DSOURCE=${source}
                   "-DPREAMBLE=${preamble}" -P ${CMAKE_CURRENT_SOURCE_DIR}/compile_fail/expect_error.cmake)
endforeach()

# The other tests compose in double.
foreach(scalar IN ITEMS float "long double")
  string(REPLACE " " "_" name "operators/calculus_in_${scalar}")
  add_test(NAME ${name}
           COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only "-DMINTY_SCALAR=${scalar}" "-I$<JOIN:${includes},;-I>"
                   ${CMAKE_CURRENT_SOURCE_DIR}/operators/calculus_grid.cpp
           COMMAND_EXPAND_LISTS)
  set_tests_properties(${name} PROPERTIES LABELS thorough)
endforeach()

# minty_unsanitized: overrides the sanitizers of a library that is linked before it.
add_library(minty_unsanitized INTERFACE)
target_compile_options(minty_unsanitized INTERFACE -fno-sanitize=all)

# minty_add_area(AREA): the program test_AREA. Its files are one translation unit, and share Eigen's instantiations.
function(minty_add_area area)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${area}/*_test.cpp)
  add_executable(test_${area} ${sources})
  target_link_libraries(test_${area} PRIVATE minty_test_support)
  set_target_properties(test_${area} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  if(area MATCHES "^(cones|inequalities|mpi|problems)$")
    target_link_libraries(test_${area} PRIVATE minty_solvers)
  endif()
  if(area STREQUAL "forms" OR (MINTY_SANITIZE AND area MATCHES "^(core|mpi|papers|splittings)$"))
    # Optimising this code would take longer than these tests run.
    target_link_libraries(test_${area} PRIVATE minty_unoptimised)
  elseif(MINTY_SANITIZE AND area STREQUAL "units")
    # It runs the splittings of the other areas on other numbers, and instrumenting them again takes minutes.
    target_link_libraries(test_${area} PRIVATE minty_unsanitized)
  endif()
endfunction()

find_package(Catch2 QUIET)
if(Catch2_FOUND)
  find_package(Threads REQUIRED)
  file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
  set(catch Catch2::Catch2)
  if(TARGET Catch2::Catch2WithMain)
    set(catch Catch2::Catch2WithMain)
    list(FILTER sources EXCLUDE REGEX "/main.cpp$")
  endif()
  add_library(minty_test_support STATIC ${sources})
  target_link_libraries(minty_test_support PUBLIC minty_testing ${catch} Threads::Threads)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
  if(MINTY_SANITIZE)
    # Instrumented, their thousands of iterations would take many minutes.
    set(filter "~[long]")
  endif()
  foreach(area IN ITEMS operators splittings forms problems cones inequalities papers core units)
    minty_add_area(${area})
    minty_add_test(${area} test_${area} test_${area} ${filter})
  endforeach()
else()
  minty_skip("the unit tests" catch2)
endif()

minty_add_subdirectories()

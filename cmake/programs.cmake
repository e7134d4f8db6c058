# How minty's own programs are compiled. None of this reaches a consumer of minty::minty.
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  include(${CMAKE_CURRENT_LIST_DIR}/ccache.cmake)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# minty_skip(WHAT PACKAGES): reports that WHAT is left out for want of these Debian packages.
function(minty_skip what packages)
  if(MINTY_REQUIRE_ALL)
    message(FATAL_ERROR "minty: cannot build ${what} without ${packages}")
  endif()
  message(STATUS "minty: skipping ${what}, for want of ${packages}")
endfunction()

if(MINTY_MPI AND NOT TARGET minty::mpi)
  minty_skip("the programs for MPI" "libopenmpi-dev and openmpi-bin")
endif()

# minty_checked: warnings, sanitizers and OpenMP, for every program.
add_library(minty_checked INTERFACE)
target_link_libraries(minty_checked INTERFACE minty::minty)
target_compile_definitions(minty_checked INTERFACE EIGEN_DONT_PARALLELIZE)
target_compile_options(minty_checked INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                                               $<$<BOOL:${MINTY_WERROR}>:-Werror>)
if(MINTY_LARGE_HEAP)
  # It spares g++ its garbage collections.
  target_compile_options(minty_checked INTERFACE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=4000000>)
endif()
if(MINTY_SANITIZE)
  target_compile_options(minty_checked INTERFACE -fsanitize=address,undefined -fno-sanitize-recover=all
                         $<$<CXX_COMPILER_ID:Clang>:-fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/unsanitized.txt>)
  target_link_options(minty_checked INTERFACE -fsanitize=address,undefined)
endif()

find_package(OpenMP QUIET COMPONENTS CXX)
if(OpenMP_CXX_FOUND)
  target_link_libraries(minty_checked INTERFACE OpenMP::OpenMP_CXX)
else()
  minty_skip("threads" "OpenMP (libomp-dev for clang)")
endif()

# minty_tuned: full speed, for examples and benchmarks, in every build type but Debug.
add_library(minty_tuned INTERFACE)
target_link_libraries(minty_tuned INTERFACE minty_checked)
target_compile_options(minty_tuned INTERFACE "$<$<NOT:$<CONFIG:Debug>>:-O3;-DNDEBUG>" -fno-math-errno)
# A small solve spends a tenth of its time paging code in, and the solvers that a program never calls spread it out.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:--gc-sections MINTY_HAS_GC_SECTIONS)
target_link_options(minty_tuned INTERFACE $<$<BOOL:${MINTY_HAS_GC_SECTIONS}>:LINKER:--gc-sections>)
add_library(minty_native INTERFACE)
target_link_libraries(minty_tuned INTERFACE minty_native)
if(MINTY_NATIVE AND NOT MINTY_SANITIZE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native MINTY_HAS_MARCH_NATIVE)
  target_compile_options(minty_native INTERFACE $<$<BOOL:${MINTY_HAS_MARCH_NATIVE}>:-march=native>
                         $<$<CXX_COMPILER_ID:GNU>:-include${CMAKE_CURRENT_LIST_DIR}/quiet_intrinsics.hpp>)
endif()

# minty_solvers: minty::compiled for these programs and the tests, which then share its processor.
# Under the sanitizers it keeps its assertions, and is not tuned, so the tests also cover the plain instructions.
minty_add_compiled(minty_solvers ${PROJECT_SOURCE_DIR}/include)
if(MINTY_SANITIZE)
  target_link_libraries(minty_solvers PRIVATE minty_checked)
  target_compile_options(minty_solvers PRIVATE -O1 -UNDEBUG)
else()
  target_link_libraries(minty_solvers PRIVATE minty_tuned PUBLIC minty_native)
endif()

# minty_unoptimised: overrides the level of a library that is linked before it.
add_library(minty_unoptimised INTERFACE)
target_compile_options(minty_unoptimised INTERFACE -O0)

# minty_add_program(GROUP SOURCE [LIBRARY...]): a tuned program named after SOURCE, built by the target GROUP.
function(minty_add_program group source)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE minty_tuned ${ARGN})
  add_dependencies(${group} ${name})
endfunction()

# Adds each folder below the current one that has a CMakeLists.txt.
function(minty_add_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# Each NAME.cpp here is a Google Benchmark program. A folder with a CMakeLists.txt builds itself.
find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  minty_skip("the benchmarks" libbenchmark-dev)
  return()
endif()

add_custom_target(minty_benchmarks)
add_custom_target(minty_script_programs)
add_dependencies(minty_benchmarks minty_script_programs)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  minty_add_program(minty_benchmarks ${source} benchmark::benchmark)
endforeach()

minty_add_subdirectories()

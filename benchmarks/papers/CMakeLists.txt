# One program that redraws the papers' figures. It measures iterations, not time, so -O1 will do.
if(NOT TARGET minty_example_support)
  minty_skip("the reproduction of the papers" "the examples and their packages")
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(minty_lightly_optimised INTERFACE)
target_compile_options(minty_lightly_optimised INTERFACE -O1)
add_executable(papers ${sources})
target_link_libraries(papers PRIVATE minty_example_support benchmark::benchmark)
# Its files are one translation unit, and share Eigen's instantiations.
set_target_properties(papers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(papers PRIVATE minty_lightly_optimised)
add_dependencies(minty_benchmarks papers)

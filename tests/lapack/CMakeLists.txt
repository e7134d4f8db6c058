# The eigenvalues from LAPACK, turned on as the manual says.
find_package(LAPACK QUIET)
if(NOT LAPACK_FOUND)
  minty_skip("the test of MINTY_USE_LAPACK" liblapack-dev)
  return()
endif()

add_executable(with_lapack program.cpp)
target_compile_definitions(with_lapack PRIVATE MINTY_USE_LAPACK)
target_link_libraries(with_lapack PRIVATE minty_testing LAPACK::LAPACK)
minty_add_test(lapack with_lapack)

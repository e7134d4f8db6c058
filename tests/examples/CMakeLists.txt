# Each NAME_test.py runs built examples as a user would.
if(NOT MINTY_BUILD_EXAMPLES OR NOT TARGET minty_example_support)
  return()
endif()

execute_process(COMMAND ${MINTY_PYTHON} -c "import numpy, PIL, png, scipy" RESULT_VARIABLE failed ERROR_QUIET)
if(failed)
  minty_skip("the tests of the examples" "python3-numpy, python3-pil, python3-png and python3-scipy")
  return()
endif()

# The checkers of cone programs and of equilibria use the benchmarks' programs.
if(TARGET export_model)
  add_dependencies(minty_examples export_model run_inequality)
endif()

file(GLOB scripts CONFIGURE_DEPENDS *_test.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REGEX REPLACE "_test$" "" name ${name})
  if(name MATCHES "_mpi$" AND NOT TARGET minty::mpi)
    continue()
  endif()
  if(name STREQUAL "limits" AND MINTY_SANITIZE)
    continue()  # ASan cannot start under a cap on address space.
  endif()
  add_test(NAME examples/${name} COMMAND ${MINTY_PYTHON} -B ${script} --verbose)
  set_property(TEST examples/${name} PROPERTY ENVIRONMENT MINTY_EXAMPLES_DIR=${PROJECT_BINARY_DIR}/examples
               MINTY_MPIEXEC=${MPIEXEC_EXECUTABLE} ${mpi_environment})
endforeach()

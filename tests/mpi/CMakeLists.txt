# One program, on 1, 2 and 3 ranks. A hang is a failure.
if(NOT TARGET minty::mpi OR NOT TARGET minty_test_support)
  return()
endif()

minty_add_area(mpi)
target_link_libraries(test_mpi PRIVATE minty::mpi)
foreach(ranks IN ITEMS 1 2 3)
  minty_add_test(mpi/${ranks} test_mpi ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_mpi>)
  set_tests_properties(mpi/${ranks} PROPERTIES TIMEOUT 300 ENVIRONMENT "${mpi_environment}")
endforeach()

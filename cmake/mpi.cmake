# Adds minty::mpi where MPI is found. Used by the build and by the installed package.
if(NOT TARGET minty::mpi)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_CXX_FOUND)
    add_library(minty::mpi INTERFACE IMPORTED ${minty_mpi_scope})
    target_link_libraries(minty::mpi INTERFACE minty::minty MPI::MPI_CXX)
  endif()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/eigen.cmake")
if(minty_eigen_problem)
  set(minty_FOUND FALSE)
  set(minty_NOT_FOUND_MESSAGE "${minty_eigen_problem}")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/minty-targets.cmake")

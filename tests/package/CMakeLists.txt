# A user's project, built against minty in each of the three ways.
foreach(way IN ITEMS find_package add_subdirectory FetchContent)
  add_test(NAME package/${way}
           COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DMINTY=${PROJECT_SOURCE_DIR}
                   -DWORK=${CMAKE_CURRENT_BINARY_DIR}/${way} -DGENERATOR=${CMAKE_GENERATOR}
                   -DCOMPILER=${CMAKE_CXX_COMPILER} -DEigen3_DIR=${Eigen3_DIR} -DWITH_MPI=$<TARGET_EXISTS:minty::mpi>
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/build_consumer.cmake)
endforeach()

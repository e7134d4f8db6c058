# Compiles through ccache where it is installed, unless CMAKE_CXX_COMPILER_LAUNCHER is set, even to nothing.
find_program(MINTY_CCACHE ccache)
if(NOT MINTY_CCACHE OR DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()

# ccache does not see what -march=native stands for, so each kind of processor gets its own entries.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null
                OUTPUT_VARIABLE minty_processor ERROR_QUIET)
string(MD5 minty_processor "${minty_processor}")
set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_NAMESPACE=minty-${minty_processor} ${MINTY_CCACHE})

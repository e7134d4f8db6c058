# Read by cpack as it runs. Headers alone suit every processor; programs bring theirs, and the libraries they link.
if(NOT CPACK_INSTALL_CMAKE_PROJECTS)
  return()  # A package of the sources.
endif()

list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${CPACK_MINTY_BUILD} minty notes /)
set(CPACK_PACKAGE_FILE_NAME minty-${CPACK_PACKAGE_VERSION})
if(CPACK_MINTY_PROGRAMS)
  list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${CPACK_MINTY_BUILD} minty programs /)
  string(APPEND CPACK_PACKAGE_FILE_NAME -${CPACK_MINTY_PLATFORM})
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
else()
  set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE all)
endif()

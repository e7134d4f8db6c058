# The command-line programs, as the component "programs", which a plain install takes only by MINTY_INSTALL_PROGRAMS.
# They lie in libexec/minty. Their links in bin have a prefix where another package might want the same name.
set(programs denoise deblur fit solve_cone solve_mps)
set(commands minty-denoise minty-deblur minty-fit solve_cone solve_mps)

if(NOT TARGET solve_mps)
  if(MINTY_INSTALL_PROGRAMS)
    message(FATAL_ERROR "minty: MINTY_INSTALL_PROGRAMS needs the package that is named above")
  endif()
  return()
endif()

set(component COMPONENT programs)
if(MINTY_INSTALL_PROGRAMS)
  add_custom_target(minty_installed_programs ALL)
  add_dependencies(minty_installed_programs ${programs})
else()
  list(APPEND component EXCLUDE_FROM_ALL)
endif()

install(TARGETS ${programs} DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/minty ${component})
file(RELATIVE_PATH from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/minty)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
foreach(program command IN ZIP_LISTS programs commands)
  file(CREATE_LINK ${from_bin}/${program} ${PROJECT_BINARY_DIR}/links/${command} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/${command} TYPE BIN ${component})
endforeach()

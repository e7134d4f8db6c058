# Sets minty_header_version from the macros of minty/version.hpp.
set(minty_version_header ${CMAKE_CURRENT_LIST_DIR}/../include/minty/version.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${minty_version_header})
file(STRINGS ${minty_version_header} minty_header_version REGEX "^#define MINTY_VERSION_(MAJOR|MINOR|PATCH) ")
list(TRANSFORM minty_header_version REPLACE "[^0-9]" "")
list(JOIN minty_header_version . minty_header_version)

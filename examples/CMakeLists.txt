# Each NAME.cpp here is a program. All but the quickstart use the library that is built from support/.
add_custom_target(minty_examples)
minty_add_program(minty_examples quickstart.cpp)

find_package(CLI11 QUIET)
find_package(nlohmann_json QUIET)
find_package(PNG QUIET)
find_package(JPEG QUIET)
find_package(ZLIB QUIET)
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(EXIF QUIET IMPORTED_TARGET libexif)
endif()

set(libraries CLI11::CLI11 nlohmann_json::nlohmann_json PNG::PNG JPEG::JPEG ZLIB::ZLIB PkgConfig::EXIF)
set(packages libcli11-dev nlohmann-json3-dev libpng-dev libjpeg-dev zlib1g-dev "libexif-dev and pkg-config")
foreach(library package IN ZIP_LISTS libraries packages)
  if(NOT TARGET ${library})
    minty_skip("every example but the quickstart" "${package}")
    return()
  endif()
endforeach()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(minty_example_support STATIC ${sources})
target_link_libraries(minty_example_support PUBLIC minty_tuned ${libraries})
target_include_directories(minty_example_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
# These run once a program, and their libraries are slow to optimise.
set_source_files_properties(support/command_line.cpp support/fitting.cpp support/report.cpp
                            PROPERTIES COMPILE_OPTIONS -O0)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/quickstart.cpp$")
foreach(source IN LISTS sources)
  minty_add_program(minty_examples ${source} minty_example_support)
endforeach()

minty_add_subdirectories()

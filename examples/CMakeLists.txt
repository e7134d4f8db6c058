# The short examples need only minty. The programs also use the library that is built from support/.
add_custom_target(minty_examples)

# Their problems are tiny, and -O1 compiles in half the time.
foreach(name IN ITEMS quickstart matrix_completion matrix_game extending mpc)
  minty_add_program(minty_examples ${name}.cpp)
  set_source_files_properties(${name}.cpp PROPERTIES COMPILE_OPTIONS -O1)
endforeach()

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
    minty_skip("the examples that read files" "${package}")
    return()
  endif()
endforeach()

# Files of one group compile as one, since each would parse the same large headers.
file(GLOB sources CONFIGURE_DEPENDS support/*/*.cpp)
add_library(minty_example_support STATIC ${sources})
target_link_libraries(minty_example_support PUBLIC minty_tuned ${libraries})
target_include_directories(minty_example_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(minty_example_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(support/formats/csv.cpp support/formats/dataset.cpp support/formats/libsvm.cpp
                            support/formats/table.cpp PROPERTIES UNITY_GROUP samples)
# These run once a program, and their libraries are slow to optimise.
set_source_files_properties(support/command_line/command_line.cpp support/command_line/report.cpp
                            support/fitting/fitting.cpp PROPERTIES COMPILE_OPTIONS -O0)

foreach(name IN ITEMS demo denoise fit solve_mps)
  minty_add_program(minty_examples ${name}.cpp minty_example_support)
endforeach()
if(TARGET minty::mpi)
  minty_add_program(minty_examples fit_mpi.cpp minty_example_support minty::mpi)
endif()

# The short examples need only minty. The programs also use the library that is built from support/.
add_custom_target(minty_examples)

# Their problems are tiny, and -O1 compiles in half the time.
foreach(name IN ITEMS quickstart tutorial matrix_completion matrix_game extending mpc portfolio cournot
                      american_option traffic)
  minty_add_program(minty_examples ${name}.cpp)
  set_source_files_properties(${name}.cpp PROPERTIES COMPILE_OPTIONS -O1)
endforeach()

foreach(name IN ITEMS tutorial mpc portfolio cournot american_option traffic)
  target_link_libraries(${name} PRIVATE minty_solvers)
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
# Those of the first run once a program, and their libraries are slow to optimise.
file(GLOB interface CONFIGURE_DEPENDS support/command_line/*.cpp support/fitting/*.cpp)
add_library(minty_example_interface OBJECT ${interface})
target_link_libraries(minty_example_interface PRIVATE minty_tuned minty_unoptimised ${libraries})
target_include_directories(minty_example_interface PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(minty_example_interface PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

file(GLOB sources CONFIGURE_DEPENDS support/*/*.cpp)
list(REMOVE_ITEM sources ${interface})
add_library(minty_example_support STATIC ${sources} $<TARGET_OBJECTS:minty_example_interface>)
target_link_libraries(minty_example_support PUBLIC minty_tuned ${libraries})
target_include_directories(minty_example_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
set_target_properties(minty_example_support PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# The denoiser is slow to compile, and only two programs link it.
list(FILTER sources EXCLUDE REGEX "/denoising.cpp$")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP files)

foreach(name IN ITEMS deblur demo denoise fit solve_cone solve_mps)
  minty_add_program(minty_examples ${name}.cpp minty_example_support)
endforeach()
target_link_libraries(fit PRIVATE minty_solvers)
target_link_libraries(solve_cone PRIVATE minty_solvers)
target_link_libraries(solve_mps PRIVATE minty_solvers)
foreach(name IN ITEMS fourier_recovery robust_pca)
  minty_add_program(minty_examples ${name}.cpp minty_example_support)
  set_source_files_properties(${name}.cpp PROPERTIES COMPILE_OPTIONS -O1)
endforeach()
if(TARGET minty::mpi)
  minty_add_program(minty_examples fit_mpi.cpp minty_example_support minty::mpi)
endif()

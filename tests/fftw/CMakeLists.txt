# The Fourier transforms from FFTW, turned on as the manual says.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(FFTW QUIET IMPORTED_TARGET fftw3 fftw3f)
endif()
if(NOT TARGET PkgConfig::FFTW)
  minty_skip("the test of EIGEN_FFTW_DEFAULT" "libfftw3-dev and pkg-config")
  return()
endif()

add_executable(with_fftw program.cpp)
target_compile_definitions(with_fftw PRIVATE EIGEN_FFTW_DEFAULT)
target_link_libraries(with_fftw PRIVATE minty_testing PkgConfig::FFTW)
# Its problems are so small that optimising them would only cost time.
set_source_files_properties(program.cpp PROPERTIES COMPILE_OPTIONS -O0)
minty_add_test(fftw with_fftw)

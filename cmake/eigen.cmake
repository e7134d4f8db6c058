# Finds Eigen3::Eigen, or sets minty_eigen_problem. Used by the build and by the installed package.
# No version is passed to find_package, since Eigen 5 refuses a request for 3.4.
set(minty_eigen_problem "")
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE)
  if(NOT Eigen3_FOUND)
    set(minty_eigen_problem "minty needs Eigen 3.4 or later: install libeigen3-dev, or set Eigen3_DIR.")
  elseif(Eigen3_VERSION VERSION_LESS 3.4)
    set(minty_eigen_problem "minty needs Eigen 3.4 or later, but ${Eigen3_DIR} has ${Eigen3_VERSION}.")
  endif()
endif()

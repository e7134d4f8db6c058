// The headers of Eigen and of the standard library that minty parses, to be precompiled.
#ifndef MINTY_TESTS_LIBRARIES_HPP  // g++ warns of `#pragma once` in the file that it is given.
#define MINTY_TESTS_LIBRARIES_HPP

#include <Eigen/Dense>
#include <Eigen/Sparse>
#include <any>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <variant>

#endif

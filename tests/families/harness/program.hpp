// A program and its result as plain numbers, so that only solvers.cpp needs the library.
#pragma once

#include <functional>
#include <limits>
#include <minty/core/status.hpp>
#include <vector>

namespace families {

using minty::Status;
using Size = std::size_t;
using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;  // By rows.

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// slopeᵀx + constant. Slopes that are left out at the end are zero.
struct Affine {
  Affine(double value = 0) : constant(value) {}  // NOLINT: implicit, so that a number is an expression.

  Vector slope;
  double constant;
};
using Affines = std::vector<Affine>;

/// lower ≤ slopeᵀx ≤ upper.
struct Row {
  Vector slope;
  double lower = -infinity;
  double upper = infinity;
};

enum class Kind { zero, nonnegative, second_order, rotated, semidefinite, exponential, power };

/// The entries lie in a cone, in the order of docs/cones.md.
struct Membership {
  Kind kind = Kind::zero;
  Affines entries;
  double alpha = 0.5;
};

/// The order n of a matrix whose triangle has n(n + 1)/2 entries.
inline Size order_of_packed(Size entries) {
  Size order = 0;
  while (order * (order + 1) / 2 < entries) ++order;
  return order;
}

/// The factors by which a solver's x, rows and xᵀF differ from the plain ones. The rows take theirs in turn.
struct Units {
  Vector of_x;
  Vector of_rows;
  double of_work = 1;
};

/// The objective is ½xᵀPx + costᵀx + constant. Every slope has its full size, and P is whole or empty.
/// With an M, it is the variational inequality of F(x) = Mx + cost + bend(x).
struct Program {
  bool maximise = false;
  Matrix P;
  Vector cost;
  double constant = 0;
  Vector lower;
  Vector upper;
  std::vector<Row> rows;
  std::vector<Membership> cones;
  Matrix M;
  std::function<Vector(const Vector&)> bend;
  Units units;
};

/// As in `minty::ProgramResult`: the multipliers of the rows come first, and then those of each cone.
struct Result {
  Status status = Status::iteration_limit;
  long evaluations = 0;
  double objective = 0;
  Vector x = {};
  Vector row_dual = {};
  Vector bound_dual = {};
  Vector row_certificate = {};
  Vector ray = {};
};

}  // namespace families

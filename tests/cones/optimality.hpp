// The optimality conditions of a cone program, and small programs to hold to them.
#pragma once

#include "cones/planted.hpp"
#include "support/catch.hpp"

namespace minty::test::cone_programs {

using enum ConeKind;

// A residual r leaves the objective off by about r, and a point on a curved boundary by about √r.
inline const Options tight{.tolerance = 1e-9};
inline constexpr double value_error = 1e-6;
inline constexpr double point_error = 1e-4;
inline constexpr double root2 = std::numbers::sqrt2;

inline MatrixXd eye(Index order) { return MatrixXd::Identity(order, order); }
inline VectorXd filled(Index size, double value) { return VectorXd::Constant(size, value); }
inline double error(const VectorXd& v, const VectorXd& right) {
  return (v - right).norm() / (1 + right.norm());
}

/// e_i e_jᵀ + e_j e_iᵀ.
inline MatrixXd link(Index order, Index i, Index j) {
  MatrixXd matrix = MatrixXd::Zero(order, order);
  matrix(i, j) += 1;
  matrix(j, i) += 1;
  return matrix;
}

/// The value is within its bounds, and at the one that its multiplier points to.
inline void check_line(double lower, double value, double upper, double multiplier) {
  CHECK(std::max(lower - value, value - upper) < value_error);
  if (multiplier != 0) CHECK(multiplier * ((multiplier > 0 ? upper : lower) - value) < value_error);
}

inline void check_optimal(const ConeProgram& program, const ProgramResult& r) {
  REQUIRE(r.status == Status::converged);
  const Model& model = program.model();
  const double sense = model.maximise ? -1 : 1;
  Index own_rows = model.A.rows();
  for (std::size_t k = 0; k < program.constraints().size(); ++k) {
    const ConeConstraint& constraint = program.constraints()[k];
    const VectorXd s = constraint.b - constraint.A * r.x;
    const VectorXd y = sense * r.row_dual(program.rows_of(k));
    CHECK(is_within(value_error, constraint.cones, false, s));
    CHECK(is_within(value_error, constraint.cones, true, y));
    CHECK(std::abs(s.dot(y)) < value_error * (1 + std::abs(r.objective)));
    own_rows -= s.size();
  }
  const VectorXd rows = model.A * r.x;
  for (Index i = 0; i < own_rows; ++i)
    check_line(model.row_lower[i], rows[i], model.row_upper[i], sense * r.row_dual[i]);
  for (Index j = 0; j < r.x.size(); ++j)
    check_line(model.lower[j], r.x[j], model.upper[j], sense * r.bound_dual[j]);
  const VectorXd px = model.P * r.x;
  const VectorXd aty = model.A.transpose() * r.row_dual;
  CHECK(error(-px - aty - r.bound_dual, model.cost) < value_error);
  CHECK(r.objective == Approx(r.x.dot(px / 2 + model.cost) + model.constant).margin(1e-12));
}

inline const ProgramResult& check_solves(ConeProgram& program, const VectorXd& x) {
  const ProgramResult& r = solve(program, tight);
  check_optimal(program, r);
  CHECK(error(r.x, x) < point_error);
  return r;
}

/// Maximises 3x + 4y in the disc of radius 5, so x = (3, 4). Its row x + y ≤ 100 is slack.
inline ConeProgram disc(const ProgramOptions& options = {}) {
  return ConeProgram(
      {.cost = VectorXd{{3, 4}}, .A = MatrixXd{{1, 1}}, .row_upper = filled(1, 100), .maximise = true},
      {norm_at_most(eye(2), filled(2, 0), 5)}, options);
}

}  // namespace minty::test::cone_programs

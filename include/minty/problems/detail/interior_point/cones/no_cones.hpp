// The `ConeProduct` of a linear or a quadratic program, which is empty.
#pragma once

#include <minty/linear/detail/kkt_system.hpp>
#include <minty/problems/detail/interior_point/cones/concepts.hpp>

namespace minty::detail {

struct NoCones {
  const SparseLdlt<double>& factor() const { return kkt->factor(); }
  void factorise(const Eigen::VectorXd& diagonal) const { kkt->factorise(diagonal); }
  void solve(Eigen::VectorXd& x) const { kkt->solve_in_place(x); }
  void correct(Eigen::VectorXd& x, const double* /*images*/) const { solve(x); }

  static double step_work() { return 0; }
  static double degree() { return 0; }
  static Eigen::VectorXd slack() { return {}; }
  static double products(const auto&... /*step*/) { return 0; }
  static PrimalDual least_shifts(const auto&... /*estimates*/) { return {0, 0}; }
  static StepLengths largest_step(RowPair /*direction*/, StepLengths most) { return most; }
  static double largest_fraction(StepLengths /*most*/) { return 1; }
  static StepLengths advance(RowPair /*direction*/, StepLengths step, const auto&... /*after*/) {
    return step;
  }

  static constexpr auto nothing = [](const auto&... /*arguments*/) {};
  static constexpr auto reset = nothing, loosen = nothing, enter = nothing, add_slack = nothing,
                        linearise = nothing, drop_target = nothing, target_zero = nothing,
                        target_path = nothing, put_images = nothing, find_slack_direction = nothing;

  KktSystem<double>* kkt;
};

}  // namespace minty::detail

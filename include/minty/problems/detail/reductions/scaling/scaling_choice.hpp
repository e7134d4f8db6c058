// No rule can tell odd units from odd data for certain, or a huge datum that counts from one that does not.
// So there are several scalings of a model, and where the likeliest fails, the others are tried.
#pragma once

#include <array>
#include <minty/problems/detail/reductions/scaling/unit_fit.hpp>

namespace minty::detail {

struct ScalingChoice {
  enum class Kind {
    likeliest,  // By the plain fit of the units if that asks for little, and otherwise by the robust one.
    by_slack,   // Each cone in the units of the `slack` at which an earlier attempt ended, and F at its x.
    clipped,    // As the likeliest, but huge bounds are none, and huge costs are only large.
    plain_fit,
    as_given  // With no fit.
  };

  /// In their order. Each attempt by the slacks starts from those of the one before.
  static constexpr std::array others{Kind::by_slack, Kind::by_slack,  Kind::by_slack,
                                     Kind::clipped,  Kind::plain_fit, Kind::as_given};

  Kind kind = Kind::likeliest;
  Eigen::VectorXd slack = {};
  Eigen::VectorXd x = {};  // Where a nonlinear F is expanded first. Empty for a point well inside the bounds.
};

/// Where solutions are not unique, interior-point iterations go halfway to huge data, and rounding then
/// spoils them. If such data do count, the result fails its test. Returns whether there were any.
inline bool clip_huge_data(StackedProgram& program, const DataSizes& sizes) {
  const Index indices = program.n + program.m;
  Sample sample(indices);
  const double most_cost = tuning::huge_datum * sample.of(0, program.n, sizes.costs).low();
  const double most_bound = tuning::huge_datum * sample.of(0, indices, sizes.bounds).low();
  bool has_changed = false;
  const auto replace = [&](double& datum, bool is_huge, double value) {
    if (is_huge && datum != value) datum = value, has_changed = true;
  };
  for (double& cost : program.cost) replace(cost, std::abs(cost) > most_cost, std::copysign(most_cost, cost));
  for (Index i = 0; i < indices; ++i) {
    if (program.lower[i] == program.upper[i]) continue;
    replace(program.lower[i], program.lower[i] < -most_bound, -infinity);
    replace(program.upper[i], program.upper[i] > most_bound, infinity);
  }
  return has_changed;
}

}  // namespace minty::detail

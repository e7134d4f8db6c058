// Whether the two points of Douglas-Rachford or ADMM agree in the entries that the state x + λ·dual hides.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/ruler.hpp>

namespace minty::detail {

/// Where λ·dual_i dwarfs x, the error of x_i is lost in the state, or excused by entries in other units. But
/// x_i·dual_i has the same unit for every i. So there, the difference of the points times the dual must be
/// small against the sum of those products. `difference()` makes its source, only if there is such an entry.
template <class State, class Team, class Scalar = typename State::Scalar>
bool points_agree(const Pass<State>& pass, const Team& team, const Dense auto& x, const State& dual,
                  double lambda, const auto& difference) {
  constexpr Scalar far_above = 100;
  constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();
  const auto step = static_cast<Scalar>(lambda);
  const auto size = static_cast<Scalar>(Ruler<Team>{team}.norm(x));
  if (team.sum((step * dual.array().abs() > far_above * size).any() ? 1 : 0) == 0) return true;

  Eigen::Array<Scalar, 2, 1> sums(0, 0);
  team.guard([&] {
    sums = pass.sum([&, source = difference()]<class At>(At at) {
      using Values = ValuesAt<At>;
      const Values length = at(x.data()).abs();
      const Values force = at(dual.data()).abs();
      const Values apart = source(at).abs();
      const Values doubt = apart + rounding * (length + step * force);
      const Values product = (length.min(step * force) > far_above * doubt).select(length * force, 0);
      const Values beyond_rounding = (apart - rounding * size).max(Scalar{0});
      const Values error = (step * force > far_above * size).select(beyond_rounding * force, 0);
      return std::array{product, error};
    });
  });
  sums = team.sum(sums);
  // Where x or the dual vanishes in every entry, nothing relates their units.
  return sums[0] == 0 || sums[1] <= far_above * std::sqrt(std::numeric_limits<Scalar>::epsilon()) * sums[0];
}

}  // namespace minty::detail

// Whether the two points of Douglas-Rachford or ADMM agree in the entries that the state x + λ·dual hides.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/robust_norm.hpp>

namespace minty::detail {

/// Where λ·dual_i dwarfs x, the error of x_i is lost in the state, or excused by entries in other units. But
/// x_i·dual_i has the same unit for every i. So there, the difference of the points times the dual must be
/// small against the sum of those products. Likewise where x_i dwarfs the rest of x, with x in the place of
/// the dual. `difference()` makes its source, only if there is such an entry.
template <class State, class Team, class Scalar = typename State::Scalar>
bool points_agree(const Pass<State>& pass, const Team& team, const Dense auto& x, const Dense auto& dual,
                  double lambda, const auto& difference) {
  constexpr Scalar far_above = 100;
  constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();
  const auto step = static_cast<Scalar>(lambda);
  const auto size = static_cast<Scalar>(RobustNorm<Team>{team}.plain(x));
  const auto typical = static_cast<Scalar>(RobustNorm<Team>{team, true}(x));
  const auto dwarfs_x = [&](Scalar entry) { return step * std::abs(entry) > far_above * typical; };

  const auto stands_out = [&](Scalar entry) { return std::abs(entry) > far_above * typical; };
  const bool is_in_doubt = std::any_of(dual.data(), dual.data() + dual.size(), dwarfs_x) ||
                           std::any_of(x.data(), x.data() + x.size(), stands_out);
  if (team.sum(is_in_doubt ? 1 : 0) == 0) return true;
  const auto noise = static_cast<Scalar>(std::pow(epsilon<Scalar>, 0.75));

  Eigen::Array<Scalar, 2, 1> sums(0, 0);
  team.guard([&] {
    sums = pass.sum([&, source = difference()]<class At>(At at) {
      const ValuesAt<At> differences = source(at);
      ValuesAt<At> product;
      ValuesAt<At> error;
      // This runs seldom, and plain numbers compile far faster than Eigen's expressions.
      for (Index lane = 0; lane < At::size; ++lane) {
        const Scalar length = std::abs(x.data()[at.offset + lane]);
        const Scalar force = std::abs(dual[at.offset + lane]);
        const Scalar apart = std::abs(differences[lane]);
        const Scalar doubt = apart + rounding * (length + step * force);
        const Scalar beyond_rounding = std::max(apart - rounding * size, Scalar{0});
        product[lane] = std::min(length, step * force) > far_above * doubt ? length * force : 0;
        error[lane] = dwarfs_x(force) ? beyond_rounding * force : 0;
        if (stands_out(length))
          error[lane] += std::max(apart - noise * (length + step * force), Scalar{0}) / step * length;
      }
      return std::array{product, error};
    });
  });
  sums = team.sum(sums);
  // Where x or the dual vanishes in every entry, nothing relates their units.
  return sums[0] == 0 || sums[1] <= far_above * std::sqrt(std::numeric_limits<Scalar>::epsilon()) * sums[0];
}

}  // namespace minty::detail

// exp and log on a block, over the whole range of the scalar, and with the same bits at every position.
#pragma once

#include <bit>
#include <cmath>
#include <minty/core/detail/blocks.hpp>
#include <numbers>

namespace minty::detail {

template <std::floating_point Real>
using WholeBlock = ValuesAt<Block<Real, block_size<Real>>>;

/// Formula(x, ...) in the precision Real, for blocks of any size. Eigen's exp and log round one way in a
/// packet and another way outside, so a short block is filled up. The formula must not be inlined, since each
/// copy could fuse other products and sums.
template <std::floating_point Real, auto Formula, Dense V>
V on_whole_blocks(const V& x, const std::same_as<V> auto&... others) {
  using Whole = Block<Real, block_size<Real>>;
  constexpr Index size = V::SizeAtCompileTime;
  if constexpr (std::same_as<V, WholeBlock<Real>>) {
    return Formula(x, others...);
  } else {
    V result;
    for (Index first = 0; first < size; first += Whole::size) {
      const auto part = [first](const V& values) {
        return Whole::generate([&](Index lane) { return Real{values[std::min(first + lane, size - 1)]}; });
      };
      const WholeBlock<Real> values = Formula(part(x), part(others)...);
      for (Index lane = 0; lane < Whole::size && first + lane < size; ++lane)
        result[first + lane] = static_cast<typename V::Scalar>(values[lane]);
    }
    return result;
  }
}

/// Puts exact(x) in the rare entries where x is below `least`, or NaN. Without the outer test, g++ would call
/// `exact` for every entry.
template <Dense V, class Real = typename V::Scalar>
void redo_below(Real least, const V& x, V& result, const std::invocable<Real> auto& exact) {
  if (!(x >= least).all()) [[unlikely]] {
    for (Index lane = 0; lane < x.size(); ++lane) {
      if (!(x[lane] >= least)) result[lane] = exact(x[lane]);
    }
  }
}

/// Eigen's packets stop short of 0.
template <Dense V, class Real = typename V::Scalar>
V exponential(const V& x) {
  constexpr Real least = Real{0.69F} * std::numeric_limits<Real>::min_exponent;
  V result = x.max(least).exp();
  redo_below(least, x, result, [](Real entry) { return std::exp(entry); });
  return result;
}

/// For 0 ≤ x ≤ 1, by the series of 2·atanh(w) at w = x/(2 + x) ≤ 1/3. Its first term is 2w = x − wx.
template <Dense V, class Real = typename V::Scalar>
V log_of_one_plus(const V& x) {
  const V w = x / (2 + x);
  const V square = w.square();
  V rest = V::Zero();
  for (int k = std::numeric_limits<Real>::digits * 3 / 10; k > 0; --k)
    rest = rest * square + 2 / static_cast<Real>(2 * k + 1);
  return x - w * (x - square * rest);
}

template <Dense V>
V rough_logarithm(const V& x) {
  return x.log();
}

/// Within 0.03, for x > 0. Read as an integer, a normal double grows about linearly with its logarithm.
template <Dense V>
  requires std::same_as<ScalarOf<V>, double>
V rough_logarithm(const V& x) {
  V result;
  // The bits, over 2^12, become the last digits of 2^52.
  for (Index lane = 0; lane < x.size(); ++lane)
    result[lane] = std::bit_cast<double>(std::bit_cast<std::uint64_t>(x[lane]) >> 12U |
                                         std::bit_cast<std::uint64_t>(0x1p52));
  result = (result - (0x1p52 + 1023 * 0x1p40)) * (std::numbers::ln2 / 0x1p40) + 0.03;
  redo_below(std::numeric_limits<double>::min(), x, result, [](double entry) { return std::log(entry); });
  return result;
}

}  // namespace minty::detail

// Daubechies' filters, by spectral factorisation.
#pragma once

#include <complex>
#include <concepts>
#include <utility>
#include <vector>

namespace minty::detail {

inline constexpr int most_vanishing_moments = 10;

/// The roots of Σ_k coefficients_k y^k, which must be simple, by the iteration of Durand and Kerner.
template <std::floating_point Real>
std::vector<std::complex<Real>> simple_roots(const std::vector<Real>& coefficients) {
  using Root = std::complex<Real>;
  std::vector<Root> roots;
  for (Root guess = 1; roots.size() + 1 < coefficients.size();) roots.push_back(guess *= Root(0.25, 0.875));
  for (int sweep = 0; sweep < 100; ++sweep) {
    for (Root& root : roots) {
      Root value = 0;
      for (auto term = coefficients.rbegin(); term != coefficients.rend(); ++term)
        value = value * root + *term;
      Root slope = coefficients.back();
      for (const Root& other : roots) slope *= &other == &root ? Root(1) : root - other;
      root -= value / slope;
    }
  }
  return roots;
}

/// The 2N taps of the low-pass filter with N vanishing moments and least phase. Its polynomial has N zeros at
/// −1, and for each root y of Σ_{k<N} C(N − 1 + k, k) y^k, the z in the unit disc with z + 1/z = 2 − 4y.
template <std::floating_point Real>
std::vector<Real> daubechies_filter(int moments) {
  using Wide = std::common_type_t<Real, long double>;
  using Root = std::complex<Wide>;
  std::vector<Wide> binomials{1};
  for (int k = 1; k < moments; ++k) binomials.push_back(binomials.back() * (moments - 1 + k) / k);

  std::vector<Root> taps{std::sqrt(Wide{2})};
  // Each factor is 1 at z = 1, so the taps keep their sum.
  const auto add_zero = [&](Root zero) {
    taps.emplace_back();
    Root previous = 0;
    for (Root& tap : taps) tap = (tap - zero * std::exchange(previous, tap)) / (Wide{1} - zero);
  };
  for (int k = 0; k < moments; ++k) add_zero(-1);
  for (const Root& y : simple_roots(binomials)) {
    const Root mean = Wide{1} - Wide{2} * y;
    const Root z = mean + std::sqrt(mean * mean - Wide{1});
    add_zero(std::abs(z) < 1 ? z : Wide{1} / z);
  }

  std::vector<Real> filter;
  for (const Root& tap : taps) filter.push_back(static_cast<Real>(tap.real()));
  return filter;
}

}  // namespace minty::detail

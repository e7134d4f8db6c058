// The sizes of a point, against which the stopping test measures its residual.
#pragma once

#include <array>
#include <cmath>
#include <minty/core/detail/team.hpp>
#include <minty/core/types.hpp>

namespace minty::detail {

/// All three are in the units of the residual.
struct Sizes {
  double primal = 0;  ///< Of x.
  double dual = 0;    ///< Of the multipliers, or of the forces that balance at a solution.
  double terms = 0;   ///< Of anything larger whose rounding reaches the residual.

  double whole() const { return std::max(std::hypot(primal, dual), terms); }
};

/// 1, unless a few huge entries make up the point. Their rounding need not reach the others.
inline double share_of_the_rest(const Sizes& plain, const Sizes& typical) {
  constexpr double lopsided = 1e-3;
  const double share = std::hypot(typical.primal, typical.dual) / std::hypot(plain.primal, plain.dual);
  return share < lopsided ? share : 1;
}

/// ‖v‖, also where its square overflows or underflows.
template <class V, class Scalar = typename V::Scalar>
Scalar scaled_norm(const V& v) {
  const Scalar plain = v.norm();
  if (v.size() == 0 || (is_finite(plain) && plain * plain >= std::numeric_limits<Scalar>::min()))
    return plain;
  const Scalar largest = v.cwiseAbs().maxCoeff();
  return is_finite(largest) && largest >= std::numeric_limits<Scalar>::min() ? largest * (v / largest).norm()
                                                                             : plain;
}

/// Measures vectors by their norm or, if `typical`, as though no entry stood far above the rest.
template <class Team>
struct RobustNorm {
  const Team& team;
  bool typical = false;

  double operator()(const Dense auto& v) const { return plain(v) * evenness(v); }
  double plain(const Dense auto& v) const {
    return std::sqrt(team.sum(static_cast<double>(v.squaredNorm())));
  }

  /// The most that a part of v can count for.
  double ceiling(const Dense auto& v) const { return typical ? (*this)(v) : infinity; }

  /// The share of the norm that counts, in (0, 1].
  double evenness(const Dense auto& v) const {
    return typical ? evenness_of(v.data(), v.size(), plain(v)) : 1;
  }

 private:
  static constexpr int octaves = 64;
  /// Entries up to about this multiple of the lower quartile count in full.
  static constexpr double ordinary_spread = 16;

  /// Finds the lower quartile of the entries that are not lost in rounding, to within an octave.
  template <class Scalar>
  [[gnu::noinline]] double evenness_of(const Scalar* entries, Index size, double length) const {
    Eigen::Array<double, octaves, 1> counts = Eigen::Array<double, octaves, 1>::Zero();
    for (Index i = 0; i < size; ++i) {
      const double share = std::abs(static_cast<double>(entries[i])) / length;
      if (is_finite(share) && share > 16 * epsilon<Scalar>)
        ++counts[std::clamp(-std::ilogb(share), 0, octaves - 1)];
    }
    counts = team.sum(counts);
    double total = 0;
    for (const double count : counts) total += count;
    double below = 0;
    for (int octave = octaves - 1; octave >= 0; --octave) {
      below += counts[octave];
      if (4 * below > total) return std::min(1.0, std::ldexp(ordinary_spread * std::sqrt(total), -octave));
    }
    return 1;
  }
};

}  // namespace minty::detail

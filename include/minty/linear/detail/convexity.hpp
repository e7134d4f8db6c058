// Whether P is positive semidefinite, or was so before its entries were rounded to a few digits.
#pragma once

#include <array>
#include <charconv>
#include <minty/linear/detail/pencil.hpp>
#include <minty/linear/norm_estimate.hpp>
#include <string_view>

namespace minty::detail {

struct Convexity {
  bool is_rounded = false;
  /// What the diagonal of P needs to make it convex. Empty if the solvers can take P as it is.
  Eigen::VectorXd shift = {};
  /// P was too expensive to factorise, so it was only searched for a direction of negative curvature.
  bool is_unproved = false;

  std::string_view warning() const {
    if (is_unproved && is_rounded)
      return "P is indefinite by the rounding of its digits, and too large to factorise, so its convexity "
             "within that rounding is tested but not proved";
    if (is_unproved) return "P is too large to factorise, so its convexity is tested but not proved";
    if (shift.size() > 0)
      return "P is indefinite by the rounding of its digits, so its diagonal is moved within that rounding";
    return is_rounded ? "P is slightly indefinite, as by the rounding of its digits" : "";
  }
};

/// Of the shortest decimal that reads as a number: its count of digits, and the power of ten of the first.
struct Decimal {
  explicit Decimal(double value) {
    std::array<char, 32> text{};
    char* const first = text.data();
    char* const end = std::to_chars(first, first + text.size(), value, std::chars_format::scientific).ptr;
    char* const mark = std::find(first, end, 'e');
    digits = static_cast<int>(std::count_if(first, mark, [](char c) { return c >= '0' && c <= '9'; }));
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  }

  int digits = 0;
  int exponent = 0;
};

/// For each row, the sum of what rounding can have changed in it. The entries may have been printed with a
/// fixed count of digits or of decimals, and the longest entry shows that count.
inline Eigen::VectorXd rounding_of_rows(const Eigen::SparseMatrix<double>& p) {
  constexpr int fewest_digits = 3;  // Numbers such as 2 and 0.25 are meant exactly.
  int digits = fewest_digits;
  int finest = std::numeric_limits<int>::max();
  int largest = std::numeric_limits<int>::min();
  for_entries(p, [&](Index /*row*/, Index /*column*/, double value) {
    const Decimal decimal(value);
    digits = std::max(digits, decimal.digits);
    finest = std::min(finest, decimal.exponent - decimal.digits + 1);
    largest = std::max(largest, decimal.exponent);
  });
  finest = std::min(finest, largest - fewest_digits + 1);
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(p.cols());
  for_entries(p, [&](Index /*row*/, Index column, double value) {
    sums[column] += std::pow(10.0, std::max(Decimal(value).exponent - digits + 1, finest)) / 2;
  });
  return sums;
}

inline Eigen::SparseMatrix<double> plus_diagonal(const Eigen::SparseMatrix<double>& p,
                                                 const Eigen::VectorXd& shift) {
  return p + shift.asDiagonal() * sparse_identity<double>(p.cols());
}

inline bool is_diagonally_dominant(const Eigen::SparseMatrix<double>& p) {
  Eigen::VectorXd margins = Eigen::VectorXd::Zero(p.cols());
  for_entries(p, [&](Index i, Index j, double entry) { margins[j] += i == j ? entry : -std::abs(entry); });
  return (margins.array() >= 0).all();
}

/// The analysis of P, unless it or a factorisation would take more than some hundred passes and a moment.
inline std::optional<SparseLdlt<double>> cheap_factor(const Eigen::SparseMatrix<double>& p) {
  const auto entries = static_cast<double>(p.nonZeros());
  double periods_left = 10 + 30 * entries / InterruptHandler::period;
  InterruptHandler budget{.ask =
                              [](void* left) {
                                return --*static_cast<double*>(left) < 0 ? Verdict(Status::stopped)
                                                                         : std::nullopt;
                              },
                          .context = &periods_left};
  try {
    SparseLdlt<double> factor(plus_diagonal(p, Eigen::VectorXd::Ones(p.cols())), {},
                              {.interrupt = InterruptCheck(budget), .most_work = 1e9 + 100 * entries});
    factor.set_interrupt({});
    if (factor.fits()) return factor;
  } catch (const Interruption&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// Whether a minor of order 1 or 2 is not positive, or conjugate gradients meet a direction that is not. They
/// run on D⁻½·P·D⁻½, and find its outlying eigenvalues first.
inline bool shows_indefinite(const Eigen::SparseMatrix<double>& p) {
  constexpr int most_steps = 40;
  const Eigen::VectorXd diagonal = p.diagonal();
  if ((diagonal.array() <= 0).any()) return true;
  const Eigen::VectorXd scale = diagonal.array().rsqrt();
  double largest = 0;
  for_entries(p, [&](Index i, Index j, double entry) {
    largest = std::max(largest, i == j ? 0 : std::abs(entry * scale[i] * scale[j]));
  });
  if (largest >= 1) return true;
  Eigen::VectorXd residual(p.cols());
  Eigen::VectorXd direction = Scrambler().fill(residual);
  Eigen::VectorXd image(p.cols());
  const double solved = epsilon<double> * residual.squaredNorm();
  for (int step = 0; step < most_steps && residual.squaredNorm() > solved; ++step) {
    image = scale.cwiseProduct(p.transpose() * scale.cwiseProduct(direction).eval());
    const double curvature = direction.dot(image);
    if (curvature <= 0) return true;
    const double before = residual.squaredNorm();
    residual -= before / curvature * image;
    direction = residual + residual.squaredNorm() / before * direction;
  }
  return false;
}

/// Whether M + Mᵀ is semidefinite, but for this share of the entries of M. M has a symmetric pattern.
inline bool seems_monotone(const Eigen::SparseMatrix<double>& m, double share) {
  Eigen::SparseMatrix<double> sum = m.transpose();
  Eigen::VectorXd shift = Eigen::VectorXd::Zero(m.cols());
  for_entries(
      m, [&](Index i, Index j, double entry) { shift[i] += std::abs(entry), shift[j] += std::abs(entry); });
  sum.coeffs() += m.coeffs();
  sum.prune([](Index /*row*/, Index /*column*/, double value) { return value != 0; });
  sum = plus_diagonal(sum, (shift.array() > 0).select(share * shift, 1));
  if (is_diagonally_dominant(sum)) return true;
  std::optional<SparseLdlt<double>> factor = cheap_factor(sum);
  if (!factor) return !shows_indefinite(sum);
  factor->factorise(sum.valuePtr());
  return factor->is_definite();
}

/// Refuses a P that rounding does not explain.
inline Convexity require_convex(const Eigen::SparseMatrix<double>& p) {
  // Shares of the diagonal: what a factorisation cannot tell from zero, and what the solvers take unchanged.
  constexpr double unseen = 1e-10;
  constexpr double harmless = 1e-4;
  // No shift is more than this share of a row, whatever its digits.
  constexpr double largest_share = 0.1;
  constexpr int most_halvings = 10;

  if (is_diagonally_dominant(p)) return {};
  const Eigen::VectorXd diagonal = p.diagonal();
  const Eigen::VectorXd sums = p.cwiseAbs() * Eigen::VectorXd::Ones(p.cols());
  std::optional<SparseLdlt<double>> factor = cheap_factor(p);
  const auto mends = [&](const Eigen::VectorXd& shift) {
    const Eigen::SparseMatrix<double> shifted = plus_diagonal(p, (sums.array() > 0).select(shift, 1));
    if (!factor) return !shows_indefinite(shifted);
    factor->factorise(shifted.valuePtr());
    return factor->is_definite();
  };
  if (mends(unseen * diagonal.cwiseAbs())) return {.is_unproved = !factor};
  if (mends(harmless * diagonal.cwiseAbs())) return {.is_rounded = true, .is_unproved = !factor};
  Eigen::VectorXd shift = rounding_of_rows(p).cwiseMin(largest_share * sums);
  require(mends(shift),
          "P is not positive semidefinite (negative, to maximise), so the problem is not convex");
  for (int count = 0; factor && count < most_halvings && mends(shift / 2); ++count) shift /= 2;
  return {.is_rounded = true, .shift = shift, .is_unproved = !factor};
}

}  // namespace minty::detail

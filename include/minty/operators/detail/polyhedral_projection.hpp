// The projection on lower ≤ Ax ≤ upper, by the dual active-set method of Goldfarb and Idnani. u = x − Nλ,
// with λ ≥ 0, is always the projection on the active rows, and the most violated row enters until none is
// left.
#pragma once

#include <minty/core/inexact.hpp>
#include <minty/operators/detail/active_rows.hpp>
#include <optional>

namespace minty::detail {

template <class Real>
class PolyhedralProjection {
 public:
  /// Of length 1, so that its units do not matter.
  struct Row {
    std::vector<RowEntry<Real>> entries;
    Real lower = 0;
    Real upper = 0;
    bool is_active = false;
    Index excused_at = -1;  ///< The step at which the active rows last implied it.
  };

  /// `precision` is the epsilon of the user's data.
  PolyhedralProjection(std::vector<Row> rows, Index size, Real precision)
      : rows_(std::move(rows)),
        precision_(precision),
        factor_(size, std::min<Index>(size, std::ssize(rows_))),
        x_(size),
        u_(size),
        rest_(size),
        change_(std::min<Index>(size, std::ssize(rows_))) {}

  const std::vector<Row>& rows() const { return rows_; }
  Vector<Real>& argument() { return x_; }
  const Vector<Real>& result() const { return u_; }
  /// A row that no point meets together with the active ones, if the last call found one.
  std::optional<Index> conflict() const { return conflict_; }

  /// Starts from the active rows of the last call. The error is infinite if it does not finish.
  Certificate project() {
    const Index first = steps_++;
    conflict_.reset();
    active_.reserve(static_cast<std::size_t>(change_.size()));
    release_rows_that_pull();
    for (bool refined = true; !conflict_ && steps_ - first < most_inner_steps + 10 * std::ssize(rows_);) {
      if (const std::optional<Side> side = most_violated()) {
        refined = !enter(*side) && refined;
      } else if (std::exchange(refined, true)) {
        return {error(), steps_ - first};
      } else {
        refine();
        for (Side& kept : active_) kept.multiplier = clipped(kept);
      }
    }
    return {infinity, steps_ - first};
  }

 private:
  /// The inequality sign·⟨a, u⟩ ≤ sign·bound.
  struct Side {
    Index index;
    Real sign;
    Real multiplier = 0;
  };

  struct Excess {
    Real value;
    Real magnitude;  ///< Of the terms that it is the sum of.
  };

  static constexpr Real eps = std::numeric_limits<Real>::epsilon();

  Row& row_of(const Side& side) { return rows_.data()[side.index]; }
  Side& active(Index place) { return active_.data()[place]; }
  bool is_equation(const Side& side) { return row_of(side).lower == row_of(side).upper; }
  Real clipped(const Side& side) {
    return is_equation(side) ? side.multiplier : std::max<Real>(side.multiplier, 0);
  }

  Excess level(const Row& row) const {
    Excess sum{0, 0};
    for (const auto& [column, value] : row.entries)
      sum = {sum.value + value * u_[column], sum.magnitude + std::abs(value * u_[column])};
    return sum;
  }

  Excess excess(const Side& side) {
    const Row& row = row_of(side);
    const auto [value, magnitude] = level(row);
    return {side.sign * (value - (side.sign > 0 ? row.upper : row.lower)), magnitude};
  }

  /// Puts u back on the active rows.
  void refine() {
    for (Index j = 0; j < factor_.count(); ++j) change_[j] = excess(active(j)).value;
    factor_.correct(change_, u_);
    for (Index j = 0; j < factor_.count(); ++j) active(j).multiplier += change_[j];
  }

  void release(Index place) {
    row_of(active(place)).is_active = false;
    active_.erase(active_.begin() + place);
    factor_.remove(place);
    ++steps_;
  }

  void release_rows_that_pull() {
    for (Index before = -1; std::exchange(before, steps_) != steps_;) {
      u_ = x_;
      for (Side& side : active_) side.multiplier = 0;
      refine();
      refine();
      for (Index j = factor_.count() - 1; j >= 0; --j)
        if (clipped(active(j)) != active(j).multiplier) release(j);
    }
  }

  std::optional<Side> most_violated() {
    std::optional<Side> worst;
    Real most = 0;
    for (Index i = 0; const Row& row : rows_) {
      if (!row.is_active && row.excused_at != steps_) {
        const auto [value, magnitude] = level(row);
        const Real violation = std::max(value - row.upper, row.lower - value);
        if (violation > std::max(most, 2 * eps * magnitude)) {
          most = violation;
          worst = Side{i, static_cast<Real>(value > row.upper ? 1 : -1)};
        }
      }
      ++i;
    }
    return worst;
  }

  /// Of a row that is a combination of the active ones: whether their rounding accounts for its violation.
  bool is_implied(const Side& side, Real spread) {
    auto [violation, magnitude] = excess(side);
    Real noise = 0;
    for (Index j = 0; j < factor_.count(); ++j) {
      const Excess own = excess(active(j));
      violation -= factor_.shares()[j] * own.value;
      magnitude += std::abs(factor_.shares()[j]) * own.magnitude;
      noise += std::abs(own.value);
    }
    return violation <= 8 * (precision_ * magnitude + eps * spread * noise);
  }

  /// Raises the multiplier of a violated row until it holds, and releases the rows whose multipliers vanish
  /// on the way. Returns whether anything changed.
  bool enter(Side side) {
    for (bool untouched = true;; untouched = false) {
      const Real length = factor_.split(row_of(side).entries, side.sign);
      const Vector<Real>& shares = factor_.shares();
      const Real spread = 1 + shares.head(factor_.count()).cwiseAbs().sum();
      if (untouched && length <= 8 * precision_ * spread && is_implied(side, spread)) {
        row_of(side).excused_at = steps_;
        return false;
      }
      const bool independent = length > 8 * eps * spread;
      Real rise = independent ? std::max<Real>(excess(side).value, 0) / (length * length) : 0;
      std::optional<Index> leaving;
      for (Index j = 0; j < factor_.count(); ++j) {
        if (shares[j] <= 8 * eps * spread || is_equation(active(j))) continue;
        if ((!independent && !leaving) || active(j).multiplier < rise * shares[j]) {
          rise = active(j).multiplier / shares[j];
          leaving = j;
        }
      }
      if (!independent && !leaving) {
        conflict_ = side.index;
        return true;
      }
      if (independent) u_ -= rise * factor_.across();
      side.multiplier += rise;
      for (Index j = 0; j < factor_.count(); ++j) {
        active(j).multiplier -= rise * shares[j];
        active(j).multiplier = clipped(active(j));
      }
      if (!leaving) break;
      release(*leaving);
    }
    factor_.add();
    active_.push_back(side);
    row_of(side).is_active = true;
    ++steps_;
    return true;
  }

  /// u is the exact projection of u + Nλ, for bounds that are moved by the rows' residuals. A projection is
  /// nonexpansive, and moved bounds move it by at most the gain of the active rows.
  double error() {
    rest_ = x_ - u_;
    Real residuals = 0;
    Real multipliers = 0;
    const auto note = [&](Real residual, Real magnitude) {
      residuals += std::pow(std::abs(residual) + 2 * eps * magnitude, 2);
    };
    for (const Side& side : active_) {
      for (const auto& [column, value] : row_of(side).entries)
        rest_[column] -= side.sign * side.multiplier * value;
      multipliers += std::abs(side.multiplier);
      const auto [residual, magnitude] = excess(side);
      note(residual, magnitude);
    }
    for (const Row& row : rows_) {
      if (row.excused_at != steps_) continue;
      const auto [value, magnitude] = level(row);
      note(value - std::clamp(value, row.lower, row.upper), magnitude);
    }
    return static_cast<double>(rest_.norm() + 2 * eps * (x_.norm() + multipliers) +
                               factor_.gain() * std::sqrt(residuals));
  }

  std::vector<Row> rows_;
  Real precision_;
  ActiveRows<Real> factor_;
  std::vector<Side> active_;
  Vector<Real> x_, u_, rest_, change_;
  Index steps_ = 0;
  std::optional<Index> conflict_;
};

}  // namespace minty::detail

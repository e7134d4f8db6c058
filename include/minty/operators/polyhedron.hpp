// The indicator of {x : lower ≤ Ax ≤ upper}, for a dense or sparse A. Bounds may be infinite, or equal.
#pragma once

#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/polyhedral_projection.hpp>

namespace minty::prox {

template <std::floating_point Scalar = double>
class Polyhedron {
  using Real = detail::AtLeastDouble<Scalar>;
  using Projection = detail::PolyhedralProjection<Real>;
  using Row = typename Projection::Row;

 public:
  using Vector = detail::Vector<Scalar>;
  using DataParts = detail::PartsOf<Polyhedron, Vector>;
  static constexpr Traits traits = detail::with_trait(detail::convex_set, &Traits::inexact, true);

  /// Each bound is a number or a vector. It projects once, to refuse an empty set.
  template <class Matrix>
    requires detail::Dense<Matrix> || detail::Sparse<Matrix>
  Polyhedron(const Matrix& a, const auto& lower, const auto& upper)
      : projection_(unit_rows(detail::Owned<Matrix>(a), lower, upper), a.cols(), detail::epsilon<Scalar>) {
    projection_.argument().setZero();
    projection_.project();
    detail::require(!projection_.conflict(), "the Polyhedron is empty: row ",
                    projection_.conflict().value_or(0), " contradicts others");
  }

  Index size() const { return projection_.result().size(); }

  Scalar value(const detail::Dense auto& x) const {
    detail::check_argument(*this, x);
    return detail::indicator_value<Scalar>(std::ranges::all_of(projection_.rows(), [&](const Row& row) {
      Real level = 0;
      Real magnitude = 0;
      for (const auto& [column, entry] : row.entries) {
        level += entry * x(column);
        magnitude += std::abs(entry * x(column));
      }
      const Real slack = detail::membership_slack(static_cast<Scalar>(magnitude));
      return level >= row.lower - slack && level <= row.upper + slack;
    }));
  }

  /// It has no bound on the error before it has found the active rows, so any tolerance takes it that far.
  Certificate resolvent(const detail::Dense auto& x, Scalar step, auto&& out, double /*tolerance*/) const {
    detail::check_call(*this, x, step, out);
    if (!detail::all_finite(x)) {
      out.setConstant(std::numeric_limits<Scalar>::quiet_NaN());
      return {.error = infinity};
    }
    projection_.argument() = x.template cast<Real>();
    const Certificate certificate = projection_.project();
    out = projection_.result().template cast<Scalar>();
    return certificate +
           Certificate{static_cast<double>((out.template cast<Real>() - projection_.result()).norm())};
  }

 private:
  static std::vector<Row> unit_rows(const auto& a, const auto& lower, const auto& upper) {
    detail::require_finite("A", a);
    detail::require_size("Polyhedron lower", detail::size_of(lower), a.rows());
    detail::require_size("Polyhedron upper", detail::size_of(upper), a.rows());
    std::vector<Row> rows(static_cast<std::size_t>(a.rows()));
    detail::for_entries(a, [&](Index row, Index column, Real entry) {
      if (entry != 0) rows.data()[row].entries.push_back({column, entry});
    });
    for (Index i = 0; i < a.rows(); ++i) {
      Row& row = rows.data()[i];
      const double low = bound(lower, i);
      const double high = bound(upper, i);
      detail::require(!detail::is_nan(low) && !detail::is_nan(high),
                      "a bound of the Polyhedron is NaN in row ", i);
      detail::require(detail::holds_a_number(low, high) && (!row.entries.empty() || (low <= 0 && high >= 0)),
                      "the Polyhedron is empty: no x has ", low, " <= <a, x> <= ", high, " in row ", i);
      Real length = row.entries.empty() ? 1 : 0;
      for (const auto& entry : row.entries) length = std::hypot(length, entry.value);
      for (auto& entry : row.entries) entry.value /= length;
      row.lower = low / length;
      row.upper = high / length;
    }
    return rows;
  }

  template <class Bound>
  static double bound(const Bound& bounds, [[maybe_unused]] Index i) {
    if constexpr (detail::Number<Bound>) {
      return static_cast<double>(bounds);
    } else {
      return static_cast<double>(detail::held(bounds)(i));
    }
  }

  mutable Projection projection_;
};

template <class Matrix, class Lower, class Upper>
Polyhedron(Matrix, Lower, Upper) -> Polyhedron<typename Matrix::Scalar>;

}  // namespace minty::prox

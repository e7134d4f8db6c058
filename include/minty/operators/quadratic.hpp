// f(x) = ½xᵀPx + qᵀx, for a dense or sparse, symmetric, positive semidefinite P.
#pragma once

#include <minty/linear/detail/pencil.hpp>
#include <minty/operators/detail/entry_steps.hpp>
#include <minty/operators/detail/on_real_parts.hpp>

namespace minty::prox {

template <detail::Stored Matrix>
class Quadratic {
  using Scalar = detail::ScalarOf<detail::Held<Matrix>>;

 public:
  using DataParts = detail::PartsOf<Quadratic, Matrix>;
  using Vector = detail::DomainOf<Scalar, Matrix>;
  static constexpr Traits traits = detail::smooth_function;
  static constexpr double lipschitz_margin = detail::norm_margin<Matrix>;
  static constexpr bool shows_units = detail::HasLines<Matrix>;

  /// The whole of P is read, not one triangle.
  explicit Quadratic(detail::Given<Matrix> matrix)
      : matrix_(std::move(matrix)),
        slope_(detail::zeros<Vector>(size())),
        work_(slope_),
        pencil_(checked_square()) {
    const Scalar norm = hessian().norm();
    const Scalar step = norm > 0 ? 1 / (detail::membership_slack<Scalar>(0) * norm) : 1;
    detail::require(pencil_.factor_at(step).is_definite(),
                    "Quadratic P has a negative eigenvalue, but must be positive semidefinite");
  }

  Quadratic(detail::Given<Matrix> matrix, const detail::Dense auto& slope) : Quadratic(std::move(matrix)) {
    detail::assign_checked("Quadratic q", slope_, slope);
  }

  Index size() const { return hessian().cols(); }
  const detail::Held<Matrix>& hessian() const { return detail::held(matrix_); }
  double lipschitz() const { return detail::norm_bound<Scalar>(matrix_); }
  double counted_work(Index size) const { return detail::work_of(matrix_, size); }
  double step_hint() const {
    return std::sqrt(static_cast<double>(size())) / static_cast<double>(hessian().norm());
  }

  Scalar value(const detail::Dense auto& x) const {
    detail::check_argument(*this, x);
    detail::multiply(matrix_, x, work_);
    return x.dot(work_ / 2 + slope_);
  }

  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_call(*this, x, out);
    detail::multiply(matrix_, x, work_);
    out = work_ + slope_;
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    work_ = x - step * slope_;
    pencil_.solve_in_place(step, work_);
    out = work_;
  }

  /// Less those that may be what rounding left of a zero.
  Eigen::VectorXd curvatures() const {
    detail::Vector<Scalar> diagonal(size());
    for (Index i = 0; i < size(); ++i) diagonal[i] = hessian().coeff(i, i);
    const Scalar noise = detail::EntryScales<Scalar>::noise_among(diagonal);
    Eigen::VectorXd kept(size());
    for (Index i = 0; i < size(); ++i) kept[i] = diagonal[i] > noise ? static_cast<double>(diagonal[i]) : 0;
    return kept;
  }

  void even_out(auto& scales, const auto& tie) const {
    detail::even_out_curvatures(scales, curvatures(), tie);
  }
  double lipschitz_in(const auto& scales) const { return detail::scaled_norm_bound(scales, matrix_, scales); }

  void resolvent_in(const Scalar* scales, const Vector& x, Scalar step, Vector& out) const
    requires shows_units
  {
    const auto make = [&](const Vector& factors) {
      return Solver(detail::scaled_copy<Square>(factors, hessian(), factors));
    };
    rescaled_.resolve(scales, x, out, make, [&](Solver& solver, Vector& u) {
      for (Index i = 0; i < size(); ++i) u[i] -= step * scales[i] * slope_[i];
      solver.solve_in_place(step, u);
    });
  }

 private:
  using Solver = detail::Pencil<Scalar, Vector::SizeAtCompileTime, detail::Sparse<detail::Held<Matrix>>>;
  using Square = typename Solver::Matrix;

  Square checked_square() const {
    detail::require_square("Quadratic P", matrix_);
    detail::require(detail::mirrors<Square>(hessian(), 1),
                    "Quadratic P is not symmetric, or not Hermitian; give the whole matrix, not a triangle");
    return hessian();
  }

  Matrix matrix_;
  Vector slope_;
  mutable Vector work_;
  mutable Solver pencil_;
  [[no_unique_address]] mutable detail::RescaledProxIf<shows_units, Solver, Scalar> rescaled_;
};

/// ½xᴴPx + Re qᴴx, for a Hermitian P.
template <detail::Stored Matrix>
  requires detail::HoldComplex<Matrix>
class Quadratic<Matrix> : public detail::OnRealParts<Quadratic<detail::TwinOf<Matrix>>> {
 public:
  explicit Quadratic(const detail::Given<Matrix>& matrix, const detail::Dense auto&... slope)
      : Quadratic::OnRealParts(Quadratic<detail::TwinOf<Matrix>>(
            detail::twin_matrix("Quadratic P", matrix),
            detail::twin_vector("Quadratic q", slope, detail::held(matrix).cols())...)) {}
};

template <class Matrix, class... Slope>
Quadratic(Matrix, Slope...) -> Quadratic<detail::Owned<Matrix>>;

}  // namespace minty::prox

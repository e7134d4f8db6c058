// f(x) = ½‖Ax − b‖².
#pragma once

#include <minty/linear/detail/conjugate_gradients.hpp>
#include <minty/linear/detail/ridge.hpp>
#include <minty/operators/detail/entry_steps.hpp>
#include <minty/operators/detail/on_real_parts.hpp>

namespace minty::prox {

/// The prox factorises the smaller Gram matrix at its first call, and again when the step changes.
/// With a matrix-free A it is inexact, by conjugate gradients, unless A can solve with I + step·AᵀA.
template <LinearMap Matrix, detail::Parameter Target>
class LeastSquares {
  using Scalar = detail::ScalarOf<detail::Held<Target>>;
  static constexpr bool is_exact = detail::Stored<Matrix> || detail::SolvesShiftedGram<Matrix>;

 public:
  /// A user's map may convert between the scalar of x and that of b.
  using DataParts =
      detail::PartsOf<LeastSquares, Matrix, std::conditional_t<traits_of<Matrix>.trusted, Target, double>>;
  using Vector = detail::DomainOf<Scalar, Matrix>;
  static constexpr bool is_nonnegative = true;
  static constexpr bool takes_matrices =
      detail::HasShape<decltype(detail::domain_shape_of(std::declval<Matrix>()))>;
  static constexpr detail::OnComplex on_complex = detail::OnComplex::undefined;
  static constexpr Traits traits{.subdifferential = true,
                                 .cocoercive = true,
                                 .inexact = !is_exact,
                                 .trusted = traits_of<Matrix>.trusted};
  static constexpr double lipschitz_margin = detail::norm_margin<Matrix> * detail::norm_margin<Matrix>;

  static constexpr bool shows_units = detail::HasLines<Matrix>;

  auto shape() const { return detail::domain_shape_of(matrix_); }

  LeastSquares(detail::Given<Matrix> matrix, detail::Given<Target> target)
      : matrix_(std::move(matrix)), target_(std::move(target)), misfit_(detail::zeros<Misfit>(a().rows())) {
    detail::require_size("LeastSquares b", b().size(), a().rows());
    detail::common_shape("LeastSquares b", detail::range_shape_of(matrix_, shape()), target_);
    detail::require_valid_map("LeastSquares A", matrix_);
    detail::require_finite("LeastSquares b", b());
  }

  Index size() const { return a().cols(); }
  double lipschitz() const { return std::pow(detail::norm_bound<Scalar>(matrix_), 2); }

  double counted_work(Index /*size*/) const { return 2 * detail::work_of(matrix_, a().rows()); }

  /// One over the mean eigenvalue of the smaller Gram matrix, or a guess at that.
  double step_hint() const {
    if constexpr (detail::Stored<Matrix>) {
      double trace = 0;
      detail::for_entries(a(),
                          [&](Index, Index, auto entry) { trace += static_cast<double>(entry * entry); });
      return static_cast<double>(std::min(a().rows(), a().cols())) / trace;
    } else {
      return 4 / lipschitz();
    }
  }

  auto hessian() const
    requires detail::Stored<Matrix>
  {
    constexpr int n = Vector::SizeAtCompileTime;
    using Square = typename detail::Pencil<Scalar, n, detail::Sparse<detail::Held<Matrix>>>::Matrix;
    return Square(a().transpose() * a());
  }

  Scalar value(const detail::Dense auto& x) const { return misfit(x).squaredNorm() / 2; }

  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_call(*this, x, out);
    detail::multiply_adjoint(matrix_, misfit(x), out);
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const
    requires detail::Stored<Matrix>
  {
    detail::check_call(*this, x, step, out);
    if (!solver_) solver_.emplace(a()).set_target(a(), b());
    solver_->solve(a(), b(), x, step, out);
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const
    requires(is_exact && !detail::Stored<Matrix>)
  {
    detail::check_call(*this, x, step, out);
    detail::assign_entries(out, detail::entries_of(x) + step * projected_target());
    a().solve_shifted_gram(std::as_const(out), step, out);
  }

  Certificate resolvent(const detail::Dense auto& x, Scalar step, auto&& out, double tolerance) const
    requires(!is_exact)
  {
    detail::check_call(*this, x, step, out);
    if (!solver_) solver_.emplace(size());
    const auto product = [&](const Vector& direction, Vector& image) {
      detail::multiply(matrix_, direction, misfit_);
      detail::multiply_adjoint(matrix_, std::as_const(misfit_), image);
    };
    return solver_->solve(product, step, detail::entries_of(x) + step * projected_target(), out, tolerance);
  }

  Eigen::VectorXd curvatures() const
    requires shows_units
  {
    Eigen::VectorXd squares = Eigen::VectorXd::Zero(size());
    detail::for_entries(a(), [&](Index, Index column, auto entry) {
      squares[column] += static_cast<double>(entry) * static_cast<double>(entry);
    });
    return squares;
  }

  void even_out(auto& scales, const auto& tie) const {
    detail::even_out_curvatures(scales, curvatures(), tie);
  }
  double lipschitz_in(const auto& scales) const {
    return std::pow(detail::scaled_norm_bound({}, matrix_, scales), 2);
  }

  void resolvent_in(const Scalar* scales, const Vector& x, Scalar step, Vector& out) const
    requires shows_units
  {
    const auto make = [&](const Vector& factors) {
      Plain scaled = detail::scaled_copy<Plain>({}, a(), factors);
      detail::Ridge<Plain> ridge(scaled);
      ridge.set_target(scaled, b());
      return std::pair(std::move(scaled), std::move(ridge));
    };
    rescaled_.resolve(scales, x, out, make, [&](auto& solver, Vector& u) {
      solver.second.solve(solver.first, b(), std::as_const(u), step, u);
    });
  }

 private:
  friend detail::HessianRoot<LeastSquares>;
  using Plain =
      typename std::conditional_t<shows_units, detail::Held<Matrix>, Eigen::MatrixX<Scalar>>::PlainObject;
  using Misfit = detail::RangeOf<Scalar, Matrix>;

  const detail::Held<Matrix>& a() const { return detail::held(matrix_); }
  decltype(auto) b() const { return detail::entries_of(detail::held(target_)); }

  /// Aᵀb.
  const Vector& projected_target() const {
    if (!projected_target_)
      detail::multiply_adjoint(matrix_, std::as_const(misfit_ = b()), projected_target_.emplace(size()));
    return *projected_target_;
  }

  const Misfit& misfit(const auto& x) const {
    detail::check_argument(*this, x);
    detail::multiply(matrix_, x, misfit_);
    return misfit_ -= b();
  }

  Matrix matrix_;
  Target target_;
  mutable Misfit misfit_;
  mutable std::optional<std::conditional_t<detail::Stored<Matrix>, detail::Ridge<detail::Held<Matrix>>,
                                           detail::ConjugateGradients<Vector>>>
      solver_;
  mutable std::optional<Vector> projected_target_;
  [[no_unique_address]] mutable detail::RescaledProxIf<shows_units, std::pair<Plain, detail::Ridge<Plain>>,
                                                       Scalar>
      rescaled_;
};

/// With complex data, x is complex.
template <LinearMap Matrix, detail::Parameter Target>
  requires detail::HoldComplex<Matrix, Target>
class LeastSquares<Matrix, Target>
    : public detail::OnRealParts<
          LeastSquares<detail::TwinOf<Matrix>, detail::TwinVector<detail::Held<Target>>>,
          decltype(detail::domain_shape_of(std::declval<Matrix>()))> {
 public:
  LeastSquares(detail::Given<Matrix> matrix, const detail::Given<Target>& target)
      : LeastSquares(detail::domain_shape_of(matrix),
                     detail::twin_vector("LeastSquares b", detail::held(target), detail::held(matrix).rows()),
                     matrix) {}

 private:
  LeastSquares(auto shape, auto target, Matrix& matrix)
      : LeastSquares::OnRealParts({detail::twin_of("LeastSquares A", std::move(matrix)), std::move(target)},
                                  shape) {}
};

template <class Matrix, class Target>
LeastSquares(Matrix, Target) -> LeastSquares<detail::Owned<Matrix>, detail::OwnedEntries<Target>>;

}  // namespace minty::prox

template <class Matrix, class Target>
struct minty::detail::HessianRoot<minty::prox::LeastSquares<Matrix, Target>> {
  static const auto& of(const prox::LeastSquares<Matrix, Target>& f) { return f.a(); }
};

// argmin f(x) + (ρ/2)‖Ax − target‖² for a quadratic f, by a cached factorisation.
#pragma once

#include <minty/linear/detail/ridge.hpp>
#include <minty/operators/detail/affine_parts.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty::detail {

/// Solves (P + ρAᵀA)x = ρAᵀ·target − q, where f has the Hessian P and the gradient q at zero.
template <QuadraticFunction F, Stored K>
class QuadraticSubproblem {
  using Matrix = Held<K>;
  using Scalar = typename Matrix::Scalar;
  using Unknown = DomainOf<Scalar, K>;
  using Hessian = std::remove_cvref_t<decltype(std::declval<const Held<F>&>().hessian())>;

 public:
  QuadraticSubproblem(const Held<F>& f, const Matrix& a) : slope_(zeros<Unknown>(a.cols())) {
    f.apply(zeros<Unknown>(a.cols()), slope_);
    if constexpr (!Number<Hessian>) {
      pencil_.emplace(hessian_of(f), column_gram<Square>(a));
    } else if (f.hessian() > 0) {
      curvature_ = static_cast<Scalar>(f.hessian());
      ridge_.emplace(a);
    } else {
      Square zero(a.cols(), a.cols());
      zero.setZero();
      pencil_.emplace(zero, column_gram<Square>(a));
    }
  }

  void solve(const Matrix& a, const auto& target, Scalar rho, Unknown& x) {
    if (pencil_) {
      multiply_adjoint(a, target, x);
      x = rho * x - slope_;
      pencil_->solve_in_place(rho, x);
    } else if constexpr (Number<Hessian>) {
      x = slope_ / -curvature_;
      ridge_->set_target(a, target);
      ridge_->solve(a, target, x, rho / curvature_, x);
    }
  }

 private:
  using Solver = Pencil<Scalar, Unknown::SizeAtCompileTime, Sparse<Matrix> && !Dense<Hessian>>;
  using Square = typename Solver::Matrix;

  /// A Hessian AᵀA is formed here, so that the long rows of A stay out of it.
  static auto hessian_of(const Held<F>& f) {
    if constexpr (Sparse<Square> && requires { HessianRoot<Held<F>>::of(f); }) {
      return column_gram<Square>(HessianRoot<Held<F>>::of(f));
    } else {
      return Square(f.hessian());
    }
  }

  Unknown slope_;
  Scalar curvature_ = 0;
  std::optional<Solver> pencil_;
  std::optional<Ridge<Matrix>> ridge_;
};

}  // namespace minty::detail

// Forward operators that tell a Newton method their Jacobian, or where its entries are.
#pragma once

#include <Eigen/SparseCore>
#include <minty/linear/detail/products.hpp>
#include <minty/operators/detail/parameters.hpp>

namespace minty {
namespace detail {

template <class T>
concept EigenMatrix = Dense<std::remove_cvref_t<T>> || Sparse<std::remove_cvref_t<T>>;

}  // namespace detail

namespace ability {

/// `jacobian(x)` returns a dense or sparse matrix, whose entry (i, j) is ∂F_i/∂x_j.
template <class F, class V = Eigen::VectorXd>
concept HasJacobian = requires(detail::Reached<F>& op, const V& x) {
  { op.jacobian(x) } -> detail::EigenMatrix;
};

/// `jacobian_pattern()` is a sparse matrix that stores each entry of the Jacobian that is not always zero.
template <class F>
concept HasJacobianPattern = requires(detail::Reached<F>& op) {
  { op.jacobian_pattern() } -> std::convertible_to<Eigen::SparseMatrix<double>>;
};

}  // namespace ability

namespace detail {

/// The same operator, for a class that adds an ability.
template <ForwardOperator F>
struct SameForward {
  static constexpr Traits traits{.cocoercive = traits_of<F>.cocoercive, .trusted = traits_of<F>.trusted};

  mutable F op;

  Index size() const { return size_of(op); }
  double lipschitz() const { return lipschitz_of(op); }
  void apply(const Dense auto& x, auto&& out) const { held(op).apply(x, out); }
};

template <ForwardOperator F, class Function>
struct WithJacobian : SameForward<F> {
  mutable Function function;

  template <Dense X>
  decltype(auto) jacobian(const X& x) const {
    static_assert(
        requires {
          { function(x) } -> EigenMatrix;
        },
        "minty: the callable of with_jacobian must take (const auto& x), and return a dense or sparse "
        "matrix");
    return function(x);
  }
};

template <ForwardOperator F>
struct WithJacobianPattern : SameForward<F> {
  Eigen::SparseMatrix<double> pattern;

  const Eigen::SparseMatrix<double>& jacobian_pattern() const { return pattern; }
};

}  // namespace detail

/// `jacobian(x)` returns a dense or sparse matrix, whose entry (i, j) is ∂F_i/∂x_j. An expression that refers
/// to its local variables would dangle, so return a matrix.
template <ForwardOperator F, std::move_constructible Function>
auto with_jacobian(F op, Function jacobian) {
  return detail::WithJacobian<F, Function>{{std::move(op)}, std::move(jacobian)};
}

/// The entries of `pattern` are the only ones in which the Jacobian can differ from zero: all that a sparse
/// matrix stores, or those of a dense one that are not zero.
template <ForwardOperator F, detail::EigenMatrix Pattern>
auto with_jacobian_pattern(F op, const Pattern& pattern) {
  detail::require_square("the pattern of the Jacobian", pattern);
  if constexpr (detail::Dense<Pattern>) {
    return minty::with_jacobian_pattern(
        std::move(op),
        Eigen::SparseMatrix<double>(Eigen::MatrixXd(pattern.template cast<double>()).sparseView()));
  } else {
    return detail::WithJacobianPattern<F>{{std::move(op)}, pattern.template cast<double>()};
  }
}

}  // namespace minty

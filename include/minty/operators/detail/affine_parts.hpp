// The matrix of an operator that is known to be affine.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/linear/detail/gram.hpp>

namespace minty::detail {

/// `hessian()` is a dense or sparse matrix, or a number for that multiple of I; `apply` is the gradient.
template <class F>
concept QuadraticFunction = ForwardOperator<F> && requires(const Held<F>& f) { f.hessian(); };

/// The gradient of a quadratic function, or an `Affine`, whose `matrix()` need not be symmetric.
template <class F>
concept AffineOperator = QuadraticFunction<F> || requires { requires Held<F>::is_affine; };

template <class Scalar, AffineOperator F>
Eigen::SparseMatrix<Scalar> sparse_matrix_of(const F& op, Index size) {
  const auto to_sparse = [&]<class Matrix>(const Matrix& matrix) -> Eigen::SparseMatrix<Scalar> {
    if constexpr (Number<Matrix>) {
      return static_cast<Scalar>(matrix) * sparse_identity<Scalar>(size);
    } else if constexpr (Dense<Matrix>) {
      return matrix.template cast<Scalar>().sparseView();
    } else {
      return matrix.template cast<Scalar>();
    }
  };
  if constexpr (QuadraticFunction<F>) {
    return to_sparse(held(op).hessian());
  } else {
    return to_sparse(held(op).matrix());
  }
}

}  // namespace minty::detail

// The F of a variational inequality, with its type erased, and what has been seen of it.
#pragma once

#include <any>
#include <minty/operators/detail/affine_parts.hpp>
#include <minty/operators/with_jacobian.hpp>
#include <minty/problems/model.hpp>

namespace minty::detail {

struct VectorField {
  bool is_affine() const { return apply == nullptr; }

  // Of an affine F.
  ModelMatrix matrix = {};
  Eigen::VectorXd offset = {};

  // Of any other. The last two may be empty.
  std::any op = {};
  void (*apply)(std::any& op, const Eigen::VectorXd& x, Eigen::VectorXd& out) = nullptr;
  ModelMatrix (*jacobian)(std::any& op, const Eigen::VectorXd& x) = nullptr;
  ModelMatrix pattern = {};

  bool seems_monotone = true;
  // Since the latest result.
  Index calls = 0;
  Index jacobian_calls = 0;
};

inline void require_order(std::string_view name, const ModelMatrix& matrix, Index size) {
  require(matrix.rows() == size && matrix.cols() == size, name, " is ", matrix.rows(), " by ", matrix.cols(),
          ", but there are ", size, " variables");
}

/// For this many variables.
template <class F>
VectorField vector_field(F op, Index size) {
  require(size_of(op) == any_size || size_of(op) == size, "F has size ", size_of(op), ", but there are ",
          size, " variables");
  VectorField field;
  if constexpr (AffineOperator<F>) {
    field.matrix = sparse_matrix_of<double>(op, size);
    if constexpr (QuadraticFunction<F>) {
      held(op).apply(Eigen::VectorXd::Zero(size).eval(), field.offset.setZero(size));
    } else {
      field.offset = held(op).offset().template cast<double>();
    }
    require_finite("the matrix of F", static_cast<const Eigen::SparseMatrix<double>&>(field.matrix));
    require_finite("the offset of F", field.offset);
  } else {
    if constexpr (ability::HasJacobian<F>) {
      field.jacobian = [](std::any& erased, const Eigen::VectorXd& x) {
        return ModelMatrix(held(*std::any_cast<F>(&erased)).jacobian(x));
      };
    } else if constexpr (ability::HasJacobianPattern<F>) {
      field.pattern = Eigen::SparseMatrix<double>(held(op).jacobian_pattern());
      require_order("the pattern of the Jacobian", field.pattern, size);
    }
    field.apply = [](std::any& erased, const Eigen::VectorXd& x, Eigen::VectorXd& out) {
      held(*std::any_cast<F>(&erased)).apply(x, out);
    };
    field.op = std::move(op);
  }
  return field;
}

}  // namespace minty::detail

// The data of a linear or a convex quadratic program.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <numeric>
#include <vector>

namespace minty {

/// A sparse matrix that a dense one converts to as well.
struct ModelMatrix : Eigen::SparseMatrix<double> {
  ModelMatrix() = default;
  // NOLINTBEGIN: implicit, so that any matrix can stand in a Model.
  ModelMatrix(const detail::Sparse auto& matrix) : SparseMatrix(matrix) {}
  ModelMatrix(const detail::Dense auto& matrix) : SparseMatrix(Eigen::MatrixXd(matrix).sparseView()) {}
  // NOLINTEND

  // Eigen 3.4 copies a sparse matrix that is moved.
  ModelMatrix(ModelMatrix&& other) noexcept { swap(other); }
  ModelMatrix& operator=(ModelMatrix&& other) noexcept { return swap(other), *this; }
  ModelMatrix(const ModelMatrix&) = default;
  ModelMatrix& operator=(const ModelMatrix&) = default;
  ~ModelMatrix() = default;
};

/// Which entries of the symmetric P are given.
enum class Symmetry { whole, upper_triangle, lower_triangle };

/// minimise ½xᵀPx + costᵀx + constant, with row_lower ≤ Ax ≤ row_upper and lower ≤ x ≤ upper.
/// A matrix that is left empty is zero, and bounds that are left empty are infinite.
struct Model {
  ModelMatrix P = {};
  Symmetry symmetry = Symmetry::whole;
  Eigen::VectorXd cost = {};
  double constant = 0;
  ModelMatrix A = {};
  Eigen::VectorXd row_lower = {};
  Eigen::VectorXd row_upper = {};
  Eigen::VectorXd lower = {};
  Eigen::VectorXd upper = {};
  /// Then P must be negative semidefinite.
  bool maximise = false;
};

namespace detail {

using VectorView = Eigen::Ref<const Eigen::VectorXd>;

inline void require_bounds(std::string_view name, const Dense auto& lower, const Dense auto& upper,
                           Index size) {
  require(lower.size() == size && upper.size() == size, "the bounds on the ", name, "s have the sizes ",
          lower.size(), " and ", upper.size(), ", but must have size ", size);
  for (Index i = 0; i < size; ++i) {
    require(holds_a_number(lower[i], upper[i]), name, " ", i, " has the bounds [", lower[i], ", ", upper[i],
            "], but they must hold a number");
  }
}

inline bool is_fixed(const Model& model, Index j) { return model.lower[j] == model.upper[j]; }

/// The members that can change between solves.
inline void copy_vectors(const Model& from, Model& to) {
  for (const auto member : {&Model::cost, &Model::row_lower, &Model::row_upper, &Model::lower, &Model::upper})
    to.*member = from.*member;
}

inline void complete_hessian(Model& model) {
  Eigen::SparseMatrix<double>& p = model.P;
  const Index n = model.cost.size();
  if (p.size() == 0) p.resize(n, n);
  require(p.rows() == n && p.cols() == n, "P is ", p.rows(), " by ", p.cols(), ", but the cost has size ", n);
  require_finite("P", p);
  p.prune([](Index /*row*/, Index /*column*/, double value) { return value != 0; });
  if (p.nonZeros() == 0) return;
  if (model.symmetry == Symmetry::whole) {
    require(mirrors(p, 1), "P is not symmetric. If it is one triangle, set Model::symmetry");
  } else {
    for_entries(p, [&](Index row, Index column, double /*value*/) {
      require(row == column || (row < column) == (model.symmetry == Symmetry::upper_triangle),
              "P has an entry at row ", row, ", column ", column,
              ", outside the triangle that Model::symmetry names");
    });
    const Eigen::SparseMatrix<double> mirrored = p.transpose();
    p = Eigen::SparseMatrix<double>(p + mirrored);
    for (Index j = 0; j < n; ++j) {
      if (mirrored.coeff(j, j) != 0) p.coeffRef(j, j) /= 2;
    }
  }
}

/// Checks a model, gives each member its full size, and makes P whole.
inline Model completed(Model model) {
  const Index n = model.cost.size();
  if (model.A.rows() == 0) model.A.resize(0, n);
  require(model.A.cols() == n, "A has ", model.A.cols(), " columns, but the cost has size ", n);
  require_finite("the cost", model.cost);
  require_finite("the constant", model.constant);
  require_finite("A", static_cast<const Eigen::SparseMatrix<double>&>(model.A));
  model.A.prune([](Index /*row*/, Index /*column*/, double value) { return value != 0; });
  if (model.lower.size() == 0) model.lower.setConstant(n, -infinity);
  if (model.upper.size() == 0) model.upper.setConstant(n, infinity);
  if (model.row_lower.size() == 0) model.row_lower.setConstant(model.A.rows(), -infinity);
  if (model.row_upper.size() == 0) model.row_upper.setConstant(model.A.rows(), infinity);
  require_bounds("variable", model.lower, model.upper, n);
  require_bounds("row", model.row_lower, model.row_upper, model.A.rows());
  complete_hessian(model);
  model.symmetry = Symmetry::whole;
  return model;
}

}  // namespace detail

}  // namespace minty

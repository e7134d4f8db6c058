// The constraints that a cone program adds to a `Model`.
#pragma once

#include <minty/problems/cone.hpp>
#include <minty/problems/model.hpp>
#include <vector>

namespace minty {

/// b − Ax lies in the cones, each of which takes the next `rows()` entries.
struct ConeConstraint {
  ConeConstraint() = default;

  template <class Matrix>
    requires detail::Dense<Matrix> || detail::Sparse<Matrix>
  ConeConstraint(const Matrix& a, Eigen::VectorXd given_b, std::vector<Cone> given_cones)
      : b(std::move(given_b)), cones(std::move(given_cones)) {
    if constexpr (detail::Sparse<Matrix>) {
      A = a;
    } else {
      A = ModelMatrix(a);
    }
  }

  /// By rows, so that a small constraint on many variables takes little memory.
  Eigen::SparseMatrix<double, Eigen::RowMajor> A;
  Eigen::VectorXd b;
  std::vector<Cone> cones;
};

namespace detail {

inline ConeConstraint constraint_of(const std::vector<Eigen::Triplet<double, Index>>& entries, Index columns,
                                    Eigen::VectorXd b, Cone cone) {
  ConeConstraint constraint;
  constraint.A.resize(b.size(), columns);
  constraint.A.setFromTriplets(entries.begin(), entries.end());
  constraint.b = std::move(b);
  constraint.cones = {cone};
  return constraint;
}

}  // namespace detail

/// ‖Fx + g‖ ≤ cᵀx + d. Its multiplier is that of the bound, and then one for each row of F.
inline ConeConstraint norm_at_most(const ModelMatrix& f, const Eigen::VectorXd& g, const Eigen::VectorXd& c,
                                   double d) {
  detail::require_size("g", g.size(), f.rows());
  detail::require_size("c", c.size(), f.cols());
  detail::require(detail::is_finite(d), "the bound on a norm is ", d, ", but must be finite");
  std::vector<Eigen::Triplet<double, Index>> entries;
  for (Index j = 0; j < c.size(); ++j) {
    if (c[j] != 0) entries.emplace_back(0, j, -c[j]);
  }
  detail::for_entries(f, [&](Index i, Index j, double value) { entries.emplace_back(1 + i, j, -value); });
  Eigen::VectorXd b(1 + g.size());
  b[0] = d;
  b.tail(g.size()) = g;
  return detail::constraint_of(entries, f.cols(), std::move(b), {ConeKind::second_order, 1 + g.size()});
}

/// ‖Fx + g‖ ≤ radius.
inline ConeConstraint norm_at_most(const ModelMatrix& f, const Eigen::VectorXd& g, double radius) {
  return norm_at_most(f, g, Eigen::VectorXd::Zero(f.cols()), radius);
}

/// constant + Σ x_j·terms[j] is positive semidefinite. There is a term for each variable, and a matrix that
/// is left empty is zero. The multiplier is a matrix, which `unpacked` gives.
inline ConeConstraint matrix_inequality(const ModelMatrix& constant, const std::vector<ModelMatrix>& terms) {
  Index order = constant.rows();
  for (std::size_t j = 0; j < terms.size() && order == 0; ++j) order = terms[j].rows();
  const auto for_packed = [&](const Eigen::SparseMatrix<double>& matrix, const std::string& name,
                              const auto& visit) {
    detail::require(matrix.rows() == order && matrix.cols() == order, std::string_view(name), " is ",
                    matrix.rows(), " by ", matrix.cols(), ", but must be ", order, " by ", order);
    detail::require_finite(name, matrix);
    detail::require(detail::mirrors(matrix, 1), std::string_view(name), " is not symmetric");
    detail::for_entries(matrix, [&](Index i, Index j, double value) {
      if (i >= j) visit(detail::packed_place(order, i, j), i == j ? value : std::numbers::sqrt2 * value);
    });
  };
  Eigen::VectorXd b = Eigen::VectorXd::Zero(detail::packed_size(order));
  if (constant.size() > 0)
    for_packed(constant, "the constant of a matrix inequality", [&](Index i, double value) { b[i] = value; });
  std::vector<Eigen::Triplet<double, Index>> entries;
  for (std::size_t j = 0; j < terms.size(); ++j) {
    if (terms[j].size() == 0) continue;
    for_packed(terms[j], "term " + std::to_string(j) + " of a matrix inequality",
               [&](Index i, double value) { entries.emplace_back(i, static_cast<Index>(j), -value); });
  }
  return detail::constraint_of(entries, std::ssize(terms), std::move(b), {ConeKind::semidefinite, order});
}

}  // namespace minty

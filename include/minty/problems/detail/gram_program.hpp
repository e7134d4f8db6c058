// Kim's semidefinite program (23), over the Gram matrix G of a basis in which the points of a run are known:
//   maximise t,   with t ≤ ‖g_i‖² for each move that counts, ‖y_0‖² ≤ 1, and
//   ⟨x_i − x_j, a_i − a_j⟩ ≥ μ‖x_i − x_j‖² for all pairs of points (x, a) of the operator.
#pragma once

#include <minty/problems/cone_program.hpp>

namespace minty::detail {

/// Each column is a vector, in one basis.
struct RunPoints {
  Eigen::VectorXd start;
  Eigen::MatrixXd moves;   // Those that count.
  Eigen::MatrixXd points;  // x_i, after the solution 0.
  Eigen::MatrixXd values;  // a_i − μx_i.

  RunPoints times(const Eigen::MatrixXd& map) const {
    return {map * start, map * moves, map * points, map * values};
  }
};

/// The variables are G, packed, and then t over its `unit`.
inline ConeProgram gram_program(const RunPoints& run, double unit) {
  const Index entries = packed_size(run.start.size());
  const Index rows = 1 + run.moves.cols() + packed_size(run.points.cols() - 1);
  Eigen::MatrixXd a = Eigen::MatrixXd::Zero(rows, entries + 1);
  Index row = 0;
  const auto add_product = [&](const Eigen::VectorXd& u, const Eigen::VectorXd& v) {
    const Eigen::MatrixXd outer = u * v.transpose();
    a.row(row++).head(entries) = packed(Eigen::MatrixXd((outer + outer.transpose()) / 2));
  };
  add_product(run.start, run.start);
  for (const auto& move : run.moves.colwise()) {
    a(row, entries) = 1;
    add_product(-move / unit, move);
  }
  for (Index j = 1; j < run.points.cols(); ++j) {
    for (Index i = 0; i < j; ++i)
      add_product((run.points.col(j) - run.points.col(i)).normalized(),
                  (run.values.col(i) - run.values.col(j)).normalized());
  }
  Eigen::SparseMatrix<double> gram(entries, entries + 1);
  for (Index i = 0; i < entries; ++i) gram.insert(i, i) = -1;
  return ConeProgram({.cost = Eigen::VectorXd::Unit(entries + 1, entries),
                      .A = a,
                      .row_upper = Eigen::VectorXd::Unit(rows, 0),
                      .maximise = true},
                     {{gram, Eigen::VectorXd::Zero(entries), {{ConeKind::semidefinite, run.start.size()}}}});
}

/// The triangular V with VᵀV = G + shift·I. Its columns are vectors with those inner products.
inline Eigen::MatrixXd gram_factor(Eigen::MatrixXd gram, double shift) {
  gram.diagonal().array() += shift;
  return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(gram).matrixU();
}

}  // namespace minty::detail

// OSQP with its default settings, but for the limits.
#pragma once

#include <osqp.h>

#include <memory>

#include "stacked_rows.hpp"

namespace minty::bench {

using OsqpSolver = std::unique_ptr<OSQPSolver, decltype(&osqp_cleanup)>;

inline Eigen::VectorXd osqp_bounds(const Eigen::VectorXd& bounds) {
  return bounds.cwiseMax(-OSQP_INFTY).cwiseMin(OSQP_INFTY);
}

/// Null if the set-up fails.
inline OsqpSolver make_osqp(const StackedRows& stacked, const Eigen::VectorXd& cost, double tolerance,
                            double time_limit) {
  Eigen::SparseMatrix<double, Eigen::ColMajor, OSQPInt> p = stacked.triangle;
  Eigen::SparseMatrix<double, Eigen::ColMajor, OSQPInt> a = stacked.matrix;
  const auto count = [](Index size) { return static_cast<OSQPInt>(size); };
  const auto view = [&](auto& matrix) {
    OSQPCscMatrix csc{};
    OSQPCscMatrix_set_data(&csc, count(matrix.rows()), count(matrix.cols()), count(matrix.nonZeros()),
                           matrix.valuePtr(), matrix.innerIndexPtr(), matrix.outerIndexPtr());
    return csc;
  };
  const OSQPCscMatrix p_view = view(p);
  const OSQPCscMatrix a_view = view(a);
  OSQPSettings settings;
  osqp_set_default_settings(&settings);
  settings.verbose = 0;
  settings.eps_abs = settings.eps_rel = tolerance;
  settings.max_iter = 1'000'000'000;
  settings.time_limit = time_limit;
  OSQPSolver* solver = nullptr;
  const OSQPInt failed =
      osqp_setup(&solver, &p_view, cost.data(), &a_view, osqp_bounds(stacked.lower).data(),
                 osqp_bounds(stacked.upper).data(), count(a.rows()), count(a.cols()), &settings);
  return {failed != 0 ? nullptr : solver, osqp_cleanup};
}

}  // namespace minty::bench

// The stopping tests of PDLP, OSQP and SCS, which divide by norms of all the data.
#pragma once

#include <minty/problems/detail/termination/residuals.hpp>

namespace minty::detail {

/// Each multiplier times the bound that it belongs to.
inline double total_support(const KktPoint& p) {
  const Model& model = p.model;
  double sum = 0;
  for (Index j = 0; j < p.x.size(); ++j) sum += support(p.sense() * p.z[j], model.lower[j], model.upper[j]);
  for (Index i = 0; i < p.y.size(); ++i)
    sum += support(p.sense() * p.y[i], model.row_lower[i], model.row_upper[i]);
  return p.sense() * sum;
}

/// PDLP's test, in 2-norms.
inline Residuals linear_norm_test(const KktPoint& p) {
  const Model& model = p.model;
  const auto finite = [](double bound) { return is_finite(bound) ? std::abs(bound) : 0; };
  const double bounds = model.row_lower.unaryExpr(finite).cwiseMax(model.row_upper.unaryExpr(finite)).norm();
  const double primal = model.cost.dot(p.x);
  const double dual = -total_support(p);
  // The constant moves no solution, so it is not allowed to loosen the test.
  const double size = std::min(std::abs(primal + model.constant) + std::abs(dual + model.constant),
                               std::abs(primal) + std::abs(dual));
  return {.primal = p.violations().matrix().norm() / (1 + bounds),
          .dual = p.dual_residuals().matrix().norm() / (1 + model.cost.norm()),
          .gap = p.beyond_rounding(primal - dual) / (1 + size)};
}

double max_norm(const Dense auto& vector) { return vector.matrix().template lpNorm<Eigen::Infinity>(); }

inline double relative_dual_residual(const KktPoint& p) {
  return max_norm(p.dual_residuals()) /
         (1 + std::max({max_norm(p.terms.px), max_norm(p.model.cost), max_norm(p.terms.aty + p.z)}));
}

/// With this term of the bounds in the dual objective.
inline double relative_gap(const KktPoint& p, double term) {
  const double quadratic = p.x.dot(p.terms.px);
  const double linear = p.x.dot(p.model.cost);
  double work = 0;
  for (Index j = 0; j < p.x.size() && !p.has_objective; ++j) work += p.work_of(j);
  return p.beyond_rounding(quadratic + linear + term) /
         (1 + std::max({std::abs(quadratic), std::abs(linear), std::abs(term), work}));
}

/// OSQP's test, in max-norms, with the bounds on x counted as rows.
inline Residuals quadratic_norm_test(const KktPoint& p) {
  return {.primal = max_norm(p.violations()) /
                    (1 + std::max({max_norm(p.terms.activity), max_norm(p.nearest_rows()), max_norm(p.x)})),
          .dual = relative_dual_residual(p),
          .gap = std::max(relative_gap(p, total_support(p)),
                          relative_gap(p, p.nearest_rows().dot(p.y) + p.x.dot(p.z)))};
}

/// SCS's test, in max-norms. A variable with a bound counts as a row, and the b of a linear row is its
/// nearest feasible value.
inline Residuals cone_norm_test(const KktPoint& p) {
  double size = max_norm(p.nearest_rows());
  for (Index i = 0; i < p.y.size(); ++i) {
    const double slack = p.cones.empty() ? 0 : p.slack[i];
    size = std::max({size, std::abs(p.terms.activity[i] - slack), std::abs(slack)});
  }
  for (Index j = 0; j < p.x.size(); ++j) {
    if (is_finite(p.model.lower[j]) || is_finite(p.model.upper[j])) size = std::max(size, std::abs(p.x[j]));
  }
  return {.primal = max_norm(p.violations()) / (1 + size),
          .dual = relative_dual_residual(p),
          .gap = relative_gap(p, total_support(p))};
}

}  // namespace minty::detail

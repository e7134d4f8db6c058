// The stopping tests of PDLP and OSQP, which divide by norms of all the data.
#pragma once

#include <minty/problems/detail/programs/residuals.hpp>

namespace minty::detail {

/// Each multiplier times the bound that it belongs to.
inline double total_support(const JudgedPoint& p) {
  const Model& model = p.model;
  double sum = 0;
  for (Index j = 0; j < p.x.size(); ++j) sum += support(p.sense() * p.z[j], model.lower[j], model.upper[j]);
  for (Index i = 0; i < p.y.size(); ++i)
    sum += support(p.sense() * p.y[i], model.row_lower[i], model.row_upper[i]);
  return p.sense() * sum;
}

/// PDLP's test, in 2-norms.
inline Residuals linear_norm_test(const JudgedPoint& p) {
  const Model& model = p.model;
  const auto finite = [](double bound) { return is_finite(bound) ? std::abs(bound) : 0; };
  const double bounds = model.row_lower.unaryExpr(finite).cwiseMax(model.row_upper.unaryExpr(finite)).norm();
  const double primal = model.cost.dot(p.x);
  const double dual = -total_support(p);
  // The constant moves no solution, so it is not allowed to loosen the test.
  const double size = std::min(std::abs(primal + model.constant) + std::abs(dual + model.constant),
                               std::abs(primal) + std::abs(dual));
  return {.primal = p.violations().matrix().norm() / (1 + bounds),
          .dual = p.imbalances().matrix().norm() / (1 + model.cost.norm()),
          .gap = p.beyond_rounding(primal - dual) / (1 + size)};
}

/// OSQP's test, in max-norms, with the bounds on x counted as rows.
inline Residuals quadratic_norm_test(const JudgedPoint& p) {
  const auto largest = [](const auto& vector) { return vector.matrix().template lpNorm<Eigen::Infinity>(); };
  const PointTerms& terms = p.terms;
  const double quadratic = p.x.dot(terms.curvature);
  const double linear = p.x.dot(p.model.cost);
  const auto gap = [&](double term) {
    return p.beyond_rounding(quadratic + linear + term) /
           (1 + std::max({std::abs(quadratic), std::abs(linear), std::abs(term)}));
  };
  return {.primal = largest(p.violations()) /
                    (1 + std::max({largest(terms.activity), largest(p.nearest_rows()), largest(p.x)})),
          .dual = largest(p.imbalances()) / (1 + std::max({largest(terms.curvature), largest(p.model.cost),
                                                           largest(terms.pull + p.z)})),
          .gap = std::max(gap(total_support(p)), gap(p.nearest_rows().dot(p.y) + p.x.dot(p.z)))};
}

}  // namespace minty::detail

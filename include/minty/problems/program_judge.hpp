// The stopping tests of linear and quadratic programs. They see only the point that is returned, and the
// user's data.
#pragma once

#include <minty/core/result.hpp>
#include <minty/problems/scaled_model.hpp>

namespace minty {

/// At a solution, Px + cost + Aᵀrow_dual + bound_dual = 0. In a minimisation, a multiplier is positive at an
/// upper bound and negative at a lower one; in a maximisation, the reverse.
struct ProgramResult : Summary {
  Eigen::VectorXd x;
  Eigen::VectorXd row_dual;
  Eigen::VectorXd bound_dual;
  double objective = 0;
  /// All three are relative, and at most the tolerance where the status is `converged`.
  double primal_residual = infinity;
  double dual_residual = infinity;
  double gap = infinity;
  /// Where the status is `infeasible`: a y with an entry for each row, such that yᵀAx, over the bounds on x,
  /// stays above all that the rows' bounds allow. Where it is `unbounded`, x is feasible, and `ray` is a
  /// direction from it that stays so and improves the objective without end. Otherwise both are zero.
  Eigen::VectorXd row_certificate;
  Eigen::VectorXd ray;

  double worst_residual() const { return std::max({primal_residual, dual_residual, gap}); }
};

namespace detail {

class ProgramJudge {
 public:
  ProgramJudge(Index n, Index m) : activity_(m), curvature_(n), pull_(n) {}

  /// PDLP's test, in 2-norms. x is moved into its bounds, which then take up what they can of the reduced
  /// cost.
  void measure_linear(const Model& model, ProgramResult& r) {
    const double sense = model.maximise ? -1 : 1;
    r.x = r.x.cwiseMax(model.lower).cwiseMin(model.upper);
    multiply_both(model, r);
    pull_ += model.cost;
    for (Index j = 0; j < r.x.size(); ++j)
      r.bound_dual[j] = sense * admissible(-sense * pull_[j], model.lower[j], model.upper[j]);
    const auto finite = [](double bound) { return is_finite(bound) ? std::abs(bound) : 0; };
    const double bounds =
        model.row_lower.unaryExpr(finite).cwiseMax(model.row_upper.unaryExpr(finite)).norm();
    r.primal_residual =
        (activity_ - activity_.cwiseMax(model.row_lower).cwiseMin(model.row_upper)).norm() / (1 + bounds);
    r.dual_residual = (pull_ + r.bound_dual).norm() / (1 + model.cost.norm());
    r.objective = model.cost.dot(r.x) + model.constant;
    // The constant moves no solution, so it is not allowed to loosen the test.
    const double dual = model.constant - total_support(model, r);
    const double size = std::min(std::abs(r.objective) + std::abs(dual),
                                 std::abs(r.objective - model.constant) + std::abs(dual - model.constant));
    r.gap = std::abs(r.objective - dual) / (1 + size);
  }

  /// OSQP's test, in max-norms, with the bounds on x counted as rows.
  void measure_quadratic(const Model& model, ProgramResult& r) {
    const auto largest = [](const auto& vector) { return vector.template lpNorm<Eigen::Infinity>(); };
    multiply_both(model, r);
    curvature_.noalias() = model.P.transpose() * r.x;
    pull_ += r.bound_dual;
    const auto rows = activity_.cwiseMax(model.row_lower).cwiseMin(model.row_upper);
    const auto variables = r.x.cwiseMax(model.lower).cwiseMin(model.upper);
    r.primal_residual = std::max(largest(activity_ - rows), largest(r.x - variables)) /
                        (1 + std::max({largest(activity_), largest(rows), largest(r.x), largest(variables)}));
    r.dual_residual = largest(curvature_ + model.cost + pull_) /
                      (1 + std::max({largest(curvature_), largest(model.cost), largest(pull_)}));
    const double quadratic = r.x.dot(curvature_);
    const double linear = r.x.dot(model.cost);
    const double at_bounds = total_support(model, r);
    const double at_point = rows.dot(r.row_dual) + variables.dot(r.bound_dual);
    const auto gap = [&](double term) {
      return std::abs(quadratic + linear + term) /
             (1 + std::max({std::abs(quadratic), std::abs(linear), std::abs(term)}));
    };
    r.gap = std::max(gap(at_bounds), gap(at_point));
    r.objective = quadratic / 2 + linear + model.constant;
  }

 private:
  /// Ax and Aᵀy, in one pass over A.
  void multiply_both(const Model& model, const ProgramResult& r) {
    activity_.setZero();
    for (Index j = 0; j < r.x.size(); ++j) {
      const double x = r.x[j];
      double sum = 0;
      for (ModelMatrix::InnerIterator entry(model.A, j); entry; ++entry) {
        activity_[entry.row()] += entry.value() * x;
        sum += entry.value() * r.row_dual[entry.row()];
      }
      pull_[j] = sum;
    }
  }

  /// Each multiplier times the bound that it belongs to.
  static double total_support(const Model& model, const ProgramResult& r) {
    const double sense = model.maximise ? -1 : 1;
    double sum = 0;
    for (Index j = 0; j < r.x.size(); ++j)
      sum += support(sense * r.bound_dual[j], model.lower[j], model.upper[j]);
    for (Index i = 0; i < r.row_dual.size(); ++i)
      sum += support(sense * r.row_dual[i], model.row_lower[i], model.row_upper[i]);
    return sense * sum;
  }

  Eigen::VectorXd activity_, curvature_, pull_;
};

}  // namespace detail

}  // namespace minty

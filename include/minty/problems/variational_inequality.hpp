// Variational inequalities and complementarity problems: an x in a convex set C with ⟨F(x), z − x⟩ ≥ 0 for
// all z in C, where F is monotone but need not be a gradient.
#pragma once

#include <minty/operators/affine.hpp>
#include <minty/operators/checks.hpp>
#include <minty/operators/make_operator.hpp>
#include <minty/problems/detail/inequality/inequality_data.hpp>
#include <minty/problems/detail/pipeline/program_with_cones.hpp>

#ifndef MINTY_COMPILED
#include <minty/problems/detail/pipeline/inequality_stage.hpp>
#endif

namespace minty {

/// C is the set of the model and of the constraints, as in a `ConeProgram`. The model's Px + cost adds to F,
/// so at a solution F(x) + Px + cost + Aᵀrow_dual + bound_dual = 0. F is called only within the bounds on x.
///
/// `Options::tolerance` is on the three relative residuals. Left out, it is 1e-6.
class VariationalInequality : public detail::ProgramWithCones<detail::InequalityStage> {
 public:
  template <class F>
    requires(!std::derived_from<F, VariationalInequality>)
  explicit VariationalInequality(F op, Model model = {}, std::vector<ConeConstraint> constraints = {},
                                 const ProgramOptions& options = {})
      : VariationalInequality(
            detail::inequality_data(std::move(op), std::move(model), std::move(constraints)), options) {}

  /// Another F of the same size. The next solve starts where the last one ended.
  template <ForwardOperator F>
  void set_operator(F op) {
    const detail::VectorField field = detail::vector_field(std::move(op), model().cost.size());
    rebuild(model(), false, &field);
    is_affine_ = field.is_affine();
  }

  /// The point that the next solve starts from. Zeros give a cold start.
  void set_start(const detail::Dense auto& x, const detail::Dense auto& row_dual,
                 const detail::Dense auto& bound_dual) {
    ProgramWithCones::set_start(x, row_dual, bound_dual);
    if (!is_affine_) rebuild(model());  // The scaling follows the Jacobian there.
  }

  void set_start(const detail::Dense auto& x) {
    set_start(x, Eigen::VectorXd::Zero(model().A.rows()), Eigen::VectorXd::Zero(x.size()));
  }

 private:
  VariationalInequality(detail::InequalityData data, const ProgramOptions& options)
      : ProgramWithCones(std::move(data.model), std::move(data.constraints), options, data.field),
        is_affine_(data.field->is_affine()) {}

  bool is_affine_;
};

}  // namespace minty

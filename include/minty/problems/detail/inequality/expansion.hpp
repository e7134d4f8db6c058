// How the F of a variational inequality enters the pipeline: as part of the P and the cost of a model. Other
// programs see only this interface, so they compile none of what is behind it.
#pragma once

#include <minty/problems/detail/inequality/vector_field.hpp>
#include <minty/problems/detail/reductions/scaling/scaled_model.hpp>
#include <minty/problems/program_judge.hpp>

namespace minty::detail {

/// Estimates of what the terms of a nonlinear F would be, if it were Jx + q.
struct OperatorTerms {
  Eigen::VectorXd linear_part;  // Jx
  Eigen::VectorXd sizes;        // Σ |J_ij x_j|
};

struct Expansion {
  /// The model must outlive it. A nonlinear F is expanded at x first, if it is finite there.
  using Maker = std::unique_ptr<Expansion> (*)(std::shared_ptr<VectorField>, const Model&,
                                               const Eigen::VectorXd& x);

  virtual ~Expansion() = default;

  /// To the scaling of `linearised`.
  virtual void attach(ScaledModel& scaled) = 0;
  /// After a change to the model's cost or bounds.
  virtual void read_vectors() = 0;
  /// Before a solve. What a nonlinear F refers to may have changed, so none of its values is kept.
  virtual void forget() {}
  /// Of a nonlinear F: moves x into its bounds, and makes `sampled`, `terms` and the scaled sizes those at x.
  virtual void sample(Eigen::VectorXd& /*x*/) {}
  /// Expands it at that x, and returns true, unless the Jacobian is from nearby.
  virtual bool catch_up() { return false; }
  /// As far as has been seen.
  virtual bool seems_monotone() = 0;

  /// Counts the calls in the result, and returns the status to report.
  Status conclude(Status status, ProgramResult& result) {
    result.operator_calls = std::exchange(field->calls, 0);
    result.jacobian_calls = std::exchange(field->jacobian_calls, 0);
    const bool has_failed =
        status == Status::non_finite || (is_undecided(status) && status != Status::stopped);
    return has_failed && !seems_monotone() ? Status::not_monotone : status;
  }

  std::shared_ptr<VectorField> field;
  /// The model with the Jacobian added to P, which it holds by rows, and the rest of F to the cost.
  Model linearised;
  bool is_gradient = false;

  // Only of a nonlinear F. The residuals and their terms come from its values, not from its Jacobian.
  Model sampled;  // Its cost has the q of `terms`.
  OperatorTerms terms;
  Eigen::VectorXd cold_start;  // Scaled.
  InterruptCheck interrupt;
};

}  // namespace minty::detail

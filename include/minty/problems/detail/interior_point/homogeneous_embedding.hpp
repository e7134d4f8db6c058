// The homogeneous embedding of Andersen and Ye, for a quadratic objective as in Clarabel (Goulart and Chen,
// 2024). The cost and the bounds b are multiplied by τ ≥ 0, which is complementary to a κ ≥ 0 with
//   κ + costᵀx + xᵀPx/τ + bᵀy = 0.
// That system always has a solution. Where τ > 0 it is the program's, however far from the start; where κ > 0
// it is a certificate. Each iterate is divided by its τ, so the formulas here have τ = 1.
#pragma once

#include <minty/problems/detail/interior_point/constraints.hpp>
#include <minty/problems/detail/interior_point/direction.hpp>

namespace minty::detail {

class HomogeneousEmbedding {
  using V = Eigen::VectorXd;

 public:
  explicit HomogeneousEmbedding(const StackedProgram& program)
      : tangent(program.n + program.m),
        program_(&program),
        data_(program.n, program.m),
        centred_(program.n, program.m),
        removed_(program.n, program.m),
        px_(program.n),
        slope_(program.n) {}

  /// On the central path at this μ.
  void start(const Constraints& constraints, double mu) {
    data_.dual = program_->cost;
    data_.equations.setZero();
    centred_.equations.setZero();
    constraints.for_equations([&](int i, double value) { data_.equations[i] = -value; });
    constraints.for_sides(
        [&](Index k, int /*i*/, double sign, double value) { data_.sides[k] = -sign * value; });
    sides_ = constraints.side_count();
    kappa_ = mu;
    tangent.w.setZero();
    tangent.y.setZero();
    tangent.pair.z().setZero();
    tau_ = 1;
  }

  /// The product of all that the iterates have been divided by.
  double tau() const { return tau_; }
  /// τκ, now or after a step.
  double product() const { return kappa_; }
  double product(const Direction& direction, double step) const {
    return (1 + step * direction.tau) * (kappa_ + step * direction.kappa);
  }

  /// What the tangent must remove. Its proximal terms are centred at the previous tangent, so they fade.
  const NewtonResiduals& centred_data(const Constraints& constraints, double rho, double delta) {
    centred_.dual = data_.dual - rho * tangent.w.head(program_->n);
    constraints.for_equations(
        [&](int i, double /*value*/) { centred_.equations[i] = data_.equations[i] + delta * tangent.y[i]; });
    // The rows of a matrix are eliminated, and have no proximal term.
    for (const ConeBlock& cone : program_->cones) {
      if (cone.kind == ConeKind::semidefinite)
        cone.of(centred_.equations.tail(program_->m)) = cone.of(data_.equations.tail(program_->m));
    }
    centred_.sides.head(sides_) = data_.sides.head(sides_) + delta * tangent.pair.z();
    return centred_;
  }

  /// At the point (x, y) with the pair of the sides, once `tangent` is known.
  void linearise(const V& state, const ConePair& pair) {
    const auto x = state.head(program_->n);
    px_.noalias() = program_->p * x;
    slope_ = program_->cost + px_;
    slope_.noalias() += program_->p.transpose() * x;
    residual_ = kappa_ + x.dot(program_->cost + px_) + bound_term(state.tail(tangent.y.size()), pair);
    pivot_ = kappa_ + x.dot(px_) - gap_change(tangent);
  }

  void target_zero() { target_ = -kappa_; }
  void target_path(double mu, const Direction& direction) {
    target_ = mu - kappa_ - direction.tau * direction.kappa;
  }

  /// What a direction removes, if that is this share of the infeasibility, and τ changes as given.
  const NewtonResiduals& removed(const NewtonResiduals& whole, double share, double tau_change) {
    removed_.dual = share * whole.dual + tau_change * centred_.dual;
    removed_.equations = share * whole.equations + tau_change * centred_.equations;
    removed_.sides.head(sides_) = share * whole.sides.head(sides_) + tau_change * centred_.sides.head(sides_);
    return removed_;
  }

  /// Takes a direction that holds τ fixed, and adds the multiple of the tangent that the equation of κ asks
  /// for.
  void free_tau(Direction& direction, double share) const {
    direction.tau = (target_ + share * residual_ + gap_change(direction)) / pivot_;
    direction.kappa = target_ - kappa_ * direction.tau;
    direction.w += direction.tau * tangent.w;
    direction.y += direction.tau * tangent.y;
    direction.pair.s() += direction.tau * tangent.pair.s();
    direction.pair.z() += direction.tau * tangent.pair.z();
    direction.slack += direction.tau * tangent.slack;
  }

  /// One step for both sides, no longer than `most`, at which τ and κ are still nonnegative.
  StepLengths largest_step(const Direction& direction, StepLengths most) const {
    const double fall = std::max(-direction.tau, -direction.kappa / kappa_);
    const double step = std::min({most.primal, most.dual, fall > 0 ? 1 / fall : infinity});
    return {step, step};
  }

  void advance(const Direction& direction, double step) {
    kappa_ = (kappa_ + step * direction.kappa) / (1 + step * direction.tau);
    tau_ *= 1 + step * direction.tau;
  }

  /// The direction of a unit step in τ, with no target.
  Direction tangent;

 private:
  /// bᵀy.
  double bound_term(const Eigen::Ref<const V>& y, const ConePair& pair) const {
    return -data_.equations.dot(y) - (data_.sides.head(sides_) * pair.z()).sum();
  }

  double gap_change(const Direction& direction) const {
    return slope_.dot(direction.w.head(program_->n)) + bound_term(direction.y, direction.pair);
  }

  const StackedProgram* program_;
  NewtonResiduals data_;  // That of the origin.
  NewtonResiduals centred_, removed_;
  V px_;
  V slope_;  // The gradient of costᵀx + xᵀPx.
  Index sides_ = 0;
  double tau_ = 1;
  double kappa_ = 0;
  double residual_ = 0;  // Of the equation of κ,
  double pivot_ = 1;     // and its fall in a unit step in τ.
  double target_ = 0;    // dκ + κ·dτ
};

}  // namespace minty::detail

// One iteration of the primal-dual interior-point method: the predictor and corrector of Mehrotra (1992), and
// the further correctors of Gondzio (1996).
//
// It is regularised as in the proximal method of multipliers (Pougkakiotis and Gondzio, 2021; PIQP of Schwan,
// Jiang, Kuhn and Jones, 2023), with ρ on x and δ on the multipliers, centred at the present point. That
// keeps the Newton system quasi-definite, so dependent rows and free variables need no care.
//
// For a variational inequality, P is the Jacobian of F at the iterate, as in Wright and Ralph (1996).
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/problems/detail/interior_point/homogeneous_embedding.hpp>
#include <minty/problems/detail/interior_point/least_squares_start.hpp>
#include <minty/problems/detail/interior_point/newton_damping.hpp>

namespace minty::detail {

enum class Formulation {
  direct,      // The fastest, where there is a solution of about the size that the start suggests.
  homogeneous  // It also finds a solution that is far off, or a certificate, for one more solve in each step.
};

/// A splitting on the state (x, multipliers of the bounds, multipliers of the rows). It keeps the slacks that
/// belong to its latest image, so it runs under `ProximalPoint` only.
template <ConeProduct Cones>
class PredictorCorrector {
  using V = Eigen::VectorXd;

 public:
  static constexpr Traits traits{.trusted = true, .time_varying = true};

  PredictorCorrector(const StackedProgram& program, NewtonSystem<Cones>& system)
      : program_(&program),
        system_(&system),
        n_(program.n),
        size_(program.n + program.m),
        constraints_(size_),
        orthant_(2 * size_),
        start_(program),
        direction_(size_),
        trial_(size_),
        w_(size_),
        residuals_(n_, program.m),
        theta_(2 * size_),
        embedding_(program) {}

  const Regularisation& regularisation() const { return regularisation_; }
  /// s·z, at the latest image. In the embedding it falls even where that image runs off.
  double gap() const { return mu_ * degree() * (is_homogeneous_ ? embedding_.tau() * embedding_.tau() : 1); }
  /// The share of μ that the latest predictor left. It tends to zero once the active bounds are known.
  double affine_ratio() const { return affine_ratio_; }
  /// The shorter of the latest two lengths.
  double step_length() const { return step_length_; }
  /// Whether the latest three steps were short.
  bool has_short_steps() const { return short_steps_ >= 3; }

  /// Finds the first state. For a nonlinear F, its x is given.
  void start(V& state, double tolerance, Formulation formulation) {
    short_steps_ = 0;
    is_homogeneous_ = false;
    constraints_.read(*program_);
    residuals_.equations.setZero();
    for (ConePair* pair : {&orthant_.point, &direction_.pair, &trial_.pair, &embedding_.tangent.pair})
      pair->resize(constraints_.side_count());
    // Even a bound that looks like noise can make a solution far off.
    const double least_bound = formulation == Formulation::direct ? program_->least_bound : 0;
    const bool is_nonlinear = program_->nonlinear != nullptr;
    if (is_nonlinear) start_.move_inside(state.head(n_));
    const PrimalDual units = start_.find(*system_, least_bound, is_nonlinear ? state.data() : nullptr, w_,
                                         direction_.y, residuals_.dual, direction_.w);
    regularisation_ = Regularisation(units, tolerance);
    state.head(n_) = w_.head(n_);
    state.tail(size_) = direction_.y;
    constraints_.for_sides([&](Index k, int i, double sign, double value) {
      const bool has_two = is_finite(program_->lower[i]) && is_finite(program_->upper[i]);
      orthant_.point.s()[k] = sign * (value - w_[i]);
      orthant_.point.z()[k] = has_two ? std::max(sign * direction_.y[i], 0.0) : sign * direction_.y[i];
    });
    const PrimalDual shifts = curved().least_shifts(rows(w_), rows(direction_.y), units);
    const double mu = orthant_.enter(tuning::loose_slack * std::max(units.primal, largest_entry(w_)),
                                     std::max(tuning::least_start * units.primal, shifts.primal),
                                     std::max(tuning::least_start * units.dual, shifts.dual));
    // x stays within its bounds, as their slacks do.
    exact_sides_ = 0;
    constraints_.for_sides([&](Index k, int i, double sign, double value) {
      if (is_nonlinear && i < n_) orthant_.point.s()[k] = sign * (value - w_[i]), ++exact_sides_;
    });

    if (curved().degree() > 0) {
      const double growth = std::sqrt(std::max(mu / (shifts.primal * shifts.dual), 1.0));
      curved().enter(rows(w_), PrimalDual{growth * shifts.primal, growth * shifts.dual},
                     state.data() + 2 * n_);
    }
    first_mu_ = infinity;
    update_residuals(state);
    is_homogeneous_ = formulation == Formulation::homogeneous;
    if (!is_homogeneous_) return;
    first_mu_ = mu_ = mu_ > 0 ? mu_ : units.primal * units.dual;
    embedding_.start(constraints_, mu_);
  }

  void apply(const V& query, V& image) {
    if (program_->nonlinear != nullptr) program_->nonlinear->linearise(query.head(n_));
    orthant_.linearise();
    curved().linearise();
    for (int retries = 0; retries <= tuning::most_refactorisations; ++retries) {
      factorise();
      if (is_homogeneous_) find_tangent(query);
      predict();
      correct();
      // Where rounding has spoilt the direction, it is found again with more regularisation.
      const PrimalDual excess = refine();
      regularisation_.adapt(excess, {largest_entry(direction_.w.head(n_)), largest_entry(direction_.y)});
      if (!(excess.worst() > tuning::spoiling_excess)) break;
    }
    take_step(query, image);
    if (program_->nonlinear != nullptr) program_->nonlinear->evaluate(image.head(n_));
    update_residuals(image);
  }

  /// Calls `hold(index, value)` for the equations, and for each side whose slack has just fallen faster than
  /// its multiplier, by this `margin`.
  void for_active_bounds(const auto& hold, double margin) const {
    constraints_.for_equations(hold);
    constraints_.for_sides([&](Index k, int i, double /*sign*/, double value) {
      if (orthant_.tends_to_boundary(k, direction_.pair, margin)) hold(i, value);
    });
  }

 private:
  Cones& curved() const { return system_->cones; }
  const double* rows(const V& stacked) const { return stacked.data() + n_; }
  RowPair by_rows(const Direction& direction) const { return {direction.slack.data(), rows(direction.y)}; }
  double degree() const {
    return static_cast<double>(constraints_.side_count()) + curved().degree() + (is_homogeneous_ ? 1 : 0);
  }

  double mu_after(const Direction& direction, StepLengths step) const {
    return (orthant_.products(direction.pair, step) + curved().products(by_rows(direction), step) +
            (is_homogeneous_ ? embedding_.product(direction, step.primal) : 0)) /
           degree();
  }

  auto sides_of(const NewtonResiduals& given) const { return given.sides.head(constraints_.side_count()); }
  auto theta() { return theta_.head(constraints_.side_count()); }

  /// The multipliers of the sides first replace those in the state.
  void update_residuals(V& state) {
    double* y = state.data() + n_;
    constraints_.for_sides([&](Index /*k*/, int i, double /*sign*/, double /*value*/) { y[i] = 0; });
    constraints_.for_sides(
        [&](Index k, int i, double sign, double /*value*/) { y[i] += sign * orthant_.point.z()[k]; });
    auto& [dual, equations, sides] = residuals_;
    multiply_both_ways(*program_, state.data(), y, w_, dual);
    dual += program_->cost;
    curved().add_slack(w_.data() + n_);
    double violation = 0;
    constraints_.for_sides([&, of_sides = sides.data()](Index k, int i, double sign, double value) {
      const double slack = orthant_.point.s()[k];
      of_sides[k] = sign * (w_[i] - value) + slack;
      violation = std::max(violation, std::abs(of_sides[k]) - noise_share * slack);
    });
    constraints_.for_equations([&, of_equations = equations.data()](int i, double value) {
      violation = std::max(violation, std::abs(of_equations[i] = w_[i] - value));
    });
    mu_ = (orthant_.products() + curved().products() + (is_homogeneous_ ? embedding_.product() : 0)) /
          std::max(degree(), 1.0);
    regularisation_.begin_step({.size = {largest_entry(state.head(n_)), largest_entry(state.tail(size_))},
                                .residual = {violation, largest_entry(dual)},
                                .mu = std::min(mu_, first_mu_)});
  }

  /// The affine direction, towards μ = 0.
  void predict() {
    orthant_.target_zero();
    curved().target_zero();
    embedding_.target_zero();
    removed_share_ = 1;
    solve(direction_);
    affine_ratio_ = mu_ > 0 ? std::min(mu_after(direction_, step_for(direction_, 1)) / mu_, 1.0) : 0;
  }

  /// Towards σμ, where σ is the cube of the affine ratio. Against a curved cone, the predictor's second-order
  /// term can keep every step short; a direction that only centres gets away from the boundary.
  void correct() {
    const bool centres = has_short_steps() && curved().degree() > 0;
    if (centres) direction_.set_zero();
    if (!(mu_ > 0)) return;
    const double mu = centres ? mu_ : affine_ratio_ * affine_ratio_ * affine_ratio_ * mu_;
    orthant_.target_path(mu, direction_.pair);
    curved().target_path(mu, by_rows(direction_));
    embedding_.target_path(mu, direction_);
    removed_share_ = 1 - mu / mu_;
    solve(direction_);
    correct_centrality(mu);
  }

  void take_step(const V& query, V& image) {
    const auto tau_after = [&](StepLengths length) { return 1 + length.primal * direction_.tau; };
    StepLengths step = step_for(direction_, step_fraction());
    if (program_->nonlinear != nullptr)
      step.primal = step.dual =
          damped_length(*program_, *system_, query.head(n_), direction_.w.head(n_), step.primal);
    step = curved().advance(by_rows(direction_), step, tau_after,
                            [&](StepLengths length) { return mu_after(direction_, length); });
    step_length_ = std::min(step.primal, step.dual);
    short_steps_ = step_length_ < tuning::short_step ? short_steps_ + 1 : 0;
    image.head(n_) = query.head(n_) + step.primal * direction_.w.head(n_);
    image.tail(size_) = query.tail(size_) + step.dual * direction_.y;
    orthant_.point.s() += step.primal * direction_.pair.s();
    orthant_.point.z() += step.dual * direction_.pair.z();
    if (!is_homogeneous_) return;
    image /= tau_after(step);
    orthant_.point.s() /= tau_after(step);
    orthant_.point.z() /= tau_after(step);
    embedding_.advance(direction_, step.primal);
  }

  void find_tangent(const V& state) {
    orthant_.drop_target();
    curved().drop_target();
    solve(embedding_.tangent,
          embedding_.centred_data(constraints_, regularisation_.rho(), regularisation_.delta()));
    embedding_.linearise(state, orthant_.point);
  }

  void factorise() {
    theta() = (orthant_.scaling() + regularisation_.delta()).inverse();
    theta().head(exact_sides_) = orthant_.scaling().head(exact_sides_).inverse();
    V& diagonal = system_->theta.setZero();
    constraints_.for_sides(
        [&](Index k, int i, double /*sign*/, double /*value*/) { diagonal[i] += theta_[k]; });
    constraints_.for_equations(
        [&, stiff = 1 / regularisation_.delta()](int i, double /*value*/) { diagonal[i] = stiff; });
    system_->factorise(regularisation_.rho());
  }

  /// In the embedding the infeasibility falls no faster than μ.
  const NewtonResiduals& removed(double tau_change) {
    return is_homogeneous_ ? embedding_.removed(residuals_, removed_share_, tau_change) : residuals_;
  }

  void solve(Direction& direction) {
    direction.tau = 0;
    solve(direction, removed(0));
    if (is_homogeneous_) embedding_.free_tau(direction, removed_share_);
  }

  /// Each side has dz = Θ·(±dw + violation + target), and ds = target − scaling·dz.
  void solve(Direction& direction, const NewtonResiduals& given) {
    auto ds = direction.pair.s();
    auto dz = direction.pair.z();
    dz = theta() * (sides_of(given) + orthant_.target());
    V& offset = system_->offset.setZero();
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) { offset[i] += sign * dz[k]; });
    constraints_.for_equations(
        [&](int i, double /*value*/) { offset[i] = given.equations[i] * system_->theta[i]; });
    system_->solve(given.dual, direction.w, direction.y);
    constraints_.for_sides(
        [&](Index k, int i, double sign, double /*value*/) { ds[k] = sign * direction.w[i]; });
    dz = theta() * (ds + sides_of(given) + orthant_.target());
    ds = orthant_.target() - orthant_.scaling() * dz;
    complete(direction, given);
  }

  void complete(Direction& direction, const NewtonResiduals& given) const {
    curved().find_slack_direction(rows(given.equations), rows(direction.w), rows(direction.y),
                                  direction.slack);
    direction.largest_step.reset();
  }

  StepLengths largest_step_of(Direction& direction) const {
    if (direction.largest_step) return *direction.largest_step;
    StepLengths most = curved().largest_step(by_rows(direction), orthant_.largest_step(direction.pair));
    // An inequality has no dual program, which could take a step of its own.
    if (!program_->is_gradient) most.primal = most.dual = std::min(most.primal, most.dual);
    return direction.largest_step.emplace(is_homogeneous_ ? embedding_.largest_step(direction, most) : most);
  }

  /// Steps go nearer to the boundary as the predictor gets better, which makes the last ones superlinear.
  double step_fraction() {
    return std::min(std::clamp(1 - affine_ratio_ / 10, 0.99, 0.9999),
                    curved().largest_fraction(largest_step_of(direction_)));
  }

  /// This share of the way to the boundary, or a whole step.
  StepLengths step_for(Direction& direction, double share) const {
    const StepLengths most = largest_step_of(direction);
    return {std::min(share * most.primal, 1.0), std::min(share * most.dual, 1.0)};
  }

  /// One more for about each tripling of the work of a factorisation over that of a corrector.
  int most_correctors() const {
    constexpr double vector_passes = 5;
    const auto& factor = curved().factor();
    const double ratio =
        factor.factor_work() / (factor.solve_work() + vector_passes * static_cast<double>(size_));
    return static_cast<int>(std::clamp(1 + std::log(ratio), 0.0, 5.0));
  }

  /// Gondzio's correctors, while the step is short and they lengthen it.
  void correct_centrality(double mu) {
    const auto longer = [](double length) { return std::min(1.5 * length + 0.2, 1.0); };
    double gain = tuning::least_corrector_gain;
    for (int left = most_correctors(); left > 0 && gain >= tuning::least_corrector_gain; --left) {
      const StepLengths step = step_for(direction_, 1);
      if (std::min(step.primal, step.dual) >= tuning::long_step) return;
      // These correctors cannot lengthen a step that a curved cone ends.
      const StepLengths most = orthant_.largest_step(direction_.pair);
      if (std::min(most.primal, most.dual) > std::min(step.primal, step.dual)) return;
      orthant_.target_outliers(mu, direction_.pair, {longer(step.primal), longer(step.dual)});
      solve(trial_);
      const StepLengths next = step_for(trial_, 1);
      gain = next.primal * next.dual / (step.primal * step.dual);
      if (gain > 1) std::swap(direction_, trial_);
    }
  }

  /// Iterative refinement of the direction, while its error does harm and falls well. Returns its excess.
  PrimalDual refine() {
    const NewtonResiduals& given = removed(direction_.tau);
    const auto excess_of = [&](const Direction& one) {
      return regularisation_.excess(system_->error_of(given.dual, one.w, one.y));
    };
    PrimalDual excess = excess_of(direction_);
    double gain = infinity;
    for (int round = 0;
         round < tuning::most_refinements && excess.worst() > 1 && gain >= tuning::least_refinement_gain;
         ++round) {
      system_->correct(trial_.w = direction_.w, trial_.y = direction_.y);
      const PrimalDual next = excess_of(trial_);
      gain = excess.worst() / next.worst();
      if (!(gain > 1)) break;
      excess = next;
      constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) {
        const double dz = theta_[k] * sign * (trial_.w[i] - direction_.w[i]);
        direction_.pair.z()[k] += dz;
        direction_.pair.s()[k] -= orthant_.scaling()[k] * dz;
      });
      direction_.w.swap(trial_.w);
      direction_.y.swap(trial_.y);
      complete(direction_, given);
    }
    return excess;
  }

  const StackedProgram* program_;
  NewtonSystem<Cones>* system_;
  Index n_;
  Index size_;
  Constraints constraints_;
  Orthant orthant_;
  LeastSquaresStart start_;
  Regularisation regularisation_;
  Direction direction_, trial_;
  V w_;
  NewtonResiduals residuals_;
  Eigen::ArrayXd theta_;  // Of the sides.
  HomogeneousEmbedding embedding_;

  Index exact_sides_ = 0;  // The first sides, which δ must not loosen.
  bool is_homogeneous_ = false;
  double mu_ = 0;
  double first_mu_ = 0;  // In the embedding, a larger μ only shows that τ has fallen.
  double removed_share_ = 1;
  double affine_ratio_ = 0;
  double step_length_ = 0;
  int short_steps_ = 0;  // In a row.
};

}  // namespace minty::detail

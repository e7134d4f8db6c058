// The resolvent of a program's optimality conditions, as in the proximal method of multipliers, with the
// weights ρ on x and δ on the multipliers. Each is computed by one barrier step from its centre: Mehrotra's
// predictor and corrector, and Gondzio's further ones. The weights keep the system quasi-definite, so
// dependent rows and free variables need no care.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/problems/detail/programs/barrier/homogeneous_embedding.hpp>
#include <minty/problems/detail/programs/barrier/least_squares_start.hpp>

namespace minty::detail {

enum class Formulation {
  direct,      // The fastest, where there is a solution of about the size that the start suggests.
  homogeneous  // It also finds a solution that is far off, or a certificate, for one more solve in each step.
};

/// A splitting on the state (x, multipliers of the bounds, multipliers of the rows). It keeps the slacks that
/// belong to its latest image, so it runs under `ProximalPoint` only.
template <BarrierCones Cones>
class ProximalBarrier {
  using V = Eigen::VectorXd;

 public:
  static constexpr Traits traits{.trusted = true, .time_varying = true};

  ProximalBarrier(const StackedProgram& program, BarrierSystem<Cones>& system)
      : program_(&program),
        system_(&system),
        n_(program.n),
        lines_(program.n + program.m),
        constraints_(lines_),
        cone_(2 * lines_),
        start_(program),
        move_(lines_),
        trial_(lines_),
        w_(lines_),
        infeasibility_(n_, program.m),
        stiffness_(2 * lines_),
        embedding_(program) {}

  const ProximalWeights& weights() const { return weights_; }
  /// s·z, at the latest image. In the embedding it falls even where that image runs off.
  double gap() const { return mu_ * degree() * (is_homogeneous_ ? embedding_.tau() * embedding_.tau() : 1); }
  /// The share of μ that the latest predictor left. It tends to zero once the active bounds are known.
  double shrink() const { return shrink_; }
  /// Whether the latest three steps were short.
  bool is_jammed() const { return short_steps_ >= 3; }

  /// Finds the first state.
  void start(V& state, double tolerance, Formulation formulation) {
    // In units: a bound further off is loose, and no slack or multiplier starts nearer to zero.
    constexpr double loose = 1e3;
    constexpr double least = 1e-2;
    short_steps_ = 0;
    is_homogeneous_ = false;
    constraints_.read(*program_);
    infeasibility_.equations.setZero();
    for (ConePair* pair : {&cone_.point, &move_.pair, &trial_.pair, &embedding_.tangent.pair})
      pair->resize(constraints_.side_count());
    // Even a bound that looks like noise can make a solution far off.
    const double least_bound = formulation == Formulation::direct ? program_->least_bound : 0;
    const PrimalDual units = start_.find(*system_, least_bound, w_, move_.y, infeasibility_.dual, move_.w);
    weights_ = ProximalWeights(units, tolerance);
    state.head(n_) = w_.head(n_);
    state.tail(lines_) = move_.y;
    constraints_.for_sides([&](Index k, int i, double sign, double value) {
      const bool has_two = is_finite(program_->lower[i]) && is_finite(program_->upper[i]);
      cone_.point.s()[k] = sign * (value - w_[i]);
      cone_.point.z()[k] = has_two ? std::max(sign * move_.y[i], 0.0) : sign * move_.y[i];
    });
    const PrimalDual shifts = curved().least_shifts(rows(w_), rows(move_.y), units);
    const double mu =
        cone_.enter(loose * std::max(units.primal, largest_entry(w_)),
                    std::max(least * units.primal, shifts.primal), std::max(least * units.dual, shifts.dual));
    if (curved().degree() > 0) {
      const double growth = std::sqrt(std::max(mu / (shifts.primal * shifts.dual), 1.0));
      curved().enter(rows(w_), {growth * shifts.primal, growth * shifts.dual}, state.data() + 2 * n_);
    }
    first_mu_ = infinity;
    measure(state);
    is_homogeneous_ = formulation == Formulation::homogeneous;
    if (!is_homogeneous_) return;
    first_mu_ = mu_ = mu_ > 0 ? mu_ : units.primal * units.dual;
    embedding_.start(constraints_, mu_);
  }

  void apply(const V& query, V& image) {
    // A move whose error is this many times too large is found again, with the weights that it has raised.
    constexpr double spoiling_excess = 1e3;
    constexpr int most_retries = 2;
    cone_.linearise();
    curved().linearise();
    for (int retries = 0; find_move(query) > spoiling_excess && retries < most_retries;) ++retries;

    const auto tau_after = [&](StepLengths length) { return 1 + length.primal * move_.tau; };
    const StepLengths step = curved().advance(by_rows(move_), step_for(move_, share_of_room()), tau_after,
                                              [&](StepLengths length) { return mu_after(move_, length); });
    short_steps_ = std::min(step.primal, step.dual) < short_step ? short_steps_ + 1 : 0;
    image.head(n_) = query.head(n_) + step.primal * move_.w.head(n_);
    image.tail(lines_) = query.tail(lines_) + step.dual * move_.y;
    cone_.point.s() += step.primal * move_.pair.s();
    cone_.point.z() += step.dual * move_.pair.z();
    if (is_homogeneous_) {
      image /= tau_after(step);
      cone_.point.s() /= tau_after(step);
      cone_.point.z() /= tau_after(step);
      embedding_.advance(move_, step.primal);
    }
    measure(image);
  }

  /// Calls `hold(line, value)` for the equations, and for each side whose slack has just fallen faster than
  /// its multiplier.
  void for_active_bounds(const auto& hold) const {
    constraints_.for_equations(hold);
    constraints_.for_sides([&](Index k, int i, double /*sign*/, double value) {
      if (cone_.tends_to_boundary(k, move_.pair)) hold(i, value);
    });
  }

 private:
  static constexpr double short_step = 0.1;

  Cones& curved() const { return system_->cones; }
  const double* rows(const V& lines) const { return lines.data() + n_; }
  RowPair by_rows(const Move& move) const { return {move.slack.data(), rows(move.y)}; }
  double degree() const {
    return static_cast<double>(constraints_.side_count()) + curved().degree() + (is_homogeneous_ ? 1 : 0);
  }

  double mu_after(const Move& move, StepLengths step) const {
    return (cone_.products(move.pair, step) + curved().products(by_rows(move), step) +
            (is_homogeneous_ ? embedding_.product(move, step.primal) : 0)) /
           degree();
  }

  auto sides_of(const Infeasibility& given) const { return given.sides.head(constraints_.side_count()); }
  auto stiffness() { return stiffness_.head(constraints_.side_count()); }

  /// Finds the residuals, after the multipliers of the sides have replaced those in the state.
  void measure(V& state) {
    double* y = state.data() + n_;
    constraints_.for_sides([&](Index /*k*/, int i, double /*sign*/, double /*value*/) { y[i] = 0; });
    constraints_.for_sides(
        [&](Index k, int i, double sign, double /*value*/) { y[i] += sign * cone_.point.z()[k]; });
    auto& [dual, equations, sides] = infeasibility_;
    multiply_both_ways(*program_, state.data(), y, w_, dual);
    dual += program_->cost;
    curved().add_slack(w_.data() + n_);
    double violation = 0;
    constraints_.for_sides([&, of_sides = sides.data()](Index k, int i, double sign, double value) {
      const double slack = cone_.point.s()[k];
      of_sides[k] = sign * (w_[i] - value) + slack;
      violation = std::max(violation, std::abs(of_sides[k]) - noise_share * slack);
    });
    constraints_.for_equations([&, of_equations = equations.data()](int i, double value) {
      violation = std::max(violation, std::abs(of_equations[i] = w_[i] - value));
    });
    mu_ = (cone_.products() + curved().products() + (is_homogeneous_ ? embedding_.product() : 0)) /
          std::max(degree(), 1.0);
    weights_.begin_step({.size = {largest_entry(state.head(n_)), largest_entry(state.tail(lines_))},
                         .residual = {violation, largest_entry(dual)},
                         .mu = std::min(mu_, first_mu_)});
  }

  /// Returns the excess of its error, and adapts the weights.
  double find_move(const V& state) {
    factorise();
    if (is_homogeneous_) find_tangent(state);
    cone_.aim_at_zero();
    curved().aim_at_zero();
    embedding_.aim_at_zero();
    removed_share_ = 1;
    solve(move_);
    shrink_ = mu_ > 0 ? std::min(mu_after(move_, step_for(move_, 1)) / mu_, 1.0) : 0;
    // Against a curved cone, the predictor's second-order term can keep every step short. One that only
    // centres gets away from the boundary.
    const bool centres = is_jammed() && curved().degree() > 0;
    if (centres) move_.set_zero();
    if (mu_ > 0) correct_towards(centres ? mu_ : shrink_ * shrink_ * shrink_ * mu_);
    const PrimalDual excess = refine(move_, removed(move_.tau));
    if (!weights_.rise_for(excess))
      weights_.fall_for({largest_entry(move_.w.head(n_)), largest_entry(move_.y)});
    return excess.worst();
  }

  void find_tangent(const V& state) {
    cone_.drop_aim();
    curved().drop_aim();
    solve(embedding_.tangent, embedding_.centred_data(constraints_, weights_.rho(), weights_.delta()));
    embedding_.linearise(state, cone_.point);
  }

  void factorise() {
    stiffness() = (cone_.compliance() + weights_.delta()).inverse();
    V& of_lines = system_->stiffness.setZero();
    constraints_.for_sides(
        [&](Index k, int i, double /*sign*/, double /*value*/) { of_lines[i] += stiffness_[k]; });
    constraints_.for_equations(
        [&, stiff = 1 / weights_.delta()](int i, double /*value*/) { of_lines[i] = stiff; });
    system_->factorise(weights_.rho());
  }

  /// In the embedding the infeasibility falls no faster than μ.
  const Infeasibility& removed(double tau_move) {
    return is_homogeneous_ ? embedding_.removed(infeasibility_, removed_share_, tau_move) : infeasibility_;
  }

  void solve(Move& move) {
    move.tau = 0;
    solve(move, removed(0));
    if (is_homogeneous_) embedding_.free_tau(move, removed_share_);
  }

  /// Each side has dz = stiffness·(±dw + violation + aim), and ds = aim − compliance·dz.
  void solve(Move& move, const Infeasibility& given) {
    auto ds = move.pair.s();
    auto dz = move.pair.z();
    dz = stiffness() * (sides_of(given) + cone_.aim());
    V& offset = system_->offset.setZero();
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) { offset[i] += sign * dz[k]; });
    constraints_.for_equations(
        [&](int i, double /*value*/) { offset[i] = given.equations[i] * system_->stiffness[i]; });
    system_->solve(given.dual, move.w, move.y);
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) { ds[k] = sign * move.w[i]; });
    dz = stiffness() * (ds + sides_of(given) + cone_.aim());
    ds = cone_.aim() - cone_.compliance() * dz;
    complete(move, given);
  }

  void complete(Move& move, const Infeasibility& given) const {
    curved().find_slack_move(rows(given.equations), rows(move.w), rows(move.y), move.slack);
    move.room.reset();
  }

  StepLengths room_of(Move& move) const {
    if (move.room) return *move.room;
    move.room = curved().room(by_rows(move), cone_.room(move.pair));
    if (is_homogeneous_) move.room = embedding_.largest_step(move, *move.room);
    return *move.room;
  }

  /// Steps go nearer to the boundary as the predictor gets better, which makes the last ones superlinear.
  double share_of_room() {
    return std::min(std::clamp(1 - shrink_ / 10, 0.99, 0.9999), curved().largest_share(room_of(move_)));
  }

  /// This share of the way to the boundary, or a whole step.
  StepLengths step_for(Move& move, double share) const {
    const StepLengths room = room_of(move);
    return {std::min(share * room.primal, 1.0), std::min(share * room.dual, 1.0)};
  }

  /// One more for about each tripling of the work of a factorisation over that of a corrector.
  int most_correctors() const {
    constexpr double vector_passes = 5;
    const auto& factor = system_->factor();
    const double ratio =
        factor.factor_work() / (factor.solve_work() + vector_passes * static_cast<double>(lines_));
    return static_cast<int>(std::clamp(1 + std::log(ratio), 0.0, 5.0));
  }

  /// Mehrotra's corrector, and then Gondzio's while the step is short and they lengthen it.
  void correct_towards(double mu) {
    constexpr double long_enough = 0.9;
    constexpr double least_gain = 1.1;
    const auto longer = [](double length) { return std::min(1.5 * length + 0.2, 1.0); };
    cone_.aim_at_path(mu, move_.pair);
    curved().aim_at_path(mu, by_rows(move_));
    embedding_.aim_at_path(mu, move_);
    removed_share_ = 1 - mu / mu_;
    solve(move_);
    double gain = least_gain;
    for (int left = most_correctors(); left > 0 && gain >= least_gain; --left) {
      const StepLengths step = step_for(move_, 1);
      if (std::min(step.primal, step.dual) >= long_enough) return;
      // These correctors cannot lengthen a step that a curved cone ends.
      if (const StepLengths room = cone_.room(move_.pair);
          std::min(room.primal, room.dual) > std::min(step.primal, step.dual))
        return;
      cone_.aim_at_outliers(mu, move_.pair, {longer(step.primal), longer(step.dual)});
      solve(trial_);
      const StepLengths next = step_for(trial_, 1);
      gain = next.primal * next.dual / (step.primal * step.dual);
      if (gain > 1) std::swap(move_, trial_);
    }
  }

  /// Iterative refinement, while the error does harm and falls well. Returns its excess.
  PrimalDual refine(Move& move, const Infeasibility& given) {
    constexpr int most_rounds = 3;
    constexpr double least_gain = 3;
    const auto excess_of = [&](const Move& one) {
      return weights_.excess(system_->error_of(given.dual, one.w, one.y));
    };
    PrimalDual excess = excess_of(move);
    double gain = least_gain;
    for (int round = 0; round < most_rounds && excess.worst() > 1 && gain >= least_gain; ++round) {
      system_->correct(trial_.w = move.w, trial_.y = move.y);
      const PrimalDual next = excess_of(trial_);
      gain = excess.worst() / next.worst();
      if (!(gain > 1)) break;
      excess = next;
      adopt_refined_move(move, given);
    }
    return excess;
  }

  void adopt_refined_move(Move& move, const Infeasibility& given) {
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) {
      const double dz = stiffness_[k] * sign * (trial_.w[i] - move.w[i]);
      move.pair.z()[k] += dz;
      move.pair.s()[k] -= cone_.compliance()[k] * dz;
    });
    move.w.swap(trial_.w);
    move.y.swap(trial_.y);
    complete(move, given);
  }

  const StackedProgram* program_;
  BarrierSystem<Cones>* system_;
  Index n_;
  Index lines_;
  Constraints constraints_;
  Orthant cone_;
  LeastSquaresStart start_;
  ProximalWeights weights_;
  Move move_, trial_;
  V w_;
  Infeasibility infeasibility_;
  Eigen::ArrayXd stiffness_;  // Of the sides.
  HomogeneousEmbedding embedding_;
  bool is_homogeneous_ = false;
  double mu_ = 0;
  double first_mu_ = 0;  // In the embedding, a larger μ only shows that τ has fallen.
  double removed_share_ = 1;
  double shrink_ = 0;
  int short_steps_ = 0;  // In a row.
};

}  // namespace minty::detail

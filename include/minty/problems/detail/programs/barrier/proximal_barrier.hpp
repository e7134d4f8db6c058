// The resolvent of a program's optimality conditions, as in the proximal method of multipliers, with the
// weights ρ on x and δ on the multipliers. Each is computed by one barrier step from its centre: Mehrotra's
// predictor and corrector, and Gondzio's further ones. The weights keep the system quasi-definite, so
// dependent rows and free variables need no care.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/problems/detail/programs/barrier/constraints.hpp>
#include <minty/problems/detail/programs/barrier/least_squares_start.hpp>
#include <minty/problems/detail/programs/barrier/orthant.hpp>

namespace minty::detail {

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
        imbalance_(n_),
        violations_(2 * lines_),
        stiffness_(2 * lines_) {}

  const ProximalWeights& weights() const { return weights_; }
  /// s·z, at the latest image.
  double gap() const { return mu_ * degree(); }
  /// The share of μ that the latest predictor left. It tends to zero once the active bounds are known.
  double shrink() const { return shrink_; }
  /// Whether the latest three steps were short.
  bool is_jammed() const { return short_steps_ >= 3; }

  /// Finds the first state.
  void start(V& state, double tolerance, SizeGuess guess, double depth = 1) {
    // In units: a bound further off is loose, and no slack or multiplier starts nearer to zero.
    constexpr double loose = 1e3;
    constexpr double least = 1e-2;
    short_steps_ = 0;
    constraints_.read(*program_);
    for (ConePair* pair : {&cone_.point, &move_.pair, &trial_.pair}) pair->resize(constraints_.side_count());
    const PrimalDual units = start_.find(*system_, guess, w_, move_.y, imbalance_, move_.w);
    weights_ = ProximalWeights(units, tolerance);
    state.head(n_) = w_.head(n_);
    state.tail(lines_) = move_.y;
    constraints_.for_sides([&](Index k, int i, double sign, double value) {
      const bool has_two = is_finite(program_->lower[i]) && is_finite(program_->upper[i]);
      cone_.point.s()[k] = sign * (value - w_[i]);
      cone_.point.z()[k] = has_two ? std::max(sign * move_.y[i], 0.0) : sign * move_.y[i];
    });
    PrimalDual shifts = curved().least_shifts(rows(w_), rows(move_.y), units);
    shifts = {depth * shifts.primal, depth * shifts.dual};
    const double mu =
        cone_.enter(loose * std::max(units.primal, largest_entry(w_)),
                    std::max(least * units.primal, shifts.primal), std::max(least * units.dual, shifts.dual));
    if (curved().degree() > 0) {
      const double growth = std::sqrt(std::max(mu / (shifts.primal * shifts.dual), 1.0));
      curved().enter(rows(w_), {growth * shifts.primal, growth * shifts.dual}, state.data() + 2 * n_);
    }
    measure(state);
  }

  void apply(const V& query, V& image) {
    // A move whose error is this many times too large is found again, with the weights that it has raised.
    constexpr double spoiling_excess = 1e3;
    constexpr int most_retries = 2;
    cone_.linearise();
    curved().linearise();
    for (int retries = 0; find_move() > spoiling_excess && retries < most_retries;) ++retries;

    const StepLengths step = curved().advance(by_rows(move_), step_for(move_, share_of_room()),
                                              [&](StepLengths length) { return mu_after(move_, length); });
    short_steps_ = std::min(step.primal, step.dual) < short_step ? short_steps_ + 1 : 0;
    image.head(n_) = query.head(n_) + step.primal * move_.w.head(n_);
    image.tail(lines_) = query.tail(lines_) + step.dual * move_.y;
    cone_.point.s() += step.primal * move_.pair.s();
    cone_.point.z() += step.dual * move_.pair.z();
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

  struct Move {
    explicit Move(Index lines) : w(lines), y(lines), pair(2 * lines) {}

    V w, y;
    ConePair pair;
    V slack;  // Of the curved cones.
    std::optional<StepLengths> room;
  };

  Cones& curved() const { return system_->cones; }
  const double* rows(const V& lines) const { return lines.data() + n_; }
  RowPair by_rows(const Move& move) const { return {move.slack.data(), rows(move.y)}; }
  double degree() const { return static_cast<double>(constraints_.side_count()) + curved().degree(); }

  double mu_after(const Move& move, StepLengths step) const {
    return (cone_.products(move.pair, step) + curved().products(by_rows(move), step)) / degree();
  }

  auto violations() { return violations_.head(constraints_.side_count()); }
  auto stiffness() { return stiffness_.head(constraints_.side_count()); }

  /// Finds the residuals, after the multipliers of the sides have replaced those in the state.
  void measure(V& state) {
    double* y = state.data() + n_;
    constraints_.for_sides([&](Index /*k*/, int i, double /*sign*/, double /*value*/) { y[i] = 0; });
    constraints_.for_sides(
        [&](Index k, int i, double sign, double /*value*/) { y[i] += sign * cone_.point.z()[k]; });
    multiply_both_ways(*program_, state.data(), y, w_, imbalance_);
    imbalance_ += program_->cost;
    curved().add_slack(w_.data() + n_);
    double violation = 0;
    constraints_.for_sides([&](Index k, int i, double sign, double value) {
      const double slack = cone_.point.s()[k];
      violations_[k] = sign * (w_[i] - value) + slack;
      violation = std::max(violation, std::abs(violations_[k]) - noise_share * slack);
    });
    constraints_.for_equations(
        [&](int i, double value) { violation = std::max(violation, std::abs(w_[i] - value)); });
    mu_ = (cone_.products() + curved().products()) / std::max(degree(), 1.0);
    weights_.begin_step({.size = {largest_entry(state.head(n_)), largest_entry(state.tail(lines_))},
                         .residual = {violation, largest_entry(imbalance_)},
                         .mu = mu_});
  }

  /// Returns the excess of its error, and adapts the weights.
  double find_move() {
    factorise();
    cone_.aim_at_zero();
    curved().aim_at_zero();
    solve(move_);
    shrink_ = mu_ > 0 ? std::min(mu_after(move_, step_for(move_, 1)) / mu_, 1.0) : 0;
    if (mu_ > 0) correct_towards(shrink_ * shrink_ * shrink_ * mu_);
    const PrimalDual excess = refine();
    if (!weights_.rise_for(excess))
      weights_.fall_for({largest_entry(move_.w.head(n_)), largest_entry(move_.y)});
    return excess.worst();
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

  /// Each side has dz = stiffness·(±dw + violation + aim), and ds = aim − compliance·dz.
  void solve(Move& move) {
    auto ds = move.pair.s();
    auto dz = move.pair.z();
    dz = stiffness() * (violations() + cone_.aim());
    V& offset = system_->offset.setZero();
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) { offset[i] += sign * dz[k]; });
    constraints_.for_equations(
        [&](int i, double value) { offset[i] = (w_[i] - value) * system_->stiffness[i]; });
    system_->solve(imbalance_, move.w, move.y);
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) { ds[k] = sign * move.w[i]; });
    dz = stiffness() * (ds + violations() + cone_.aim());
    ds = cone_.aim() - cone_.compliance() * dz;
    complete(move);
  }

  void complete(Move& move) const {
    curved().find_slack_move(rows(w_), rows(move.w), rows(move.y), move.slack);
    move.room.reset();
  }

  StepLengths room_of(Move& move) const {
    if (!move.room) move.room = curved().room(by_rows(move), cone_.room(move.pair));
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
  PrimalDual refine() {
    constexpr int most_rounds = 3;
    constexpr double least_gain = 3;
    const auto excess_of = [&](const Move& move) {
      return weights_.excess(system_->error_of(imbalance_, move.w, move.y));
    };
    PrimalDual excess = excess_of(move_);
    double gain = least_gain;
    for (int round = 0; round < most_rounds && excess.worst() > 1 && gain >= least_gain; ++round) {
      system_->correct(trial_.w = move_.w, trial_.y = move_.y);
      const PrimalDual next = excess_of(trial_);
      gain = excess.worst() / next.worst();
      if (!(gain > 1)) break;
      excess = next;
      adopt_refined_move();
    }
    return excess;
  }

  void adopt_refined_move() {
    constraints_.for_sides([&](Index k, int i, double sign, double /*value*/) {
      const double dz = stiffness_[k] * sign * (trial_.w[i] - move_.w[i]);
      move_.pair.z()[k] += dz;
      move_.pair.s()[k] -= cone_.compliance()[k] * dz;
    });
    move_.w.swap(trial_.w);
    move_.y.swap(trial_.y);
    complete(move_);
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
  V w_, imbalance_;
  Eigen::ArrayXd violations_, stiffness_;  // Of the sides.
  double mu_ = 0;
  double shrink_ = 0;
  int short_steps_ = 0;  // In a row.
};

}  // namespace minty::detail

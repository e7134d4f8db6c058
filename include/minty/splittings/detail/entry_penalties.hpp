// The penalties ρ_i = ρ·w_i of `diagonal_admm`. An entry that is held at a bound wants a large one, and a
// free one wants none. So fixed entries have w = 1000, those with no term have almost 0, and the others learn
// theirs.
#pragma once

#include <minty/splittings/detail/tuned_step.hpp>
#include <optional>

namespace minty::detail {

template <class Scalar>
class EntryPenalties {
  using V = Vector<Scalar>;

 public:
  /// The largest weight, and one over the least.
  static constexpr Scalar widest = 1000;

  explicit EntryPenalties(Index size)
      : kinds_(Eigen::ArrayXi::Constant(size, unknown)),
        weights_(V::Ones(size)),
        units_(weights_),
        values_(weights_),
        steps_(weights_),
        low_(size),
        high_(size),
        last_z_(size),
        last_dual_(size) {}

  const V& values() const { return values_; }
  const V& steps() const { return steps_; }
  double common() const { return common_; }
  /// The penalties that suit each entry where the data are not equilibrated. All else is relative to them.
  void set_units(const V& units) {
    units_ = units;
    update();
  }
  /// These entries lie in a set that is not a box. Its projection needs them to have one penalty.
  void tie(Index first, Index count) {
    kinds_.segment(first, count) = tied;
    values_.segment(first, count).setConstant(static_cast<Scalar>(common_));
    steps_.segment(first, count).setConstant(static_cast<Scalar>(1 / common_));
  }
  void count_evaluation() { ++evaluations_; }

  void begin_run() {
    has_last_ = false;
    evaluations_ = last_change_ = last_reweighing_ = 0;
  }

  /// Goes back to before any weight was learned. They fit one active set, and slow down a solve with another.
  void forget_weights() {
    if (!unweighted_common_) return;
    common_ = *std::exchange(unweighted_common_, std::nullopt);
    weights_ = (kinds_ == other).select(1, weights_.array());
    update();
  }

  /// Finds the entries that a prox fixes, or leaves alone, by what it does far out on both sides, and near 0.
  void classify(const auto& resolve) {
    const Scalar far_out = std::sqrt(std::numeric_limits<Scalar>::max());
    resolve(low_.setConstant(-far_out), low_);
    resolve(high_.setConstant(far_out), high_);
    const Scalar tiny = 1 / far_out;
    resolve(last_z_.setConstant(tiny), last_z_);
    bool changed = false;
    for (Index i = 0; i < kinds_.size(); ++i) {
      const Kind kind = low_[i] == high_[i]                                                ? fixed
                        : low_[i] == -far_out && high_[i] == far_out && last_z_[i] == tiny ? free
                                                                                           : other;
      if (kinds_[i] == tied || std::exchange(kinds_[i], kind) == kind) continue;
      weights_[i] = kind == fixed ? widest : 1;
      changed = true;
    }
    if (changed) update();
  }

  /// At a restart. `cost` is that of a factorisation, in evaluations.
  bool retune(const V& z, const V& dual, const auto& is_held, double cost) {
    const double proposal = balanced_common(z, dual);
    last_z_ = z;
    last_dual_ = dual;
    if (static_cast<double>(evaluations_ - last_change_) < cost / factorisation_allowance) return false;

    const bool moves = proposal > least_change * common_ || least_change * proposal < common_;
    const bool reweighs = reweighing_is_due();
    if (moves) common_ = proposal;
    if (reweighs) reweigh(is_held);
    if (moves || reweighs) update();
    return moves || reweighs;
  }

 private:
  enum Kind : int { unknown, fixed, free, other, tied };

  /// ρ stays within these, so that the KKT system can be factorised without pivoting.
  static constexpr double least_penalty = 1e-6;
  static constexpr double greatest_penalty = 1e6;
  /// One measurement is noisy, so it changes ρ by this factor at most.
  static constexpr double greatest_change = 100;
  /// A smaller factor does not pay for a new factorisation.
  static constexpr double least_change = 3;
  /// Factorisations may cost this many times as much as the evaluations between them.
  static constexpr double factorisation_allowance = 4;
  /// An entry must be held, or free, at five reweighings in a row to go from weight 1 to a limit.
  static constexpr Scalar weight_change = 4;
  /// Evaluations before the first reweighing, for the active set to take shape.
  static constexpr Index reweighing_delay = 50;

  /// The ρ at which z and the multipliers have moved equally far since the last restart, where both have.
  double balanced_common(const V& z, const V& dual) {
    const auto scale = (kinds_ == free).select(0, weights_.array() * units_.array());
    const auto dual_move = static_cast<double>(
        ((dual - last_dual_).array().square() / (weights_.array() * units_.array())).sum());
    const auto move = static_cast<double>(((z - last_z_).array().square() * scale).sum());
    const bool measured = std::exchange(has_last_, true) && dual_move > 0 && move > 0;
    if (!measured) return common_;
    const double nearby =
        std::clamp(std::sqrt(dual_move / move), common_ / greatest_change, common_ * greatest_change);
    return std::clamp(nearby, least_penalty, greatest_penalty);
  }

  /// Whenever the run has grown by half, so that the norm changes ever more rarely.
  bool reweighing_is_due() const { return 2 * (evaluations_ - reweighing_delay) > 3 * last_reweighing_; }

  /// Raises the weights of the entries that are held, and lowers those of the rest.
  void reweigh(const auto& is_held) {
    if (!unweighted_common_) unweighted_common_ = common_;
    const auto weights = weights_.array();
    weights_ =
        (kinds_ == other)
            .select(
                is_held.select(weight_change * weights, weights / weight_change).max(1 / widest).min(widest),
                weights);
    last_reweighing_ = evaluations_;
  }

  void update() {
    values_ = (kinds_ == free)
                  .select(static_cast<Scalar>(std::max(least_penalty, std::sqrt(epsilon<Scalar>))),
                          static_cast<Scalar>(common_) * weights_.array());
    values_.array() *= units_.array();
    steps_ = values_.cwiseInverse();
    last_change_ = evaluations_;
  }

  Eigen::ArrayXi kinds_;
  V weights_, units_, values_, steps_, low_, high_, last_z_, last_dual_;
  double common_ = 0.1;  // The first ρ, for equilibrated data.
  std::optional<double> unweighted_common_;
  Index evaluations_ = 0;
  Index last_change_ = 0;
  Index last_reweighing_ = 0;
  bool has_last_ = false;
};

}  // namespace minty::detail

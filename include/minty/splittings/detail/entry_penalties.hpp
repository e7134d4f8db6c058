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
  void count_evaluation() { ++evaluations_; }
  /// Whether the values have changed since the last call.
  bool take_change() { return std::exchange(changed_, false); }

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
    const Scalar far = std::sqrt(std::numeric_limits<Scalar>::max());
    resolve(low_.setConstant(-far), low_);
    resolve(high_.setConstant(far), high_);
    const Scalar tiny = 1 / far;
    resolve(last_z_.setConstant(tiny), last_z_);
    bool changed = false;
    for (Index i = 0; i < kinds_.size(); ++i) {
      const Kind kind = low_[i] == high_[i]                                        ? fixed
                        : low_[i] == -far && high_[i] == far && last_z_[i] == tiny ? free
                                                                                   : other;
      if (std::exchange(kinds_[i], kind) == kind) continue;
      weights_[i] = kind == fixed ? widest : 1;
      changed = true;
    }
    if (changed) update();
  }

  /// At a restart. `cost` is that of a factorisation, in evaluations; no more is spent on those than on
  /// these.
  bool retune(const V& z, const V& dual, const auto& is_held, double cost) {
    const auto scale = (kinds_ == free).select(0, weights_.array() * units_.array());
    const auto dual_move = static_cast<double>(
        ((dual - last_dual_).array().square() / (weights_.array() * units_.array())).sum());
    const auto move = static_cast<double>(((z - last_z_).array().square() * scale).sum());
    const bool measured = std::exchange(has_last_, true) && dual_move > 0 && move > 0;
    const double proposal =
        measured
            ? std::clamp(std::clamp(std::sqrt(dual_move / move), common_ / 100, common_ * 100), 1e-6, 1e6)
            : common_;
    last_z_ = z;
    last_dual_ = dual;
    if (static_cast<double>(evaluations_ - last_change_) < cost / 4) return false;

    const bool moves = proposal > 3 * common_ || 3 * proposal < common_;
    const bool reweighs = 2 * evaluations_ > 3 * last_reweighing_ + 100;
    if (moves) common_ = proposal;
    if (reweighs) {
      if (!unweighted_common_) unweighted_common_ = common_;
      weights_ =
          (kinds_ == other)
              .select(is_held.select(4 * weights_.array(), weights_.array() / 4).max(1 / widest).min(widest),
                      weights_.array());
      last_reweighing_ = evaluations_;
    }
    if (moves || reweighs) update();
    return moves || reweighs;
  }

 private:
  enum Kind : int { unknown, fixed, free, other };

  void update() {
    values_ = (kinds_ == free)
                  .select(static_cast<Scalar>(std::max(1e-6, std::sqrt(epsilon<Scalar>))),
                          static_cast<Scalar>(common_) * weights_.array());
    values_.array() *= units_.array();
    steps_ = values_.cwiseInverse();
    last_change_ = evaluations_;
    changed_ = true;
  }

  Eigen::ArrayXi kinds_;
  V weights_, units_, values_, steps_, low_, high_, last_z_, last_dual_;
  double common_ = 0.1;
  std::optional<double> unweighted_common_;
  Index evaluations_ = 0;
  Index last_change_ = 0;
  Index last_reweighing_ = 0;
  bool has_last_ = false;
  bool changed_ = true;
};

}  // namespace minty::detail

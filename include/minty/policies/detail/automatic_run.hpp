// The run of `Automatic`. Both kinds of epoch have one formula, which joins the splitting's pass.
#pragma once

#include <minty/policies/adaptive.hpp>
#include <minty/policies/detail/extrapolation.hpp>
#include <minty/policies/detail/leap_budget.hpp>
#include <minty/policies/kim.hpp>
#include <optional>

namespace minty::detail {

template <class State, class Team>
class AutomaticRun {
  using Scalar = typename State::Scalar;

 public:
  /// Of the anchored epochs, which alone have a bound.
  static constexpr PolicyTraits traits = Kim::traits;

  AutomaticRun(const State& y, Index max_bytes, const Team& team)
      : team_(team),
        size_(team.sum(y.size())),
        memory_(memory_within(max_bytes)),
        extrapolation_(y.size(), memory_, team),
        origin_(y),
        kept_(y) {}

  /// The time to an answer is least where extrapolation is about a fifth of the work. It waits on memory once
  /// its window outgrows the cache.
  void count_work(double of_evaluation) {
    constexpr double cache_bytes = 1 << 24;
    const auto entries = static_cast<double>(memory_ * size_);
    const double slowdown = 2 * entries * sizeof(Scalar) <= cache_bytes * team_.size() ? 1 : 4;
    const double stride = 4 * (1.5 * slowdown * entries + 4000) / std::max(team_.sum(of_evaluation), 1.0);
    stride_ = static_cast<Index>(std::clamp(std::ceil(stride), 1.0, slowdown * longest_stride));
  }

  /// T is new. Without a norm to fit in, no extrapolation is safe from the units.
  template <class Map>
  void adapt_to(const Map& map) {
    if (Map::has_hidden_norm) memory_ = 0;
    may_reflect_ = !Map::looks_ahead;
    extrapolation_.measure_as(map);
    extrapolation_.forget();
    budget_.rescale();
    ++maps_;
  }

  /// The proof of convergence needs a last T.
  bool allows_retuning() const { return maps_ < 1000; }

  void restart(const State& y) {
    origin_ = kept_ = y;
    extrapolation_.forget();
    anchors_ = will_anchor_;
  }

  auto update(Index k) {
    const Scalar pull = anchors_ ? 1 / static_cast<Scalar>(k + 2) : 0;
    return [pull, step = anchored_step(pull, reflection()), anchor = origin_.data()]<class V>(
               auto at, const V& y, const V& image) {
      V next = y;
      step(next, image, std::array<V, 1>{pull > 0 ? at(anchor) : y});
      return next;
    };
  }

  void finish_step(Index k, State& y) {
    if (anchors_ || memory_ == 0 || (k + 1) % stride_ != 0) return;
    budget_.spend(extrapolation_.step(kept_, y, y, [this](Scalar move) {
      return budget_.longest_at(move / static_cast<Scalar>(stride_));
    }));
    kept_ = y;
  }

  bool ends_epoch(const Epoch& epoch, const State& y, const State& image) {
    if (epoch.count == 1) {
      if (anchors_) kept_ = image - y;
      latest_look_ = 1;
      return false;
    }
    // Where each evaluation is checked, single residuals would end epochs by chance.
    const auto total = static_cast<double>(epoch.total);
    if (static_cast<double>(epoch.count - latest_look_) < std::min({total / 4, std::sqrt(4 * total), 400.0}))
      return false;
    latest_look_ = epoch.count;
    const bool is_due = Adaptive{}.due(epoch);
    if (anchors_) {
      if (is_due) will_anchor_ = !has_damped(y, image);
      return is_due;
    }
    if (stride_ == 1 && extrapolation_.rejects(y, image)) return false;
    will_anchor_ =
        has_circled(epoch, y, image) || (is_due && epoch.residual > stagnant * epoch.first_residual);
    return is_due || will_anchor_;
  }

  void forget_moves() { extrapolation_.forget(); }

  /// For a query at which T is not finite.
  bool retreat(State& y) {
    if (!extrapolation_.retreat(y)) return false;
    kept_ = y;
    return true;
  }

  double steps_leapt() const { return static_cast<double>(stride_) * extrapolation_.moves_leapt(); }
  double bound(Index n) const { return anchors_ ? Kim::bound(n) : infinity; }
  std::optional<double> share_of_image(Index k) const {
    return anchors_ ? Halpern::share_of_image(k) : std::optional<double>();
  }

 private:
  static constexpr Index longest_memory = 10;
  static constexpr double longest_stride = 16;
  /// An epoch that leaves this share of its residual has failed.
  static constexpr double stagnant = 0.9;

  Index memory_within(Index max_bytes) const {
    const double vectors =
        static_cast<double>(max_bytes) * team_.size() / (static_cast<double>(size_) * sizeof(Scalar));
    const double memory = std::min<double>(vectors / 2 - 1, longest_memory);
    return memory >= 2 ? std::min(static_cast<Index>(memory), size_) : 0;
  }

  /// Anderson's own step makes up for the relaxation, if it comes each time.
  Scalar reflection() const {
    if (!may_reflect_ || (!anchors_ && stride_ == 1 && memory_ > 0)) return 1;
    return static_cast<Scalar>(anchors_ ? 2 : 1.9);
  }

  /// The products of the way that y has come, and of its move less `earlier`·kept, with themselves and each
  /// other.
  Eigen::Array<Scalar, 3, 1> products(const State& y, const State& image, Scalar earlier) const {
    const Eigen::Array<Scalar, 3, 1> own =
        sum_range<Scalar>(0, y.size(),
                          [=, y = y.data(), image = image.data(), origin = origin_.data(),
                           kept = kept_.data(), scales = extrapolation_.scales()]<class At>(At at) {
                            using V = ValuesAt<At>;
                            const V scale = scales != nullptr ? at(scales) : at(Scalar{1});
                            const V way = scale * (at(y) - at(origin));
                            const V move = scale * (at(image) - at(y) - earlier * at(kept));
                            return std::array<V, 3>{way * way, move * move, way * move};
                          });
    return team_.sum(own);
  }

  /// Steps as long as the latest, in a straight line, would have led further. Their mean, which is where
  /// anchoring leads, then has the smaller residual.
  bool has_circled(const Epoch& epoch, const State& y, const State& image) const {
    const auto sums = products(y, image, 0);
    const Scalar line = static_cast<Scalar>(0.8 * static_cast<double>(epoch.count - 1)) * reflection();
    return sums[0] < line * line * sums[1];
  }

  /// For the change Δg of the move, −⟨Δy, Δg⟩/‖Δg‖² is 1 where T only rotates, and large where it damps
  /// slowly.
  bool has_damped(const State& y, const State& image) const {
    const auto sums = products(y, image, 1);
    return -sums[2] > 3 * sums[1];
  }

  Team team_;
  Index size_;
  Index memory_;
  Index stride_ = 1;  // Evaluations from one extrapolation to the next.
  Extrapolation<State, Team> extrapolation_;
  State origin_;  // Of the epoch.
  State kept_;  // The first move of an anchored epoch; in another, the query after the latest extrapolation.
  LeapBudget<Scalar> budget_;
  Index maps_ = 0;
  Index latest_look_ = 0;
  bool anchors_ = false;
  bool will_anchor_ = false;
  bool may_reflect_ = true;
};

}  // namespace minty::detail

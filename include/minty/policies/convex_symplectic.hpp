// Yuan and Zhang's Algorithm 1 for a convex function. It sets the step of T to c_k/(b_k + 1); with x = T y_k,
// z ← z + (a_k/c_k)(b_k + 1)(x − y_k), and y_{k+1} = (z + b_{k+1} x)/(b_{k+1} + 1).
#pragma once

#include <minty/policies/symplectic.hpp>
#include <minty/policies/symplectic_schedules.hpp>

namespace minty {
namespace detail {

/// Walks a schedule and checks it. From the first step that would pass `longest`, it goes on with the
/// weights of that constant step, which still meet the conditions and cannot overflow.
template <SymplecticSchedule Schedule>
class WeightCursor {
 public:
  WeightCursor(const Schedule& schedule, double longest) : schedule_(schedule), longest_(longest) {
    rewind();
  }

  const SymplecticWeights& weights() const { return weights_; }

  void rewind() {
    k_ = 0;
    capped_ = false;
    take(0);
  }

  void next() {
    ++k_;
    take(weights_.a * (weights_.b + 1));
  }

 private:
  /// `most` is the largest A_k that the conditions allow.
  void take(double most) {
    if (!capped_) {
      weights_ = schedule_(k_);
      const auto [a, b, c] = weights_;
      capped_ = c > longest_ * (b + 1);
      require(capped_ || (is_finite(a + b + c) && a > 0 && b >= 0 && a <= c && a * b <= most * (1 + 1e-9)),
              "the schedule gives a = ", a, ", b = ", b, ", c = ", c, " at k = ", k_,
              ", but must have 0 < a <= c, b >= 0 and a*b <= ", most);
    }
    if (capped_) {
      const double a = longest_ * (1 + std::sqrt(1 + 4 * most / longest_)) / 2;
      weights_ = {.a = a, .b = most / a, .c = a};
    }
  }

  Schedule schedule_;
  double longest_;
  SymplecticWeights weights_{};
  Index k_ = 0;
  bool capped_ = false;
};

template <class Schedule>
struct ConvexSymplecticRun {
  /// z.
  static constexpr int kept_vectors = 1;

  WeightCursor<Schedule> cursor;

  double step(Index /*k*/) const { return cursor.weights().c / (cursor.weights().b + 1); }

  void restart(const auto& /*y*/) { cursor.rewind(); }

  template <class Scalar>
  auto entrywise(Index k) {
    const auto gain = static_cast<Scalar>(cursor.weights().a / step(k));
    cursor.next();
    return symplectic_step(gain, static_cast<Scalar>(1 / (cursor.weights().b + 1)));
  }
};

}  // namespace detail

template <SymplecticSchedule Schedule = ConstantStep>
struct ConvexSymplectic {
  Schedule schedule = {};
  /// A growing step is held here, before it spoils the prox or overflows. The rate is then O(1/k²).
  double max_step = 1e8;

  static constexpr PolicyTraits traits{.needs_convex_function = true};

  /// Checks the first hundred weights. The others are checked as they are used.
  void validate() const {
    detail::validate_parameters(schedule);
    detail::require_range("ConvexSymplectic.max_step", max_step, max_step > 0 && max_step <= 1e100,
                          "in (0, 1e100]");
    weights_at(100);
  }

  /// The most that (f(x_n) − f*)/R² can be: 1/(2A_n).
  double objective_bound(Index n) const {
    validate();
    detail::require(n >= 1, "the evaluation n is ", n, ", but must be >= 1");
    const SymplecticWeights weights = weights_at(n);
    return 1 / (2 * weights.a * weights.b);
  }

  /// The weights that step k uses.
  SymplecticWeights weights_at(Index k) const {
    detail::WeightCursor<Schedule> cursor(schedule, max_step);
    for (Index i = 0; i < k; ++i) cursor.next();
    return cursor.weights();
  }

  detail::ConvexSymplecticRun<Schedule> start(const auto& /*y*/) const { return {{schedule, max_step}}; }
};

template <class Schedule, class... MaxStep>
ConvexSymplectic(Schedule, MaxStep...) -> ConvexSymplectic<Schedule>;

}  // namespace minty

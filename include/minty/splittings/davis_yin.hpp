// 0 ∈ Ax + Bx + Cx, for a (1/L)-cocoercive C and λL < 2: u = J_{λA} y, and w = J_{λB}(2u − y − λCu).
// The usual map y + w − u is only averaged, with α = 2/(4 − λL). So Ty = y + (1 − λL/4)(w − u), which is
// firmly nonexpansive, and has the bounds of every policy.
#pragma once

#include <minty/splittings/detail/evaluator.hpp>
#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <minty/splittings/detail/scaled_norm.hpp>
#include <minty/splittings/detail/step_search.hpp>

namespace minty {
namespace detail {

template <class A, class B, class C, class State, int Reported>
struct DavisYinMap : ScaledNorm<State, ScalesOf<C, A, B>> {
  using Scalar = typename State::Scalar;

  Resolver<A, State> a;
  Resolver<B, State> b;
  Evaluator<C, State> c;
  Scalar step;
  Scalar damping;
  std::array<State, 2> points;  // u and w
  bool step_is_chosen;
  bool c_is_constant;

  void sweep(const State& query, const auto& emit) {
    const auto y = source_of(query.data());
    const auto steps = this->scales->steps(step);
    const auto u = stored(this->pass, points[0], a.resolve(y, steps));
    const auto w = storing(points[1], b.resolve(c.descend(points[0], steps) + (u - y), steps));
    emit(y + damping * (w - u));
  }

  /// An error in u reaches w − u at most threefold.
  Certificate sweep(const State& query, const auto& emit, double tolerance) {
    a.aim_at(tolerance / 6);
    b.aim_at(tolerance / 2);
    sweep(query, emit);
    return Certificate{3 * a.certificate().error, a.certificate().iterations} + b.certificate();
  }

  const State& solution(const State& /*image*/) const { return points[Reported]; }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    const double terms = robust_norm.plain(this->scales->stored_point(image));
    const auto& x = this->scales->stored_point(points[1]);
    const auto& force = this->scales->stored_force(c.latest());
    const double evenness = robust_norm.evenness(x);
    // With no L to set the step, one huge force can make it too short for the others.
    const double share = c_is_constant ? std::min(evenness, robust_norm.evenness(force)) : evenness;
    return {robust_norm.plain(x) * evenness, static_cast<double>(step) * robust_norm.plain(force) * share,
            terms};
  }

  /// u and w differ by r over the damping, and the members of the sum by that over λ.
  double error_gain() const {
    const double apart = Reported == 0 ? this->scales->largest() : 1;
    return step_is_chosen ? std::max(apart, static_cast<double>(1 / step)) / static_cast<double>(damping) : 1;
  }
};

/// `Reported` is 0 where the result's x is u, and 1 where it is w.
template <Resolvent A, Resolvent B, ForwardOperator C, int Reported = 0>
class DavisYin {
 public:
  using DataParts = PartsOf<void, A, B, C>;
  using Remakes = DavisYin;
  static constexpr bool may_be_complex = handed_on<A, B, C> == OnComplex::own;

  /// An estimate of L cannot prove λL < 2, so the driver then watches the run.
  static constexpr Traits traits =
      with_trait(joint_traits<A, B>, &Traits::trusted,
                 (joint_traits<A, B, C>.trusted) && traits_of<C>.cocoercive && lipschitz_margin_of<C> == 1);

  DavisYin(A a, B b, C c, std::optional<double> step)
      : a_(std::move(a)),
        b_(std::move(b)),
        c_(std::move(c)),
        size_(common_size("an operator", a_, b_, c_)),
        step_("step", step, [] { return 0.0; }),
        scales_(size_) {
    const double lipschitz = lipschitz_with(scales_, !step, c_, a_, b_);
    // A constant C allows any step, so one is searched for.
    const double first = cocoercive_step<C>(lipschitz, step, 1.8);
    c_is_constant_ = lipschitz == 0;
    if (lipschitz > 0) step_.settle(first);
    // With no L, only the range λL < 2 itself is known.
    const double product = is_finite(lipschitz) ? first * lipschitz : 2;
    const double least = product / lipschitz_margin_of<C>;
    require(least <= 2 * (1 + 4 * epsilon<double>), "step * L is ", least, ", but must be < 2");
    damping_ = std::max(1 - product / 4, 0.5);
  }

  double step() const { return step_.value(); }
  double counted_work(Index size) const { return work_of(a_, size) + work_of(b_, size) + work_of(c_, size); }
  TunedStep& tuning() { return step_; }

  auto remade(const auto& form) {
    const auto lend = [&](auto& op) { return flattened(std::ref(held(op)), form); };
    return formed(DavisYin<decltype(lend(a_)), decltype(lend(b_)), decltype(lend(c_)), Reported>(
                      lend(a_), lend(b_), lend(c_), step_.is_tuned() ? std::nullopt : std::optional(step())),
                  form);
  }

  /// Of forward-backward, whose first operator is zero.
  auto stated()
    requires(Reported == 1)
  {
    return std::tie(b_, c_);
  }

  auto initial_state() const
    requires FixesVector<A, B, C>
  {
    return zeros<VectorOf<A, B, C>>(size_);
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    using Scalar = typename State::Scalar;
    const Index size = start.size();
    const auto map = [&] {
      return DavisYinMap<A, B, C, State, Reported>{{&scales_, Pass<State>(size, context.threads)},
                                                   {a_, "the start", size, context.threads},
                                                   {b_, "the start", size, context.threads},
                                                   {c_, "the start", size},
                                                   static_cast<Scalar>(step()),
                                                   static_cast<Scalar>(damping_),
                                                   {start, start},
                                                   step_.is_tuned(),
                                                   c_is_constant_};
    };
    search_step(step_, start, map);
    return map();
  }

 private:
  A a_;
  B b_;
  C c_;
  Index size_;
  TunedStep step_;
  ScalesOf<C, A, B> scales_;
  double damping_ = 1;
  bool c_is_constant_ = false;
};

}  // namespace detail

/// Left out, the step is 1.8/L. The result's x is u.
template <class A, class B, class C>
auto davis_yin(A a, B b, C c, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A, B>() && detail::check_forward<C>()) {
    return detail::on_one_variable(
        [&]<class U, class W, class H>(U&& u, W&& w, H&& h) {
          return detail::DavisYin<U, W, H>(std::forward<U>(u), std::forward<W>(w), std::forward<H>(h), step);
        },
        std::move(a), std::move(b), std::move(c));
  }
}

}  // namespace minty

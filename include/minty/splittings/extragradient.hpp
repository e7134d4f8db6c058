// 0 ∈ Ax + Bx, for a monotone and L-Lipschitz B, in one loop with two calls of B a step. From the query a,
//   z = J_{ηA}(a − ηB(a − θηg')),  and g is the member of (A + B)z that this yields,
// where g' is the member of the step before, and θ the share of that step's z in a. Then z is exactly the
// resolvent of A + B at z + ηg, and a policy that anchors is shown that pair. With no anchor, θ = 0, and the
// next query is a − ηg, as in Tseng's method.
#pragma once

#include <minty/core/bound.hpp>
#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/frb_parts.hpp>

namespace minty {
namespace detail {

template <class A, class B, class State>
class ExtragradientMap : public ScaledNorm<State, ScalesOf<B, A>> {
  using Scalar = typename State::Scalar;

 public:
  ExtragradientMap(FrbStepper<A, B, State> stepper, const State& start, bool restarts)
      : ExtragradientMap::ScaledNorm(stepper.norm()),
        stepper_(std::move(stepper)),
        query_(start),
        member_(zeros<State>(start.size())),
        earlier_member_(member_),
        restarts_(restarts) {}

  /// `share` is θ, if the policy anchors. Returns whether backtracking has changed the step since the last
  /// call.
  bool begin_step(std::optional<double> share) {
    share_ = share;
    earlier_member_.swap(member_);
    has_query_ = false;
    return std::exchange(first_step_, stepper_.step()) != stepper_.step();
  }

  /// It may be called again for the same step, with a smaller tolerance.
  Certificate apply(State& query, State& image, double tolerance = 0) {
    if (share_ && !std::exchange(has_query_, true)) query_ = query;
    stepper_.aim_at(tolerance);
    // A longer step would void the anchor's bound, and one that goes up and down spoils an extrapolation.
    const auto share = static_cast<Scalar>(share_.value_or(0));
    stepper_.look_ahead(share_ ? query_ : query, share, earlier_member_,
                        share == 0 && !(restarts_ && was_cut_));
    was_cut_ = was_cut_ || stepper_.step() < first_step_;
    const Certificate certificate = stepper_.certificate();
    if (share_) {
      image = stepper_.x();
      query = query_ + stepper_.reflection();
      member_ = (query - image) / static_cast<Scalar>(stepper_.step());
    } else {
      image = stepper_.x() - stepper_.reflection();
    }
    stepper_.lengthen_lost_step();
    return certificate;
  }

  auto residual() const { return stepper_.residual(); }
  const State& solution(const State& /*image*/) const { return stepper_.x(); }
  Sizes sizes(const State& /*image*/, const auto& robust_norm) const { return stepper_.sizes(robust_norm); }

  /// `begin_step` reports the change.
  bool retune(const State& /*state*/) {
    stepper_.lengthen_step();
    was_cut_ = false;
    return false;
  }

  void reset(const State& start) {
    stepper_.reset(start);
    earlier_member_.setZero();
    has_query_ = was_cut_ = false;
  }

 private:
  FrbStepper<A, B, State> stepper_;
  State query_;
  State member_;  // The move of g in a step of 1.
  State earlier_member_;
  std::optional<double> share_;
  double first_step_ = 0;  // Of this evaluation.
  bool restarts_;
  bool has_query_ = false;
  bool was_cut_ = false;  // In this epoch.
};

/// Without `Anchors`, it is Tseng's method.
template <Resolvent A, ForwardOperator B, bool Anchors>
class Extragradient : public FrbParts<A, B> {
 public:
  static constexpr Traits traits = frb_traits<A>;
  static constexpr bool looks_ahead = Anchors;

  /// A plain step hardly moves at ηL near 1, and on a rotation it is fastest at 1/√2.
  Extragradient(A a, B b, std::optional<double> step)
      : FrbParts<A, B>(std::move(a), std::move(b), step, Anchors ? 0.9 : 0.98 * 0.72,
                       LineSearch{.delta = 2 * 0.9}) {}

  double step() const { return this->frb_step().value; }
  double counted_work(Index size) const { return 2 * FrbParts<A, B>::counted_work(size); }

  template <class State>
  auto bind(const State& start, const Context& context) {
    return ExtragradientMap<A, B, State>(this->stepper(start), start, context.restarts);
  }
};

template <bool Anchors, class A, class B>
auto make_extragradient(A a, B b, std::optional<double> step) {
  if constexpr (check_resolvents<A>() && check_forward<B>()) {
    return on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return Extragradient<Ops..., Anchors>(std::forward<Ops>(operators)..., step);
        },
        std::move(a), std::move(b));
  }
}

}  // namespace detail

/// Finds a zero of A + B. Under `Halpern{}` it is Lee and Kim's fast extragradient method, and under
/// `Symplectic{}` the symplectic one. Their bounds hold for a step up to 1/L. Left out, the step follows from
/// B's `lipschitz()`, or from backtracking. The result's x is z, and the residual is ‖g‖.
template <class A, class B>
auto extragradient(A a, B b, std::optional<double> step = std::nullopt) {
  return detail::make_extragradient<true>(std::move(a), std::move(b), step);
}

/// The most that (η·r_n/R)² can be under `Halpern{}` or `Symplectic`, where η is the step of evaluation n,
/// and R the distance from the start to a solution.
template <Policy P>
double extragradient_bound(const P& policy, Index n) {
  constexpr bool has_bound = requires { policy.extragradient_constant(); };
  static_assert(has_bound,
                "minty: extragradient has a bound under Halpern and Symplectic only. For Restarted, bound "
                "the policy inside it, with n counted from the latest restart");
  detail::validate_parameters(policy);
  detail::require(n >= 1, "the evaluation n is ", n, ", but must be >= 1");
  if constexpr (has_bound) {
    policy.validate_for_extragradient();
    return policy.extragradient_constant() / std::pow(static_cast<double>(n), 2);
  }
}

}  // namespace minty

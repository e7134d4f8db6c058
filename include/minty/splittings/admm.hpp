// min f(x) + g(z) subject to Ax + Bz = c, by ADMM, written as Douglas-Rachford on the dual:
//   z = argmin g + ⟨y, Bz⟩ + (ρ/2)‖Bz‖²,
//   x = argmin f + ⟨y + 2ρBz, Ax − c⟩ + (ρ/2)‖Ax − c‖²,
//   Ty = y + ρ(Ax + Bz − c).
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/points_agree.hpp>
#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/detail/tuned_step.hpp>
#include <minty/splittings/subproblem.hpp>

namespace minty {
namespace detail {

template <class First, class Second, class Offset, class State>
class AdmmMap {
 public:
  using Scalar = typename State::Scalar;

  AdmmMap(First& first, Second& second, const Offset& offset, TunedStep& penalty, const Context& context)
      : penalty_(&penalty),
        offset_(&offset),
        first_(first, context.threads),
        second_(second, context.threads),
        pass_(first.rows(), context.threads),
        dual_(zeros<State>(first.rows())),
        moves_(context.restarts && penalty.is_tuned(), first.rows(), first.rows()) {}

  Certificate sweep(const State& query, const auto& emit, double tolerance = 0) {
    const Scalar rho = penalty();
    const auto y = source_of(query.data());
    const auto c = source_of(lanes<Scalar>(*offset_));
    const auto ax = source_of(first_.image().data());
    const auto bz = source_of(second_.image().data());
    const Certificate of_z = second_.solve((-1 / rho) * y, rho, tolerance / 2);
    const Certificate of_x = first_.solve(c + (-1 / rho) * y - 2 * bz, rho, tolerance / 2);
    emit(y + rho * (ax + bz - c));
    return of_z + of_x;
  }

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    const Certificate certificate = sweep(
        query, [&](const auto& values) { stored(pass_, image, values); }, tolerance);
    dual_ = query + penalty() * second_.image();
    return certificate;
  }

  const auto& solution(const State& /*image*/) const { return first_.x(); }
  const auto& z(const State& /*image*/) const { return second_.x(); }
  const State& dual(const State& /*image*/) const { return dual_; }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    const double rho = penalty_->value();
    const double most = robust_norm.ceiling(image);
    const double sides = std::max(robust_norm.plain(first_.image()), robust_norm.plain(second_.image()));
    return {std::min(rho * sides, most), std::min(robust_norm(dual_), most),
            rho * std::max(first_.terms(robust_norm), second_.terms(robust_norm))};
  }

  bool confirms_entries(const State& /*query*/) const {
    return points_agree(pass_, Alone{}, second_.image(), dual_, 1 / penalty_->value(), [&] {
      return source_of(first_.image().data()) + source_of(second_.image().data()) -
             source_of(lanes<Scalar>(*offset_));
    });
  }

  /// The constraint is off by r/ρ, and the multipliers of x and z differ by r.
  double error_gain() const {
    return penalty_->is_tuned() ? std::max({1 / penalty_->value(), first_.map_norm(), second_.map_norm()})
                                : 1;
  }

  void reset(const State& start) {
    moves_.forget();
    first_.reset(start);
    second_.reset(start);
  }

  /// The state is dual − ρBz, so ρ = ‖Δdual‖/‖ΔBz‖ gives the two the same weight.
  bool retune(State& state) {
    if (!penalty_->is_tuned()) return false;
    const Scalar before = penalty();
    const auto ratio = moves_.update_parts(dual_, second_.image(), state);
    // An inner solver pays for a large penalty, so a z that stands still may raise it only so far.
    constexpr bool inexact = First::traits.inexact || Second::traits.inexact;
    const bool one_sided = ratio == std::numeric_limits<double>::max();
    const bool informative =
        ratio && !(inexact && one_sided && penalty_->noise_growth<Scalar>(0) > 2 * multiplier_boost);

    const bool overtaxed = first_.is_overtaxed() || second_.is_overtaxed();
    if (!(overtaxed ? penalty_->cut()
                    : informative && penalty_->move_towards(*ratio, TunedStep::widest_range<Scalar>(), 1.5)))
      return false;
    state = dual_ + (penalty() / before) * (state - dual_);
    return true;
  }

 private:
  Scalar penalty() const { return static_cast<Scalar>(penalty_->value()); }

  TunedStep* penalty_;
  const Offset* offset_;
  typename First::template Run<State> first_;
  typename Second::template Run<State> second_;
  Pass<State> pass_;
  State dual_;
  MoveRatio<State> moves_;
};

template <class F, LinearMap A, class G, LinearMap B, Parameter Offset>
class Admm {
  using First = Subproblem<F, A>;
  using Second = Subproblem<G, B>;
  using Scalar = CommonScalar<A, Offset, F, G>;

 public:
  using DataParts = PartsOf<void, F, A, G, B, Offset>;
  static constexpr Traits traits = joint_traits<First, Second>;

  Admm(F f, A a, G g, B b, Offset c, std::optional<double> penalty)
      : first_("f", std::move(f), "A", std::move(a)),
        second_("g", std::move(g), "B", std::move(b)),
        offset_(std::move(c)),
        penalty_("penalty", penalty, [&] {
          const double hint = first_.template penalty_hint<Scalar>();
          return hint > 0 ? hint : second_.template penalty_hint<Scalar>();
        }) {
    require_size("the range of B", second_.rows(), first_.rows());
    require_size("c", size_of(offset_), first_.rows());
    require_finite("c", held(offset_));
  }

  /// ρ.
  double penalty() const { return penalty_.value(); }

  double counted_work(Index size) const { return work_of(first_, size) + work_of(second_, size); }

  /// As min f(x) + g(Ax), where the constraint is Ax = z.
  auto stated()
    requires(std::same_as<B, Identity> && Number<Offset>)
  {
    require(second_.map().scale() == -1 && offset_ == 0, "with_gap needs admm(f, K, g), where z is Kx");
    return std::tie(first_.function(), first_.map(), second_.function());
  }

  auto initial_state() const { return zeros<RangeOf<Scalar, A>>(first_.rows()); }

  /// The state that stands for x and the multipliers: dual + ρ(Ax − c). z follows from them.
  template <Dense X>
  auto state_from(const X& x, const Dense auto& dual) const {
    using Real = typename X::Scalar;
    require_size("x", x.size(), first_.cols());
    require_size("dual", dual.size(), first_.rows());
    auto state = zeros<RangeOf<Real, A>>(first_.rows());
    multiply(first_.map(), VectorLike<X>(x), state);
    transform(state, state,
              [c = lanes<Real>(offset_)]<class V>(auto at, const V& ax) -> V { return ax - at(c); });
    settle_penalty(state);
    state = dual + static_cast<Real>(penalty()) * state;
    return state;
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    require_size("the start (one entry for each constraint)", start.size(), first_.rows());
    settle_penalty(start);
    return AdmmMap<First, Second, Offset, State>(first_, second_, offset_, penalty_, context);
  }

 private:
  template <class State>
  void settle_penalty(const State& start) const {
    search_step(penalty_, start, [&] {
      return AdmmMap<First, Second, Offset, State>(first_, second_, offset_, penalty_, {});
    });
  }

  mutable First first_;
  mutable Second second_;
  Offset offset_;
  mutable TunedStep penalty_;
};

template <class F, class A, class G, class B, class C>
auto admm_in_form(F f, A a, G g, B b, C c, std::optional<double> penalty) {
  constexpr bool is_complex = HoldComplex<F, A, G, B, C>;
  const auto image_of_z = range_shape_of(b, shape_under(g, b));
  const auto x = form_with<is_complex>(shape_under(f, a, c, image_of_z));
  const auto image = form_of_image(x, a, c, image_of_z);
  const auto z = form_with<is_complex>(shape_under(g, b, image.shape));
  x.flat_size(held(a).cols());
  z.flat_size(held(b).cols());
  image.flat_size(held(a).rows());
  return detail::formed(
      Admm(flattened(std::move(f), x), flattened_for_subproblem<is_complex>("A", std::move(a)),
           flattened(std::move(g), z), flattened_for_subproblem<is_complex>("B", std::move(b)),
           flattened_target("c", std::move(c), image), penalty),
      x, image, z);
}

}  // namespace detail

/// Minimises f(x) + g(z) subject to Ax + Bz = c. The result has x, z and the multipliers.
template <class F, class A, class G, class B, class C>
auto admm(F f, A&& a, G g, B&& b, C&& c, std::optional<double> penalty = std::nullopt) {
  if constexpr (detail::check_subproblems<F, G>() && detail::check_linear_maps<A, B>() &&
                detail::check_scalars<A, B, C>()) {
    if constexpr (detail::HaveForm<F, G, C> || detail::HoldComplex<A, B> || detail::MapsHaveShape<A, B>) {
      return detail::admm_in_form(std::move(f), detail::Owned<A>(std::forward<A>(a)), std::move(g),
                                  detail::Owned<B>(std::forward<B>(b)),
                                  detail::OwnedEntries<C>(std::forward<C>(c)), penalty);
    } else {
      return detail::Admm<F, detail::Owned<A>, G, detail::Owned<B>, detail::Owned<C>>(
          std::move(f), std::forward<A>(a), std::move(g), std::forward<B>(b), std::forward<C>(c), penalty);
    }
  }
}

/// Minimises f(x) + g(Kx), as the above with z = Kx.
template <class F, class K, class G>
auto admm(F f, K&& map, G g, std::optional<double> penalty = std::nullopt) {
  if constexpr (detail::check_linear_maps<K>()) {
    const Identity minus_identity(detail::held(map).rows(), -1);
    return minty::admm(std::move(f), std::forward<K>(map), std::move(g), minus_identity, 0.0, penalty);
  }
}

}  // namespace minty

// min f(u) + g(Ku) + h(u), for an h with an L-Lipschitz gradient: PDHG with ∇h added to Kᵀv. That is
// forward-backward in the norm of PDHG, and is averaged if s = 1/τ − σ‖K‖² > L/2. Its move is shortened by
// the factor 1 − L/(4s), or by a smaller one, to make it firmly nonexpansive.
#pragma once

#include <minty/splittings/detail/evaluator.hpp>
#include <minty/splittings/pdhg.hpp>

namespace minty {
namespace detail {

template <class F, class K, class G, class H, class State, class Scalar = typename State::Scalar>
class CondatVuMap : public PdhgMap<F, K, G, State, PdhgKernel<F, K, G, Scalar>> {
 public:
  using Base = PdhgMap<F, K, G, State, PdhgKernel<F, K, G, Scalar>>;

  CondatVuMap(Base base, H& h, const State& start, double damping)
      : Base(std::move(base)),
        h_(h, "the domain of K", this->primal_size),
        u_(Base::solution(start)),
        full_(start),
        damping_(static_cast<Scalar>(damping)) {}

  void sweep(const State& query, const auto& sink) {
    u_ = Base::solution(query);
    this->kernel().sweep_from(
        h_.descend(u_, this->tau()), query.data(), this->tau(), this->sigma(),
        [sink, full = full_.data(), share = damping_]<class V>(auto at, const V& y, const V& image) {
          at.store(full, image);
          sink(at, y, V(y + share * (image - y)));
        });
  }

  void apply(const State& query, State& image) { sweep(query, KeepImage<Scalar>{image.data()}); }

  auto solution(const State& /*image*/) const { return Base::solution(full_); }
  auto dual(const State& /*image*/) const { return Base::dual(full_); }

  Sizes sizes(const State& /*image*/, const auto& robust_norm) const {
    Sizes sizes = Base::sizes(full_, robust_norm);
    sizes.terms = std::sqrt(static_cast<double>(this->tau())) * robust_norm.plain(h_.latest());
    return sizes;
  }

  /// The move is shortened, and the change of ∇h over it adds at most as much again.
  double error_gain() const {
    return this->is_tuned() ? 2 * Base::error_gain() / static_cast<double>(damping_) : 1;
  }

 private:
  Evaluator<H, DomainOf<Scalar, K>> h_;
  DomainOf<Scalar, K> u_;
  State full_;
  Scalar damping_;
};

template <Resolvent F, LinearMap K, Resolvent G, ForwardOperator H>
class CondatVu : public Pdhg<F, K, G, PdhgScales<>> {
  static_assert(!joint_traits<F, K, G>.inexact, "minty: condat_vu needs exact resolvents");

 public:
  using DataParts = PartsOf<void, F, K, G, H>;
  static constexpr Traits traits{.trusted = joint_traits<F, K, G, H>.trusted && traits_of<H>.cocoercive};

  /// A given τ need only leave s > L/2. One that is chosen leaves s > L.
  CondatVu(F f, K map, G g, H h, double lipschitz, const PdhgOptions& steps)
      : CondatVu::Pdhg(std::move(f), std::move(map), std::move(g),
                       PdhgTuner(steps, steps.primal_step ? lipschitz / 2 : lipschitz)),
        h_(std::move(h)),
        damping_(lipschitz == 0      ? 1
                 : steps.primal_step ? 0.5
                                     : 0.75) {}

  /// The problem has a third function.
  void stated() const = delete;

  template <class State>
  auto bind(const State& start, const Context& context) {
    using Map = CondatVuMap<F, K, G, H, State>;
    return this->bind_with(start, context, [&](const Context& within) {
      return Map(this->template new_map<typename Map::Base>(start, within), h_, start, damping_);
    });
  }

 private:
  H h_;
  double damping_;
};

}  // namespace detail

/// The result's x and dual are those of the full step, so they lie in the domains of f and g*.
template <class F, class K, class G, class H>
auto condat_vu(F f, K&& map, G g, H h, const PdhgOptions& steps = {}) {
  if constexpr (detail::check_resolvents<F, G>() && detail::check_linear_maps<K>() &&
                detail::check_forward<H>()) {
    const double lipschitz = detail::lipschitz_of(h);
    detail::require(detail::is_finite(lipschitz), "condat_vu needs an h with a finite lipschitz()");
    detail::require_size("h", detail::size_of(h), detail::held(map).cols());
    return detail::on_map(
        [&]<class... Parts>(Parts&&... parts) {
          return detail::CondatVu<detail::Owned<Parts>...>(std::forward<Parts>(parts)..., lipschitz, steps);
        },
        f, std::forward<K>(map), g, h);
  }
}

}  // namespace minty

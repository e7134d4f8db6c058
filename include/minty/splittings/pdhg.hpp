// min f(u) + g(Ku), by the primal-dual hybrid gradient method on the state (u, v): u⁺ = prox_{τf}(u − τKᵀv),
// and v⁺ = prox_{σg*}(v + σK(2u⁺ − u)).
#pragma once

#include <minty/splittings/detail/pdhg_kernel.hpp>
#include <minty/splittings/detail/pdhg_stencil_kernel.hpp>
#include <minty/splittings/detail/primal_dual_state.hpp>
#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/pdhg_steps.hpp>

namespace minty {
namespace detail {

template <class F, class K, class G, class Scalar>
using FastestKernel =
    std::conditional_t<FitsStencil<F, K, G>, PdhgStencilKernel<F, K, G, Scalar>, PdhgKernel<F, K, G, Scalar>>;

template <class F, class K, class G, class State,
          class Kernel = FastestKernel<F, K, G, typename State::Scalar>>
class PdhgMap : public PrimalDualLayout<K> {
 public:
  using Scalar = typename State::Scalar;

  PdhgMap(F& f, const K& map, G& g, PdhgTuner& steps, const State& start, const Context& context)
      : PrimalDualLayout<K>(layout_of(map)),
        team_(team_of(map)),
        steps_(&steps),
        retunes_(context.restarts && steps.is_tuned()),
        kernel_(f, map, g, context.threads),
        moves_(retunes_, this->dual_size, this->primal_size) {
    this->check(start);
    reset(start);
  }

  void sweep(const State& query, const auto& sink) { kernel_.sweep(query.data(), tau_, sigma_, sink); }

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    return kernel_.apply(query.data(), tau_, sigma_, image.data(), tolerance);
  }

  Scalar squared_distance(const State& a, const State& b) {
    return kernel_.squared_distance(a.data(), b.data(), tau_, sigma_);
  }

  /// Each member of a team has all of x.
  Sizes sizes(const State& image, const auto& ruler) const {
    const double x = ruler(this->solution(image)) / std::sqrt(team_.size());
    return {x / std::sqrt(steps_->primal_step()), ruler(this->dual(image)) / std::sqrt(steps_->dual_step())};
  }

  /// The two optimality conditions are off by at most r/√τ and r/√σ.
  double error_gain() const {
    return steps_->is_tuned() ? 1 / std::sqrt(std::min(steps_->primal_step(), steps_->dual_step())) : 1;
  }
  bool is_tuned() const { return steps_->is_tuned(); }

  void reset(const State& start) {
    read_steps();
    moves_.forget();
    if (retunes_) moves_.update(this->dual(start), this->solution(start));
  }

  bool retune(const State& state) {
    if (!retunes_) return false;
    // Each member of a team has all of x, so the sum counts its move once for each.
    const auto ratio = moves_.update(this->dual(state), this->solution(state), team_);
    if (!ratio || !steps_->retune<Scalar>(*ratio * std::sqrt(team_.size()))) return false;
    read_steps();
    return true;
  }

 protected:
  Kernel& kernel() { return kernel_; }
  Scalar tau() const { return tau_; }
  Scalar sigma() const { return sigma_; }

 private:
  using Primal = DomainOf<Scalar, K>;
  using Dual = RangeOf<Scalar, K>;

  void read_steps() {
    tau_ = static_cast<Scalar>(steps_->primal_step());
    sigma_ = static_cast<Scalar>(steps_->dual_step());
  }

  TeamOf<K> team_;
  PdhgTuner* steps_;
  Scalar tau_ = 1;
  Scalar sigma_ = 1;
  bool retunes_;
  Kernel kernel_;
  MoveRatio<Dual, Primal> moves_;
};

template <Resolvent F, LinearMap K, Resolvent G>
class Pdhg {
 public:
  using DataParts = PartsOf<void, F, K, G>;
  static constexpr Traits traits = joint_traits<F, K, G>;

  Pdhg(F f, K map, G g, const PdhgTuner& steps)
      : f_(std::move(f)), map_(std::move(map)), g_(std::move(g)), steps_(steps) {
    sharing_team().together([&] {
      require_valid_map("K", map_);
      require_size("f", size_of(f_), held(map_).cols());
      require_size("g", size_of(g_), held(map_).rows());
    });
    // A user's map is first measured in a solve, which shows what scalar it works on.
    if constexpr (traits_of<K>.trusted) prepare<Scalar>();
  }

  auto sharing_team() const { return team_of(map_); }
  double primal_step() const { return steps_.primal_step(); }
  double dual_step() const { return steps_.dual_step(); }
  friend PdhgTuner& tuner_of(Pdhg& splitting) { return splitting.steps_; }

  auto initial_state() const { return layout_of(map_).template zero<Scalar>(); }

  auto state_from(const Dense auto& x, const Dense auto& dual) const {
    return layout_of(map_).stack(x, dual);
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    return bind_with(start, context,
                     [&](const Context& within) { return new_map<PdhgMap<F, K, G, State>>(start, within); });
  }

 protected:
  template <class Map, class State>
  Map new_map(const State& start, const Context& context) {
    return Map(f_, map_, g_, steps_, start, context);
  }

  /// Settles the steps, and returns `map(context)`.
  template <class State>
  auto bind_with(const State& start, const Context& context, const auto& map) {
    prepare<typename State::Scalar>();
    search_step(
        steps_.weight(), start, [&] { return map(Context{}); }, 1, sharing_team());
    return map(context);
  }

 private:
  using Scalar = CommonScalar<K, F, G>;

  template <class Real>
  void prepare() {
    const bool asks = steps_.weight().is_guess();
    steps_.prepare<Real>(map_, asks ? shared_step_hint(sharing_team(), f_) : 0,
                         asks ? shared_step_hint(sharing_team(), g_) : 0);
  }

  F f_;
  K map_;
  G g_;
  PdhgTuner steps_;
};

}  // namespace detail

/// Minimises f(x) + g(Kx). The result's dual is v, in ∂g(Kx).
template <class F, class K, class G>
auto pdhg(F f, K&& map, G g, const PdhgOptions& steps = {}) {
  if constexpr (detail::check_resolvents<F, G>() && detail::check_linear_maps<K>()) {
    return detail::Pdhg<F, detail::Owned<K>, G>(std::move(f), std::forward<K>(map), std::move(g),
                                                detail::PdhgTuner(steps));
  }
}

}  // namespace minty

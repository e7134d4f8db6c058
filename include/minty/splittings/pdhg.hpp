// min f(u) + g(Ku), by the primal-dual hybrid gradient method on the state (u, v): u⁺ = prox_{τf}(u − τKᵀv),
// and v⁺ = prox_{σg*}(v + σK(2u⁺ − u)).
#pragma once

#include <minty/splittings/detail/formed.hpp>
#include <minty/splittings/detail/pdhg_kernel.hpp>
#include <minty/splittings/detail/pdhg_scales.hpp>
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
          class Kernel = FastestKernel<F, K, G, typename State::Scalar>, class Scales = PdhgScales<>>
class PdhgMap : public PrimalDualLayout<K> {
 public:
  using Scalar = typename State::Scalar;

  PdhgMap(F& f, const K& map, G& g, PdhgTuner& steps, const Scales& scales, const State& start,
          const Context& context)
      : PrimalDualLayout<K>(layout_of(map)),
        team_(team_of(map)),
        steps_(&steps),
        scales_(&scales),
        retunes_(context.restarts && steps.is_tuned()),
        kernel_(f, map, g, context.threads),
        moves_(retunes_, this->dual_size, this->primal_size) {
    this->check(start);
    reset(start);
  }

  void sweep(const State& query, const auto& sink) { kernel_.sweep(query.data(), tau(), sigma(), sink); }

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    return kernel_.apply(query.data(), tau(), sigma(), image.data(), tolerance);
  }

  Scalar squared_distance(const State& a, const State& b) {
    return kernel_.squared_distance(a.data(), b.data(), tau(), sigma());
  }

  /// The norm without its term in K.
  void weigh_entries(State& weights) const {
    scales_->primal.weigh(weights.head(this->primal_size), 1 / std::sqrt(tau_));
    scales_->dual.weigh(weights.tail(this->dual_size), 1 / std::sqrt(sigma_));
    if constexpr (HasBlockSteps<G>)
      weights.tail(this->dual_size) = kernel_.blocks().measured(this->dual(weights));
  }

  /// Each member of a team has all of x.
  Sizes sizes(const State& image, const auto& robust_norm) const {
    const double x = robust_norm(measured_primal(image)) / std::sqrt(team_.size());
    return {x / std::sqrt(steps_->primal_step()),
            robust_norm(measured_dual(image)) / std::sqrt(steps_->dual_step())};
  }

  /// The two optimality conditions are off by at most r/√τ and r/√σ.
  double error_gain() const {
    double sigma = steps_->dual_step();
    if constexpr (HasBlockSteps<G>) sigma *= kernel_.blocks().least_weight();
    return steps_->is_tuned() ? 1 / std::sqrt(std::min(steps_->primal_step(), sigma)) : 1;
  }
  bool is_tuned() const { return steps_->is_tuned(); }

  void reset(const State& start) {
    read_steps();
    moves_.forget();
    if (retunes_) moves_.update(measured_dual(start), measured_primal(start));
  }

  bool retune(const State& state) {
    if (!retunes_) return false;
    if constexpr (HasBlockSteps<G>) kernel_.blocks().rebalance(this->dual(state), *moves_.previous_first());
    // Each member of a team has all of x, so the sum counts its move once for each.
    const auto ratio = moves_.update(measured_dual(state), measured_primal(state), team_);
    if (!ratio || !steps_->retune<Scalar>(*ratio * std::sqrt(team_.size()))) return HasBlockSteps<G>;
    read_steps();
    return true;
  }

 protected:
  Kernel& kernel() { return kernel_; }
  auto tau() const { return scales_->primal.steps(tau_); }
  auto sigma() const { return scales_->dual.steps(sigma_); }

 private:
  using Primal = DomainOf<Scalar, K>;
  using Dual = RangeOf<Scalar, K>;

  /// As the variables that have one step each.
  auto measured_primal(const State& state) const {
    return Eigen::Map<const Primal>(scales_->primal.stored_point(this->solution(state)).data(),
                                    this->primal_size);
  }

  auto measured_dual(const State& state) const {
    if constexpr (HasBlockSteps<G>) {
      return Eigen::Map<const Dual>(kernel_.blocks().measured(this->dual(state)).data(), this->dual_size);
    } else {
      return Eigen::Map<const Dual>(scales_->dual.stored_point(this->dual(state)).data(), this->dual_size);
    }
  }

  void read_steps() {
    tau_ = static_cast<Scalar>(steps_->primal_step());
    sigma_ = static_cast<Scalar>(steps_->dual_step());
  }

  TeamOf<K> team_;
  PdhgTuner* steps_;
  const Scales* scales_;
  Scalar tau_ = 1;
  Scalar sigma_ = 1;
  bool retunes_;
  Kernel kernel_;
  MoveRatio<Dual, Primal> moves_;
};

template <Resolvent F, LinearMap K, Resolvent G, class Scales = PdhgScalesOf<F, K, G>>
class Pdhg {
 public:
  using DataParts = PartsOf<void, F, K, G>;
  using Remakes = Pdhg;
  static constexpr bool may_be_complex = handed_on<F, G> == OnComplex::own;
  static constexpr bool starts_at_x = true;
  static constexpr Traits traits = joint_traits<F, K, G>;

  Pdhg(F f, K map, G g, const PdhgTuner& steps)
      : f_(std::move(f)), map_(std::move(map)), g_(std::move(g)), steps_(steps), scales_(checked_map()) {
    // A user's map is first measured in a solve, which shows what scalar it works on.
    if constexpr (traits_of<K>.trusted) prepare<Scalar>();
  }

  auto sharing_team() const { return team_of(map_); }
  double primal_step() const { return steps_.primal_step(); }
  double dual_step() const { return steps_.dual_step(); }

  double counted_work(Index size) const {
    if constexpr (FitsStencil<F, K, G>) return 2 * pass_work * static_cast<double>(size);
    const Index rows = held(map_).rows();
    return work_of(f_, size - rows) + 2 * work_of(map_, rows) + work_of(g_, rows);
  }

  PdhgTuner& tuning() { return steps_; }
  auto stated() { return std::tie(f_, map_, g_); }

  template <class XForm>
  auto remade(const XForm& x) {
    const auto image = form_of_image(x, map_);
    x.flat_size(held(map_).cols());
    auto f = flattened(std::ref(held(f_)), x);
    auto map = flattened_map<XForm::is_complex>(std::ref(held(map_)));
    auto g = flattened(std::ref(held(g_)), image);
    Pdhg<decltype(f), decltype(map), decltype(g)> flat(std::move(f), std::move(map), std::move(g), steps_);
    flat.adopt(scales_);
    return formed(std::move(flat), x, image);
  }

  /// Steps that suit some scales are safe without them.
  template <class Other>
  void adopt([[maybe_unused]] const Other& scales) {
    if constexpr (std::same_as<Other, Scales>) scales_ = scales;
  }

  auto initial_state() const { return layout_of(map_).template zero<Scalar>(); }

  auto state_from(const Dense auto& x, const Dense auto& dual) const {
    return layout_of(map_).stack(x, dual);
  }

  /// With multipliers of zero.
  template <Dense X>
  auto state_at(const X& x) const {
    return state_from(x, zeros<RangeOf<ScalarOf<X>, K>>(held(map_).rows()));
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    using Map = PdhgMap<F, K, G, State, FastestKernel<F, K, G, typename State::Scalar>, Scales>;
    return bind_with(start, context, [&](const Context& within) { return new_map<Map>(start, within); });
  }

 protected:
  template <class Map, class State>
  Map new_map(const State& start, const Context& context) {
    return Map(f_, map_, g_, steps_, scales_, start, context);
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

  const auto& checked_map() const {
    sharing_team().together([&] {
      require_valid_map("K", map_);
      require_size("f", size_of(f_), held(map_).cols());
      require_size("g", size_of(g_), held(map_).rows());
    });
    return held(map_);
  }

  template <class Real>
  void prepare() {
    const bool asks = steps_.weight().is_guess();
    std::optional<double> norm;
    if (steps_.is_tuned() && !steps_.is_prepared()) {
      if constexpr (HasBlockSteps<G>) {
        norm = held(g_).template measure<Real>(held(map_));
      } else {
        norm = scales_.choose(f_, map_, g_);
      }
    }
    steps_.prepare<Real>(
        map_, asks ? shared_step_hint(sharing_team(), f_) / std::pow(scales_.primal.typical(), 2) : 0,
        asks ? shared_step_hint(sharing_team(), g_) * std::pow(scales_.dual.typical(), 2) : 0, norm);
  }

  F f_;
  K map_;
  G g_;
  PdhgTuner steps_;
  Scales scales_;
};

template <class F, class K, class G>
Pdhg<F, Owned<K>, G> flat_pdhg(F&& f, K&& map, G&& g, const PdhgOptions& steps) {
  return Pdhg<F, Owned<K>, G>(std::forward<F>(f), std::forward<K>(map), std::forward<G>(g), PdhgTuner(steps));
}

/// g on the flat range of K. Over a stack, the parts of a separable sum become blocks.
template <class K, class G>
auto flattened_over(G&& g, const auto& form) {
  return flattened(std::forward<G>(g), form);
}

template <class K, class... Ops, class OwnForm>
  requires(is_stack<K> && sizeof...(Ops) > 1)
auto flattened_over(FixedSum<Ops...>&& g, const OwnForm& /*form*/) {
  const auto flat = [](auto& part) {
    return Part{flattened(std::move(part.op), Form<OwnForm::is_complex>{}), OwnForm::parts * part.size};
  };
  return std::apply([&](auto&... part) { return Blocks(minty::separable_sum(flat(part)...)); }, g.parts());
}

/// make(f, K, g, others...) of flat parts, where the others act on x as f does. It moves from the operators.
template <class F, class Given, class G, class... Others, class K = Owned<Given>>
auto on_map(const auto& make, F& f, Given&& map, G& g, Others&... others) {
  if constexpr (HaveForm<F, G, Others...> || HoldComplex<K> || MapsHaveShape<K>) {
    constexpr bool is_complex = HoldComplex<F, K, G, Others...>;
    const auto x = form_with<is_complex>(shape_under(common_shape("h", f, others...), map, g));
    const auto image = form_of_image(x, map, g);
    x.flat_size(held(map).cols());
    image.flat_size(held(map).rows());
    return detail::formed(
        make(flattened(std::move(f), x), flattened_map<is_complex>(K(std::forward<Given>(map))),
             flattened_over<K>(std::move(g), image), flattened(std::move(others), x)...),
        x, image);
  } else {
    return make(std::move(f), std::forward<Given>(map), flattened_over<K>(std::move(g), Form<>{}),
                std::move(others)...);
  }
}

}  // namespace detail

/// Minimises f(x) + g(Kx). The result's dual is v, in ∂g(Kx).
template <class F, class K, class G>
auto pdhg(F f, K&& map, G g, const PdhgOptions& steps = {}) {
  if constexpr (detail::check_resolvents<F, G>() && detail::check_linear_maps<K>()) {
    return detail::on_map(
        [&]<class... Parts>(Parts&&... parts) {
          return detail::flat_pdhg(std::forward<Parts>(parts)..., steps);
        },
        f, std::forward<K>(map), g);
  }
}

}  // namespace minty

// min f(u) subject to Au = b, by Rockafellar's proximal method of multipliers on (u, v) (Kim, §6.1):
// u⁺ = argmin f + ⟨v, Au − b⟩ + (λ/2)‖Au − b‖² + ‖u − û‖²/(2λ), and v⁺ = v + λ(Au⁺ − b).
// That is the subproblem of ALM for the matrix [A; I/λ], so it always has one solution and a certificate.
// Where no step is given, the penalty is wλ and the proximal step λ/w, with a weight w that suits f.
#pragma once

#include <minty/splittings/detail/primal_dual_state.hpp>
#include <minty/splittings/detail/step_search.hpp>
#include <minty/splittings/subproblem.hpp>
#include <vector>

namespace minty {
namespace detail {

/// [A; scale·I], matrix-free.
template <LinearMap K, class S>
class OverIdentity {
 public:
  using Scalar = S;
  static constexpr Traits traits{.trusted = traits_of<K>.trusted};

  OverIdentity(K map, double scale)
      : map_(std::move(map)),
        scale_(static_cast<Scalar>(scale)),
        norm_(std::hypot(detail::norm_bound<Scalar>(map_), scale)),
        top_(zeros<Vector<Scalar>>(held(map_).rows())) {}

  Index rows() const { return top_.size() + cols(); }
  Index cols() const { return held(map_).cols(); }
  double norm_bound() const { return norm_; }
  double least_singular_value() const { return static_cast<double>(scale_); }

  void apply(const Vector<Scalar>& x, Vector<Scalar>& out) const {
    multiply(map_, x, top_);
    out.head(top_.size()) = top_;
    out.tail(cols()) = scale_ * x;
  }

  void apply_adjoint(const Vector<Scalar>& y, Vector<Scalar>& out) const {
    multiply_adjoint(map_, std::as_const(top_ = y.head(top_.size())), out);
    out += scale_ * y.tail(cols());
  }

 private:
  K map_;
  Scalar scale_;
  double norm_;
  mutable Vector<Scalar> top_;
};

/// [A; scale·I]: stored where a factorisation can use it.
template <class F, class Scalar, class K>
auto over_identity(K map, double scale) {
  if constexpr (QuadraticFunction<F> && Stored<K>) {
    const Index rows = held(map).rows();
    const Index cols = held(map).cols();
    std::vector<Eigen::Triplet<Scalar, Index>> entries;
    for_entries(held(map),
                [&](Index row, Index column, Scalar value) { entries.emplace_back(row, column, value); });
    for (Index i = 0; i < cols; ++i) entries.emplace_back(rows + i, i, static_cast<Scalar>(scale));
    Eigen::SparseMatrix<Scalar> stacked(rows + cols, cols);
    stacked.setFromTriplets(entries.begin(), entries.end());
    return std::conditional_t<Sparse<Held<K>>, decltype(stacked), Eigen::MatrixX<Scalar>>(stacked);
  } else {
    return OverIdentity<K, Scalar>(std::move(map), scale);
  }
}

template <class Inner, class State>
struct ProximalMultipliersMap : PrimalDualLayout<Eigen::MatrixXd> {
  using Scalar = typename State::Scalar;

  typename Inner::template Run<Vector<Scalar>> inner;
  const Vector<Scalar>* b;
  Scalar step;
  TunedStep* tuned;
  MoveRatio<Vector<Scalar>> moves;
  Scalar penalty = static_cast<Scalar>(tuned->value());
  Vector<Scalar> target = zeros<Vector<Scalar>>(primal_size + dual_size);

  Certificate apply(const State& query, State& image, double tolerance = 0) {
    target.head(dual_size) = *b - dual(query) / penalty;
    target.tail(primal_size) = solution(query) / step;
    const Certificate certificate = inner.solve(source_of(target.data()), penalty, tolerance);
    image.head(primal_size) = inner.x();
    image.tail(dual_size) = dual(query) + penalty * (inner.image().head(dual_size) - *b);
    return certificate;
  }

  /// w²‖u‖² + ‖v‖².
  Scalar squared_distance(const State& p, const State& q) const {
    if (!tuned->is_tuned()) return Pass<State>(p.size()).squared_distance(p.data(), q.data());
    return weight() * weight() * (solution(p) - solution(q)).squaredNorm() +
           (dual(p) - dual(q)).squaredNorm();
  }

  bool is_tuned() const { return tuned->is_tuned(); }
  void weigh_entries(State& weights) const {
    weights.setOnes();
    if (is_tuned()) weights.head(primal_size).setConstant(weight());
  }

  Sizes sizes(const State& image, const auto& robust_norm) const {
    return {static_cast<double>(weight()) * robust_norm(solution(image)), robust_norm(dual(image)),
            static_cast<double>(penalty) * inner.terms(robust_norm)};
  }
  double error_gain() const {
    return tuned->is_tuned() ? static_cast<double>(1 / std::min(step, penalty)) : 1;
  }
  Scalar weight() const { return penalty / step; }

  /// w = ‖Δv‖/‖Δu‖ gives the two the same weight.
  bool retune(const State& state) {
    if (!tuned->is_tuned()) return false;
    const auto ratio = moves.update(dual(state), solution(state));
    if (!ratio) return false;
    constexpr double least_change = 1.5;  // A smaller factor does not pay for a new factorisation.
    const double proposal = *ratio * static_cast<double>(step);
    if (!tuned->move_towards(proposal, TunedStep::widest_range<Scalar>(), least_change)) return false;
    penalty = static_cast<Scalar>(tuned->value());
    return true;
  }
};

template <class F, LinearMap A, std::floating_point Scalar>
class ProximalMultipliers {
  using Inner = Subproblem<F, decltype(over_identity<F, Scalar>(std::declval<A>(), 1))>;

 public:
  using DataParts = PartsOf<void, F, Vector<Scalar>>;
  static constexpr Traits traits = Inner::traits;

  ProximalMultipliers(F f, A a, Vector<Scalar> b, std::optional<double> step)
      : layout_{held(a).cols(), held(a).rows()},
        step_(checked_step(a, step)),
        b_(std::move(b)),
        inner_("f", std::move(f), "A", over_identity<F, Scalar>(std::move(a), 1 / step_)),
        penalty_("step", step, [&] { return reach * reach * inner_.template penalty_hint<Scalar>(); }) {
    require_size("b", b_.size(), layout_.dual_size);
    require_finite("b", b_);
  }

  double step() const { return step_; }
  auto initial_state() const { return layout_.template zero<Scalar>(); }
  auto state_from(const Dense auto& x, const Dense auto& dual) const { return layout_.stack(x, dual); }

  template <class State>
  auto bind(const State& start, const Context& context) {
    layout_.check(start);
    const auto map = [&] {
      return ProximalMultipliersMap<Inner, State>{
          layout_,   {inner_, context.threads},
          &b_,       static_cast<Scalar>(step_),
          &penalty_, {context.restarts && penalty_.is_tuned(), layout_.dual_size, layout_.primal_size}};
    };
    search_step(penalty_, start, map);
    return map();
  }

 private:
  /// Left out, λ‖A‖ is this, which gives the subproblem a condition number of about 100.
  static constexpr double reach = 10;

  static double checked_step(const A& a, std::optional<double> step) {
    require_valid_map("A", a);
    require_positive("step", step.value_or(1));
    if (step) return *step;
    const double norm = norm_bound<Scalar>(a);
    return norm > 0 ? reach / norm : 1;
  }

  PrimalDualLayout<Eigen::MatrixXd> layout_;
  double step_;
  Vector<Scalar> b_;
  Inner inner_;
  TunedStep penalty_;
};

}  // namespace detail

template <class F, class A, detail::Dense B>
auto proximal_multipliers(F f, A&& a, const B& b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<F>() && detail::check_linear_maps<A>() &&
                detail::check_scalars<A, B>()) {
    return detail::ProximalMultipliers<F, detail::Owned<A>, typename B::Scalar>(std::move(f),
                                                                                std::forward<A>(a), b, step);
  }
}

}  // namespace minty

// 0 ∈ Ax + Bx: u = J_{λA} y, w = J_{λB}(2u − y), and Ty = y − u + w.
#pragma once

#include <minty/splittings/detail/summed_state.hpp>

namespace minty {
namespace detail {

template <class State, class A, class B>
struct DouglasRachfordMap : SummedState<State, TeamOf<A>, typename ResolventScales<A, B>::type> {
  Resolver<A, State> a;
  Resolver<B, State> b;

  /// Calls take(Ty, y, u).
  void evaluate(const State& query, const auto& take) {
    const auto y = source_of(query.data());
    const auto u = a.resolve(y, this->steps());
    const auto w = b.resolve(2 * u - y, this->steps());
    take(y - u + w, y, u);
  }

  void sweep(const State& query, const auto& emit) {
    evaluate(query, [&](const auto& image, const auto&... /*parts*/) { emit(image); });
  }

  /// A checked evaluation also keeps x and the multipliers.
  Certificate apply(const State& query, State& image, double tolerance = 0) {
    a.aim_at(tolerance / 2);
    b.aim_at(tolerance / 2);
    evaluate(query, [&](const auto&... sources) { this->store(image, sources...); });
    return a.certificate() + b.certificate();
  }

  /// u − w may be lost in the rounding of Ty, so w is made again.
  bool confirms_entries(const State& query) {
    return this->points_agree(query, [&](const State& x) {
      const auto u = source_of(x.data());
      return u - b.resolve(2 * u - source_of(query.data()), this->steps());
    });
  }
};

template <Resolvent A, Resolvent B>
struct DouglasRachford : ResolventSplitting<DouglasRachfordMap, A, B> {
  using ResolventSplitting<DouglasRachfordMap, A, B>::ResolventSplitting;
  using Remakes = DouglasRachford;
  static constexpr bool state_is_point = true;

  auto remade(const auto& form) { return this->template remade_as<detail::DouglasRachford>(form); }
  auto stated() { return std::tie(std::get<1>(this->operators()), std::get<0>(this->operators())); }

  /// The state that stands for x and a `dual` in Ax.
  template <Dense X>
  VectorLike<X> state_from(const X& x, const Dense auto& dual) const {
    require_size("x", x.size(), this->fixed_size());
    require_size("dual", dual.size(), x.size());
    this->settle_step(VectorLike<X>(x));
    return x + static_cast<typename X::Scalar>(this->step()) * this->scales().move(dual);
  }
};

}  // namespace detail

/// Finds a zero of A + B. The result's x is u, so it lies in the domain of A; its dual is in Ax and −Bx.
template <class A, class B>
auto douglas_rachford(A a, B b, std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A, B>()) {
    return detail::on_one_variable(
        [&]<class... Ops>(Ops&&... operators) {
          return detail::DouglasRachford<Ops...>(std::forward<Ops>(operators)..., step);
        },
        std::move(a), std::move(b));
  }
}

}  // namespace minty

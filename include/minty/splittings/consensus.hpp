// 0 ∈ A₁x + ... + A_N x. Each operator gets its own copy of x, and Douglas-Rachford joins the projection
// that averages the copies with the resolvents of all.
#pragma once

#include <minty/operators/separable_sum.hpp>
#include <minty/splittings/douglas_rachford.hpp>

namespace minty {
namespace detail {

/// The projection onto the vectors whose `copies` blocks are all the same.
struct Agreement {
  static constexpr Traits traits = convex_cone;

  Index copies;

  template <class V>
  void resolvent(const V& x, ScalarOf<V> /*step*/, V& out) const {
    const Index length = x.size() / copies;
    out.head(length) = x.head(length);
    for (Index copy = 1; copy < copies; ++copy) out.head(length) += x.segment(copy * length, length);
    out.head(length) /= static_cast<ScalarOf<V>>(copies);
    for (Index copy = 1; copy < copies; ++copy) out.segment(copy * length, length) = out.head(length);
  }
};

template <class Map>
struct ConsensusMap : Map {
  Index length;

  auto solution(const auto& image) const { return Map::solution(image).head(length); }
};

template <class Sum>
struct Consensus : DouglasRachford<Agreement, Sum> {
  using Base = DouglasRachford<Agreement, Sum>;

  static constexpr bool state_is_point = false;

  Index length;
  Index copies;

  /// The parts of `Base` act on the copies.
  void stated() const = delete;

  auto state_from(const Dense auto& x, const Dense auto& dual) const {
    require_size("x", x.size(), length);
    return Base::state_from(Vector<ScalarOf<decltype(x)>>(x.replicate(copies, 1)), dual);
  }

  template <class State>
  auto bind(const State& start, const Context& context) {
    return ConsensusMap<decltype(Base::bind(start, context))>{Base::bind(start, context), length};
  }
};

inline Index consensus_size(Index known, Index given) {
  require_size("x", given, known);
  require(std::max(known, given) >= 0, "consensus needs the size of x, as in {.size = 10}");
  return std::max(known, given);
}

template <class Sum>
Consensus<Sum> agree_on(Sum sum, Index length, Index copies, std::optional<double> step) {
  require(copies >= 1, "consensus has 0 operators, but needs at least 1");
  return {{Agreement{copies}, std::move(sum), step}, length, copies};
}

/// x has this form, and the dual is one vector.
template <class OwnForm, class S>
auto copies_in(const OwnForm& form, S splitting) {
  if constexpr (OwnForm::is_flat) {
    return splitting;
  } else {
    return detail::formed(std::move(splitting), form, Form<OwnForm::is_complex>{});
  }
}

}  // namespace detail

struct ConsensusOptions {
  Index size = any_size;  ///< Of x. Needed only where no operator's data fix it.
  std::optional<double> step = std::nullopt;
};

/// The state holds N vectors. So does the result's dual: minus a member of each A_i x, and they add up to
/// zero.
template <class... Ops>
auto consensus(std::tuple<Ops...> operators, const ConsensusOptions& options = {}) {
  if constexpr (detail::check_resolvents<Ops...>()) {
    return std::apply(
        [&](Ops&... op) {
          const auto form = detail::common_form(op...);
          const Index size =
              form.flat_size(detail::consensus_size(detail::common_size("an operator", op...), options.size));
          return detail::copies_in(
              form,
              detail::agree_on(minty::separable_sum(Part{detail::flattened(std::move(op), form), size}...),
                               size, sizeof...(Ops), options.step));
        },
        operators);
  }
}

template <class Op>
auto consensus(std::vector<Op> operators, const ConsensusOptions& options = {}) {
  if constexpr (detail::check_resolvents<Op>()) {
    Index known = any_size;
    for (const Op& op : operators) known = std::max(known, detail::size_of(op));
    detail::require(!operators.empty(), "consensus has 0 operators, but needs at least 1");
    const auto form = detail::common_form(operators.front());
    const Index size = form.flat_size(detail::consensus_size(known, options.size));
    std::vector<Part<decltype(detail::flattened(std::move(operators.front()), form))>> parts;
    parts.reserve(operators.size());
    for (Op& op : operators) parts.push_back({detail::flattened(std::move(op), form), size});
    return detail::copies_in(form, detail::agree_on(minty::separable_sum(std::move(parts)), size,
                                                    std::ssize(operators), options.step));
  }
}

}  // namespace minty

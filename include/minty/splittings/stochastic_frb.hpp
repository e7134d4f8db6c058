// 0 ∈ Ax + Bx, where B is the mean of the B^i, with a sampled reflection (Malitsky and Tam, (50)):
// x_{k+1} = J_{λA}(x_k − λBx_k − λ(B^i x_k − B^i x_{k−1})), with i uniform.
#pragma once

#include <algorithm>
#include <minty/core/detail/scratch.hpp>
#include <minty/splittings/detail/frb_variant.hpp>
#include <vector>

namespace minty {
namespace detail {

template <ForwardOperator B>
struct MeanOperator {
  using DataParts = PartsOf<MeanOperator, B>;
  using Vector = VectorOf<B>;

  std::vector<B> terms;
  Scratch scratch = {};

  Index size() const { return size_of(terms.front()); }

  template <class V>
  void apply(const V& x, V& out) {
    auto&& term = scratch.like(x);
    out.setZero();
    for (B& b : terms) {
      held(b).apply(x, term);
      out += term;
    }
    out /= static_cast<typename V::Scalar>(terms.size());
  }
};

/// Uniform on 0, ..., count − 1, and the same with every standard library.
template <class Generator>
std::size_t draw_index(Generator& generator, std::size_t count) {
  const std::uint64_t range = Generator::max() - Generator::min();
  require(count <= range, "the generator has too few values for ", count, " operators");
  for (const std::uint64_t bucket = range / count;;) {
    const std::uint64_t index = (generator() - Generator::min()) / bucket;
    if (index < count) return static_cast<std::size_t>(index);
  }
}

template <Resolvent A, ForwardOperator B, class Generator>
struct StochasticFrb {
  A a;
  MeanOperator<B> b;
  Generator generator;
  double step;

  /// `extra` is x_{k−1}.
  void begin(const auto& x, auto& h) {
    begin_history(b, x, h);
    h.extra = x;
  }

  void advance(const auto& x, auto& h, auto& next) {
    auto& sampled = held(b.terms[draw_index(held(generator), b.terms.size())]);
    sampled.apply(x, h.argument);
    sampled.apply(std::as_const(h.extra), h.work);
    h.argument = x - h.step * (h.field + h.argument - h.work);
    h.resolve(a);
    h.extra = x;
    next = h.resolved;
    h.shift(b, next);
  }

  static auto residual(const auto& h) { return (h.member() + h.field).norm(); }
};

}  // namespace detail

/// It converges for a step below 1/(2L), where each B^i is L-Lipschitz. The generator, such as a
/// std::mt19937, is copied; pass a std::ref to draw from your own.
template <class A, class B, class Generator>
auto stochastic_frb(A a, std::vector<B> terms, Generator generator,
                    std::optional<double> step = std::nullopt) {
  if constexpr (detail::check_resolvents<A>() && detail::check_forward<B>()) {
    detail::require(!terms.empty(), "stochastic_frb has 0 forward operators, but needs at least 1");
    double lipschitz = 0;
    for (const B& term : terms) {
      detail::common_size("a forward operator", terms.front(), term);
      lipschitz = std::max(lipschitz, detail::lipschitz_of(term));
    }
    return detail::FrbVariant(
        detail::StochasticFrb<A, B, Generator>{std::move(a),
                                               {std::move(terms)},
                                               std::move(generator),
                                               detail::frb_variant_step(step, 0.5 / lipschitz)});
  }
}

}  // namespace minty

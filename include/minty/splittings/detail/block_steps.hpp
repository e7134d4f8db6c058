// A dual step for each block of g(Kx) = Σ g_i(K_i x): σ_i = σ · share_i · Σ_j‖K_j‖²/‖K_i‖². The shares add up
// to 1, so ‖√σ_i K‖² ≤ σΣ‖K_j‖², and no block's unit matters.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/separable_sum.hpp>
#include <minty/splittings/detail/resolver.hpp>
#include <numeric>

namespace minty::detail {

template <class... Ops>
using FixedSum = SeparableSum<std::tuple<BoundPart<Ops>...>, Ops...>;

/// A separable sum, with the weights σ_i/σ of its blocks.
template <class... Ops>
class Blocks : public FixedSum<Ops...> {
 public:
  using DataParts = PartsOf<void, Ops...>;
  static constexpr OnComplex on_complex = OnComplex::undefined;
  static constexpr int block_count = sizeof...(Ops);
  using Numbers = std::array<double, sizeof...(Ops)>;

  explicit Blocks(FixedSum<Ops...> sum) : FixedSum<Ops...>(std::move(sum)) {
    shares_.fill(1.0 / block_count);
    squares_ = shares_;
  }

  double weight(std::size_t block) const { return shares_[block] / squares_[block]; }

  /// Calls visit(part, its number, its first entry).
  void for_blocks(const auto& visit) const {
    std::size_t block = 0;
    Index first = 0;
    std::apply([&](auto&... part) { (visit(part, block++, std::exchange(first, first + part.size)), ...); },
               this->parts());
  }

  /// Returns √Σ‖K_i‖². A map that reaches into several blocks counts in each.
  template <class Scalar>
  double measure(const auto& stack) {
    squares_.fill(0);
    stack.for_maps([&](const auto& map, Index top, const auto& /*scratch*/) {
      const double square = std::pow(norm_bound<Scalar>(map), 2);
      for_blocks([&](const auto& part, std::size_t block, Index first) {
        if (first < top + held(map).rows() && top < first + part.size) squares_[block] += square;
      });
    });
    const double total = std::accumulate(squares_.begin(), squares_.end(), 0.0);
    for (double& square : squares_) square = square > 0 ? square / total : 1;
    return std::sqrt(total);
  }

  /// As of one function whose dual step is σ: the geometric mean over the blocks that have a hint.
  double step_hint() const {
    double logarithms = 0;
    double count = 0;
    for_blocks([&](const auto& part, std::size_t block, Index /*first*/) {
      const double hint = detail::step_hint(part.op) * weight(block);
      logarithms += hint > 0 ? std::log(hint) : 0;
      count += hint > 0 ? 1 : 0;
    });
    return count > 0 ? std::exp(logarithms / count) : 0;
  }

  /// `moves` are the ‖Δv_i‖/√weight_i of an epoch. Σ‖Δv_i‖²/σ_i is least for shares in proportion to
  /// ‖Δv_i‖·‖K_i‖, and they go half of the way there, on a log scale. A block that stands still keeps enough
  /// to move again.
  void rebalance(Numbers moves) {
    constexpr double least_share = 0.02 / block_count;
    for (std::size_t block = 0; block < moves.size(); ++block) moves[block] *= std::sqrt(shares_[block]);
    const double total = std::accumulate(moves.begin(), moves.end(), 0.0);
    if (!(is_finite(total) && total > 0)) return;
    for (std::size_t block = 0; block < moves.size(); ++block)
      shares_[block] = std::sqrt(shares_[block] * std::max(moves[block] / total, least_share));
    const double sum = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    for (double& share : shares_) share /= sum;
  }

 private:
  Numbers shares_{};
  Numbers squares_{};  // Each block's part of Σ‖K_j‖².
};

template <class G>
concept HasBlockSteps = Held<G>::block_count > 0;

/// The dual half of a step of PDHG, block by block.
template <class G, class Scalar>
class BlockAscent;

template <class Scalar, class... Ops>
class BlockAscent<Blocks<Ops...>, Scalar> {
  using V = Vector<Scalar>;

 public:
  template <class G>
  BlockAscent(G& g, std::string_view name, Index /*size*/, int threads)
      : g_(&held(g)),
        threads_(threads),
        resolvers_(std::apply(
            [&](auto&... part) { return std::tuple(Resolver<Ops, V>(part.op, name, part.size, threads)...); },
            g_->parts())) {}

  void sweep(const Scalar* v, const auto& product, Scalar sigma, Index offset, const auto& sink) {
    for_blocks([&](auto& resolver, const Pass<V>& pass, Index first, Scalar weight) {
      const auto image = as_source([product, first](auto at) { return product(at.shifted(first)); });
      const auto next =
          resolver.resolve_inverse(source_of(v + first) + weight * sigma * image, weight * sigma);
      pass.each([sink, next, own = v + first, place = offset + first](auto at) {
        sink(at.shifted(place), at(own), next(at));
      });
    });
  }

  /// The sum of `term(1/σ_i)` over each block.
  Scalar sum(Scalar sigma, const auto& term) {
    Scalar total = 0;
    for_blocks([&](auto& /*resolver*/, const Pass<V>& pass, Index first, Scalar weight) {
      total += pass.sum(
          [source = term(1 / (weight * sigma)), first](auto at) { return source(at.shifted(first)); });
    });
    return total;
  }

  /// v_i/√weight_i, whose norm is that of a dual with the one step σ.
  const V& measured(const Dense auto& dual) const {
    measured_ = dual;
    scale(measured_, -1);
    return measured_;
  }

  double least_weight() const {
    double least = infinity;
    for (std::size_t block = 0; block < sizeof...(Ops); ++block) least = std::min(least, g_->weight(block));
    return least;
  }

  /// `before` is the measured dual at the last restart. It is kept so, under the new weights.
  void rebalance(const Dense auto& dual, V& before) {
    constexpr Scalar rounding = 16 * std::numeric_limits<Scalar>::epsilon();
    typename Blocks<Ops...>::Numbers moves{};
    const V& now = measured(dual);
    g_->for_blocks([&](const auto& part, std::size_t block, Index first) {
      for (Index i = first; i < first + part.size; ++i) {
        const Scalar move = std::abs(now[i] - before[i]);
        if (move > rounding * std::abs(before[i])) moves[block] += std::pow(static_cast<double>(move), 2);
      }
      moves[block] = std::sqrt(moves[block]);
    });
    scale(before, 1);
    g_->rebalance(moves);
    scale(before, -1);
  }

  /// The parts of a separable sum are exact.
  static void aim_at(double /*tolerance*/) {}
  static Certificate certificate() { return {}; }

 private:
  /// Multiplies each block by √weight to this power.
  void scale(V& dual, double power) const {
    g_->for_blocks([&](const auto& part, std::size_t block, Index first) {
      dual.segment(first, part.size) *= static_cast<Scalar>(std::pow(g_->weight(block), power / 2));
    });
  }

  void for_blocks(const auto& visit) {
    Index first = 0;
    std::size_t block = 0;
    const auto next = [&](auto& resolver) {
      const Pass<V> pass(resolver.size(), threads_);
      visit(resolver, pass, std::exchange(first, first + pass.size()),
            static_cast<Scalar>(g_->weight(block++)));
    };
    std::apply([&](auto&... resolver) { (next(resolver), ...); }, resolvers_);
  }

  Blocks<Ops...>* g_;
  int threads_;
  std::tuple<Resolver<Ops, V>...> resolvers_;
  mutable V measured_;
};

}  // namespace minty::detail

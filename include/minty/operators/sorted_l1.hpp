// f(x) = Σ w_i |x|_(i), with the sizes in falling order and w_1 ≥ w_2 ≥ ... ≥ 0: the norm of SLOPE. Its prox
// sorts, subtracts the weights, and pools neighbours that are then out of order.
#pragma once

#include <algorithm>
#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/moduli.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <numeric>
#include <vector>

namespace minty::prox {

template <std::floating_point Scalar = double>
class SortedL1 {
 public:
  using Vector = detail::Vector<Scalar>;
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;

  explicit SortedL1(detail::Given<Vector> weights)
      : weights_(std::move(weights)), order_(weights_.size()), pools_(static_cast<std::size_t>(size())) {
    detail::require_nonnegative("SortedL1 weights", weights_);
    for (Index i = 1; i < size(); ++i) {
      detail::require(weights_[i] <= weights_[i - 1], "SortedL1 weights rise at entry ", i,
                      ", but must not rise");
    }
  }

  Index size() const { return weights_.size(); }

  Scalar value(const detail::Dense auto& x) const {
    sort(x);
    Scalar sum = 0;
    for (Index i = 0; i < size(); ++i) sum += weights_[i] * std::abs(x[order_[i]]);
    return sum;
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    sort(x);
    pools_.clear();
    for (Index i = 0; i < size(); ++i) {
      Pool pool{std::abs(x[order_[i]]) - step * weights_[i], 1};
      for (; !pools_.empty() && pools_.back().mean() <= pool.mean(); pools_.pop_back()) {
        pool = {pool.sum + pools_.back().sum, pool.count + pools_.back().count};
      }
      pools_.push_back(pool);
    }
    const Index* entry = order_.data();
    for (const Pool& pool : pools_) {
      const Scalar level = std::max<Scalar>(pool.mean(), 0);
      for (const Index* end = entry + pool.count; entry < end; ++entry)
        out[*entry] = detail::with_modulus(level, x[*entry]);
    }
  }

 private:
  struct Pool {
    Scalar sum;
    Index count;

    Scalar mean() const { return sum / static_cast<Scalar>(count); }
  };

  /// A NaN has no place in an order, so x is then left as it is.
  void sort(const auto& x) const {
    detail::check_argument(*this, x);
    std::iota(order_.begin(), order_.end(), Index{0});
    if (!detail::all_finite(x)) return;
    std::sort(order_.data(), order_.data() + size(),
              [&](Index a, Index b) { return std::abs(x[a]) > std::abs(x[b]); });
  }

  Vector weights_;
  mutable detail::Vector<Index> order_;
  mutable std::vector<Pool> pools_;
};

template <detail::Dense Weights>
SortedL1(Weights) -> SortedL1<typename Weights::Scalar>;

}  // namespace minty::prox

// A state that holds x, and then the multipliers.
#pragma once

#include <minty/linear/detail/products.hpp>

namespace minty::detail {

constexpr int stacked_size(int first, int second) {
  return first == Eigen::Dynamic || second == Eigen::Dynamic ? Eigen::Dynamic : first + second;
}

/// x is in the domain of a map of type K, and the multipliers are in its range.
template <class K>
struct PrimalDualLayout {
  template <class Scalar>
  using Stacked = Vector<Scalar, stacked_size(cols_at_compile_time<K>, rows_at_compile_time<K>)>;

  Index primal_size;
  Index dual_size;

  template <class Scalar>
  Stacked<Scalar> zero() const {
    return zeros<Stacked<Scalar>>(primal_size + dual_size);
  }

  template <Dense X>
  auto stack(const X& x, const Dense auto& multipliers) const {
    require_size("x", x.size(), primal_size);
    require_size("dual", multipliers.size(), dual_size);
    auto state = zero<typename X::Scalar>();
    state.head(primal_size) = x;
    state.tail(dual_size) = multipliers;
    return state;
  }

  void check(const Dense auto& start) const {
    require_size("the start (x, then the multipliers)", start.size(), primal_size + dual_size);
  }

  template <Dense V>
  auto solution(const V& state) const {
    return Eigen::Map<const DomainOf<typename V::Scalar, K>>(state.data(), primal_size);
  }

  template <Dense V>
  auto dual(const V& state) const {
    return Eigen::Map<const RangeOf<typename V::Scalar, K>>(state.data() + primal_size, dual_size);
  }
};

template <LinearMap K>
PrimalDualLayout<K> layout_of(const K& map) {
  return {held(map).cols(), held(map).rows()};
}

}  // namespace minty::detail

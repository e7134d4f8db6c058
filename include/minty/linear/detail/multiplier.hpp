// Products with a linear map as steps in a fused pass.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/source.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty::detail {

/// A map that can make any block of a product on its own has `product(x)` and `adjoint_product(y)`, which
/// take pointers and return sources, and `nonZeros()`.
template <class K, class Scalar>
concept MultipliesBlocks = requires(const Held<K>& map, const Scalar* data) {
  map.product(data);
  map.adjoint_product(data);
};

/// Turns vectors into sources of Kx and Kᵀy. A source is valid until the next call.
template <LinearMap K, class Scalar>
class Multiplier {
 public:
  using Domain = DomainOf<Scalar, K>;
  using Range = RangeOf<Scalar, K>;

  explicit Multiplier(const K& map)
      : map_(&map),
        domain_(zeros<Domain>(lazy ? 0 : held(map).cols())),
        range_(zeros<Range>(lazy ? 0 : held(map).rows())) {}

  /// Passes over the two spaces, cut to suit the work of a product inside them.
  Pass<Domain> domain_pass(int threads) const { return pass<Domain>(Side::domain, threads); }
  Pass<Range> range_pass(int threads) const { return pass<Range>(Side::range, threads); }

  auto product(const Domain& x) {
    if constexpr (lazy) {
      return as_source(held(*map_).product(x.data()));
    } else {
      multiply(*map_, x, range_);
      require_size("the linear map's product", range_.size(), held(*map_).rows());
      return source_of(range_.data());
    }
  }

  auto adjoint_product(const Scalar* y) {
    if constexpr (lazy) {
      return as_source(held(*map_).adjoint_product(y));
    } else {
      const Eigen::Map<const Range> view(y, range_.size());
      if constexpr (traits_of<K>.trusted) {
        multiply_adjoint(*map_, view, domain_);
      } else {
        // A user's map may take plain vectors only, and would allocate one from the view.
        multiply_adjoint(*map_, std::as_const(range_ = view), domain_);
      }
      require_size("the linear map's adjoint product", domain_.size(), held(*map_).cols());
      return source_of(domain_.data());
    }
  }

 private:
  static constexpr bool lazy = MultipliesBlocks<K, Scalar>;

  template <class V>
  Pass<V> pass(Side side, int threads) const {
    const Index size = side == Side::domain ? held(*map_).cols() : held(*map_).rows();
    const Cuts* cuts = nullptr;
    if constexpr (requires { cuts_of(held(*map_), side); }) cuts = cuts_of(held(*map_), side);
    Index cost = 1;
    if constexpr (lazy) cost += held(*map_).nonZeros() / std::max<Index>(size, 1);
    return Pass<V>(size, threads, cost, cuts);
  }

  const K* map_;
  Domain domain_;
  Range range_;
};

}  // namespace minty::detail

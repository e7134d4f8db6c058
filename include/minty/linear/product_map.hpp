// x ↦ K₁K₂x, without forming the product.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty {
namespace detail {

template <class K>
concept Unitary = Held<K>::is_unitary;

/// Kx has the shape of x, whatever that is.
template <class K>
concept KeepsShape = requires(const K& map, Shape<1, 1> shape) {
  { range_shape_of(map, shape) } -> std::same_as<Shape<1, 1>>;
};

template <class K>
concept HasDomainShape = requires(const Held<K>& map) { map.domain_shape(); };

template <LinearMap Outer, LinearMap Inner>
class ProductMap {
 public:
  using DataParts = PartsOf<ProductMap, Outer, Inner>;
  using Scalar = FirstScalar<Outer, Inner>;
  static constexpr Traits traits = joint_traits<Outer, Inner>;
  static constexpr bool is_unitary = Unitary<Outer> && Unitary<Inner>;

  ProductMap(Outer outer, Inner inner) : outer_(std::move(outer)), inner_(std::move(inner)) {
    require_valid_map("the outer map", outer_);
    require_valid_map("the inner map", inner_);
    require_size("the range of the inner map", held(inner_).rows(), held(outer_).cols());
    const auto between = range_shape_of(inner_, domain_shape_of(inner_));
    common_shape("the range of the inner map", domain_shape_of(outer_), between);
    require_fits(outer_, between);
  }

  Index rows() const { return held(outer_).rows(); }
  Index cols() const { return held(inner_).cols(); }

  double norm_bound() const
    requires(Unitary<Inner> && requires(const Held<Outer>& map) { map.norm_bound(); })
  {
    return held(outer_).norm_bound();
  }

  auto domain_shape() const
    requires(HasDomainShape<Inner> || (KeepsShape<Inner> && HasDomainShape<Outer>))
  {
    if constexpr (HasDomainShape<Inner>) {
      return domain_shape_of(inner_);
    } else {
      return domain_shape_of(outer_);
    }
  }

  auto range_shape(auto domain) const { return range_shape_of(outer_, range_shape_of(inner_, domain)); }

  void apply(const Dense auto& x, auto&& out) const {
    check_product(x, cols(), out, rows());
    multiply(inner_, x, between(x));
    multiply(outer_, std::as_const(between(x)), out);
  }

  void apply_adjoint(const Dense auto& y, auto&& out) const {
    check_product(y, rows(), out, cols());
    multiply_adjoint(outer_, y, between(y));
    multiply_adjoint(inner_, std::as_const(between(y)), out);
  }

  /// With a unitary U, (I + step·UᴴKᴴKU)⁻¹ = Uᴴ(I + step·KᴴK)⁻¹U.
  template <Dense X>
    requires Unitary<Inner> && requires(const Held<Outer>& map, VectorLike<X>& x, RealOf<X> step) {
      map.solve_shifted_gram(x, step, x);
    }
  void solve_shifted_gram(const X& rhs, RealOf<X> step, auto&& out) const {
    check_product(rhs, cols(), out, cols());
    multiply(inner_, rhs, between(rhs));
    held(outer_).solve_shifted_gram(std::as_const(between(rhs)), step, between(rhs));
    multiply_adjoint(inner_, std::as_const(between(rhs)), out);
  }

 private:
  template <class X>
  auto& between(const X& /*x*/) const {
    using Entry = std::conditional_t<HoldComplex<Inner>, std::complex<RealOf<X>>, ScalarOf<X>>;
    return scratch_.of_size<Entry>(held(inner_).rows());
  }

  Outer outer_;
  Inner inner_;
  Scratch scratch_;
};

}  // namespace detail

template <LinearMap Outer, LinearMap Inner>
auto product_map(Outer&& outer, Inner&& inner) {
  return detail::ProductMap<detail::Owned<Outer>, detail::Owned<Inner>>(std::forward<Outer>(outer),
                                                                        std::forward<Inner>(inner));
}

}  // namespace minty

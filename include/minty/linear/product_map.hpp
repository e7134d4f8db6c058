// x ↦ K₁K₂x, without forming the product.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty {
namespace detail {

template <LinearMap Outer, LinearMap Inner>
class ProductMap {
 public:
  using DataParts = PartsOf<ProductMap, Outer, Inner>;
  using Scalar = FirstScalar<Outer, Inner>;
  static constexpr Traits traits = joint_traits<Outer, Inner>;

  ProductMap(Outer outer, Inner inner) : outer_(std::move(outer)), inner_(std::move(inner)) {
    require_valid_map("the outer map", outer_);
    require_valid_map("the inner map", inner_);
    require_size("the range of the inner map", held(inner_).rows(), held(outer_).cols());
  }

  Index rows() const { return held(outer_).rows(); }
  Index cols() const { return held(inner_).cols(); }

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

 private:
  template <class X>
  auto& between(const X& /*x*/) const {
    return scratch_.of_size<ScalarOf<X>>(held(inner_).rows());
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

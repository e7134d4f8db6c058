// A matrix-free map from two callables.
#pragma once

#include <minty/core/detail/outputs.hpp>
#include <minty/linear/detail/products.hpp>

namespace minty {
namespace detail {

template <class Product, class Adjoint>
class CallableMap {
 public:
  CallableMap(Index rows, Index cols, Product product, Adjoint adjoint)
      : rows_(rows), cols_(cols), product_{std::move(product)}, adjoint_{std::move(adjoint)} {
    require_valid_map("the linear map", *this);
  }

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  void apply(const auto& x, auto&& out) const { product_(x, out); }
  void apply_adjoint(const auto& y, auto&& out) const { adjoint_(y, out); }

 private:
  Index rows_;
  Index cols_;
  Writing<Product, 1> product_;
  Writing<Adjoint, 1> adjoint_;
};

}  // namespace detail

/// `product(x, out)` sets out = Kx, and `adjoint(y, out)` sets out = Kᵀy. `out` arrives sized.
template <std::move_constructible Product, std::move_constructible Adjoint>
auto make_linear_map(Index rows, Index cols, Product product, Adjoint adjoint) {
  return detail::CallableMap<Product, Adjoint>(rows, cols, std::move(product), std::move(adjoint));
}

}  // namespace minty

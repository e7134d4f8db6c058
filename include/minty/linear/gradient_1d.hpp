// The n − 1 differences x_{i+1} − x_i of n entries.
#pragma once

#include <cmath>
#include <minty/linear/detail/products.hpp>
#include <numbers>

namespace minty {

class Gradient1d {
 public:
  static constexpr Traits traits{.trusted = true};

  explicit Gradient1d(Index size) : size_(size) {
    detail::require(size >= 1, "Gradient1d size is ", size, ", but must be >= 1");
  }

  Index rows() const { return size_ - 1; }
  Index cols() const { return size_; }
  /// Exact.
  double norm_bound() const {
    return size_ > 1 ? 2 * std::cos(std::numbers::pi / static_cast<double>(2 * size_)) : 0;
  }

  void apply(const detail::Dense auto& x, auto&& out) const {
    detail::check_product(x, cols(), out, rows());
    out = x.tail(rows()) - x.head(rows());
  }

  void apply_adjoint(const detail::Dense auto& y, auto&& out) const {
    detail::check_product(y, rows(), out, cols());
    out[0] = 0;
    out.tail(rows()) = y;
    out.head(rows()) -= y;
  }

 private:
  Index size_;
};

}  // namespace minty

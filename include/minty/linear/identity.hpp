// x ↦ scale · x.
#pragma once

#include <cmath>
#include <minty/linear/detail/products.hpp>
#include <optional>

namespace minty {

class Identity {
 public:
  static constexpr Traits traits{.trusted = true};

  explicit Identity(Index size, double scale = 1) : size_(size), scale_(scale) {
    detail::require(size >= 0, "Identity size is ", size, ", but must be >= 0");
    detail::require_finite("Identity scale", scale);
  }

  static double counted_work(Index /*size*/) { return 0; }
  Index rows() const { return size_; }
  Index cols() const { return size_; }
  double scale() const { return scale_; }
  double norm_bound() const { return std::abs(scale_); }
  auto range_shape(auto domain) const { return domain; }

  template <class X>
  void apply(const X& x, auto&& out) const {
    detail::check_product(x, size_, out, size_);
    detail::assign_entries(out, static_cast<detail::RealOf<X>>(scale_) * detail::entries_of(x));
  }

  void apply_adjoint(const auto& y, auto&& out) const { apply(y, out); }

 private:
  Index size_;
  double scale_;
};

namespace detail {

/// The s ≠ 0 for which a map is s · I, if there is one that can be seen.
template <LinearMap K>
std::optional<double> identity_scale(const K& stored) {
  const auto& map = held(stored);
  double scale = 0;
  if constexpr (std::same_as<Held<K>, Identity>) {
    scale = map.scale();
  } else if constexpr (Stored<K>) {
    if (map.rows() != map.cols() || map.rows() == 0) return std::nullopt;
    const auto first = Eigen::numext::real(map.coeff(0, 0));
    Index matches = 0;
    bool diagonal = true;
    for_entries(map, [&](Index row, Index column, auto value) {
      matches += row == column && value == first ? 1 : 0;
      diagonal = diagonal && (row == column || value == decltype(value){});
    });
    scale = diagonal && matches == map.rows() ? static_cast<double>(first) : 0;
  }
  return scale == 0 ? std::nullopt : std::optional(scale);
}

}  // namespace detail
}  // namespace minty

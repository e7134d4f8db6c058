// x ↦ d∘x.
#pragma once

#include <minty/linear/detail/products.hpp>

namespace minty {

template <class Entries>
  requires detail::Dense<detail::Held<Entries>>
class Diagonal {
 public:
  using DataParts = detail::PartsOf<Diagonal, Entries>;
  using Scalar = detail::ScalarOf<detail::Held<Entries>>;
  static constexpr Traits traits{.trusted = true};

  explicit Diagonal(detail::Given<Entries> entries) : entries_(std::move(entries)) {
    detail::require_finite("Diagonal entries", detail::held(entries_));
  }

  Index rows() const { return detail::held(entries_).size(); }
  Index cols() const { return rows(); }
  double norm_bound() const {
    return static_cast<double>(detail::held(entries_).template lpNorm<Eigen::Infinity>());
  }
  auto range_shape(auto domain) const { return domain; }

  void apply(const detail::Dense auto& x, auto&& out) const {
    scale(detail::entries_of(detail::held(entries_)), x, out);
  }

  void apply_adjoint(const detail::Dense auto& y, auto&& out) const {
    scale(detail::entries_of(detail::held(entries_)).conjugate(), y, out);
  }

 private:
  void scale(const auto& factors, const auto& x, auto& out) const {
    detail::check_product(x, cols(), out, rows());
    detail::assign_entries(out, factors.cwiseProduct(detail::entries_of(x)));
  }

  Entries entries_;
};

template <class Entries>
Diagonal(Entries) -> Diagonal<detail::Owned<Entries>>;

}  // namespace minty

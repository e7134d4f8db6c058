// The indicator of {x : lower ≤ ⟨a, x⟩ ≤ upper}. With equal bounds it is a hyperplane.
#pragma once

#include <algorithm>
#include <minty/operators/box.hpp>

namespace minty::prox {

template <class Normal>
  requires detail::Dense<detail::Held<Normal>>
class Slab {
  using Scalar = detail::ScalarOf<detail::Held<Normal>>;

 public:
  using DataParts = detail::PartsOf<Slab, Normal>;
  using Vector = detail::VectorOf<Normal>;
  static constexpr Traits traits = detail::convex_set;

  Slab(detail::Given<Normal> normal, double lower, double upper)
      : normal_(std::move(normal)),
        lower_(static_cast<Scalar>(lower)),
        upper_(static_cast<Scalar>(upper)),
        square_(a().squaredNorm()) {
    detail::require_finite("the normal", a());
    detail::require(detail::holds_a_number(lower, upper) && (square_ > 0 || (lower <= 0 && upper >= 0)),
                    "no x has ", lower, " <= <a, x> <= ", upper);
  }

  Index size() const { return a().size(); }

  Scalar value(const detail::Dense auto& x) const {
    detail::check_argument(*this, x);
    return detail::indicator_value<Scalar>(
        detail::at_most(std::abs(excess(x)), 0, std::sqrt(square_) * x.norm()));
  }

  void resolvent(const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    out = x - (square_ > 0 ? excess(x) / square_ : 0) * a();
  }

 private:
  const detail::Held<Normal>& a() const { return detail::held(normal_); }

  Scalar excess(const auto& x) const {
    const Scalar level = a().dot(x);
    return level - std::clamp(level, lower_, upper_);
  }

  Normal normal_;
  Scalar lower_;
  Scalar upper_;
  Scalar square_;
};

template <class Normal>
Slab(Normal, double, double) -> Slab<detail::Owned<Normal>>;

}  // namespace minty::prox

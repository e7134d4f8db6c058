// f(x) = Σ w_i |x_i|. Its prox is soft thresholding.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Weight = double>
class L1 : public detail::EntrywiseWith<L1<Weight>, Weight> {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::moduli;
  static constexpr Traits traits = detail::separable(detail::convex_norm);

  explicit L1()
    requires detail::Number<Weight>
      : L1(1) {}
  explicit L1(detail::Given<Weight> weight) : detail::EntrywiseWith<L1, Weight>(std::move(weight)) {
    detail::require_nonnegative("L1 weight", this->parameter());
  }

  template <class Scalar>
  auto term() const {
    return [w = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return at(w) * x.abs();
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [w = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      return detail::shrink(x, step * at(w));
    };
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return [w = this->template parameter_lanes<Scalar>()]<class V>(
               auto at, const V& x, const V& /*step*/) -> V { return detail::clamp(x, -at(w), at(w)); };
  }
};

template <class Weight>
L1(Weight) -> L1<detail::OwnedEntries<Weight>>;

}  // namespace minty::prox

// f(x) = Σ w_i |x_i|. Its prox is soft thresholding.
#pragma once

#include <minty/operators/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Weight = double>
class L1 : public detail::Entrywise<L1<Weight>> {
 public:
  using Vector = detail::VectorOf<Weight>;
  static constexpr Traits traits{.subdifferential = true, .separable = true, .trusted = true};

  explicit L1(detail::Given<Weight> weight = 1) : weight_(std::move(weight)) {
    detail::require_nonnegative("L1 weight", detail::held(weight_));
  }

  Index size() const { return detail::size_of(weight_); }

  template <detail::Dense X>
  auto value(const X& x) const {
    detail::check_argument(*this, x);
    return detail::sum_over(
        x, [w = detail::lanes<typename X::Scalar>(weight_)]<class V>(auto at, const V& v) -> V {
          return at(w) * v.abs();
        });
  }

  template <class Scalar>
  auto entrywise() const {
    return [w = detail::lanes<Scalar>(weight_)]<class V>(auto at, const V& x, const V& step) -> V {
      const V threshold = step * at(w);
      return x - detail::clamp(x, -threshold, threshold);
    };
  }

  template <class Scalar>
  auto conjugate_entrywise() const {
    return [w = detail::lanes<Scalar>(weight_)]<class V>(auto at, const V& x, const V& /*step*/) -> V {
      return detail::clamp(x, -at(w), at(w));
    };
  }

 private:
  Weight weight_;
};

template <class Weight>
L1(Weight) -> L1<detail::Owned<Weight>>;

}  // namespace minty::prox

// f(x) = Σ w_i max(x_i, 0).
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Weight = double>
class PositivePart : public detail::EntrywiseWith<PositivePart<Weight>, Weight> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_norm);

  explicit PositivePart()
    requires detail::Number<Weight>
      : PositivePart(1) {}
  explicit PositivePart(detail::Given<Weight> weight)
      : detail::EntrywiseWith<PositivePart, Weight>(std::move(weight)) {
    detail::require_nonnegative("PositivePart weight", this->parameter());
  }

  template <class Scalar>
  auto term() const {
    return [w = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return at(w) * x.max(Scalar{0});
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [w = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      return x - detail::clamp(x, at(Scalar{0}), step * at(w));
    };
  }
};

template <class Weight>
PositivePart(Weight) -> PositivePart<detail::OwnedEntries<Weight>>;

}  // namespace minty::prox

// f(x) = Σ max(0, 1 − b_i x_i)², for labels b_i = ±1.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Labels = double>
class SquaredHinge : public detail::EntrywiseWith<SquaredHinge<Labels>, Labels> {
 public:
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  explicit SquaredHinge()
    requires detail::Number<Labels>
      : SquaredHinge(1) {}
  explicit SquaredHinge(detail::Given<Labels> labels)
      : detail::EntrywiseWith<SquaredHinge, Labels>(std::move(labels)) {
    detail::require_signs("SquaredHinge labels", this->parameter());
  }

  static double lipschitz() { return 2; }

  template <class Scalar>
  auto term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return (1 - at(b) * x).max(Scalar{0}).square();
    };
  }

  template <class Scalar>
  auto slope() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return Scalar{-2} * at(b) * (1 - at(b) * x).max(Scalar{0});
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      const V share = step / (Scalar{0.5} + step);
      return x + share * at(b) * (1 - at(b) * x).max(Scalar{0});
    };
  }
};

template <class Labels>
SquaredHinge(Labels) -> SquaredHinge<detail::OwnedEntries<Labels>>;

}  // namespace minty::prox

// f(x) = Σ max(0, 1 − b_i x_i), for labels b_i = ±1.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Labels = double>
class Hinge : public detail::EntrywiseWith<Hinge<Labels>, Labels> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_function);

  explicit Hinge()
    requires detail::Number<Labels>
      : Hinge(1) {}
  explicit Hinge(detail::Given<Labels> labels) : detail::EntrywiseWith<Hinge, Labels>(std::move(labels)) {
    detail::require_signs("Hinge labels", this->parameter());
  }

  template <class Scalar>
  auto term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return (1 - at(b) * x).max(Scalar{0});
    };
  }

  /// b·y, on [−1, 0].
  template <class Scalar>
  auto conjugate_term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& y) -> V {
      return at(b) * y + detail::ball_indicator<V>(2 * at(b) * y + 1, 1);
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      return x + at(b) * detail::clamp<V>(1 - at(b) * x, at(Scalar{0}), step);
    };
  }
};

template <class Labels>
Hinge(Labels) -> Hinge<detail::OwnedEntries<Labels>>;

}  // namespace minty::prox

// f(x) = ⟨c, x⟩.
#pragma once

#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <detail::Parameter Cost = double>
class Linear : public detail::EntrywiseWith<Linear<Cost>, Cost> {
 public:
  static constexpr detail::OnComplex on_complex = detail::on_parts_with<Cost>;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  explicit Linear(detail::Given<Cost> cost) : detail::EntrywiseWith<Linear, Cost>(std::move(cost)) {
    detail::require_finite("Linear cost", this->parameter());
  }

  static double lipschitz() { return 0; }
  static double hessian() { return 0; }

  template <class Scalar>
  auto term() const {
    return [c = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return at(c) * x;
    };
  }

  template <class Scalar>
  auto slope() const {
    return [c = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& /*x*/) -> V {
      return at(c);
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [c = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      return x - step * at(c);
    };
  }
};

template <class Cost>
Linear(Cost) -> Linear<detail::OwnedEntries<Cost>>;

}  // namespace minty::prox

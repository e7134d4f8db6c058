// f(x) = Σ log(1 + exp(−b_i x_i)), for labels b_i = ±1.
#pragma once

#include <minty/operators/detail/entrywise.hpp>
#include <minty/operators/detail/exponential_roots.hpp>

namespace minty::prox {

template <detail::Parameter Labels = double>
class Logistic : public detail::EntrywiseWith<Logistic<Labels>, Labels> {
 public:
  static constexpr bool is_nonnegative = true;
  static constexpr Traits traits = detail::separable(detail::smooth_function);

  explicit Logistic()
    requires detail::Number<Labels>
      : Logistic(1) {}
  explicit Logistic(detail::Given<Labels> labels)
      : detail::EntrywiseWith<Logistic, Labels>(std::move(labels)) {
    detail::require_signs("Logistic labels", this->parameter());
  }

  static double lipschitz() { return 0.25; }

  template <class Scalar>
  auto term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return detail::on_whole_blocks<Scalar, loss<detail::WholeBlock<Scalar>>>(V(at(b) * x));
    };
  }

  template <class Scalar>
  auto slope() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return -at(b) / (1 + (at(b) * x).exp());
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      using Real = detail::AtLeastDouble<Scalar>;
      return at(b) * detail::on_whole_blocks<Real, detail::logistic_prox<detail::WholeBlock<Real>>>(
                         V(at(b) * x), step);
    };
  }

 private:
  /// log(1 + exp(−margin)).
  template <detail::Dense V>
  [[gnu::flatten, gnu::noinline]] static V loss(const V& margin) {
    return detail::log_of_one_plus(detail::exponential<V>(-margin.abs())) +
           (-margin).max(typename V::Scalar{0});
  }
};

template <class Labels>
Logistic(Labels) -> Logistic<detail::OwnedEntries<Labels>>;

}  // namespace minty::prox

// f(x) = Σ b_i log(b_i/x_i) − b_i + x_i, for x ≥ 0: the loss of Poisson counts b with the means x.
#pragma once

#include <minty/operators/detail/entrywise.hpp>
#include <minty/operators/detail/scalar_roots.hpp>

namespace minty::prox {

template <detail::Parameter Counts = double>
class KullbackLeibler : public detail::EntrywiseWith<KullbackLeibler<Counts>, Counts> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_function);

  explicit KullbackLeibler(detail::Given<Counts> counts)
      : detail::EntrywiseWith<KullbackLeibler, Counts>(std::move(counts)) {
    detail::require_nonnegative("KullbackLeibler counts", this->parameter());
  }

  static constexpr bool has_gradient = true;

  template <class Scalar>
  auto term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return x.binaryExpr(at(b), [](Scalar u, Scalar count) {
        if (count == 0 || u <= 0) return u + detail::indicator_value<Scalar>(count == 0 && u >= 0);
        return count * std::log(count / u) - count + u;
      });
    };
  }

  template <class Scalar>
  auto slope() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x) -> V {
      return (at(b) == 0).select(V::Ones(), 1 - at(b) / x);
    };
  }

  template <class Scalar>
  auto conjugate_term() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& y) -> V {
      return y.binaryExpr(at(b), [](Scalar v, Scalar count) {
        if (count == 0 || v >= 1)
          return detail::indicator_value<Scalar>(count == 0 && detail::at_most(v, 1, 0));
        return -count * std::log1p(-v);
      });
    };
  }

  template <class Scalar>
  auto entrywise() const {
    return [b = this->template parameter_lanes<Scalar>()]<class V>(auto at, const V& x, const V& step) -> V {
      return detail::positive_roots<V>(x - step, step * at(b));
    };
  }
};

template <class Counts>
KullbackLeibler(Counts) -> KullbackLeibler<detail::OwnedEntries<Counts>>;

}  // namespace minty::prox

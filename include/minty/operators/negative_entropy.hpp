// f(x) = Σ x_i log x_i, for x ≥ 0.
#pragma once

#include <minty/operators/detail/entrywise.hpp>
#include <minty/operators/detail/exponential_roots.hpp>

namespace minty::prox {

class NegativeEntropy : public detail::Entrywise<NegativeEntropy> {
 public:
  static constexpr Traits traits = detail::separable(detail::convex_function);

  static constexpr bool has_gradient = true;

  template <class Scalar>
  static auto term() {
    return []<class V>(auto /*at*/, const V& x) -> V {
      return detail::on_whole_blocks<Scalar, x_log_x<detail::WholeBlock<Scalar>>>(x);
    };
  }

  template <class Scalar>
  static auto slope() {
    return []<class V>(auto /*at*/, const V& x) -> V { return x.log() + 1; };
  }

  template <class Scalar>
  static auto conjugate_term() {
    return []<class V>(auto /*at*/, const V& y) -> V { return (y - 1).exp(); };
  }

  template <class Scalar>
  static auto entrywise() {
    return []<class V>(auto /*at*/, const V& x, const V& step) -> V {
      using Real = detail::AtLeastDouble<Scalar>;
      return detail::on_whole_blocks<Real, detail::entropy_prox<detail::WholeBlock<Real>>>(x, step);
    };
  }

 private:
  template <detail::Dense V, class Scalar = typename V::Scalar>
  [[gnu::flatten, gnu::noinline]] static V x_log_x(const V& x) {
    constexpr Scalar least = std::numeric_limits<Scalar>::min();
    V result = x * x.log();
    detail::redo_below(least, x, result, [](Scalar u) {
      return u > 0 ? u * std::log(u) : detail::indicator_value<Scalar>(u == 0);
    });
    return result;
  }
};

}  // namespace minty::prox

// The Yosida approximation A_μ = (I − J_{μA})/μ. It has the zeros of A, and is μ-cocoercive.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty {
namespace detail {

template <Resolvent A>
class Yosida {
 public:
  using DataParts = PartsOf<Yosida, A>;
  using Vector = VectorOf<A>;
  static constexpr bool leaves_scalar_open = !FixesScalar<A>;
  static constexpr bool reads_shape = ReadsShape<A>;
  static constexpr OnComplex on_complex = handed_on<A>;
  static constexpr Traits traits{.subdifferential = traits_of<A>.subdifferential,
                                 .separable = traits_of<A>.separable,
                                 .cocoercive = true,
                                 .trusted = traits_of<A>.trusted};

  Yosida(A a, double index) : a_(std::move(a)), index_(index) { require_positive("the index", index); }

  Index size() const { return size_of(a_); }
  auto shape() const { return shape_of(a_); }
  double lipschitz() const { return 1 / index_; }

  /// Where A = ∂f, the Moreau envelope min_u f(u) + ‖x − u‖²/(2μ).
  template <Dense X, class Scalar = RealOf<X>>
  Scalar value(const X& x) const
    requires HasValue<A, VectorLike<X>>
  {
    auto&& u = resolved(x, 0);
    return static_cast<Scalar>(held(a_).value(u)) + (x - u).squaredNorm() / (2 * static_cast<Scalar>(index_));
  }

  void apply(const Dense auto& x, auto&& out) const {
    check_call(*this, x, out);
    out = (x - resolved(x, 0)) / static_cast<RealOf<decltype(x)>>(index_);
  }

  /// x + step/(step + μ) · (J_{(step + μ)A} x − x).
  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    out = x + step / (step + static_cast<RealOf<X>>(index_)) * (resolved(x, step) - x);
  }

 private:
  template <class X>
  decltype(auto) resolved(const X& x, RealOf<X> extra_step) const {
    decltype(auto) u = scratch_.like(x, shape_for<A>(x));
    u = x;
    held(a_).resolvent(std::as_const(u), extra_step + static_cast<RealOf<X>>(index_), u);
    return u;
  }

  mutable A a_;
  double index_;
  Scratch scratch_;
};

}  // namespace detail

template <class A>
auto yosida(A a, double index = 1) {
  if constexpr (detail::check_resolvents<A>()) return detail::Yosida<A>(std::move(a), index);
}

}  // namespace minty

// The prox of h + g, for a smooth h, found by strongly convex FISTA. If v is a member of
// ∇h(u) + ∂g(u) + (u − x)/step, then step·‖v‖ is the certificate. That holds for any monotone operator in
// place of ∇h, but FISTA may diverge on one, and Tseng's method then takes over.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/fista.hpp>
#include <minty/operators/detail/forward_backward_forward.hpp>

namespace minty {
namespace detail {

template <class Scalar>
struct FistaWork {
  Fista<Vector<Scalar>> solver;
  Vector<Scalar> solution;
  std::optional<ForwardBackwardForward<Vector<Scalar>>> fallback;
};

template <ForwardOperator H, Resolvent G>
class ByFista {
 public:
  using DataParts = PartsOf<ByFista, H, G>;
  using Vector = VectorOf<H, G>;
  static constexpr bool leaves_scalar_open = !FixesScalar<H> && !FixesScalar<G>;
  static constexpr OnComplex on_complex = OnComplex::undefined;
  static constexpr Traits traits{
      .subdifferential = traits_of<H>.subdifferential && traits_of<G>.subdifferential,
      .inexact = true,
      .trusted = joint_traits<H, G>.trusted};

  /// A user who passes a part of their own here says that it is a function, though it declares nothing.
  static constexpr bool is_given_as_function = (traits_of<H>.subdifferential || !traits_of<H>.trusted) &&
                                               (traits_of<G>.subdifferential || !traits_of<G>.trusted);

  ByFista(H h, G g)
      : h_(std::move(h)), g_(std::move(g)), size_(common_size("g", h_, g_)), lipschitz_(lipschitz_of(h_)) {}

  Index size() const { return size_; }
  auto shape() const { return common_shape("g", h_, g_); }
  double step_hint() const { return 100 / lipschitz_; }

  template <Dense X>
  auto value(const X& x) const
    requires HasValue<H, X> && HasValue<G, X>
  {
    return held(h_).value(x) + held(g_).value(x);
  }

  template <Dense X>
  Certificate resolvent(const X& x, ScalarOf<X> step, auto&& out, double tolerance) const {
    check_call(*this, x, step, out);
    auto& work = work_.get<FistaWork<ScalarOf<X>>>();
    if (work.solution.size() != x.size() || !all_finite(work.solution)) work.solution = x;
    const double pull = 1 / static_cast<double>(step);
    const auto forward = [&](const auto& u, auto& slope) {
      held(h_).apply(u, slope);
      slope += (u - x) / step;
    };
    const auto backward = [&](const auto& u, auto length, auto& result) {
      held(g_).resolvent(u, length, result);
    };
    Certificate certificate;
    if (!work.fallback) {
      certificate = work.solver.minimise(
          work.solution, {lipschitz_ + pull, pull}, forward, backward,
          [&](double stationarity) { return stationarity / pull; }, tolerance);
    }
    if constexpr (!traits.subdifferential) {
      if (!work.fallback && is_finite(lipschitz_)) {
        // FISTA's own bound is for gradients. A measure that passes it by rounding alone shows nothing.
        const double measured = work.solver.measured_stationarity(forward) / pull;
        const double rounding = 16 * epsilon<ScalarOf<X>> * (1 + lipschitz_ / pull) *
                                static_cast<double>(x.norm() + work.solution.norm());
        if (measured > certificate.error + rounding) certificate.error = measured;
      }
      const double too_far = std::max(
          tolerance, std::sqrt(epsilon<ScalarOf<X>>) * static_cast<double>(x.norm() + work.solution.norm()));
      if (!work.fallback && (!is_finite(certificate.error + too_far) || certificate.error > too_far)) {
        work.fallback.emplace();
        work.solution = x;
      }
      if (work.fallback) {
        certificate = Certificate{.iterations = certificate.iterations} +
                      work.fallback->solve(work.solution, pull, forward, backward, tolerance);
      }
    }
    out = work.solution;
    return certificate;
  }

 private:
  mutable H h_;
  mutable G g_;
  Index size_;
  double lipschitz_;
  Cache work_;
};

}  // namespace detail

/// An inexact resolvent of ∇h + ∂g, or of any monotone forward operator plus one with a resolvent. Each call
/// starts from the result of the one before.
template <class H, class G>
auto by_fista(H h, G g) {
  if constexpr (detail::check_forward<H>() && detail::check_resolvents<G>()) {
    return detail::ByFista<H, G>(std::move(h), std::move(g));
  }
}

}  // namespace minty

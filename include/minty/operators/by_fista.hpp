// The prox of h + g, for a smooth h, found by strongly convex FISTA. If v is a member of
// ∇h(u) + ∂g(u) + (u − x)/step, then step·‖v‖ is the certificate.
#pragma once

#include <minty/core/scratch.hpp>
#include <minty/operators/fista.hpp>
#include <minty/operators/parts.hpp>

namespace minty {
namespace detail {

template <class Scalar>
struct FistaWork {
  Fista<Vector<Scalar>> solver;
  Vector<Scalar> solution;
};

template <ForwardOperator H, Resolvent G>
class ByFista {
 public:
  using Vector = VectorOf<H, G>;
  static constexpr Traits traits{
      .subdifferential = true, .inexact = true, .trusted = joint_traits<H, G>.trusted};

  ByFista(H h, G g)
      : h_(std::move(h)), g_(std::move(g)), size_(common_size("g", h_, g_)), lipschitz_(lipschitz_of(h_)) {}

  Index size() const { return size_; }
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
    const Certificate certificate = work.solver.minimise(
        work.solution, {lipschitz_ + pull, pull},
        [&](const auto& u, auto& slope) {
          held(h_).apply(u, slope);
          slope += (u - x) / step;
        },
        [&](const auto& u, auto length, auto& result) { held(g_).resolvent(u, length, result); },
        [&](double stationarity) { return stationarity / pull; }, tolerance);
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

/// An inexact resolvent of ∇h + ∂g. Each call starts from the result of the one before.
template <class H, class G>
auto by_fista(H h, G g) {
  if constexpr (detail::check_forward<H>() && detail::check_resolvents<G>()) {
    return detail::ByFista<H, G>(std::move(h), std::move(g));
  }
}

}  // namespace minty

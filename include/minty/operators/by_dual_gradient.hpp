// The prox of ½‖Au − b‖² + g(u), found by the accelerated gradient method on its dual (Zhang, Zhuang and
// Zhang, §5.1). A dual point w gives u = prox_{step·g}(x − step·Aᵀw), and the duality gap is
// ½‖Au − b − w‖². The certificate √(2·step·gap) therefore suffers no cancellation.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/argument_checks.hpp>
#include <minty/operators/detail/fista.hpp>

namespace minty {
namespace detail {

template <LinearMap K, Resolvent G, class Scalar>
class ByDualGradient {
  using Dual = RangeOf<Scalar, K>;

 public:
  using DataParts = PartsOf<ByDualGradient, K, G, detail::Vector<Scalar>>;
  using Vector = DomainOf<Scalar, K>;
  static constexpr Traits traits{
      .subdifferential = true, .inexact = true, .trusted = joint_traits<K, G>.trusted};

  ByDualGradient(K map, const Dense auto& target, G g) : map_(std::move(map)), g_(std::move(g)) {
    require_valid_map("A", map_);
    require_size("b", target.size(), held(map_).rows());
    require_size("g", size_of(g_), size());
    target_ = as_vector(target);
    require_finite("b", target_);
    dual_ = ahead_ = slope_ = zeros<Dual>(target_.size());
    argument_ = solution_ = zeros<Vector>(size());
    squared_norm_ = std::pow(norm_bound<Scalar>(map_), 2);
  }

  Index size() const { return held(map_).cols(); }
  double step_hint() const { return 100 / squared_norm_; }

  Scalar value(const Vector& x) const
    requires HasValue<G, Vector>
  {
    multiply(map_, x, slope_);
    return (slope_ - target_).squaredNorm() / 2 + held(g_).value(x);
  }

  Certificate resolvent(const Dense auto& x, Scalar step, auto&& out, double tolerance) const {
    check_call(*this, x, step, out);
    // The dual is 1-strongly concave, with this Lipschitz constant.
    const Scalar lipschitz = 1 + step * static_cast<Scalar>(squared_norm_);
    const Scalar momentum = (std::sqrt(lipschitz) - 1) / (std::sqrt(lipschitz) + 1);
    if (!all_finite(ahead_)) ahead_.setZero();
    dual_ = ahead_;
    Certificate certificate;
    for (int stagnant = 0;;) {
      multiply_adjoint(map_, std::as_const(ahead_), argument_);
      argument_ = x - step * argument_;
      held(g_).resolvent(std::as_const(argument_), step, solution_);
      multiply(map_, std::as_const(solution_), slope_);
      slope_ -= target_ + ahead_;
      certificate = {static_cast<double>(std::sqrt(step) * slope_.norm()), certificate.iterations + 1};
      stagnant += slope_.norm() <= epsilon<Scalar> * (lipschitz * ahead_.norm() + target_.norm()) ? 1 : 0;
      if (!is_finite(certificate.error) || certificate.error <= tolerance) break;
      if (stagnant == 10 || certificate.iterations == most_inner_steps) break;

      ahead_ += slope_ / lipschitz;
      const bool downhill = slope_.dot(ahead_ - dual_) < 0;
      dual_.swap(ahead_);
      ahead_ = dual_ + (downhill ? 0 : momentum) * (dual_ - ahead_);
    }
    out = solution_;
    return certificate;
  }

 private:
  K map_;
  mutable G g_;
  Dual target_;
  double squared_norm_ = 0;
  mutable Dual dual_, ahead_, slope_;
  mutable Vector argument_, solution_;
};

}  // namespace detail

/// An inexact resolvent for ½‖Ax − b‖² + g(x), best where A is wide. Each call starts from the last dual
/// point.
template <class K, detail::Dense B, class G>
auto by_dual_gradient(K&& map, const B& target, G g) {
  if constexpr (detail::check_linear_maps<K>() && detail::check_resolvents<G>()) {
    return detail::ByDualGradient<detail::Owned<K>, G, typename B::Scalar>(std::forward<K>(map), target,
                                                                           std::move(g));
  }
}

}  // namespace minty

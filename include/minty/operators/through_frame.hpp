// x ↦ f(Kx), for a tight frame: KKᵀ = νI. Its prox is x + Kᵀ(prox_{ν·step·f}(Kx) − Kx)/ν.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/argument_checks.hpp>

namespace minty {
namespace detail {

template <Resolvent F, LinearMap K>
class ThroughFrame {
  using Real = CommonScalar<K, F>;
  using Scalar = std::conditional_t<HoldComplex<F, K>, std::complex<Real>, Real>;

 public:
  using DataParts = PartsOf<ThroughFrame, F, K>;
  using Vector = DomainOf<Scalar, K>;
  static constexpr bool leaves_scalar_open = std::is_void_v<FirstScalar<K>> && !FixesScalar<F>;
  static constexpr bool takes_matrices = HasShape<decltype(domain_shape_of(std::declval<K>()))>;
  static constexpr OnComplex on_complex = handed_on<F>;
  static constexpr Traits traits =
      with_trait(with_trait(traits_of<F>, &Traits::separable, false), &Traits::cocoercive, false);

  /// ν is measured, and KKᵀ = νI tested, on one vector that follows no pattern.
  ThroughFrame(F f, K frame) : f_(std::move(f)), frame_(std::move(frame)) {
    require_valid_map("the frame", frame_);
    auto& [point, image, moved] = work<Scalar>();
    require_size("f", size_of(f_), image.size());
    Scrambler().fill(moved);
    multiply_adjoint(frame_, std::as_const(moved), point);
    multiply(frame_, std::as_const(point), image);
    gain_ = point.squaredNorm() / moved.squaredNorm();
    require(gain_ > 0 && at_most((image / gain_ - moved).norm(), 0, moved.norm()),
            "the map is no tight frame: K times its transpose must be a positive multiple of I");
  }

  Index size() const { return held(frame_).cols(); }
  auto shape() const { return domain_shape_of(frame_); }

  template <Dense X>
  RealOf<X> value(const X& x) const
    requires HasValue<F, RangeOf<ScalarOf<X>, K>>
  {
    check_argument(*this, x);
    auto& own = work<ScalarOf<X>>();
    multiply(frame_, std::as_const(own.point = entries_of(x)), own.image);
    return held(f_).value(own.image);
  }

  template <Dense X>
  void resolvent(const X& x, RealOf<X> step, auto&& out) const {
    check_call(*this, x, step, out);
    auto& [point, image, moved] = work<ScalarOf<X>>();
    const auto gain = static_cast<RealOf<X>>(gain_);
    multiply(frame_, std::as_const(point = entries_of(x)), image);
    held(f_).resolvent(std::as_const(image), gain * step, moved);
    multiply_adjoint(frame_, std::as_const(moved -= image), point);
    assign_entries(out, entries_of(x) + point / gain);
  }

 private:
  template <class S>
  struct Work {
    DomainOf<S, K> point = zeros<DomainOf<S, K>>(0);
    RangeOf<S, K> image = zeros<RangeOf<S, K>>(0);
    RangeOf<S, K> moved = image;
  };

  /// Where no data fix the scalar, a call may come in another one.
  template <class S>
  Work<S>& work() const {
    Work<S>* own = nullptr;
    if constexpr (std::same_as<S, Scalar>) {
      own = &work_;
    } else {
      own = &cache_.get<Work<S>>();
    }
    own->point.resize(size());
    own->image.resize(held(frame_).rows());
    own->moved.resize(held(frame_).rows());
    return *own;
  }

  mutable F f_;
  K frame_;
  Real gain_ = 1;
  mutable Work<Scalar> work_;
  Cache cache_;
};

}  // namespace detail

template <class F, class K>
auto through_frame(F f, K&& frame) {
  if constexpr (detail::check_resolvents<F>() && detail::check_linear_maps<K>()) {
    return detail::ThroughFrame<F, detail::Owned<K>>(std::move(f), std::forward<K>(frame));
  }
}

}  // namespace minty

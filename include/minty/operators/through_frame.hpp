// x ↦ f(Kx), for a tight frame: KKᵀ = νI. Its prox is x + Kᵀ(prox_{ν·step·f}(Kx) − Kx)/ν.
#pragma once

#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/parts.hpp>

namespace minty {
namespace detail {

template <Resolvent F, LinearMap K>
class ThroughFrame {
  using Scalar = CommonScalar<K, F>;
  using Range = RangeOf<Scalar, K>;

 public:
  using Vector = DomainOf<Scalar, K>;
  static constexpr Traits traits =
      with_trait(with_trait(traits_of<F>, &Traits::separable, false), &Traits::cocoercive, false);

  /// ν is measured, and KKᵀ = νI tested, on one vector that follows no pattern.
  ThroughFrame(F f, K frame)
      : f_(std::move(f)),
        frame_(std::move(frame)),
        work_(zeros<Vector>(size())),
        image_(zeros<Range>(held(frame_).rows())),
        moved_(image_) {
    require_valid_map("the frame", frame_);
    require_size("f", size_of(f_), image_.size());
    Scrambler().fill(moved_);
    multiply_adjoint(frame_, std::as_const(moved_), work_);
    multiply(frame_, std::as_const(work_), image_);
    gain_ = work_.squaredNorm() / moved_.squaredNorm();
    require(gain_ > 0 && at_most((image_ / gain_ - moved_).norm(), 0, moved_.norm()),
            "the map is no tight frame: K times its transpose must be a positive multiple of I");
  }

  Index size() const { return held(frame_).cols(); }

  Scalar value(const Dense auto& x) const
    requires HasValue<F, Range>
  {
    check_argument(*this, x);
    multiply(frame_, std::as_const(work_ = x), image_);
    return held(f_).value(image_);
  }

  void resolvent(const Dense auto& x, Scalar step, auto&& out) const {
    check_call(*this, x, step, out);
    multiply(frame_, std::as_const(work_ = x), image_);
    held(f_).resolvent(std::as_const(image_), gain_ * step, moved_);
    multiply_adjoint(frame_, std::as_const(moved_ -= image_), work_);
    out = x + work_ / gain_;
  }

 private:
  mutable F f_;
  K frame_;
  Scalar gain_ = 1;
  mutable Vector work_;
  mutable Range image_, moved_;
};

}  // namespace detail

template <class F, class K>
auto through_frame(F f, K&& frame) {
  if constexpr (detail::check_resolvents<F>() && detail::check_linear_maps<K>()) {
    return detail::ThroughFrame<F, detail::Owned<K>>(std::move(f), std::forward<K>(frame));
  }
}

}  // namespace minty

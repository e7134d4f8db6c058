// f(x) = weight · Σ_i ‖(a_i, b_i, ...)‖₂, where x is `Planes` vectors a, b, ... one after the other. Of an
// image's gradient, this is its isotropic total variation.
#pragma once

#include <array>
#include <minty/operators/detail/entrywise.hpp>

namespace minty::prox {

template <int Planes = 2>
  requires(Planes >= 1)
class PointwiseL2 {
 public:
  static constexpr bool takes_matrices = true;
  static constexpr Traits traits = detail::convex_norm;
  static constexpr int planes = Planes;

  explicit PointwiseL2(double weight = 1) : weight_(weight) {
    detail::require_nonnegative("PointwiseL2 weight", weight);
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    const auto& in = detail::contiguous(x);
    const Index points = points_in(x);
    return static_cast<Scalar>(weight_) *
           detail::Pass<detail::Vector<Scalar>>(points).sum(
               [points, data = in.data()](auto at) { return length(load(at, data, points)); });
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::ScalarOf<X> step, detail::Dense auto&& out) const {
    using Scalar = typename X::Scalar;
    detail::check_call(*this, x, step, out);
    const auto& in = detail::contiguous(x);
    const Index points = points_in(x);
    const auto project = onto_balls(step * static_cast<Scalar>(weight_));
    detail::write_through(out, [&](Scalar* result) {
      detail::for_range<Scalar>(0, points, [points, project, data = in.data(), result](auto at) {
        const auto point = load(at, data, points);
        const auto projected = project(point);
        for (std::size_t plane = 0; plane < Planes; ++plane) {
          at.store(result + static_cast<Index>(plane) * points, point[plane] - projected[plane]);
        }
      });
    });
  }

  /// The prox of the conjugate, on one block from each plane. It is the same at every step.
  template <class Scalar>
  auto conjugate_pointwise() const {
    return onto_balls(static_cast<Scalar>(weight_));
  }

 private:
  static Index points_in(const auto& x) {
    detail::require_multiple("PointwiseL2", x.size(), Planes);
    return x.size() / Planes;
  }

  template <class At>
  static auto load(At at, const typename At::Scalar* data, Index points) {
    std::array<detail::ValuesAt<At>, Planes> point;
    for (auto& values : point) values = at(std::exchange(data, data + points));
    return point;
  }

  template <class V>
  static V length(const std::array<V, Planes>& point) {
    V squares = point[0].square();
    for (std::size_t plane = 1; plane < Planes; ++plane) squares += point[plane].square();
    return squares.sqrt();
  }

  template <class Scalar>
  static auto onto_balls(Scalar radius) {
    const Scalar least = std::max(radius, std::numeric_limits<Scalar>::min());
    return [radius, least]<class V>(const std::array<V, Planes>& point) {
      const V shrink = radius / length(point).max(least);
      std::array<V, Planes> projected;
      for (std::size_t plane = 0; plane < Planes; ++plane) projected[plane] = shrink * point[plane];
      return projected;
    };
  }

  double weight_;
};

}  // namespace minty::prox

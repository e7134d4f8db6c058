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
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;
  static constexpr int planes = Planes;

  explicit PointwiseL2(double weight = 1) : weight_(weight) {
    detail::require_nonnegative("PointwiseL2 weight", weight);
  }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    const auto& in = detail::contiguous(x);
    const Index points = points_in(x);
    return static_cast<Scalar>(weight_) *
           detail::Pass<detail::Vector<Scalar>>(points).sum([points, data = in.data()](auto at) {
             if constexpr (detail::Complex<X>) {
               return complex_length(at, data, points);
             } else {
               return length(load(at, data, points));
             }
           });
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, detail::Dense auto&& out) const {
    detail::check_call(*this, x, step, out);
    const auto& in = detail::contiguous(x);
    const auto threshold = step * static_cast<detail::RealOf<X>>(weight_);
    detail::write_through(out, [&](auto* result) { shrink(in.data(), points_in(x), threshold, result); });
  }

  /// The prox of the conjugate, on one block from each plane. It is the same at every step.
  template <class Scalar>
  auto conjugate_pointwise() const {
    return onto_balls(static_cast<Scalar>(weight_));
  }

 private:
  template <std::floating_point Scalar>
  static void shrink(const Scalar* data, Index points, Scalar threshold, Scalar* result) {
    detail::for_range<Scalar>(0, points, [points, project = onto_balls(threshold), data, result](auto at) {
      const auto point = load(at, data, points);
      const auto projected = project(point);
      for (std::size_t plane = 0; plane < Planes; ++plane) {
        at.store(result + static_cast<Index>(plane) * points, point[plane] - projected[plane]);
      }
    });
  }

  template <class Real>
  static void shrink(const std::complex<Real>* data, Index points, Real threshold,
                     std::complex<Real>* result) {
    const Real least = std::max(threshold, std::numeric_limits<Real>::min());
    detail::for_range<Real>(0, points, [=]<class At>(At at) {
      const detail::ValuesAt<At> kept = 1 - threshold / complex_length(at, data, points).max(least);
      const detail::PartsAt<At> pairs{2 * at.offset};
      const auto factors = pairs.generate([&](Index lane) { return kept[lane / 2]; });
      for (Index first = 0; first < Planes * points; first += points)
        pairs.store(detail::real_parts(result + first), factors * pairs(detail::real_parts(data + first)));
    });
  }

  template <class At>
  static detail::ValuesAt<At> complex_length(At at, const auto* data, Index points) {
    const detail::PartsAt<At> pairs{2 * at.offset};
    detail::ValuesAt<detail::PartsAt<At>> squares = pairs(detail::real_parts(data)).square();
    for (Index plane = 1; plane < Planes; ++plane)
      squares += pairs(detail::real_parts(data + plane * points)).square();
    return detail::moduli_from<At>(squares);
  }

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

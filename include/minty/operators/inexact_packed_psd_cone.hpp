// `PackedPsdCone` with an inexact resolvent, which iterates from the eigenvectors of its last call where that
// is cheaper than a full decomposition.
#pragma once

#include <minty/operators/detail/inexact_psd_projection.hpp>
#include <minty/operators/packed_psd_cone.hpp>

namespace minty::prox {

class InexactPackedPsdCone {
 public:
  static constexpr Traits traits = detail::with_trait(detail::convex_cone, &Traits::inexact, true);

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    return exact_.value(x);
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Certificate resolvent(const X& x, detail::ScalarOf<X> step, auto&& out, double tolerance) const {
    detail::check_call(*this, x, step, out);
    Eigen::VectorX<Scalar>& entries = entries_.of_size<Scalar>(x.size()) = x;
    const Certificate certificate = projection_.get<detail::InexactPsdProjection<Scalar>>().project(
        entries.data(), detail::packed_order(x.size()), start_.get<detail::SpectralStart<Scalar>>(),
        tolerance);
    out = entries;
    return certificate;
  }

 private:
  PackedPsdCone exact_;
  detail::Scratch entries_;
  detail::Cache projection_, start_;
};

}  // namespace minty::prox

// The indicator of the positive semidefinite matrices, given as `packed` vectors.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/semidefinite_test.hpp>
#include <minty/operators/detail/parameters.hpp>
#include <minty/operators/detail/psd_projection.hpp>

namespace minty {
namespace detail {

/// Whether the packed matrix plus margin·I has no negative eigenvalue.
template <std::floating_point Scalar>
bool is_packed_semidefinite(const Scalar* v, Index order, Scalar margin, DenseBuffer<Scalar>& work) {
  const DenseView<Scalar> matrix = work.shaped(order, order).zeroed();
  unpack_scaled(v, Scalar{1}, matrix);
  for (Index i = 0; i < order; ++i) matrix(i, i) += margin;
  return is_semidefinite(matrix);
}

}  // namespace detail

namespace prox {

class PackedPsdCone {
 public:
  static constexpr Traits traits = detail::convex_cone;

  template <detail::Dense X, class Scalar = typename X::Scalar>
  Scalar value(const X& x) const {
    detail::check_argument(*this, x);
    const Eigen::VectorX<Scalar>& entries = entries_.of_size<Scalar>(x.size()) = x;
    return detail::indicator_value<Scalar>(
        detail::all_finite(entries) &&
        detail::is_packed_semidefinite(entries.data(), detail::packed_order(x.size()),
                                       detail::membership_slack(entries.norm()),
                                       factor_.get<detail::DenseBuffer<Scalar>>()));
  }

  template <detail::Dense X, class Scalar = typename X::Scalar>
  void resolvent(const X& x, detail::ScalarOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    Eigen::VectorX<Scalar>& entries = entries_.of_size<Scalar>(x.size()) = x;
    projection_.get<detail::PsdProjection<Scalar>>().project(entries.data(), detail::packed_order(x.size()));
    out = entries;
  }

 private:
  detail::Scratch entries_;
  detail::Cache projection_, factor_;
};

}  // namespace prox
}  // namespace minty

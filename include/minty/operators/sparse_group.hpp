// The sparse-group penalty: an L1 norm plus a group norm. Its prox is that of the first, then of the second.
#pragma once

#include <minty/operators/group_l2.hpp>
#include <minty/operators/l1.hpp>

namespace minty::prox {

class SparseGroup {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;
  using Groupwise = SparseGroup;

  SparseGroup(const L1<>& entries, GroupL2 groups) : entries_(entries), groups_(std::move(groups)) {}

  Index size() const { return groups_.size(); }
  auto value(const detail::Dense auto& x) const { return entries_.value(x) + groups_.value(x); }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    entries_.resolvent(x, step, out);
    groups_.resolvent(out, step, out);
  }

  template <class Scalar>
  void resolvent_in(const Scalar* scales, const detail::Dense auto& x, Scalar step, auto&& out) const {
    detail::resolve_entrywise_in(entries_, scales, x, step, out);
    groups_.resolvent_in(scales, out, step, out);
  }

  void tie_groups(auto&& values) const { groups_.tie_groups(values); }

 private:
  L1<> entries_;
  GroupL2 groups_;
};

}  // namespace minty::prox

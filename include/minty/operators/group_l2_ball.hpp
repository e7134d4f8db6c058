// The indicator of {x : Σ_g ‖x_g‖₂ ≤ radius}, over groups of consecutive entries. The groups' lengths are
// projected on the L1 ball.
#pragma once

#include <minty/operators/group_l2.hpp>
#include <minty/operators/l1_ball.hpp>

namespace minty::prox {

class GroupL2Ball {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_set;

  /// Groups of one size, as many as x holds.
  explicit GroupL2Ball(Index group_size, double radius = 1)
      : GroupL2Ball(std::vector<Index>{group_size}, radius) {
    size_ = any_size;
  }

  explicit GroupL2Ball(std::vector<Index> group_sizes, double radius = 1)
      : sizes_(std::move(group_sizes)),
        size_(GroupL2(sizes_).size()),
        ball_(detail::nonnegative("GroupL2Ball radius", radius)) {}

  Index size() const { return size_; }

  template <detail::Dense X>
  detail::RealOf<X> value(const X& x) const {
    return ball_.value(lengths(x));
  }

  template <detail::Dense Y>
  detail::RealOf<Y> conjugate_value(const Y& y) const {
    return ball_.conjugate_value(lengths(y));
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    const auto& before = lengths(x);
    auto& after = projected_.of_size<detail::RealOf<X>>(before.size());
    ball_.resolvent(before, step, after);
    for (Index group = 0, first = 0; group < before.size(); first += size_of(group++)) {
      out.segment(first, size_of(group)) =
          (before[group] > 0 ? after[group] / before[group] : 1) * x.segment(first, size_of(group));
    }
  }

 private:
  Index size_of(Index group) const { return sizes_.data()[size_ == any_size ? 0 : group]; }

  template <class X>
  const detail::Vector<detail::RealOf<X>>& lengths(const X& x) const {
    detail::check_argument(*this, x);
    if (size_ == any_size) detail::require_multiple("GroupL2Ball", x.size(), sizes_[0]);
    auto& all =
        lengths_.of_size<detail::RealOf<X>>(size_ == any_size ? x.size() / sizes_[0] : std::ssize(sizes_));
    for (Index group = 0, first = 0; group < all.size(); first += size_of(group++))
      all[group] = x.segment(first, size_of(group)).norm();
    return all;
  }

  std::vector<Index> sizes_;
  Index size_;
  L1Ball ball_;
  detail::Scratch lengths_, projected_;
};

}  // namespace minty::prox

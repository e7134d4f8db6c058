// f(x) = weight · Σ_g ‖x_g‖₂, the L2,1 norm, over groups of consecutive entries.
#pragma once

#include <minty/operators/detail/entry_steps.hpp>
#include <numeric>
#include <vector>

namespace minty::prox {

class GroupL2 {
 public:
  static constexpr detail::OnComplex on_complex = detail::OnComplex::own;
  static constexpr Traits traits = detail::convex_norm;
  using Groupwise = GroupL2;

  /// Groups of one size, as many as x holds.
  explicit GroupL2(Index group_size, double weight = 1) : GroupL2(std::vector<Index>{group_size}, weight) {
    size_ = any_size;
  }

  explicit GroupL2(std::vector<Index> group_sizes, double weight = 1)
      : sizes_(std::move(group_sizes)),
        size_(std::accumulate(sizes_.begin(), sizes_.end(), Index{0})),
        weight_(detail::nonnegative("GroupL2 weight", weight)) {
    for (const Index size : sizes_)
      detail::require(size >= 1, "a group has size ", size, ", but must have size >= 1");
  }

  Index size() const { return size_; }

  template <detail::Dense X, class Scalar = detail::RealOf<X>>
  Scalar value(const X& x) const {
    Scalar sum = 0;
    for_groups(x, [&](Index first, Index size) { sum += x.segment(first, size).norm(); });
    return static_cast<Scalar>(weight_) * sum;
  }

  template <detail::Dense X>
  void resolvent(const X& x, detail::RealOf<X> step, auto&& out) const {
    detail::check_call(*this, x, step, out);
    shrink(
        x, [step](Index /*first*/) { return step; }, out);
  }

  template <class Scalar>
  void resolvent_in(const Scalar* scales, const detail::Dense auto& x, Scalar step, auto&& out) const {
    shrink(
        x, [=](Index first) { return step * scales[first] * scales[first]; }, out);
  }

  void tie_groups(auto&& values) const {
    for_groups(values, [&](Index first, Index size) { detail::tie_together(values.segment(first, size)); });
  }

 private:
  template <detail::Dense X>
  void shrink(const X& x, const auto& step_at, auto& out) const {
    for_groups(x, [&](Index first, Index size) {
      const auto threshold = step_at(first) * static_cast<detail::RealOf<X>>(weight_);
      out.segment(first, size) =
          detail::block_shrinkage(x.segment(first, size).norm(), threshold) * x.segment(first, size);
    });
  }

  void for_groups(const auto& x, const auto& visit) const {
    detail::check_argument(*this, x);
    if (size_ == any_size) detail::require_multiple("GroupL2", x.size(), sizes_[0]);
    std::size_t group = 0;
    for (Index first = 0; first < x.size(); group += size_ == any_size ? 0 : 1) {
      visit(first, sizes_[group]);
      first += sizes_[group];
    }
  }

  std::vector<Index> sizes_;
  Index size_;
  double weight_;
};

}  // namespace minty::prox

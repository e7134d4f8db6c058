// [K₁; K₂; ...]: maps on one domain, with their results one after the other.
#pragma once

#include <minty/core/detail/scratch.hpp>
#include <minty/linear/detail/products.hpp>
#include <tuple>

namespace minty {
namespace detail {

template <LinearMap... Maps>
class StackedMap {
 public:
  using DataParts = PartsOf<StackedMap, Maps...>;
  using Scalar = FirstScalar<Maps...>;
  static constexpr Traits traits = joint_traits<Maps...>;

  explicit StackedMap(Maps... maps) : maps_(std::move(maps)...) {
    for_maps([&](const auto& map, Index /*first*/, const Scratch& /*scratch*/) {
      require_valid_map("a stacked map", map);
      require_size("the domain of a stacked map", held(map).cols(), cols());
      rows_ += held(map).rows();
    });
  }

  Index rows() const { return rows_; }
  Index cols() const { return held(std::get<0>(maps_)).cols(); }

  template <Dense X>
  void apply(const X& x, auto&& out) const {
    check_product(x, cols(), out, rows());
    for_maps([&](const auto& map, Index first, const Scratch& scratch) {
      auto& block = scratch.of_size<ScalarOf<X>>(held(map).rows());
      multiply(map, x, block);
      out.segment(first, block.size()) = block;
    });
  }

  template <Dense Y>
  void apply_adjoint(const Y& y, auto&& out) const {
    check_product(y, rows(), out, cols());
    auto& term = term_.of_size<ScalarOf<Y>>(cols());
    out.setZero();
    for_maps([&](const auto& map, Index first, const Scratch& scratch) {
      auto& block = scratch.of_size<ScalarOf<Y>>(held(map).rows());
      multiply_adjoint(map, std::as_const(block = y.segment(first, block.size())), term);
      out += term;
    });
  }

 private:
  void for_maps(const auto& visit) const {
    Index first = 0;
    const Scratch* scratch = blocks_.data();
    std::apply(
        [&](const auto&... map) {
          (visit(map, std::exchange(first, first + held(map).rows()), *scratch++), ...);
        },
        maps_);
  }

  std::tuple<Maps...> maps_;
  Index rows_ = 0;
  std::array<Scratch, sizeof...(Maps)> blocks_;
  Scratch term_;
};

}  // namespace detail

template <LinearMap First, LinearMap... Rest>
auto stacked_map(First&& first, Rest&&... rest) {
  return detail::StackedMap<detail::Owned<First>, detail::Owned<Rest>...>(std::forward<First>(first),
                                                                          std::forward<Rest>(rest)...);
}

}  // namespace minty

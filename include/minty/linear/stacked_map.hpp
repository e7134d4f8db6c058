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

  double counted_work(Index /*size*/) const {
    return std::apply([](const auto&... map) { return (work_of(map, held(map).rows()) + ...); }, maps_);
  }

  auto domain_shape() const {
    return std::apply(
        [](const auto&... map) { return common_shape("a stacked map's domain", domain_shape_of(map)...); },
        maps_);
  }

  template <Dense X>
  void apply(const X& x, auto&& out) const {
    check_product(x, cols(), out, rows());
    for_maps([&]<class K>(const K& map, Index first, [[maybe_unused]] const Scratch& scratch) {
      if constexpr (traits_of<K>.trusted) {
        multiply(map, x, out.segment(first, held(map).rows()));
      } else {
        auto& block = scratch.of_size<ScalarOf<X>>(held(map).rows());
        multiply(map, x, block);
        out.segment(first, block.size()) = block;
      }
    });
  }

  template <Dense Y>
  void apply_adjoint(const Y& y, auto&& out) const {
    check_product(y, rows(), out, cols());
    auto& term = term_.of_size<ScalarOf<Y>>(cols());
    out.setZero();
    for_maps([&]<class K>(const K& map, Index first, [[maybe_unused]] const Scratch& scratch) {
      const auto block = y.segment(first, held(map).rows());
      if constexpr (traits_of<K>.trusted) {
        multiply_adjoint(map, block, term);
      } else {
        multiply_adjoint(map, std::as_const(scratch.of_size<ScalarOf<Y>>(block.size()) = block), term);
      }
      out += term;
    });
  }

  /// The stack of change(map).
  auto of_each(const auto& change) && {
    return std::apply(
        [&](auto&... map) {
          return StackedMap<decltype(change(std::move(map)))...>(change(std::move(map))...);
        },
        maps_);
  }

  /// Calls visit(map, its first row, a work vector). A user's map may take plain vectors only.
  void for_maps(const auto& visit) const {
    Index first = 0;
    const Scratch* scratch = blocks_.data();
    std::apply(
        [&](const auto&... map) {
          (visit(map, std::exchange(first, first + held(map).rows()), *scratch++), ...);
        },
        maps_);
  }

 private:
  std::tuple<Maps...> maps_;
  Index rows_ = 0;
  std::array<Scratch, sizeof...(Maps)> blocks_;
  Scratch term_;
};

template <class... Maps>
inline constexpr bool is_stack<StackedMap<Maps...>> = true;

}  // namespace detail

template <LinearMap First, LinearMap... Rest>
auto stacked_map(First&& first, Rest&&... rest) {
  return detail::StackedMap<detail::Owned<First>, detail::Owned<Rest>...>(std::forward<First>(first),
                                                                          std::forward<Rest>(rest)...);
}

}  // namespace minty

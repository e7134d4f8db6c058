// Many short lists in one array, as the columns of a sparse matrix are kept.
#pragma once

#include <minty/core/types.hpp>
#include <span>
#include <vector>

namespace minty::detail {

template <class Item>
class Lists {
 public:
  Lists() = default;

  /// `fill(add)` is called twice, and calls `add(list, item)` for the same items in the same order.
  Lists(Index count, const auto& fill) : starts_(Eigen::VectorXi::Zero(count + 2)) {
    fill([&](Index list, const Item& /*item*/) { ++starts_[list + 2]; });
    for (Index list = 2; list < count + 2; ++list) starts_[list] += starts_[list - 1];
    items_.resize(static_cast<std::size_t>(starts_[count + 1]));
    fill([&](Index list, const Item& item) { items_.data()[starts_[list + 1]++] = item; });
  }

  std::span<const Item> operator[](Index list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  /// One list after another.
  const std::vector<Item>& all() const { return items_; }

 private:
  Eigen::VectorXi starts_;
  std::vector<Item> items_;
};

}  // namespace minty::detail

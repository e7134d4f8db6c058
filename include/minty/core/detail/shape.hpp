// The rows and columns of a variable that is a matrix. The state holds its entries, column by column.
#pragma once

#include <minty/core/detail/error.hpp>
#include <minty/core/detail/ownership.hpp>

namespace minty::detail {

/// That of a vector, and of a part that does not mind.
struct NoShape {};

template <int Rows = Eigen::Dynamic, int Cols = Eigen::Dynamic>
struct Shape {
  Index rows;
  Index cols;
};

/// Of a parameter or an argument, or what an operator's `shape()` says of its argument.
template <class T>
auto shape_of([[maybe_unused]] const T& part) {
  using Part = Held<T>;
  if constexpr (std::same_as<Part, NoShape> || requires { part.rows + part.cols; }) {
    return part;
  } else if constexpr (requires { requires Dense<Part> && !Part::IsVectorAtCompileTime; }) {
    return Shape<Part::RowsAtCompileTime, Part::ColsAtCompileTime>{held(part).rows(), held(part).cols()};
  } else if constexpr (requires { held(part).shape().rows + held(part).shape().cols; }) {
    return held(part).shape();
  } else {
    return NoShape{};
  }
}

template <class T>
concept HasShape = !std::same_as<decltype(shape_of(std::declval<const T&>())), NoShape>;

/// The shape of the first part that has one. All that have one must agree.
inline NoShape common_shape(std::string_view /*name*/) { return {}; }

template <class First, class... Rest>
auto common_shape(std::string_view name, const First& first, const Rest&... rest) {
  if constexpr (!HasShape<First>) {
    return detail::common_shape(name, rest...);
  } else {
    const auto shape = shape_of(first);
    if constexpr ((HasShape<Rest> || ...)) {
      const auto other = detail::common_shape(name, rest...);
      require(other.rows == shape.rows && other.cols == shape.cols, name, " is ", other.rows, " by ",
              other.cols, ", but must be ", shape.rows, " by ", shape.cols);
    }
    return shape;
  }
}

}  // namespace minty::detail

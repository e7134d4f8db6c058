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

template <class T>
inline constexpr bool is_shape = std::same_as<T, NoShape>;
template <int Rows, int Cols>
inline constexpr bool is_shape<Shape<Rows, Cols>> = true;

/// Of a parameter or an argument, or what an operator's `shape()` says of its argument.
template <class T>
auto shape_of([[maybe_unused]] const T& part) {
  using Part = Held<T>;
  if constexpr (is_shape<Part>) {
    return part;
  } else if constexpr (requires { requires Dense<Part> && !Part::IsVectorAtCompileTime; }) {
    return Shape<Part::RowsAtCompileTime, Part::ColsAtCompileTime>{held(part).rows(), held(part).cols()};
  } else if constexpr (requires { requires is_shape<decltype(held(part).shape())>; }) {
    return held(part).shape();
  } else {
    return NoShape{};
  }
}

template <class T>
concept HasShape = !std::same_as<decltype(shape_of(std::declval<const T&>())), NoShape>;

/// A part that was given its sizes as numbers makes no matrix, but has `sizes_as_matrix()` to check one by.
template <class Part, class ShapeType>
void require_fits([[maybe_unused]] const Part& part, [[maybe_unused]] const ShapeType& shape) {
  if constexpr (HasShape<ShapeType> && requires { held(part).sizes_as_matrix(); }) {
    const Shape<> own = held(part).sizes_as_matrix();
    require(own.rows == any_size || (own.rows == shape.rows && own.cols == shape.cols), "the matrix is ",
            shape.rows, " by ", shape.cols, ", but an operator or a map on it was given the sizes ", own.rows,
            " by ", own.cols);
  }
}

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

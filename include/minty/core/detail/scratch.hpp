// Work space for an operator or a map that serves every scalar type and length.
#pragma once

#include <any>
#include <minty/core/detail/shape.hpp>

namespace minty::detail {

/// Holds one object of whatever type the latest call needed. It is a cache, so a const operator may use it.
class Cache {
 public:
  template <class T>
  T& get() const {
    T* found = std::any_cast<T>(&held_);
    return found != nullptr ? *found : held_.emplace<T>();
  }

 private:
  mutable std::any held_;
};

/// One work vector. It allocates only when the length changes, and never for a fixed size.
class Scratch {
 public:
  /// A vector of x's type and length, holding anything. Bind it with `auto&&`.
  template <Dense X>
  decltype(auto) like(const X& x) const {
    if constexpr (X::SizeAtCompileTime == Eigen::Dynamic) {
      return of_size<typename X::Scalar>(x.size());
    } else {
      return VectorLike<X>(VectorLike<X>::Zero());
    }
  }

  /// The same as a matrix of this shape, where there is one.
  template <Dense X, class ShapeType>
  decltype(auto) like(const X& x, const ShapeType& shape) const {
    if constexpr (std::same_as<ShapeType, NoShape>) {
      return like(x);
    } else {
      auto& matrix = cache_.get<Eigen::MatrixX<typename X::Scalar>>();
      matrix.resize(shape.rows, shape.cols);
      return (matrix);
    }
  }

  template <class Scalar>
  Vector<Scalar>& of_size(Index size) const {
    Vector<Scalar>& vector = cache_.get<Vector<Scalar>>();
    vector.resize(size);
    return vector;
  }

 private:
  Cache cache_;
};

}  // namespace minty::detail

// Work space for an operator that serves every scalar type and length.
#pragma once

#include <minty/core/types.hpp>
#include <tuple>

namespace minty::detail {

/// One Work<Scalar> for each scalar type. They are caches, so a const operator may use them.
template <template <class> class Work>
class PerScalar {
 public:
  template <class Scalar>
  Work<Scalar>& get() const {
    return std::get<Work<Scalar>>(work_);
  }

 private:
  mutable std::tuple<Work<float>, Work<double>, Work<long double>> work_;
};

template <class Scalar>
using DynamicVector = Vector<Scalar>;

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

  template <class Scalar>
  Vector<Scalar>& of_size(Index size) const {
    Vector<Scalar>& vector = vectors_.get<Scalar>();
    vector.resize(size);
    return vector;
  }

 private:
  PerScalar<DynamicVector> vectors_;
};

}  // namespace minty::detail

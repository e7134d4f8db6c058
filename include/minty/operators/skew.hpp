// A(x) = Mx with Mᵀ = −M. It is monotone with nothing to spare, and no gradient.
#pragma once

#include <minty/operators/affine.hpp>

namespace minty {

template <detail::Stored Matrix>
struct Skew : Affine<Matrix> {
  using DataParts = detail::PartsOf<Skew, Matrix>;
  static constexpr Traits traits{.trusted = true};

  explicit Skew(detail::Given<Matrix> given) : Affine<Matrix>(std::move(given)) {
    detail::require(detail::mirrors<typename detail::Held<Matrix>::PlainObject>(this->matrix(), -1),
                    "Skew M must equal minus its transpose");
  }
};

template <class Matrix>
Skew(Matrix) -> Skew<detail::Owned<Matrix>>;

}  // namespace minty

// Which scalar types the data of a part are stored in, so that a mix is refused before Eigen meets it.
#pragma once

#include <minty/core/detail/ownership.hpp>

namespace minty::detail {

/// A set of scalar types is the union of these bits.
template <class Scalar>
inline constexpr unsigned scalar_bit = std::same_as<Scalar, float>    ? 1U
                                       : std::same_as<Scalar, double> ? 2U
                                                                      : 4U;
inline constexpr unsigned complex_bit = 8U;
template <class Real>
inline constexpr unsigned scalar_bit<std::complex<Real>> = scalar_bit<Real> | complex_bit;

/// A part that computes with its members in the scalar of its argument lists them, as `using DataParts =
/// PartsOf<Self, Members...>`. A class derived from `Self` may convert, so the list does not hold for it.
/// With void for `Self`, it does.
template <class Self, class... Members>
struct PartsOf {};

/// Stands in such a list for a part whose complex data are only seen as pairs of real numbers.
template <class Part>
struct RealPartsOf {
  using ComplexPart = Part;
};

template <class Part>
constexpr unsigned data_scalars();

template <class Part, class Self, class... Members>
constexpr unsigned listed_scalars(PartsOf<Self, Members...> /*list*/) {
  return std::is_void_v<Self> || std::same_as<Self, Part> ? (0U | ... | data_scalars<Held<Members>>()) : 0U;
}

template <class Part>
concept DeclaresComplex = Part::is_complex || Complex<Part> || Complex<typename Part::Vector>;

/// Empty for a number, and for a user's part, which may take any precision whatever it stores.
template <class Part>
constexpr unsigned data_scalars() {
  if constexpr (requires { detail::listed_scalars<Part>(typename Part::DataParts{}); }) {
    return detail::listed_scalars<Part>(typename Part::DataParts{});
  } else if constexpr (requires { typename Part::ComplexPart; }) {
    return data_scalars<Held<typename Part::ComplexPart>>() & ~complex_bit;
  } else if constexpr (Dense<Part> || Sparse<Part>) {
    return scalar_bit<typename Part::Scalar>;
  } else {
    return DeclaresComplex<Part> ? complex_bit : 0;
  }
}

template <class... Parts>
concept ShareScalar = (std::popcount((0U | ... | data_scalars<Held<Parts>>()) & ~complex_bit) <= 1);

/// One of the parts holds complex data, or makes complex results of real ones.
template <class... Parts>
concept HoldComplex = (((0U | ... | data_scalars<Held<Parts>>()) & complex_bit) != 0);

template <bool Met>
struct NeedsOneScalar {
  static_assert(Met,
                "minty: the vectors and matrices of a splitting and its operators must all have the same "
                "scalar type, so convert some with .cast<double>() or .cast<float>()");
  static constexpr bool met = Met;
};

}  // namespace minty::detail

// The state is always a flat real vector. A form says how the user sees a part of it: as a matrix, as complex
// entries whose real and imaginary parts lie side by side, or as both.
#pragma once

#include <minty/core/detail/data_scalars.hpp>
#include <minty/core/detail/shape.hpp>

namespace minty::detail {

template <class ShapeType>
struct SizesOf {
  static constexpr int rows = Eigen::Dynamic;
  static constexpr int cols = 1;
};
template <int Rows, int Cols>
struct SizesOf<Shape<Rows, Cols>> {
  static constexpr int rows = Rows;
  static constexpr int cols = Cols;
};

template <bool IsComplex = false, class ShapeType = NoShape>
struct Form {
  static constexpr bool is_complex = IsComplex;
  static constexpr bool is_matrix = !std::same_as<ShapeType, NoShape>;
  static constexpr bool is_flat = !is_complex && !is_matrix;
  /// Real numbers in one entry.
  static constexpr int parts = is_complex ? 2 : 1;

  ShapeType shape{};

  /// The type that holds a flat vector of type V in this form.
  template <class V, int Size = std::remove_cvref_t<V>::SizeAtCompileTime>
  using Plain = Eigen::Matrix<std::conditional_t<is_complex, std::complex<ScalarOf<V>>, ScalarOf<V>>,
                              is_matrix || Size == Eigen::Dynamic ? SizesOf<ShapeType>::rows : Size / parts,
                              SizesOf<ShapeType>::cols>;

  /// The length of the flat vector, for a part that insists on this many entries.
  Index flat_size(Index entries) const {
    if constexpr (is_matrix) {
      require(entries == any_size || entries == shape.rows * shape.cols, "the matrix is ", shape.rows, " by ",
              shape.cols, ", but must have ", entries, " entries");
      return parts * shape.rows * shape.cols;
    } else {
      return entries == any_size ? any_size : parts * entries;
    }
  }

  /// The same memory, in this form. It can be written if `flat` can.
  template <Contiguous V>
  auto view(V&& flat) const {
    constexpr bool is_const = std::is_const_v<std::remove_pointer_t<decltype(flat.data())>>;
    using View = Eigen::Map<std::conditional_t<is_const, const Plain<V>, Plain<V>>>;
    auto* entries = reinterpret_cast<typename View::PointerType>(flat.data());
    if constexpr (is_matrix) {
      require_size("the variable", flat.size(), flat_size(any_size));
      return View(entries, shape.rows, shape.cols);
    } else {
      return View(entries, flat.size() / parts);
    }
  }

  /// A view where that cannot dangle, and otherwise a copy.
  template <Dense V>
  decltype(auto) shown(V&& flat) const {
    using Given = std::remove_cvref_t<V>;
    if constexpr (is_flat) {
      return static_cast<V>(std::forward<V>(flat));
    } else if constexpr (Contiguous<V> && (std::is_reference_v<V> ||
                                           !std::derived_from<Given, Eigen::PlainObjectBase<Given>>)) {
      return view(std::as_const(flat));
    } else {
      return Plain<V>(view(VectorLike<V>(std::forward<V>(flat))));
    }
  }
};

template <bool IsComplex, class ShapeType>
Form<IsComplex, ShapeType> form_with(ShapeType shape) {
  return {shape};
}

/// The form that the data of these parts give their common variable.
template <class... Parts>
auto common_form(const Parts&... parts) {
  return form_with<HoldComplex<Parts...>>(detail::common_shape("an operator's matrix", parts...));
}

template <class... Parts>
concept HaveForm = HoldComplex<Parts...> || (HasShape<Parts> || ...);

}  // namespace minty::detail

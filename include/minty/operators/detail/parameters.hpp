// What operators share: parameters that are a number or a vector, and the checks of a call.
#pragma once

#include <minty/core/concepts.hpp>
#include <minty/core/detail/shape.hpp>
#include <minty/core/detail/work.hpp>

namespace minty::detail {

inline constexpr Traits convex_function{.subdifferential = true, .trusted = true};
inline constexpr Traits convex_norm = with_trait(convex_function, &Traits::homogeneous, true);
inline constexpr Traits smooth_function = with_trait(convex_function, &Traits::cocoercive, true);
inline constexpr Traits convex_set = with_trait(convex_function, &Traits::indicator, true);
inline constexpr Traits convex_cone = with_trait(convex_set, &Traits::homogeneous, true);

constexpr Traits separable(Traits traits) { return with_trait(traits, &Traits::separable, true); }

/// One number for all entries, or a vector or matrix with one for each, owned or borrowed.
template <class T>
concept Parameter = Number<T> || Contiguous<Held<T>>;

/// What an operator does with complex entries. It declares `static constexpr OnComplex on_complex`.
enum class OnComplex {
  undefined,
  parts,   ///< Its entrywise formulas hold for the real and the imaginary parts alike.
  moduli,  ///< They hold for the moduli, and the phases are kept.
  own,     ///< Its members take complex vectors.
};

/// A user's part is taken at its word.
template <class Op>
inline constexpr OnComplex on_complex_of = [] {
  if constexpr (requires { Held<Op>::on_complex; }) {
    return Held<Op>::on_complex;
  } else {
    return traits_of<Op>.trusted ? OnComplex::undefined : OnComplex::own;
  }
}();

/// That of an operator which adds these parameters to x. A real vector does not add to a complex one.
template <class... Added>
inline constexpr OnComplex on_parts_with =
    ((Number<Added> || HoldComplex<Added>)&&...) ? OnComplex::parts : OnComplex::undefined;

/// That of a rule which hands complex vectors on to these operators.
template <class... Ops>
inline constexpr OnComplex handed_on =
    ((on_complex_of<Ops> != OnComplex::undefined) && ...) ? OnComplex::own : OnComplex::undefined;

template <bool Met>
struct NeedsComplexMeaning {
  static_assert(
      Met,
      "minty: this operator has no meaning on complex entries. Either it needs an order, as Box does, or "
      "its vectors are real, so convert them with .cast<std::complex<double>>()");
  static constexpr bool met = Met;
};

/// The formulas for parts would add a number to the imaginary ones too.
template <class Op>
void require_fit_for_complex([[maybe_unused]] const Op& op) {
  if constexpr (requires { held(op).adds_a_number(); }) {
    require(!held(op).adds_a_number(),
            "a number other than 0 cannot stand for a complex vector, so give the vector");
  }
}

/// Whether the parameter is one number for all entries, and not 0.
template <Parameter P>
bool is_nonzero_number([[maybe_unused]] const P& parameter) {
  if constexpr (Number<P>) return parameter != 0;
  return false;
}

/// What a block loads a parameter from: `at(lanes<Scalar>(parameter))`.
template <class Scalar, Parameter T>
auto lanes(const T& parameter) {
  if constexpr (Number<T>) {
    return static_cast<Scalar>(parameter);
  } else {
    static_assert(std::same_as<Scalar, RealOf<Held<T>>>,
                  "minty: an operator's vectors and its argument must have the same scalar type");
    return static_cast<const Scalar*>(real_parts(held(parameter).data()));
  }
}

/// The length that a parameter or an operator insists on, or `any_size`.
template <class T>
Index size_of(const T& stored) {
  if constexpr (requires { held(stored).size(); }) {
    return held(stored).size();
  } else {
    return any_size;
  }
}

/// The length that all of them accept. They must agree.
Index common_size(std::string_view name, const auto&... parts) {
  Index common = any_size;
  for (const Index size : {size_of(parts)...}) {
    require_size(name, size, common);
    if (size != any_size) common = size;
  }
  return common;
}

/// Its data fix the length of its argument, but not the scalar: its `Vector` is of double only by default.
template <class Op>
concept LeavesScalarOpen = Held<Op>::leaves_scalar_open;

template <class Part>
concept FixesScalar =
    Dense<Held<Part>> || (!LeavesScalarOpen<Part> && requires { typename Held<Part>::Vector::Scalar; });

template <class First = void, class... Rest>
auto first_vector_type() {
  if constexpr (std::is_void_v<First>) {
    return std::type_identity<void>{};
  } else if constexpr (Dense<Held<First>>) {
    return std::type_identity<VectorLike<Held<First>>>{};
  } else if constexpr (LeavesScalarOpen<First> && (FixesScalar<Rest> || ...)) {
    return first_vector_type<Rest...>();
  } else if constexpr (requires { typename Held<First>::Vector::Scalar; }) {
    return std::type_identity<typename Held<First>::Vector>{};
  } else {
    return first_vector_type<Rest...>();
  }
}

/// The vector type of the first parameter or operator that has one, or void. An operator whose data fix the
/// length of its argument declares it as `Vector`, and gives that length as `size()`.
template <class... Parts>
using VectorOf = typename decltype(first_vector_type<Parts...>())::type;

template <class Op, class X>
concept HasValue = requires(const Held<Op>& op, const X& x) { op.value(x); };

template <class Op, class X>
concept HasConjugateValue = requires(const Held<Op>& op, const X& x) { op.conjugate_value(x); };

/// `conjugate_share(y)` is the largest t ≤ 1 for which t·y is in the domain of f*, or a smaller one.
template <class Op, class X>
concept HasConjugateShare = requires(const Held<Op>& op, const X& x) { op.conjugate_share(x); };

inline void require_multiple(std::string_view op, Index size, Index unit) {
  require(size % unit == 0, "the argument of ", op, " has size ", size, ", but must have a multiple of ",
          unit);
}

/// It takes a matrix of any shape for its entries. Other operators need a vector.
template <class Op>
concept TakesMatrices = Op::acts_entrywise || Op::takes_matrices || Op::reads_shape;

/// It may need the rows and columns of its argument, as `Nuclear` does when it is given no sizes.
template <class Op>
concept ReadsShape = Held<Op>::reads_shape;

/// The shape in which a rule hands its argument on to F: that of the first of `sources` that has one.
template <class F>
auto shape_for([[maybe_unused]] const auto&... sources) {
  if constexpr (ReadsShape<F>) {
    return detail::common_shape("the operator's argument", sources...);
  } else {
    return NoShape{};
  }
}

template <class Op, class X>
void check_shape([[maybe_unused]] std::string_view name, [[maybe_unused]] const X& x) {
  if constexpr (!TakesMatrices<Op> && !X::IsVectorAtCompileTime) {
    require(x.cols() == 1, name, " is ", x.rows(), " by ", x.cols(), ", but must be a column vector");
  }
}

template <class Op, class X>
void check_argument(const Op& op, const X& x) {
  if constexpr (Complex<X>) {
    static_assert(NeedsComplexMeaning<on_complex_of<Op> != OnComplex::undefined>::met);
    require_fit_for_complex(op);
  } else {
    static_assert(!HoldComplex<Op>, "minty: an operator with complex data needs a complex argument");
  }
  require_size("the operator's argument", x.size(), size_of(op));
  check_shape<Op>("the operator's argument", x);
}

template <class Op>
void check_call(const Op& op, const auto& x, const auto& out) {
  check_argument(op, x);
  check_shape<Op>("the operator's output", out);
  require_size("the operator's output", out.size(), x.size());
}

void check_call(const auto& op, const auto& x, auto step, const auto& out) {
  check_call(op, x, out);
  require_positive("step", std::real(step));
}

/// What the resolvent of a rule returns. Were that deduced, asking whether it is a `Resolvent` would compile
/// it for double, whatever its data are.
template <class Op>
using ResolventResult = std::conditional_t<traits_of<Op>.inexact, Certificate, void>;

/// A step at which the resolvent moves a point by about its own size: 1/curvature. 0 where unknown.
template <class Op>
double step_hint(const Op& op) {
  if constexpr (requires { held(op).step_hint(); }) {
    const auto hint = static_cast<double>(held(op).step_hint());
    return is_finite(hint) ? hint : 0;
  } else {
    return 0;
  }
}

/// The Lipschitz constant of a forward operator. Infinite where unknown.
template <class Op>
double lipschitz_of(const Op& op) {
  if constexpr (requires { held(op).lipschitz(); }) {
    return static_cast<double>(held(op).lipschitz());
  } else {
    return infinity;
  }
}

/// The most by which `lipschitz()` may exceed the true constant, as a factor: 1 unless it is an estimate.
template <class Op>
inline constexpr double lipschitz_margin_of = [] {
  if constexpr (requires { Held<Op>::lipschitz_margin; }) {
    return Held<Op>::lipschitz_margin;
  } else {
    return 1.0;
  }
}();

/// The factor by which the prox of threshold·‖·‖₂ scales a vector of this length.
template <class Scalar>
Scalar block_shrinkage(Scalar length, Scalar threshold) {
  return length <= threshold ? 0 : (length - threshold) / length;
}

/// How far a point of this magnitude may lie outside a set, by rounding alone, and still count as inside.
template <class Scalar>
Scalar membership_slack(Scalar magnitude) {
  return std::sqrt(std::numeric_limits<Scalar>::epsilon()) * (1 + magnitude);
}

/// Whether value ≤ limit, up to the rounding of numbers of this magnitude.
template <class Scalar>
bool at_most(Scalar value, std::type_identity_t<Scalar> limit, std::type_identity_t<Scalar> magnitude) {
  return value <= limit + membership_slack(magnitude);
}

/// With no units, and to three quarters of the digits: whether this distance is noise beside this size. It is
/// for the domain of a conjugate, where what is overlooked counts times the distance to a solution.
template <class Scalar>
bool is_noise_in(Scalar distance, Scalar size) {
  return distance <= static_cast<Scalar>(std::pow(epsilon<Scalar>, 0.75)) * size;
}

/// The value of an indicator function.
template <class Scalar>
Scalar indicator_value(bool inside) {
  return inside ? 0 : std::numeric_limits<Scalar>::infinity();
}

}  // namespace minty::detail

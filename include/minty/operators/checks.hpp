// Tests for a user's own operators and maps, on fixed points that follow no pattern. They can find a fault;
// they cannot prove that there is none.
#pragma once

#include <minty/core/detail/formed_run.hpp>
#include <minty/linear/norm_estimate.hpp>
#include <minty/operators/detail/flattened.hpp>
#include <minty/operators/with_jacobian.hpp>
#include <ostream>

namespace minty {

struct Check {
  double error = 0;             ///< The worst that was found, relative to the sizes involved.
  double tolerance = 0;         ///< What rounding can explain.
  std::string_view fault = {};  ///< What the worst was an error in.

  explicit operator bool() const { return error <= tolerance; }

  friend std::ostream& operator<<(std::ostream& out, const Check& check) {
    return check ? out << "passed" : out << check.fault << ", by " << check.error;
  }
};

namespace detail {

inline void note(Check& check, Number auto error, std::string_view fault) {
  const double size = is_nan(error) ? infinity : static_cast<double>(error);
  if (size > check.error) check = {size, check.tolerance, fault};
}

template <class Scalar, LinearMap K>
Check adjoint_error(const K& map, int trials) {
  auto x = zeros<DomainOf<Scalar, K>>(held(map).cols());
  auto y = zeros<RangeOf<Scalar, K>>(held(map).rows());
  auto image = y;
  auto adjoint = x;
  Check check{.tolerance = std::pow(epsilon<Scalar>, 0.75)};
  Scrambler scrambler;
  for (int trial = 0; trial < trials; ++trial) {
    multiply(map, std::as_const(scrambler.fill(x)), scrambler.fill(image));
    multiply_adjoint(map, std::as_const(scrambler.fill(y)), scrambler.fill(adjoint));
    const Scalar scale =
        image.norm() * y.norm() + adjoint.norm() * x.norm() + std::numeric_limits<Scalar>::min();
    note(check, std::abs(image.dot(y) - adjoint.dot(x)) / scale, "the adjoint does not match the product");
  }
  return check;
}

}  // namespace detail

/// That the resolvent is firmly nonexpansive, works in place, and agrees with itself between steps. The
/// points lie around `centre`, which also gives their type and length.
template <Resolvent Op, detail::Dense X>
  requires detail::IsFlat<X>
Check check_resolvent(Op&& op, const X& centre, int trials = 200) {
  using Scalar = typename X::Scalar;
  using V = detail::VectorLike<X>;
  const auto resolve = [&](const V& x, Scalar step) {
    V out = V::Constant(x.size(), std::numeric_limits<Scalar>::quiet_NaN());
    detail::held(op).resolvent(x, step, out);
    return out;
  };
  Check check{.tolerance = std::sqrt(detail::epsilon<Scalar>)};
  detail::Scrambler scrambler;
  V noise = centre;
  for (int trial = 0; trial < trials; ++trial) {
    const auto step = static_cast<Scalar>(std::pow(10, trial % 5 - 2));
    const auto spread = static_cast<Scalar>(std::pow(10, trial / 5 % 4 - 1));
    const V x = centre + spread * scrambler.fill(noise);
    const V y = centre + spread * scrambler.fill(noise);
    const V u = resolve(x, step);
    const V v = resolve(y, step);
    const Scalar scale = 1 + x.norm() + u.norm();
    detail::note(check, ((2 * (u - v) - (x - y)).norm() - (x - y).norm()) / scale,
                 "it is not firmly nonexpansive");
    // (x − u)/step is in Au, so half of it leads back to u at half of the step.
    detail::note(check, (resolve((x + u) / 2, step / 2) - u).norm() / scale,
                 "it is a different operator at another step");
    V same = x;
    detail::held(op).resolvent(std::as_const(same), step, same);
    detail::note(check, (same - u).norm() / scale, "it is wrong in place");
  }
  return check;
}

/// That ⟨Kx, y⟩ = ⟨x, Kᵀy⟩. The adjoint of a complex map is conjugate.
template <LinearMap K>
Check check_adjoint(const K& map, int trials = 10) {
  if constexpr (detail::HoldComplex<K>) {
    return minty::check_adjoint(detail::TwinMap(std::cref(detail::held(map))), trials);
  } else {
    return detail::adjoint_error<detail::MapScalar<K>>(map, trials);
  }
}

/// For a complex map of your own, which declares no scalar: `check_adjoint(K, VectorXcd())`.
template <LinearMap K, detail::Complex X>
Check check_adjoint(const K& map, const X& /*example*/, int trials = 10) {
  return detail::adjoint_error<detail::RealOf<X>>(detail::TwinMap(std::cref(detail::held(map))), trials);
}

/// That `apply` at x is the gradient of `value`, by central differences.
template <ForwardOperator F, detail::Dense X>
  requires detail::IsFlat<X>
Check check_gradient(F&& f, const X& point, int trials = 10) {
  using Scalar = typename X::Scalar;
  using V = detail::VectorLike<X>;
  const V& x = point;
  V gradient = x;
  V direction = x;
  detail::held(f).apply(x, gradient);
  const auto root = static_cast<Scalar>(std::cbrt(detail::epsilon<Scalar>));
  const Scalar step = root * (1 + x.norm());
  Check check{.tolerance = 10 * static_cast<double>(root)};
  detail::Scrambler scrambler;
  for (int trial = 0; trial < trials; ++trial) {
    scrambler.fill(direction).normalize();
    const Scalar ahead = detail::held(f).value(V(x + step * direction));
    const Scalar behind = detail::held(f).value(V(x - step * direction));
    const Scalar scale = gradient.norm() + root * root * (std::abs(ahead) + std::abs(behind)) / step +
                         std::numeric_limits<Scalar>::min();
    detail::note(check, std::abs((ahead - behind) / (2 * step) - gradient.dot(direction)) / scale,
                 "the gradient does not match the value");
  }
  return check;
}

/// That `jacobian` at x is the derivative of `apply`, row by row. It takes central differences along moves of
/// a small share of each entry, so F must be defined that far around x.
template <ForwardOperator F, detail::Dense X>
  requires ability::HasJacobian<F, detail::VectorLike<X>>
Check check_jacobian(F&& f, const X& point, int trials = 10) {
  using Scalar = typename X::Scalar;
  using V = detail::VectorLike<X>;
  const V& x = point;
  const auto value_at = [&](const V& at) {
    V out = x;
    detail::held(f).apply(at, out);
    return out;
  };
  const V value = value_at(x);
  const auto jacobian = detail::held(f).jacobian(x).eval();
  if (jacobian.rows() != x.size() || jacobian.cols() != x.size())
    return {infinity, 0, "the Jacobian has a wrong size"};
  const auto root = static_cast<Scalar>(std::cbrt(detail::epsilon<Scalar>));
  const V steps = root * (x.array() == 0).select(x.isZero(0) ? 1 : x.cwiseAbs().maxCoeff(), x.cwiseAbs());
  // The second part is what rounding leaves of a difference.
  const V scales = (jacobian.cwiseAbs() * steps + 10 * root * root * value.cwiseAbs()).array() +
                   std::numeric_limits<Scalar>::min();
  Check check{.tolerance = 10 * static_cast<double>(root)};
  detail::Scrambler scrambler;
  V move = x;
  for (int trial = 0; trial < trials; ++trial) {
    scrambler.fill(move).array() *= steps.array();
    const V change = (value_at(x + move) - value_at(x - move)) / 2;
    const V errors = (change - jacobian * move).cwiseAbs().cwiseQuotient(scales + change.cwiseAbs());
    for (const Scalar error : errors) detail::note(check, error, "the Jacobian does not match the operator");
  }
  return check;
}

// The same checks around a matrix or a complex point.
template <Resolvent Op, detail::Dense X>
  requires(!detail::IsFlat<X>)
Check check_resolvent(Op&& op, const X& centre, int trials = 200) {
  return minty::check_resolvent(detail::flattened(std::ref(detail::held(op)), detail::form_of_start(centre)),
                                detail::real_entries(detail::contiguous(centre)), trials);
}

template <ForwardOperator F, detail::Dense X>
  requires(!detail::IsFlat<X>)
Check check_gradient(F&& f, const X& point, int trials = 10) {
  return minty::check_gradient(detail::flattened(std::ref(detail::held(f)), detail::form_of_start(point)),
                               detail::real_entries(detail::contiguous(point)), trials);
}

}  // namespace minty

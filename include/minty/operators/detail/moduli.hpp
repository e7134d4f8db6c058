// Entrywise formulas on the moduli of complex entries. If f(x) = h(|x|), its prox and its gradient are those
// of h, with the phases of x.
#pragma once

#include <minty/core/detail/blocks.hpp>
#include <minty/core/detail/views.hpp>

namespace minty::detail {

/// The real and imaginary parts of a block of complex entries, in turn.
template <class At>
using PartsAt = Block<typename At::Scalar, 2 * At::size>;

/// From the squares of those parts.
template <class At>
ValuesAt<At> moduli_from(const ValuesAt<PartsAt<At>>& squares) {
  return (At::generate([&](Index lane) { return squares[2 * lane]; }) +
          At::generate([&](Index lane) { return squares[2 * lane + 1]; }))
      .sqrt();
}

/// Stores formula(at, |x|) · x/|x|, where `source` gives the parts of x. The pass is over the complex
/// entries.
template <class V, class Real = ScalarOf<V>>
void store_by_moduli(const Pass<V>& pass, Real* result, const auto& source, const auto& formula) {
  pass.each([result, source, formula]<class At>(At at) {
    const PartsAt<At> pairs{2 * at.offset};
    const ValuesAt<PartsAt<At>> parts = source(pairs);
    const ValuesAt<At> moduli = moduli_from<At>(parts.square());
    const ValuesAt<At> factor = formula(at, moduli) / moduli.max(std::numeric_limits<Real>::min());
    pairs.store(result, parts * PartsAt<At>::generate([&](Index lane) { return factor[lane / 2]; }));
  });
}

/// The same of a vector. `out` may be `x`.
template <Dense X>
void transform_moduli(const X& x, Dense auto& out, const auto& formula) {
  const auto& in = contiguous(x);
  write_through(out, [&](auto* result) {
    store_by_moduli(
        Pass<Vector<RealOf<X>, X::SizeAtCompileTime>>(x.size()), real_parts(result),
        [data = real_parts(in.data())](auto at) { return at(data); }, formula);
  });
}

template <Dense X, class Real = RealOf<X>>
Real sum_over_moduli(const X& x, const auto& formula) {
  const auto& in = contiguous(x);
  return Pass<Vector<Real, X::SizeAtCompileTime>>(x.size()).sum(
      [formula, data = real_parts(in.data())]<class At>(At at) {
        return formula(at, moduli_from<At>(PartsAt<At>{2 * at.offset}(data).square()));
      });
}

/// An entry with this modulus, and the sign or the phase of `entry`.
template <std::floating_point Real>
Real with_modulus(Real modulus, Real entry) {
  return std::copysign(modulus, entry);
}

template <class Real>
std::complex<Real> with_modulus(Real modulus, const std::complex<Real>& entry) {
  return entry == Real{0} ? entry : entry * (modulus / std::abs(entry));
}

}  // namespace minty::detail

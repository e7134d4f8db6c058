// A step for each entry, in a splitting of two resolvents.
#pragma once

#include <minty/operators/detail/entry_steps.hpp>

namespace minty::detail {

/// A sum of two has a step for each entry if one is a quadratic function, and the other takes such steps.
template <class... Ops>
struct ResolventScales {
  using type = OneScale;
};
template <ResolvesInUnits A, TakesEntrySteps B>
struct ResolventScales<A, B> {
  using type = ScalesOf<A, B>;
};
template <TakesEntrySteps A, ResolvesInUnits B>
struct ResolventScales<A, B> : ResolventScales<B, A> {};

/// Returns the factor by which the scales change the mean curvature. x is the difference of numbers that grow
/// with its step, and so the scales are held to what leaves it more than half of its digits.
template <class Scalar, class A, class B>
[[gnu::cold]] double even_out_sum(EntryScales<Scalar>& scales, const A& a, const B& b) {
  if constexpr (ResolvesInUnits<A>) {
    const Eigen::VectorXd curvatures = held(a).curvatures();
    even_out_curvatures(scales, curvatures, tie_of(b),
                        static_cast<Scalar>(std::pow(epsilon<Scalar>, -0.375)));
    double before = 0;
    double after = 0;
    for (Index i = 0; i < curvatures.size(); ++i) {
      before += curvatures[i];
      after += curvatures[i] * std::pow(static_cast<double>(scales.values()[i]), 2);
    }
    return scales.vary() ? after / before : 1;
  } else {
    return even_out_sum(scales, b, a);
  }
}

}  // namespace minty::detail

// The run of a policy that acts entry by entry: it owns the vectors that the policy keeps, and turns its
// formula into a step of the splitting's own pass.
#pragma once

#include <array>
#include <minty/core/abilities.hpp>
#include <minty/core/detail/blocks.hpp>

namespace minty::detail {

template <class Rule>
inline constexpr std::size_t kept_vectors_of = 0;
template <class Rule>
  requires requires { Rule::kept_vectors; }
inline constexpr std::size_t kept_vectors_of<Rule> = Rule::kept_vectors;

/// One block of the kept vectors: `past[i]` reads it, and `past.set(i, values)` writes it.
template <class At, std::size_t Count>
struct Past {
  At at;
  const std::array<typename At::Scalar*, Count>& vectors;

  ValuesAt<At> operator[](Index i) const { return at(vector(i)); }
  void set(Index i, const ValuesAt<At>& values) const { at.store(vector(i), values); }

 private:
  typename At::Scalar* vector(Index i) const {
    static_assert(Count > 0, "minty: a policy that uses its past declares static constexpr int kept_vectors");
    eigen_assert(i >= 0 && i < Index{Count});
    return vectors[static_cast<std::size_t>(i)];
  }
};

template <class Rule, class State>
class EntrywiseRun {
  using Scalar = typename State::Scalar;
  static constexpr std::size_t kept = kept_vectors_of<Rule>;

 public:
  EntrywiseRun(Rule rule, const State& start) : rule_(std::move(rule)) { kept_.fill(start); }

  void restart(const State& y) {
    kept_.fill(y);
    if constexpr (ability::Restarts<Rule, State>) rule_.restart(y);
  }

  double step(Index k)
    requires SetsSteps<Rule>
  {
    return rule_.step(k);
  }
  Index check_within(Index count) const
    requires ability::AsksForChecks<Rule>
  {
    return rule_.check_within(count);
  }

  double share_of_image(Index k) const
    requires SharesImage<Rule>
  {
    return rule_.share_of_image(k);
  }

  auto update(Index k) {
    std::array<Scalar*, kept> vectors{};
    std::ranges::transform(kept_, vectors.begin(), [](State& vector) { return vector.data(); });
    return [vectors, formula = rule_.template entrywise<Scalar>(k)]<class At, class V>(At at, const V& y,
                                                                                       const V& image) -> V {
      V next = y;
      static_assert(
          std::is_void_v<decltype(formula(next, image, Past<At, kept>{at, vectors}))>,
          "minty: the formula of entrywise overwrites y, as in [](auto& y, const auto& image, auto past) "
          "{ y = image; }, and returns nothing");
      formula(next, image, Past<At, kept>{at, vectors});
      return next;
    };
  }

 private:
  Rule rule_;
  std::array<State, kept> kept_;
};

}  // namespace minty::detail

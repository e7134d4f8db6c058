// T is firmly nonexpansive exactly when its reflection 2T − I is nonexpansive. This tests that on each two
// checked evaluations in a row.
#pragma once

#include <algorithm>
#include <cmath>
#include <minty/core/types.hpp>

namespace minty::detail {

template <class State>
class MonotonicityTest {
 public:
  explicit MonotonicityTest(Index size) : query_(zeros<State>(size)), reflection_(zeros<State>(size)) {}

  /// Call when T changes.
  void forget() { has_previous_ = false; }

  /// `distance` measures in the splitting's norm; `error` is the certified error of `image`.
  bool passes(const State& query, const State& image, double error, const auto& distance) {
    bool passed = true;
    if (has_previous_) {
      reflection_ += query - image;
      const double move = distance(query_, query);
      longest_move_ = std::max(longest_move_, move);
      const double excess = distance(reflection_, image) - move - 2 * (error + error_);
      if (excess > 0) {
        // Rounding inside T scales with its data and their condition, which are unknown here. So the margin
        // is wide; a map that does expand soon outgrows it.
        reflection_.setZero();
        const double scale =
            std::max({distance(query_, reflection_), distance(image, reflection_), longest_move_, 1.0});
        passed = excess <= std::cbrt(epsilon<typename State::Scalar>) * scale;
      }
    }
    query_ = query;
    reflection_ = image + image - query;
    error_ = error;
    has_previous_ = true;
    return passed;
  }

 private:
  State query_;
  State reflection_;
  double error_ = 0;
  double longest_move_ = 0;
  bool has_previous_ = false;
};

/// Stands in where T is trusted, or is not meant to be firmly nonexpansive.
struct NoTest {
  explicit NoTest(Index /*size*/) {}
  static void forget() {}
  static bool passes(const auto&... /*evaluation*/) { return true; }
};

}  // namespace minty::detail

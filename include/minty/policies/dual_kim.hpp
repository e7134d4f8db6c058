// The dual of Kim's method, by Yoon, Kim, Suh and Ryu. With N = 2T − I and N y_{−1} = y_0,
//   y_{k+1} = y_k + (n − k − 1)/(n − k) · (N y_k − N y_{k−1}).
// It has Kim's worst case at its horizon n. Plain steps follow, which never raise the residual.
#pragma once

#include <minty/core/bound.hpp>
#include <minty/core/detail/entrywise_run.hpp>

namespace minty {

struct DualKim {
  /// n ≥ 1: the evaluation whose residual is to be least.
  Index horizon = 100;

  static constexpr PolicyTraits traits{.averaging = true};

  void validate() const {
    detail::require(horizon >= 1, "DualKim.horizon is ", horizon, ", but must be >= 1");
  }

  /// Before the horizon it promises only that no query is further from a solution than the start.
  double bound(Index n) const {
    const auto steps = static_cast<double>(horizon);
    return n < horizon ? 1 : 1 / (steps * steps);
  }

  Index check_within(Index count) const {
    return count < horizon ? horizon - count : std::numeric_limits<Index>::max();
  }

  /// N y_{k−1}.
  static constexpr int kept_vectors = 1;

  template <class Scalar>
  auto entrywise(Index k) const {
    const Index left = std::max<Index>(horizon - k - 1, 0);
    const Scalar weight = static_cast<Scalar>(left) / static_cast<Scalar>(left + 1);
    return [weight, is_plain = left == 0]<class V>(V& y, const V& image, auto past) {
      const V reflected = 2 * image - y;
      y = (is_plain ? image : y) + weight * (reflected - past[0]);
      past.set(0, reflected);
    };
  }

  auto start(const auto& y) const { return detail::EntrywiseRun(*this, y); }

  bool operator==(const DualKim&) const = default;
};

}  // namespace minty

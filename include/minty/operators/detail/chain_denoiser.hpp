// argmin ½‖u − y‖² + λ Σ |u_{i+1} − u_i|, by Johnson's dynamic programme. The best cost of the first k
// entries, as a function of the last, has a piecewise linear derivative. Each step clips that to ±λ and adds
// one term. It makes two knots, and each knot is dropped once at most, so the time is linear for every input.
#pragma once

#include <algorithm>
#include <minty/core/types.hpp>
#include <vector>

namespace minty::detail {

template <class Real>
class ChainSolver {
 public:
  template <class V>
  void denoise(V& y, Real lambda) {
    using Scalar = typename V::Scalar;
    const Index n = y.size();
    if (n < 2 || flatten(y, lambda)) return;
    knots_.resize(static_cast<std::size_t>(2 * n));
    limits_.resize(2, n);
    front_ = back_ = knots_.data() + n;
    for (Index k = 0; k + 1 < n; ++k) {
      const Real tail = k > 0 ? lambda : 0;
      const Line left = from_left({1, -y[k] - tail}, -lambda);
      const Line right = from_right({1, -y[k] + tail}, lambda);
      *--front_ = {left.reaches(-lambda), {left.slope, left.offset + lambda}};
      *back_++ = {right.reaches(lambda), {-right.slope, lambda - right.offset}};
      limits_.col(k) << front_->place, back_[-1].place;
    }
    Real u = from_left({1, -y[n - 1] - lambda}, 0).reaches(0);
    for (Index k = n - 1; k >= 0; --k) {
      if (k + 1 < n) u = std::min(std::max(u, limits_(0, k)), limits_(1, k));
      y[k] = static_cast<Scalar>(u);
    }
  }

 private:
  struct Line {
    Real slope;
    Real offset;

    Real at(Real u) const { return slope * u + offset; }
    Real reaches(Real level) const { return (level - offset) / slope; }
  };

  /// Crossing it from the left adds `change` to the derivative.
  struct Knot {
    Real place;
    Line change;
  };

  /// A large λ gives the mean, and would drown y in the sums below.
  template <class V>
  static bool flatten(V& y, Real lambda) {
    const Real mean = y.template cast<Real>().mean();
    Real excess = 0;
    for (Index k = 0; k + 1 < y.size(); ++k) {
      excess += y[k] - mean;
      if (std::abs(excess) > lambda) return false;
    }
    y.setConstant(static_cast<typename V::Scalar>(mean));
    return true;
  }

  /// The piece on which the derivative reaches `level`. The knots on the way there are dropped.
  Line from_left(Line line, Real level) {
    for (; front_ < back_ && line.at(front_->place) <= level; ++front_) {
      line = {line.slope + front_->change.slope, line.offset + front_->change.offset};
    }
    return line;
  }

  Line from_right(Line line, Real level) {
    for (; front_ < back_ && line.at(back_[-1].place) >= level; --back_) {
      line = {line.slope - back_[-1].change.slope, line.offset - back_[-1].change.offset};
    }
    return line;
  }

  std::vector<Knot> knots_;
  Eigen::Matrix<Real, 2, Eigen::Dynamic> limits_;
  Knot* front_ = nullptr;  // Set anew in each call.
  Knot* back_ = nullptr;
};

}  // namespace minty::detail

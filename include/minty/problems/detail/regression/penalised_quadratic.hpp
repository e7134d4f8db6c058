// Minimises ⟨g, v − w⟩ + ½(v − w)ᵀH(v − w) + Σ l1_j |v_j| over v, for a small, dense and positive definite H.
// Sweeps of coordinate descent find the signs, and Newton steps on the entries that are not zero find the
// values. Every step descends, so it may end at any time.
#pragma once

#include <minty/linear/detail/dense_cholesky.hpp>
#include <minty/problems/detail/regression/newton_model.hpp>
#include <vector>

namespace minty::detail {

class PenalisedQuadratic {
  using V = Eigen::VectorXd;

 public:
  /// It borrows H, of which both triangles are read, and l1.
  PenalisedQuadratic(const Eigen::MatrixXd& hessian, const V& l1, V w, V gradient)
      : hessian_(&hessian), l1_(&l1), v_(std::move(w)), gradient_(std::move(gradient)) {}

  const V& minimise() {
    bool solved_on_face = false;
    for (int round = 0; round < most_rounds; ++round) {
      if (!sweep() && solved_on_face) break;
      for (int count = 1; count < most_sweeps && sweep();) ++count;
      solved_on_face = step_on_face();
    }
    return v_;
  }

 private:
  static constexpr int most_rounds = 30;
  static constexpr int most_sweeps = 10;

  void move_to(Index j, double value) {
    if (value != v_[j]) gradient_ += (value - v_[j]) * hessian_->col(j);
    v_[j] = value;
  }

  /// Returns whether a sign changed.
  bool sweep() {
    bool changed = false;
    for (Index j = 0; j < v_.size(); ++j) {
      const double value = coordinate_minimum(v_[j], gradient_[j], (*hessian_)(j, j), (*l1_)[j]);
      changed |= (value > 0) != (v_[j] > 0) || (value < 0) != (v_[j] < 0);
      move_to(j, value);
    }
    return changed;
  }

  /// Towards the minimum with the signs as they are. An entry that reaches zero on the way stays there, and
  /// the others go on while that descends. Returns whether the minimum was reached.
  bool step_on_face() {
    std::vector<Index> face;
    for (Index j = 0; j < v_.size(); ++j) {
      if (v_[j] != 0) face.push_back(j);
    }
    V direction = newton_direction(face);
    for (bool straight = true;; straight = false) {
      double slope = 0;
      double reach = infinity;
      Index blocking = -1;
      image_.setZero(v_.size());
      for (const Index j : face) {
        if (direction[j] == 0) continue;
        slope += direction[j] * slope_on_face(j);
        image_ += direction[j] * hessian_->col(j);
        const double distance = -v_[j] / direction[j];
        if ((*l1_)[j] > 0 && distance >= 0 && distance < reach) {
          reach = distance;
          blocking = j;
        }
      }
      const double length = -slope / direction.dot(image_);
      if (!(slope < 0 && length > 0 && is_finite(length))) return straight;
      v_ += std::min(length, reach) * direction;
      gradient_ += std::min(length, reach) * image_;
      if (length <= reach) return straight;
      v_[blocking] = direction[blocking] = 0;
    }
  }

  double slope_on_face(Index j) const { return gradient_[j] + std::copysign((*l1_)[j], v_[j]); }

  V newton_direction(const std::vector<Index>& face) const {
    const Index size = std::ssize(face);
    Eigen::MatrixXd part(size, size);
    V move(size);
    for (Index k = 0; const Index column : face) {
      for (Index i = 0; const Index row : face) part(i++, k) = (*hessian_)(row, column);
      move[k++] = -slope_on_face(column);
    }
    DenseCholesky<double> factor(size);
    factor.factorise(part);
    factor.solve_in_place(move);
    V direction = V::Zero(v_.size());
    for (Index k = 0; const Index j : face) direction[j] = move[k++];
    return direction;
  }

  const Eigen::MatrixXd* hessian_;
  const V* l1_;
  V v_, gradient_, image_;
};

}  // namespace minty::detail

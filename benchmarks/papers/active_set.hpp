// An exact solver for a run of small lasso problems that differ little, and only in their linear term.
#pragma once

#include <Eigen/Cholesky>
#include <stdexcept>
#include <vector>

namespace minty::papers {

/// min ½⟨y, Hy⟩ − ⟨q, y⟩ + μ‖y‖₁ for H ⪰ 0, by Newton steps on the nonzero entries. Each solve starts from
/// the last, and keeps its factors while the signs stay.
class ActiveSetLasso {
 public:
  ActiveSetLasso(Eigen::MatrixXd hessian, double mu)
      : hessian_(std::move(hessian)), mu_(mu), y_(Eigen::VectorXd::Zero(hessian_.rows())), signs_(y_) {}

  const Eigen::VectorXd& solve(const Eigen::VectorXd& q) {
    const double tolerance = 1e-13 * (mu_ + q.norm());
    for (int round = 0; round < 100'000; ++round) {
      Eigen::VectorXd slope = mu_ * signs_ - q;
      for (const Eigen::Index i : support_) slope += y_[i] * hessian_.col(i);
      if (slope(support_).norm() > tolerance) {
        descend(slope(support_));
        continue;
      }
      Eigen::Index worst = 0;
      if (slope.cwiseAbs().maxCoeff(&worst) <= mu_ + 10 * tolerance) return y_;
      set_sign(worst, slope[worst] > 0 ? -1 : 1);
    }
    throw std::runtime_error("the active set does not settle");
  }

 private:
  /// A Newton step, cut short where an entry reaches zero.
  void descend(const Eigen::VectorXd& slope) {
    const Eigen::VectorXd move = -factors_.solve(slope);
    double length = 1;
    Eigen::Index blocking = -1;
    for (Eigen::Index at = 0; const Eigen::Index i : support_) {
      if (signs_[i] * (y_[i] + length * move[at]) < 0) {
        length = -y_[i] / move[at];
        blocking = i;
      }
      ++at;
    }
    y_(support_) += length * move;
    if (blocking >= 0) set_sign(blocking, 0);
  }

  void set_sign(Eigen::Index i, double sign) {
    signs_[i] = sign;
    y_[i] = 0;
    if (std::erase(support_, i) == 0) support_.push_back(i);
    // Where the block is singular, the shift sends the step along its null space until an entry blocks it.
    Eigen::MatrixXd block = hessian_(support_, support_);
    block.diagonal() *= 1 + 1e-10;
    factors_.compute(block);
  }

  Eigen::MatrixXd hessian_;
  double mu_;
  Eigen::VectorXd y_;
  Eigen::VectorXd signs_;
  std::vector<Eigen::Index> support_;
  Eigen::LLT<Eigen::MatrixXd> factors_{Eigen::MatrixXd()};
};

}  // namespace minty::papers

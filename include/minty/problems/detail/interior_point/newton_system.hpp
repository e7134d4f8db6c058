// The linear system of an interior-point iteration, for the changes of x, of w = (x, Ax) and of its
// multipliers y:
//   (P + ρ)dx + (I, Aᵀ)dy = −dual_residual,   dy = Θ·dw + offset,   with a diagonal Θ ≥ 0.
// In the rows of curved cones, their scaling adds to 1/Θ.
#pragma once

#include <minty/problems/detail/interior_point/cones/concepts.hpp>
#include <minty/problems/detail/model/stacked_program.hpp>

namespace minty::detail {

inline double largest_entry(const VectorView& vector) { return vector.lpNorm<Eigen::Infinity>(); }

/// In one pass over the matrices: w = (x, Ax), and gradient = Px + (I, Aᵀ)y.
inline void multiply_both_ways(const StackedProgram& program, const double* x, const double* y,
                               Eigen::VectorXd& w, Eigen::VectorXd& gradient) {
  const Index n = program.n;
  w.tail(program.m).setZero();
  for (Index j = 0; j < n; ++j) {
    const double own = w[j] = x[j];
    double sum = y[j];
    for_column(program.a, j, [&](int i, double entry) { sum += entry * y[n + i], w[n + i] += entry * own; });
    for_column(program.p, j, [&](int i, double entry) { sum += entry * x[i]; });
    gradient[j] = sum;
  }
}

template <ConeProduct Cones>
class NewtonSystem {
  using V = Eigen::VectorXd;

 public:
  NewtonSystem(const StackedProgram& program, Cones given_cones)
      : cones(std::move(given_cones)),
        theta(program.n + program.m),
        offset(theta.size()),
        program_(&program),
        n_(program.n),
        m_(program.m),
        inverse_theta_(m_),
        work_(n_ + m_),
        gradient_(n_) {}

  void factorise(double rho) {
    // Of ρ, for a row with Θ = 0.
    constexpr double negligible = 1e-30;
    rho_ = rho;
    work_.head(n_) = theta.head(n_).array() + rho;
    work_.tail(m_) = theta.tail(m_).cwiseMax(negligible * rho);
    inverse_theta_ = work_.tail(m_).cwiseInverse();
    cones.factorise(work_);
  }

  void solve(const V& dual_residual, V& dw, V& dy) {
    dw.head(n_) = -dual_residual - offset.head(n_);
    dw.tail(m_) = -offset.tail(m_).cwiseProduct(inverse_theta_);
    cones.solve(dw);
    dy.head(n_) = theta.head(n_).cwiseProduct(dw.head(n_)) + offset.head(n_);
    dy.tail(m_) = dw.tail(m_);
    dw.tail(m_) = (dy.tail(m_) - offset.tail(m_)).cwiseProduct(inverse_theta_);
    cones.put_images(dw.data() + n_);
  }

  /// The largest entries of what rounding has left of dw = (dx, A·dx), and of the first equation.
  PrimalDual error_of(const V& dual_residual, const V& dw, const V& dy) {
    multiply_both_ways(*program_, dw.data(), dy.data(), work_, gradient_);
    work_.head(n_) = -(gradient_ + rho_ * dw.head(n_) + dual_residual);
    work_.tail(m_) = dw.tail(m_) - work_.tail(m_);
    return {largest_entry(work_.tail(m_)), largest_entry(work_.head(n_))};
  }

  /// Adds the solution for the error that was measured last.
  void correct(V& dw, V& dy) {
    cones.correct(work_, dw.data() + n_);
    dw.head(n_) += work_.head(n_);
    dy.head(n_) += theta.head(n_).cwiseProduct(work_.head(n_));
    dy.tail(m_) += work_.tail(m_);
    dw.tail(m_) += inverse_theta_.cwiseProduct(work_.tail(m_));
    cones.put_images(dw.data() + n_);
  }

  Cones cones;
  V theta;  // Θ
  V offset;

 private:
  const StackedProgram* program_;
  Index n_;
  Index m_;
  double rho_ = 0;
  V inverse_theta_;  // 1/Θ, for the rows.
  V work_, gradient_;
};

}  // namespace minty::detail

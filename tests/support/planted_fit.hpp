// A regression whose features are made to suit a chosen solution.
#pragma once

#include <Eigen/LU>
#include <minty/problems/regression_result.hpp>

#include "support/problems.hpp"

namespace minty::test {

struct PlantedFit {
  bool logistic;
  RegressionTerms terms;
  MatrixXd x;
  VectorXd y, w;
  VectorXd weight_units;  ///< The natural size of each weight.
  double intercept = 0;
  double objective = 0;

  /// By the seed, it is dense and tall, sparse, or wide. Column 0 is in `unit`s. The penalty does not follow
  /// the unit, so it keeps the weight of a tiny column tiny.
  PlantedFit(bool is_logistic, const RegressionTerms& given, unsigned seed, double unit)
      : logistic(is_logistic), terms(given) {
    const bool penalised = terms.l1 + terms.l2 > 0;
    const Index rows = seed % 3 == 2 && penalised ? 40 : 300;
    const Index cols = rows == 40 ? 60 : 12;
    x = seed % 3 == 1 ? MatrixXd(sparse_gaussian(rows, cols, seed)) : gaussian(rows, cols, seed);
    x.col(0) = unit * gaussian(rows, seed + 100);
    weight_units = VectorXd::Ones(cols);
    weight_units[0] = 1 / unit;
    w = VectorXd::Zero(cols);
    w.head(4) = gaussian(4, seed + 200).cwiseSign().cwiseProduct(weight_units.head(4));
    if (unit < 1 && penalised) w[0] = 0;
    y = x * w + 2 * gaussian(rows, seed + 300);
    if (logistic) y = y.cwiseSign();
    fit_scale_and_intercept();

    // Now ⟨missing, w⟩ = 0, so this makes Xᵀξ a negative subgradient of the penalty, and leaves Xw alone.
    const VectorXd slope = slope_at(x * w);
    Eigen::ArrayXd inside = 0.8 * Eigen::ArrayXd::LinSpaced(cols, 1, 99).sin();
    inside[0] *= unit;
    const VectorXd subgradient =
        terms.l1 * (w.array() == 0).select(inside, w.array().sign()) + terms.l2 * w.array();
    const VectorXd missing = -subgradient - x.transpose() * slope;
    x.topRows(20) += slope.head(20) * missing.transpose() / slope.head(20).squaredNorm();
    const Eigen::ArrayXd t = (x * w).array() + intercept;
    objective = (logistic ? (-y.array() * t).exp().log1p().sum() : (t - y.array()).square().sum() / 2) +
                terms.l1 * w.lpNorm<1>() + terms.l2 * w.squaredNorm() / 2;
  }

  PlantedFit with_features_in(double unit) const {
    PlantedFit p = *this;
    p.x *= unit;
    p.w /= unit;
    p.weight_units /= unit;
    p.terms.l1 *= unit;
    p.terms.l2 *= unit * unit;
    return p;
  }

  PlantedFit with_targets_in(double unit) const {
    PlantedFit p = *this;
    p.y *= unit;
    p.w *= unit;
    p.weight_units *= unit;
    p.intercept *= unit;
    p.terms.l1 *= unit;
    p.objective *= unit * unit;
    return p;
  }

  /// One more sample, with this entry in column 0, and no loss at the solution.
  PlantedFit with_huge_entry(double entry) const {
    PlantedFit p = *this;
    p.x.conservativeResize(x.rows() + 1, Eigen::NoChange);
    p.y.conservativeResize(x.rows() + 1);
    p.x.row(x.rows()) = x.row(30);
    p.x(x.rows(), 0) = entry;
    const double prediction = p.x.row(x.rows()).dot(w) + intercept;
    p.y[x.rows()] = logistic ? std::copysign(1.0, prediction) : prediction;
    return p;
  }

 private:
  VectorXd slope_at(const VectorXd& fitted) const {
    const Eigen::ArrayXd t = fitted.array() + intercept;
    return logistic ? VectorXd(-y.array() / (1 + (y.array() * t).exp())) : VectorXd(t - y.array());
  }

  /// The best multiple of w, and the best intercept, by Newton's method.
  void fit_scale_and_intercept() {
    MatrixXd basis(x.rows(), 2);
    basis << x * w, VectorXd::Constant(x.rows(), terms.intercept ? 1 : 0);
    double scale = 0;
    for (int count = 0; count < 30; ++count) {
      const VectorXd slope = slope_at(scale * basis.col(0));
      const VectorXd sizes = slope.cwiseAbs();
      const VectorXd curvature = logistic ? VectorXd(sizes - sizes.cwiseAbs2()) : VectorXd::Ones(x.rows());
      Matrix2d hessian = basis.transpose() * curvature.asDiagonal() * basis;
      hessian.diagonal() += Vector2d{terms.l2 * w.squaredNorm(), terms.intercept ? 0 : 1};
      Vector2d gradient = basis.transpose() * slope;
      gradient[0] += terms.l1 * w.lpNorm<1>() + terms.l2 * scale * w.squaredNorm();
      const Vector2d move = hessian.inverse() * gradient;
      scale -= move[0];
      intercept -= move[1];
    }
    w *= scale;
  }
};

}  // namespace minty::test

// Cone programs with a planted answer, and the geometry to check a result by. None of it is the solver's.
#pragma once

#include <minty/problems/cone_program.hpp>

#include "support/problems.hpp"

namespace minty::test {

/// Whether v, after a shift of this length into the cone or its dual, is strictly inside.
inline bool is_within(double shift, const Cone& cone, bool dual, VectorXd v) {
  const Index size = v.size();
  switch (cone.kind) {
    case ConeKind::zero:
      return dual || v.lpNorm<Eigen::Infinity>() < shift;
    case ConeKind::nonnegative:
      return v.minCoeff() > -shift;
    case ConeKind::second_order:
      return v.tail(size - 1).norm() < v[0] + shift;
    case ConeKind::rotated:
      return v[0] > -shift && v.tail(size - 2).squaredNorm() < 2 * (v[0] + shift) * (v[1] + shift);
    case ConeKind::semidefinite:
      return MatrixXd(unpacked(v) + shift * MatrixXd::Identity(cone.size, cone.size)).llt().info() ==
             Eigen::Success;
    case ConeKind::exponential:
      v += shift * Eigen::Vector3d(-1, 1, 1);
      return dual ? v[0] < 0 && -v[0] * std::exp(v[1] / v[0] - 1) < v[2]
                  : v[1] > 0 && v[1] * std::exp(v[0] / v[1]) < v[2];
    case ConeKind::power:
      return std::abs(v[2]) < std::pow((v[0] + shift) / (dual ? cone.alpha : 1), cone.alpha) *
                                  std::pow((v[1] + shift) / (dual ? 1 - cone.alpha : 1), 1 - cone.alpha);
  }
  return false;
}

inline bool is_within(double shift, const std::vector<Cone>& cones, bool dual, const VectorXd& v) {
  Index first = 0;
  return std::ranges::all_of(cones, [&](const Cone& cone) {
    return is_within(shift, cone, dual, v.segment(std::exchange(first, first + cone.rows()), cone.rows()));
  });
}

/// A slack and a multiplier on the boundaries of a cone and its dual, at right angles; and a point inside
/// both.
struct ConePoints {
  VectorXd s, y, inside;

  ConePoints(const Cone& cone, unsigned seed) : s(gaussian(cone.rows(), seed)), y(-s), inside(0 * s) {
    const Index size = s.size();
    const double a = std::exp(s[0] / 2);
    if (cone.kind == ConeKind::zero) {
      s.setZero();
    } else if (cone.kind == ConeKind::nonnegative) {
      s = s.cwiseMax(0), y = y.cwiseMax(0), inside.setOnes();
    } else if (cone.kind == ConeKind::second_order) {
      s[0] = y[0] = s.tail(size - 1).norm(), inside[0] = 1;
    } else if (cone.kind == ConeKind::rotated) {
      s[0] = y[1] = a, s[1] = y[0] = s.tail(size - 2).squaredNorm() / (2 * a), inside.head(2).setOnes();
    } else if (cone.kind == ConeKind::semidefinite) {
      const MatrixXd u = gaussian(cone.size, (cone.size + 1) / 2, seed);
      const MatrixXd one = MatrixXd::Identity(cone.size, cone.size);
      const MatrixXd on_u = u * MatrixXd(u.transpose() * u).llt().solve(u.transpose());
      s = packed(a * on_u), y = packed(one - on_u), inside = packed(one);
    } else if (cone.kind == ConeKind::exponential) {
      const double ratio = s[1];
      s << a * ratio, a, a * std::exp(ratio);
      y << -1, ratio - 1, std::exp(-ratio);
      inside << -1, 1, 1;
    } else {
      const double b = std::exp(s[1] / 2);
      const double mean = std::pow(a, cone.alpha) * std::pow(b, 1 - cone.alpha);
      s << a, b, mean;
      y << cone.alpha * mean / a, (1 - cone.alpha) * mean / b, -1;
      inside << 1, 1, 0;
    }
  }
};

inline const std::vector<std::vector<Cone>> cone_mixes{{{ConeKind::second_order, 3},
                                                        {ConeKind::zero, 2},
                                                        {ConeKind::second_order, 9},
                                                        {ConeKind::rotated, 7},
                                                        {ConeKind::rotated, 3},
                                                        {ConeKind::second_order, 4}},
                                                       {{ConeKind::semidefinite, 5},
                                                        {ConeKind::nonnegative, 3},
                                                        {ConeKind::semidefinite, 3},
                                                        {ConeKind::semidefinite, 2}},
                                                       {{ConeKind::exponential},
                                                        {ConeKind::power, 3, 0.3},
                                                        {ConeKind::exponential},
                                                        {ConeKind::nonnegative, 4},
                                                        {ConeKind::exponential},
                                                        {ConeKind::power, 3, 0.9},
                                                        {ConeKind::exponential},
                                                        {ConeKind::power}},
                                                       {{ConeKind::zero, 1},
                                                        {ConeKind::nonnegative, 3},
                                                        {ConeKind::second_order, 6},
                                                        {ConeKind::rotated, 4},
                                                        {ConeKind::semidefinite, 4},
                                                        {ConeKind::exponential},
                                                        {ConeKind::power, 3, 0.25}}};

/// minimise ½xᵀPx + costᵀx, with b − Ax in the cones. Most cones are met on their boundary.
struct PlantedCones {
  static constexpr Index columns = 10;

  std::vector<Cone> cones;
  MatrixXd p, a;
  VectorXd cost, b, x;

  PlantedCones(std::vector<Cone> given, bool quadratic, Status status, unsigned seed)
      : cones(std::move(given)), x(gaussian(columns, seed)) {
    VectorXd s, y, inside;
    for (unsigned k = 0; k < cones.size(); ++k) {
      ConePoints points(cones[k], 100 * seed + k);
      if ((k + seed / 10) % 5 == 0) points.s += points.inside, points.y.setZero();
      s = joined(s, points.s), y = joined(y, points.y), inside = joined(inside, points.inside);
    }
    a = gaussian(s.size(), columns, seed + 1).sparseView(seed % 20 == 0 ? 0.1 : 0.6, 1);
    // So some points are strictly feasible.
    a.col(0) = -inside;
    MatrixXd root = gaussian(quadratic ? 4 : 0, columns, seed + 2);
    if (status == Status::infeasible) y += inside, a -= y * (y.transpose() * a) / y.squaredNorm();
    if (status == Status::unbounded) root -= root * x * x.transpose() / x.squaredNorm();
    if (status == Status::unbounded) a.col(1) -= (a * x + s + inside) / x[1];
    p = root.transpose() * root;
    b = a * (status == Status::unbounded ? gaussian(columns, seed + 3) : x) + s;
    cost = -(p * x + a.transpose() * y);
    if (status == Status::infeasible)
      b -= (b.dot(y) / y.squaredNorm() + 0.3) * y, cost = gaussian(columns, seed + 3);
    if (status == Status::unbounded) cost -= (cost.dot(x) / x.squaredNorm() + 1) * x;
  }

  double objective(const VectorXd& point) const { return point.dot(p * point) / 2 + cost.dot(point); }

  ConeProgram program(const ProgramOptions& options = {}) const {
    return ConeProgram({.P = p, .cost = cost}, {{a, b, cones}}, options);
  }

  /// Whether the vectors of a result prove its status.
  bool is_proved_by(const ProgramResult& r, double accuracy) const {
    if (r.status == Status::infeasible) {
      const VectorXd y = r.row_certificate.normalized();
      return is_within(accuracy, cones, true, y) && (a.transpose() * y).norm() < accuracy &&
             b.dot(y) < -10 * accuracy;
    }
    if (!is_within(accuracy * (1 + r.x.norm()), cones, false, b - a * r.x)) return false;
    if (r.status == Status::unbounded) {
      const VectorXd d = r.ray.normalized();
      return is_within(accuracy, cones, false, -a * d) && (p * d).norm() < accuracy &&
             cost.dot(d) < -10 * accuracy;
    }
    return r.status == Status::converged && is_within(accuracy, cones, true, r.row_dual) &&
           (p * r.x + cost + a.transpose() * r.row_dual).norm() < accuracy * (1 + cost.norm()) &&
           std::abs(objective(r.x) - objective(x)) < accuracy * (1 + std::abs(objective(x)));
  }

  static VectorXd joined(const VectorXd& first, const VectorXd& second) {
    VectorXd both(first.size() + second.size());
    both.head(first.size()) = first;
    both.tail(second.size()) = second;
    return both;
  }
};

}  // namespace minty::test

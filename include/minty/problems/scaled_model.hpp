// A model as the solvers see it: a minimisation, equilibrated, and for a linear program with its rows and
// columns in order of length. Bounds and multipliers are stacked: those of the variables, then those of the
// rows.
#pragma once

#include <minty/linear/equilibrate.hpp>
#include <minty/problems/model.hpp>
#include <numeric>

namespace minty::detail {

struct ScaledPoint {
  Eigen::VectorXd x;
  Eigen::VectorXd dual;
};

/// The largest product of a point within the bounds with y, entry by entry. y must be 0 towards an infinite
/// bound.
inline double support(double y, double lower, double upper) {
  return y > 0 ? y * upper : y < 0 ? y * lower : 0;
}

/// y, or 0 if it pushes against a bound that is not there.
inline double admissible(double y, double lower, double upper) {
  return is_finite(y > 0 ? upper : lower) ? y : 0;
}

struct ScaledModel {
  using Matrix = Eigen::SparseMatrix<double>;

  ScaledModel(const Model& model, bool linear)
      : n(model.cost.size()),
        m(model.A.rows()),
        p(model.P),
        a(model.A),
        cost(n),
        lower(n + m),
        upper(n + m),
        scales(n + m),
        sources(n + m) {
    std::iota(sources.begin(), sources.begin() + n, 0);
    std::iota(sources.begin() + n, sources.end(), 0);
    if (linear) sort_by_length();
    const Scaling<double> scaling = linear ? equilibrate(a) : equilibrate(p, a);
    scales.head(n) = scaling.columns;
    scales.tail(m) = scaling.rows.cwiseInverse();
    objective_scale = model.maximise ? -1 : 1;
    read_vectors(model);
    if (!linear) {
      // The penalties of ADMM begin near 1, so the objective should be of about that size.
      const double size = std::max(cost.lpNorm<Eigen::Infinity>(),
                                   p.coeffs().abs().sum() / static_cast<double>(std::max<Index>(n, 1)));
      objective_scale /= size > 0 ? size : 1;
      p *= objective_scale;
      read_vectors(model);
    }
  }

  void read_vectors(const Model& model) {
    for (Index i = 0; i < n + m; ++i) {
      if (i < n) cost[i] = objective_scale * scales[i] * model.cost[sources[i]];
      lower[i] = (i < n ? model.lower : model.row_lower)[sources[i]] / scales[i];
      upper[i] = (i < n ? model.upper : model.row_upper)[sources[i]] / scales[i];
    }
  }

  ScaledPoint origin() const { return {Eigen::VectorXd::Zero(n), Eigen::VectorXd::Zero(n + m)}; }

  void scale(const auto& x, const auto& row_dual, const auto& bound_dual, ScaledPoint& point) const {
    for (Index i = 0; i < n; ++i) point.x[i] = x[sources[i]] / scales[i];
    for (Index i = 0; i < n + m; ++i)
      point.dual[i] = (i < n ? bound_dual[sources[i]] : row_dual[sources[i]]) * (objective_scale * scales[i]);
  }

  void unscale(const ScaledPoint& point, Eigen::VectorXd& x, Eigen::VectorXd& row_dual,
               Eigen::VectorXd& bound_dual) const {
    for (Index i = 0; i < n; ++i) x[sources[i]] = point.x[i] * scales[i];
    for (Index i = 0; i < n + m; ++i)
      (i < n ? bound_dual : row_dual)[sources[i]] =
          admissible(point.dual[i], lower[i], upper[i]) / (objective_scale * scales[i]);
  }

  /// The norm of the rows' finite bounds.
  double bound_norm() const {
    const auto finite = [](double bound) { return is_finite(bound) ? std::abs(bound) : 0; };
    return lower.tail(m).unaryExpr(finite).cwiseMax(upper.tail(m).unaryExpr(finite)).norm();
  }

  Index n;
  Index m;
  Matrix p;
  Matrix a;
  Eigen::VectorXd cost, lower, upper;
  Eigen::VectorXd scales;   // An entry of (x, Ax) in the user's units is this times the scaled one.
  Eigen::VectorXi sources;  // Its index in the user's model.
  double objective_scale = 1;

 private:
  /// Neighbours of one length fill the blocks of a `SlicedMatrix`. Sorting only within windows keeps what is
  /// near in the user's order near in memory, and spreads the long ones over the threads.
  void sort_by_length() {
    constexpr Index window = 4096;
    Eigen::VectorXi lengths = Eigen::VectorXi::Zero(n + m);
    for_entries(a, [&](Index row, Index column, double /*value*/) { ++lengths[column], ++lengths[n + row]; });
    const auto sort = [&](Index offset, Index count) {
      for (Index first = 0; first < count; first += window) {
        int* begin = sources.data() + offset + first;
        std::stable_sort(begin, begin + std::min(window, count - first),
                         [&](int i, int j) { return lengths[offset + i] > lengths[offset + j]; });
      }
      return Eigen::PermutationMatrix<Eigen::Dynamic>(sources.segment(offset, count));
    };
    const Matrix columns_sorted = a * sort(0, n);
    a = sort(n, m).inverse() * columns_sorted;
  }
};

}  // namespace minty::detail

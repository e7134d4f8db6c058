// The form that the methods work on: minimise ½xᵀPx + costᵀx, with lower ≤ (x, Ax) ≤ upper. Bounds and
// multipliers are stacked: those of the variables, then those of the rows.
#pragma once

#include <minty/linear/detail/sparse_entries.hpp>
#include <minty/problems/detail/model/cone_blocks.hpp>
#include <minty/problems/detail/pipeline/tuning.hpp>
#include <minty/problems/model.hpp>

namespace minty::detail {

/// A solver cannot tell this share of a size from zero.
inline constexpr double noise_share = 1e-13;

/// At a solution, Px + cost + (I, Aᵀ)·dual = 0.
struct ScaledPoint {
  Eigen::VectorXd x;
  Eigen::VectorXd dual;
  /// Empty, unless there are cones. Then it has an entry for each row, which is zero outside them.
  Eigen::VectorXd slack = {};
};

/// The nonlinear F of a variational inequality, in scaled units. The program's Px + cost is its expansion at
/// one point. F is called at the nearest point within the bounds, and false means that it is not finite
/// there.
struct Linearisation {
  virtual ~Linearisation() = default;
  virtual bool apply(const VectorView& x, Eigen::Ref<Eigen::VectorXd> value) = 0;
  /// Changes the cost, so that the expansion is exact at x.
  virtual bool evaluate(const VectorView& x) = 0;
  /// Also makes P the Jacobian there. Its pattern may grow.
  virtual bool linearise(const VectorView& x) = 0;
};

struct StackedProgram {
  using Matrix = Eigen::SparseMatrix<double>;

  ScaledPoint origin() const {
    return {Eigen::VectorXd::Zero(n), Eigen::VectorXd::Zero(n + m),
            Eigen::VectorXd::Zero(cones.empty() ? 0 : m)};
  }

  /// The multiplications, or their like, in one product with each matrix.
  double pass_work() const { return static_cast<double>(a.nonZeros() + p.nonZeros() + n + m); }

  bool has(ConeKind kind) const { return std::ranges::find(cones, kind, &ConeBlock::kind) != cones.end(); }

  Index n = 0;
  Index m = 0;
  Matrix p;
  Matrix a;
  Eigen::VectorXd cost, lower, upper;
  /// Smaller bounds are noise, where zero is meant.
  double least_bound = 0;
  ConeBlocks cones = {};
  /// Otherwise Px + cost is the F of a variational inequality. Then only the pattern of P is symmetric, and
  /// `p` holds it by rows.
  bool is_gradient = true;
  Linearisation* nonlinear = nullptr;
};

/// The most variables that enter one semidefinite cone.
inline Index most_block_variables(const StackedProgram& program) {
  if (!program.has(ConeKind::semidefinite)) return 0;
  Eigen::VectorXi owners = Eigen::VectorXi::Constant(program.m, -1);
  for (const ConeBlock& cone : program.cones) {
    if (cone.kind == ConeKind::semidefinite) cone.of(owners).setConstant(static_cast<int>(cone.first));
  }
  Eigen::VectorXi counts = Eigen::VectorXi::Zero(program.m + 1);
  for (Index j = 0; j < program.n; ++j) {
    int latest = -1;
    for_column(program.a, j, [&](int i, double /*value*/) {
      if (owners[i] > latest) ++counts[latest = owners[i]];
    });
  }
  return counts.maxCoeff();
}

/// The largest product of a point within the bounds with y, entry by entry. y must be 0 towards an infinite
/// bound.
inline double support(double y, double lower, double upper) {
  return y > 0 ? y * upper : y < 0 ? y * lower : 0;
}

/// y, or 0 if it pushes against a bound that is not there.
inline double admissible(double y, double lower, double upper) {
  return is_finite(y > 0 ? upper : lower) ? y : 0;
}

}  // namespace minty::detail

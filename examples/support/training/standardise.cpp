#include "support/training/standardise.hpp"

namespace minty::examples {
namespace {

/// A column x becomes (x − centre) / scale.
struct ColumnUnits {
  Eigen::VectorXd centres;
  Eigen::VectorXd scales;
};

ColumnUnits standard_units(const Features& features, bool intercept, const AddUp& add_up) {
  using Eigen::VectorXd;
  // Σ term(x_ij, j) over the stored entries of each column.
  const auto sums = [&](const auto& term) {
    VectorXd total = VectorXd::Zero(features.cols());
    for (Index entry = 0; entry < features.nonZeros(); ++entry) {
      const Index j = features.innerIndexPtr()[entry];
      total[j] += term(features.valuePtr()[entry], j);
    }
    add_up(total);
    return total;
  };
  VectorXd rows = VectorXd::Constant(1, static_cast<double>(features.rows()));
  add_up(rows);
  const double n = rows[0];
  const VectorXd stored = sums([](double /*x*/, Index /*j*/) { return 1.0; });
  const VectorXd sizes = sums([&](double x, Index /*j*/) { return std::abs(x) / n; });
  const VectorXd rough = sums([&](double x, Index /*j*/) { return x / n; });
  // Sums of values lose the digits that an offset hides, and squares may overflow. These sums do neither.
  VectorXd means = sums([&](double x, Index j) { return (x - rough[j]) / n; });
  for (Index j = 0; j < means.size(); ++j) means[j] += stored[j] / n * rough[j];
  const auto square = [&](double x, Index j) {
    return sizes[j] > 0 ? std::pow((x - means[j]) / sizes[j], 2) : 0;
  };
  const VectorXd squares = sums(square);

  ColumnUnits units{VectorXd::Zero(features.cols()), VectorXd::Ones(features.cols())};
  for (Index j = 0; j < features.cols(); ++j) {
    const double spread = std::sqrt((squares[j] + (n - stored[j]) * square(0, j)) / n);
    const bool varies = spread > std::numeric_limits<double>::epsilon();
    if (sizes[j] > 0) units.scales[j] = varies ? spread * sizes[j] : sizes[j];
    // An intercept makes the centre immaterial. A column with no zeros is moved to keep its digits.
    if (intercept && varies && stored[j] == n) units.centres[j] = means[j];
  }
  return units;
}

}  // namespace

Trainer standardising(const Trainer& trainer) {
  const auto solve = [trainer](const Features& features, const Eigen::VectorXd& targets,
                               const RegressionTerms& terms, const Lambdas& lambdas) {
    const ColumnUnits units = standard_units(features, terms.intercept, trainer.add_up);
    Features scaled = features;
    for (Index entry = 0; entry < scaled.nonZeros(); ++entry) {
      const Index j = scaled.innerIndexPtr()[entry];
      scaled.valuePtr()[entry] = (scaled.valuePtr()[entry] - units.centres[j]) / units.scales[j];
    }
    Path path = trainer.solve(scaled, targets, terms, lambdas);
    for (PathPoint& point : path) {
      point.fit.x.array() /= units.scales.array();
      point.fit.intercept -= units.centres.dot(point.fit.x);
    }
    return path;
  };
  return {solve, trainer.add_up, trainer.share};
}

}  // namespace minty::examples
